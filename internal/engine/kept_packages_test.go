package engine

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestCellsOverOwnPackagesAreKept(t *testing.T) {
	e := newEditor(t, Options{})
	e.write("go.mod", "module study\n\ngo 1.26\n")
	const source = `package sim

import "os"

type Result struct {
	Mean   float64
	values []float64
}

var weights = []float64{1, 2}
var scale float64
var calls int

func init() { scale = %d }

func Run(n int) *Result {
	r := new(Result)
	for i := range n {
		r.values = append(r.values, scale*weights[i%%len(weights)])
		r.Mean += r.values[i] / float64(n)
	}
	return r
}

func (r *Result) Last() float64 { return r.values[len(r.values)-1] }
func Next() int                 { calls++; return calls }
func Home() string              { return os.Getenv("HOME") }
`
	report := func(label string) string {
		return cells("import \"study/sim\"\nresult := sim.Run(4) // kept",
			"sim.Next() // note: sim.calls is a package's variable", "len(sim.Home()) > -1 // note: os.Getenv",
			"fmt.Println("+label+", result.Mean, result.Last(), sim.Next())")
	}
	e.write("sim/sim.go", fmt.Sprintf(source, 2))
	e.evaluate(report(`"a"`))
	edited := report(`strings.ToUpper("b")`)
	_, got, _ := e.evaluate(edited)
	e.expect(edited, got)
	if !strings.Contains(got.results, "B 3 4 2") {
		t.Errorf("got %s", got.results)
	}
	e.write("sim/sim.go", fmt.Sprintf(source, 4))
	if _, got, _ = e.evaluate(edited); !strings.Contains(got.results, "B 6 8 2") {
		t.Errorf("after an edit of the package, got %s", got.results)
	}
}

func TestCellFollowsThePackagesThatItReaches(t *testing.T) {
	const simulates, prints = 1, 2
	e := newEditor(t, Options{})
	e.write("go.mod", "module study\n\ngo 1.26\n")
	files := map[string]string{
		"base":  "var Scale = 2",
		"sim":   "import \"study/base\"\nfunc Run() int { return 10 * base.Scale }",
		"label": "type Text string\nfunc (Text) String() string { return \"one\" }",
		"setup": "import \"study/base\"\nfunc init() { base.Scale += 0 }",
	}
	report := cells(
		"import (\"study/label\"; _ \"study/setup\"; \"study/sim\")\nvar text any = label.Text(\"\")",
		"n := sim.Run()", "shown := strings.ToUpper(fmt.Sprint(text))", "fmt.Println(n, shown)")
	for _, step := range []struct {
		name, old, new, added, want string
		kept                        []int
	}{
		{want: "20 ONE"},
		{added: "distuv.UnitNormal.CDF(0)", want: "20 ONE", kept: []int{simulates, prints}},
		{name: "label", old: "one", new: "two", want: "20 TWO", kept: []int{simulates}},
		{name: "base", old: "2", new: "3", want: "30 TWO"}, // through setup, it bears on every cell
		{name: "setup", old: "0", new: "1", want: "40 TWO"},
	} {
		for name, text := range files {
			if name == step.name {
				files[name] = strings.Replace(text, step.old, step.new, 1)
			}
			e.write(name+"/"+name+".go", "package "+name+"\n"+files[name]+"\n")
		}
		_, got, _ := e.evaluate(report + cells(step.added))
		kept := slices.DeleteFunc(got.restored, func(cell int) bool { return cell == 0 })
		if !strings.Contains(got.results, step.want) || !slices.Equal(kept, step.kept) {
			t.Errorf("%+v: restored %v, and got %s", step, kept, got.results)
		}
	}
}
