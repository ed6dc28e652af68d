package keep

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"time"
)

// inputs is the code and the memory that a cell can reach.
type inputs struct {
	*Keeper
	index int // of the cell
	cell  Cell

	nodes   []int       // in the order in which they were found
	numbers map[int]int // the index of each in nodes
	types   []reflect.Type
	typed   []string // the Types of the Plan that values have, each with its Node's number
	image   *image
	doubt   string // the first
}

// findInputs follows the Plan from a cell. The types of the values that it meets
// lead to more code, their methods, which may read more variables.
func (k *Keeper) findInputs(index int, allowance time.Duration) *inputs {
	in := &inputs{Keeper: k, index: index, cell: k.plan.Cells[index], numbers: map[int]int{}}
	in.image = k.newImage(allowance)
	in.doubt = in.cell.Doubt
	in.reach(in.cell.Node)
	met := map[reflect.Type]bool{}
	for walked := 0; walked < len(in.nodes) && in.doubt == ""; {
		for i := walked; i < len(in.nodes); i++ {
			in.follow(k.plan.Nodes[in.nodes[i]])
		}
		// Memory comes last, so that a doubt in the code costs no walk.
		for ; walked < len(in.nodes) && in.doubt == ""; walked++ {
			in.read(k.plan.Nodes[in.nodes[walked]].Variable)
		}
		for _, t := range in.typesOfValues() {
			if !met[t] {
				met[t] = true
				in.meet(t)
			}
		}
	}
	in.image.merge()
	in.doubt = cmp.Or(in.doubt, in.image.flaw.ofInput())
	return in
}

func (in *inputs) reach(node int) {
	if _, ok := in.numbers[node]; !ok {
		in.numbers[node] = len(in.nodes)
		in.nodes = append(in.nodes, node)
	}
}

func (in *inputs) follow(n Node) {
	in.doubt = cmp.Or(in.doubt, n.Doubt)
	if !in.cell.Trusted {
		in.doubt = cmp.Or(in.doubt, n.Outside)
	}
	if n.Draws {
		in.doubt = cmp.Or(in.doubt, in.cell.DrawingDoubt)
	}
	for _, next := range n.Uses {
		in.reach(next)
	}
}

func (in *inputs) read(v *Variable) {
	switch {
	case v == nil || v.Cell == in.index:
	case v.Global < 0:
		in.doubt = fmt.Sprintf("it may read %s, which the cache cannot see; declare %[1]s in this cell", v.Name)
	default:
		in.image.add(in.rootOf(*v))
		in.doubt = in.image.flaw.ofInput()
	}
}

// typesOfValues returns the types of the variables and of what their interfaces
// hold, in an order that is the same in every run.
func (in *inputs) typesOfValues() []reflect.Type {
	var list []reflect.Type
	for _, r := range in.image.roots {
		list = append(list, r.layout.typ)
	}
	held := slices.SortedFunc(maps.Keys(in.image.held), func(a, b reflect.Type) int {
		return cmp.Compare(typeName(a), typeName(b))
	})
	for i := 1; i < len(held); i++ {
		if typeName(held[i]) == typeName(held[i-1]) {
			in.doubt = cmp.Or(in.doubt, fmt.Sprintf("it reads values of two types named %v; rename one", held[i]))
		}
	}
	return append(list, held...)
}

func (in *inputs) meet(t reflect.Type) {
	in.types = append(in.types, t)
	for _, name := range in.describe(t).names {
		if node, ok := in.plan.Types[name]; ok {
			in.reach(node)
			in.typed = append(in.typed, fmt.Sprint(name, " ", in.numbers[node]))
		}
	}
}

// key returns the digest of the inputs, whose memory must be as findInputs saw it.
func (in *inputs) key() string {
	h := sha256.New()
	fmt.Fprintf(h, "cell %q %q %q\n", in.store.Salt, in.plan.Start, in.typed)
	if in.cell.Trusted {
		fmt.Fprintf(h, "trusted in %q\n", in.store.Report)
	}
	for _, node := range in.nodes {
		n := in.plan.Nodes[node]
		fmt.Fprintf(h, "%q", n.Digest)
		for _, next := range n.Uses {
			fmt.Fprint(h, " ", in.numbers[next])
		}
		if v := n.Variable; v != nil {
			fmt.Fprintf(h, " %q %q %t", v.Name, v.Field, v.Cell == in.index)
		}
		fmt.Fprintln(h)
	}
	for _, t := range in.types {
		fmt.Fprintf(h, "%x\n", in.describe(t).digest)
	}
	_ = in.image.encode(h) // a hash cannot fail
	return hex.EncodeToString(h.Sum(nil))
}

// changed walks the variables again, and returns the first that has changed, or nil.
func (in *inputs) changed(before []uint64) *root {
	now := in.newImage(forever)
	for i, r := range in.image.roots {
		now.add(r)
		if now.flaw != nil {
			return &in.image.roots[i]
		}
	}
	now.merge()
	if now.flaw != nil {
		return &in.image.roots[0]
	}
	for i, sum := range now.fingerprints() {
		if sum != before[i] {
			return &in.image.roots[i]
		}
	}
	return nil
}
