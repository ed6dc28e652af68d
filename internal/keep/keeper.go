package keep

import (
	"crypto/sha256"
	"encoding/hex"
	"maps"
	"math"
	"reflect"
	"runtime"
	"time"
)

// Nobody knows before a cell's first run whether it is slow, and yet its inputs
// must be seen before it can change them. These bound what that costs.
const (
	// Walks before cells that are not kept may take firstAllowance, and then a share of the run's time.
	firstAllowance = 20 * time.Millisecond
	allowanceShare = 20
	// Inputs that cost less than smallCost are always walked and digested.
	smallCost = 500 * time.Microsecond
	// Storing a cell may take leastStoring, or a share of the cell's time.
	leastStoring = 4 * time.Millisecond
	storingShare = 10
	// largestLocal bounds, in bytes, a variable that is stored in case an edit comes to use it.
	largestLocal = 16 << 20

	forever = time.Duration(math.MaxInt64)
)

// Keeper keeps the slow cells of one run.
type Keeper struct {
	layouts
	plan  *Plan
	store Store

	globals      []any
	registry     registry // nil until needed
	descriptions map[reflect.Type]description

	started    time.Time
	wasted     time.Duration // on the inputs of cells that were not kept
	goroutines int           // before any cell ran
	lingering  int           // how many there were when waiting last failed
}

// New returns the Keeper of a program that has not run a cell yet. globals points
// to its variables; a nil pointer in it only makes a type known.
func New(plan *Plan, store Store, globals []any) *Keeper {
	return &Keeper{
		layouts: layouts{known: map[reflect.Type]*layout{}, packages: plan.Packages},
		plan:    plan, store: store, globals: globals, descriptions: map[reflect.Type]description{},
		started: time.Now(), goroutines: runtime.NumGoroutine(),
	}
}

func (k *Keeper) newImage(allowance time.Duration) *image {
	return &image{layouts: &k.layouts, allowance: allowance, unseeded: k.plan.Unseeded}
}

func (k *Keeper) rootOf(v Variable) root {
	name, pointer := v.Name, reflect.ValueOf(k.globals[v.Global])
	if v.Field != "" {
		field := pointer.Elem().FieldByName(v.Field)
		name, pointer = name+"."+v.Field, field.Addr()
	}
	r := k.root(name, pointer)
	r.fixed = v.Fixed
	return r
}

func (k *Keeper) describe(t reflect.Type) description {
	d, ok := k.descriptions[t]
	if !ok {
		d = describe(t)
		k.descriptions[t] = d
	}
	return d
}

func (k *Keeper) types() registry {
	if k.registry == nil {
		k.registry = newRegistry()
		for _, pointer := range k.globals {
			k.registry.add(reflect.TypeOf(pointer).Elem())
		}
	}
	return k.registry
}

// isAlone reports whether all the goroutines that cells started have ended. One
// that has just signalled its end gets some time to get there.
func (k *Keeper) isAlone() bool {
	for wait := 10 * time.Microsecond; runtime.NumGoroutine() > k.goroutines; wait *= 2 {
		if wait > 100*time.Millisecond || runtime.NumGoroutine() == k.lingering {
			k.lingering = runtime.NumGoroutine()
			return false
		}
		time.Sleep(wait)
	}
	return true
}

// Attempt is the keeping of one cell.
type Attempt struct {
	*Keeper
	cell    Cell
	inputs  *inputs // nil if there was a doubt before looking
	results []root
	locals  []any

	doubt   string        // why the cell will not be kept
	markKey string        // names the cell's code alone
	earlier time.Duration // how long that code took, if it has a mark
	key     string        // "" until the inputs have been digested
	before  []uint64      // their fingerprints
	started time.Time
}

// Begin looks at a cell's inputs before it runs. It returns nil for a cell that
// is never kept.
func (k *Keeper) Begin(index int) *Attempt {
	cell, ok := k.plan.Cells[index]
	if !ok {
		return nil
	}
	sum := sha256.Sum256([]byte("mark " + k.store.Salt + k.plan.Nodes[cell.Node].Digest))
	a := &Attempt{Keeper: k, cell: cell, markKey: hex.EncodeToString(sum[:])}
	if cell.Goroutines && !k.isAlone() {
		a.doubt = goroutineBefore
		return a
	}
	a.earlier = k.store.marked(a.markKey)
	allowance := max(firstAllowance+time.Since(k.started)/allowanceShare-k.wasted, smallCost, a.earlier/2)
	if cell.Trusted {
		allowance = forever
	}
	a.inputs = k.findInputs(index, allowance)
	a.doubt = a.inputs.doubt
	for _, v := range cell.Results {
		r := k.rootOf(v)
		a.results = append(a.results, r)
		if a.doubt == "" && !reflect.NewAt(r.layout.typ, r.at).Elem().IsZero() {
			a.doubt = setEarly(r.name)
		}
	}
	if a.doubt == "" && (a.earlier > 0 || cell.Trusted || a.hasSmallInputs()) {
		a.key = a.inputs.key()
	}
	return a
}

func (a *Attempt) hasSmallInputs() bool { return a.inputs.image.storingCost() < smallCost }

// Key names the cell's entry. Before Finish it may be "".
func (a *Attempt) Key() string { return a.key }

// Find returns what is stored under the cell's key, or nil.
func (a *Attempt) Find() *Entry {
	if a.key == "" {
		return nil
	}
	return a.store.read(a.key)
}

// Restore sets the cell's variables from e, and reports whether it could.
func (a *Attempt) Restore(e *Entry) bool { return a.decode(e.image, a.results, a.types()) }

// Start says that the cell is about to run.
func (a *Attempt) Start() {
	if a.doubt == "" {
		a.before = a.inputs.image.fingerprints()
	}
	a.started = time.Now()
}

// Locals takes pointers to the variables in Cell.Locals, at the cell's end.
func (a *Attempt) Locals(pointers []any) { a.locals = pointers }

// Abandon is for a cell that will not run to its end. It begins an entry with no
// variables, and returns its file, or "" if the key is not known.
func (a *Attempt) Abandon() (file string) {
	if a.inputs != nil && !a.hasSmallInputs() {
		a.store.mark(a.markKey, max(time.Since(a.started), a.store.Noted))
	}
	// Another goroutine could change the inputs in the middle of the walk.
	isStill := runtime.NumGoroutine() <= a.goroutines
	if a.key == "" && a.doubt == "" && isStill && a.inputs.changed(a.before) == nil {
		a.key = a.inputs.key()
	}
	if a.key == "" {
		return ""
	}
	return a.store.begin(a.newImage(0))
}

// Finish follows the cell's run. For a cell that is to be kept, it begins an entry
// and returns its file. For a slow one that cannot be, it returns a note.
func (a *Attempt) Finish(failed bool) (file, note string) {
	took := time.Since(a.started)
	if !failed && a.isWorthKeeping(took) {
		file, note = a.keep(took)
	}
	if file == "" && a.inputs != nil {
		a.wasted += min(a.inputs.image.cost, a.inputs.image.allowance)
	}
	return file, note
}

// isWorthKeeping reports whether the cell took much longer than digesting its
// inputs would, in every later run.
func (a *Attempt) isWorthKeeping(took time.Duration) bool {
	switch {
	case a.cell.Trusted || took >= a.store.Noted:
		return true
	case took < a.store.Slow || a.inputs == nil:
		return false
	}
	return a.inputs.image.storingCost() <= a.storingAllowance(took)
}

func (a *Attempt) storingAllowance(took time.Duration) time.Duration {
	if a.cell.Trusted {
		return forever
	}
	return max(took/storingShare, leastStoring)
}

// keep is Finish for a cell that is worth it.
func (a *Attempt) keep(took time.Duration) (file, note string) {
	if a.inputs != nil && a.inputs.image.flaw.isSize() {
		a.store.mark(a.markKey, took)
		if a.earlier == 0 {
			return "", "" // the mark buys the time for the next run to keep it
		}
	}
	if a.doubt == "" {
		file, a.doubt = a.save(took)
	}
	if a.doubt != "" && (took >= a.store.Noted || a.cell.Trusted) {
		return "", a.doubt
	}
	return file, ""
}

// save checks what the cell did, and stores its variables.
func (a *Attempt) save(took time.Duration) (file, doubt string) {
	if a.cell.Goroutines && !a.isAlone() {
		return "", goroutineAfter
	}
	allowance := a.storingAllowance(took)
	if changed := a.inputs.changed(a.before); changed != nil {
		return "", changes(*changed)
	}
	results, doubt := a.storable(a.results, a.types(), allowance)
	if doubt != "" {
		return "", doubt
	}
	if a.key == "" {
		a.key = a.inputs.key()
	}
	if !a.hasSmallInputs() {
		a.store.mark(a.markKey, max(took, 2*a.inputs.image.cost))
	}
	return a.store.begin(a.withLocals(results, allowance)), ""
}

// storable returns the image of some of the cell's variables, or else why they
// cannot be restored.
func (a *Attempt) storable(variables []root, types registry, allowance time.Duration) (m *image, doubt string) {
	m = &image{layouts: &a.layouts, toStore: true, allowance: allowance}
	for _, v := range variables {
		m.add(v)
		if types.find(typeName(v.layout.typ)) != v.layout.typ {
			m.refuse(holdsOpaque, v.layout.typ)
		}
	}
	m.merge()
	for t, owner := range m.held {
		if types.find(typeName(t)) != t {
			m.refuseRoot(owner, holdsOpaque, t)
		}
	}
	if m.flaw == nil && (m.storingCost() > allowance || m.bytes > a.store.Largest) {
		m.refuseRoot(m.largestRoot(), tooLarge, nil)
	}
	if m.flaw != nil {
		return nil, m.flaw.ofResult()
	}
	if result, input, ok := m.shared(a.inputs.image); ok {
		return nil, shares(result, input)
	}
	return m, ""
}

// withLocals adds to results those of the cell's other variables that are small
// and can be restored. The next edit may be the first to use one.
func (a *Attempt) withLocals(results *image, allowance time.Duration) *image {
	variables, types := results.roots, maps.Clone(a.types())
	left := allowance - results.storingCost()
	for i, pointer := range a.locals {
		local := a.root(a.cell.Locals[i], reflect.ValueOf(pointer))
		types.add(local.layout.typ)
		m, doubt := a.storable([]root{local}, types, min(left/2, largestLocal/storedBytes))
		if doubt == "" {
			variables = append(variables, local)
			left -= m.storingCost()
		}
	}
	if len(variables) == len(results.roots) {
		return results
	}
	all, doubt := a.storable(variables, types, forever)
	if doubt != "" {
		return results
	}
	return all
}
