package engine

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the first seed for TestEditsNeverLeaveStaleResults")
	reports   = flag.Int("reports", 4, "how many reports it edits in the interpreter; a twentieth as many are compiled")
)

// TestEditsNeverLeaveStaleResults makes reports full of aliasing and mutation,
// edits them at random, and requires after each edit the results of a run with no cache.
func TestEditsNeverLeaveStaleResults(t *testing.T) {
	onBothEngines(t, func(t *testing.T, opts Options) {
		count, edits := *reports, 8
		if opts.Engine == Compiler {
			count, edits = max(*reports/20, 1), min(*reports/2, edits)
		}
		restored, ran := 0, 0
		for seed := *firstSeed; seed < *firstSeed+uint64(count); seed++ {
			t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
				e, r := newEditor(t, opts), newRandomReport(seed)
				for step := range edits + 1 {
					e.write("n.txt", strings.Repeat("x", r.fileSize))
					if step == 0 {
						e.render(r.markdown())
					} else {
						got := e.check(r.markdown())
						restored += len(got.restored)
						ran += strings.Count(r.markdown(), "```{go}") - len(got.restored)
					}
					r.edit()
				}
			})
		}
		t.Logf("%d reports, %d edits: %d cells were restored and %d ran", count, count*edits, restored, ran)
		if restored == 0 {
			t.Error("no cell was ever restored, so nothing was tested")
		}
	})
}

// grammar gives the ways to write each kind of thing. <k> stands for any of kind k.
// The first way for each kind is a variable, and the last has no parts. Every
// slice has at least two elements, and nothing is nil.
var grammar = map[string][]string{
	"int": {
		"<n>", "<slice>[0]", "<slice>[1]", "len(<slice>)", `<map>["a"]`, "len(<map>)",
		"<node>.n", "<node>.next.n", "*<pointer>",
		"<func>()", "<shape>.size()", "len(fmt.Sprint(<shape>))", "<r>.IntN(9)", "<t>.n",
		"<t>.xs[0]", "<a>[1]", "sum(<slice>)",
		"helper()", "params.k", "params.j", "limit", "(<int> + <int>)", `len(must(report.ReadFile("n.txt")))`,
		"same(<pointer>, <pointer>)", "sum(whole(<slice>))", "<digit>",
	},
	"slice": {
		"<s>", "<slice>[:2]", "last(<slice>)", "slices.Clone(<slice>)", "append(<slice>, <int>)", "<a>[:]",
		"<t>.xs", "<node>.xs",
		"[]int{<int>, <int>, <int>}", "make([]int, 2, 4)",
	},
	"map":     {"<m>", "maps.Clone(<map>)", "<node>.m", `map[string]int{"a": <int>, "b": 2}`, "map[string]int{}"},
	"pointer": {"<q>", "&<n>", "&<slice>[1]", "&<node>.n", "&<t>.n", "&<a>[1]", "new(<int> + 0)", "new(int)"},
	"node":    {"<p>", "<node>.next", "newNode(<int>, <slice>, <map>)", "newNode(1, []int{1, 2}, map[string]int{})"},
	"func": {
		"<f>", "counter()", "(func() int { return <n> + <s>[1] })", "(func() int { <n>++; return <digit> })",
		"<shape>.size", "helper",
	},
	"shape": {"<i>", "shape(<node>)", "shape(<t>)", "shape(&<t>)", "shape(unit(<int>))", "shape(unit(1))"},
	"pair":  {"<t>", "(pair{<int>, <slice>})", "(pair{1, []int{3, 4}})"},
	"array": {"<a>", "[3]int{<int>, <int>}", "[3]int{}"},
	"rand":  {"<r>", "rand.New(rand.NewPCG(uint64(<digit>), 2))"},

	"change": {
		"<slice>[0] = <int>", "<slice>[1]++", `<map>["a"]++`, `delete(<map>, "b")`,
		"<node>.n = <int>", "<node>.next = <node>",
		"<node>.xs = <slice>", "*<pointer> += <digit>", "<t>.n++", "<a>[1] = <int>",
		"slices.Reverse(<slice>)", "_ = append(<slice>, <int>)",
		"copy(<slice>, <slice>)", "{ at := <pointer>; *at++; fmt.Println(<int>); *at-- }",
		"defer func() { <n>++ }()", "{ var wg sync.WaitGroup; wg.Go(func() { <slice>[0]++ }); wg.Wait() }",
	},
	"show": {
		"fmt.Println(<int>)", "fmt.Println(<slice>, <map>)", "fmt.Println(<shape>)", "fmt.Println(<int>, <a>, <t>.xs)",
		`report.Claims("").Near("x", 1, float64(<int>), 2)`,
	},
}

// kinds gives the kind of the variables that start with each letter.
var kinds = map[string]string{
	"n": "int", "s": "slice", "m": "map", "q": "pointer", "p": "node",
	"f": "func", "i": "shape", "t": "pair", "a": "array", "r": "rand",
}

// declarations come after the variables that the methods read. Each <digit> can be edited.
const declarations = `const limit = <digit>
type shape interface{ size() int }
type unit int
type pair struct { n int; xs []int }
type node struct { n int; xs []int; m map[string]int; next *node }
func (u unit) size() int { return int(u) + n1 + <digit> }
func (u unit) String() string { return strings.Repeat("u", <digit>) + fmt.Sprint(int(u), s1) }
func (p pair) size() int { return p.n + p.xs[1] + <digit> }
func (p pair) String() string { return fmt.Sprint(p.n, p.xs) }
func (n *node) size() int { n.n += <digit> % 2; return n.n }
func (n *node) String() string { return fmt.Sprint(n.n, n.xs, n.m) }
func newNode(n int, xs []int, m map[string]int) *node { made := &node{n, xs, m, nil}; made.next = made; return made }
func helper() int { return n2 + s2[0] + <digit> }
func counter() func() int { n := <digit>; return func() int { n++; return n } }
func last(xs []int) []int { return xs[len(xs)-2:] }
func whole(xs []int) []int { return xs[:cap(xs)] }
func same(a, b *int) int { if a == b { return 1 }; return 0 }
func sum(xs []int) (total int) { for _, x := range xs { total += x }; return total }
func slow() {}`

// randomReport is a report that stays valid under its edits: every variable is
// declared at the top, and any cell may declare it again.
type randomReport struct {
	*rand.Rand
	params       [2]int
	fileSize     int
	declarations []string
	cells        [][]statement
	history      [][][]statement
}

// statement gives a value to a variable, or is code alone.
type statement struct {
	variable, code string
	declares       bool
}

func newRandomReport(seed uint64) *randomReport {
	r := &randomReport{Rand: rand.New(rand.NewPCG(seed, 0))}
	for line := range strings.Lines(declarations) {
		r.declarations = append(r.declarations, r.expand(line, 0))
	}
	for range 5 + r.IntN(4) {
		r.cells = append(r.cells, r.cell())
	}
	return r
}

var hole = regexp.MustCompile(`<[a-z]+>`)

func (r *randomReport) expand(text string, depth int) string {
	return hole.ReplaceAllStringFunc(text, func(h string) string {
		kind := h[1 : len(h)-1]
		ways := grammar[kind]
		switch {
		case kind == "digit":
			return fmt.Sprint(r.IntN(4))
		case kinds[kind] != "":
			return fmt.Sprint(kind, 1+r.IntN(2))
		case depth > 2:
			return r.expand(ways[r.IntN(2)*(len(ways)-1)], depth+1)
		case depth > 0 && r.IntN(3) == 0:
			return r.expand(ways[0], depth+1)
		}
		return r.expand(ways[r.IntN(len(ways))], depth+1)
	})
}

func (r *randomReport) statement() statement {
	switch choice := r.IntN(10); {
	case choice < 2:
		return statement{code: r.expand("<change>", 0)}
	case choice < 4:
		return statement{code: r.expand("<show>", 0)}
	}
	letter := slices.Sorted(maps.Keys(kinds))[r.IntN(len(kinds))]
	return statement{r.expand("<"+letter+">", 0), r.expand("<"+kinds[letter]+">", 0), r.IntN(6) > 0}
}

func (r *randomReport) cell() []statement {
	var list []statement
	for range 1 + r.IntN(3) {
		list = append(list, r.statement())
	}
	return list
}

func (r *randomReport) edit() {
	before := slices.Clone(r.cells)
	i := r.IntN(len(r.cells))
	cell := slices.Clone(r.cells[i])
	at := r.IntN(len(cell))
	switch r.IntN(12) {
	case 0:
		r.params[r.IntN(2)]++
	case 1:
		r.fileSize++
	case 2, 3:
		lines := slices.Collect(strings.Lines(declarations))
		for i, line := range lines {
			if r.IntN(4) == 0 {
				r.declarations[i] = r.expand(line, 0)
			}
		}
	case 4:
		r.cells = slices.Insert(r.cells, i, r.cell())
	case 5:
		j := r.IntN(len(r.cells))
		r.cells[i], r.cells[j] = r.cells[j], r.cells[i]
	case 6:
		if len(r.history) > 0 {
			r.cells = slices.Clone(r.history[r.IntN(len(r.history))])
		}
	case 7:
		if len(r.cells) > 3 {
			r.cells = slices.Delete(r.cells, i, i+1)
		}
	case 8:
		cell[at] = r.statement()
		r.cells[i] = cell
	default:
		r.cells[i] = slices.Insert(cell, at, r.statement())
	}
	r.history = append(r.history, before)
}

func (r *randomReport) markdown() string {
	texts := []string{"n1, n2, s1, s2 := 1, 2, []int{1, 2, 3}, []int{4, 5}", strings.Join(r.declarations, ""), `slow()
m1, m2, q1, q2 := map[string]int{"a": 1}, map[string]int{"b": 2}, new(int), new(int)
p1, p2 := newNode(1, []int{1, 2}, map[string]int{}), newNode(2, []int{3, 4}, map[string]int{})
i1, i2, t1, t2 := shape(unit(1)), shape(unit(2)), pair{1, []int{5, 6}}, pair{2, []int{7, 8}}
a1, a2, r1, r2 := [3]int{1}, [3]int{2}, rand.New(rand.NewPCG(1, 1)), rand.New(rand.NewPCG(2, 2))`,
		"f1, f2 := helper, func() int { return n1 }"}
	for _, cell := range r.cells {
		text, declared := "slow()", map[string]bool{}
		if len(cell) == 1 { // which gives its variable a guard
			text = "//| error: true\nslow()"
		}
		for _, s := range cell {
			switch {
			case s.variable == "":
				text += "\n" + s.code
			case s.declares && !declared[s.variable]:
				text += "\n" + s.variable + " := " + s.code
				declared[s.variable] = true
			default:
				text += "\n" + s.variable + " = " + s.code
			}
		}
		if len(cell) == 3 {
			text += "\nif params.j%2 == 1 { return }\nfmt.Println(n1)"
		}
		texts = append(texts, text+"\n_ = 0")
	}
	// The last cells show the state, and then what shares memory with what. Which
	// variables they name follows from the report, so that edits change it.
	seed := uint64(len(strings.Join(texts, "")))
	probe := &randomReport{Rand: rand.New(rand.NewPCG(seed, 1))}
	for range 3 {
		texts = append(texts, probe.expand(
			"//| error: true\n<show>\n<change>\n<change>\n<show>\n<show>\n<change>\n_ = 0", 0))
	}
	texts = append(texts, probe.expand(
		"//| error: true\nfmt.Println(<n>, whole(<s>), <m>, *<q>, <p>, <i>, <t>, <a>, <r>.Uint64())", 0))
	return fmt.Sprintf("---\nparams: {k: %d, j: %d}\n---\n", r.params[0], r.params[1]) + cells(texts...)
}
