package program

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/program/programtest"
)

func TestMapOrder(t *testing.T) {
	const setup = `m, f, out := map[string]int{}, map[string]float64{}, map[string]int{}
type pair struct { name string; n int }
var n int; var x float64; var s string; var ok bool; var keys []string; var pairs []pair; var b strings.Builder
func twice(v int) int { v *= 2; return v }
func say(v int) int { fmt.Println(v); return v }
func count(v int) int { n++; return v }
`
	const collect = "for k := range m { keys = append(keys, k) }\n"
	const collectPairs = "for k, v := range m { pairs = append(pairs, pair{k, v}) }\n"
	blind := []string{
		"for range m { fmt.Println(1) }",
		"for _, v := range m { n += twice(v); if v > 1 { n++; continue }; ok = true }",
		"for _, v := range f { x = max(x, v) }",
		"for _, v := range f { if v > x { x = v } }",
		"for k, v := range f { if v > x || v == x && k < s { x, s = v, k } }",
		"for k, v := range m { w := v * v; out[k] = w; f[k] += math.Sqrt(float64(w)) }",
		"for k := range m { out[k[:1]]++ }",
		"for k, v := range m { if v == 0 { delete(m, k) } }",
		"for _, v := range m { if v < 0 { ok = true; break } }",
		"for k, v := range m { if v < 0 { panic(fmt.Sprint(k)) } }",
		"half := func(v int) int { return v / 2 }\nfor v := range maps.Values(m) { n += half(v) }",
		"func has() bool { for _, v := range m { if v == 1 { return true } }; return false }",
		"groups := map[string][]float64{}\nfor k, xs := range groups { slices.Sort(xs); f[k] = stat.Mean(xs, nil) }",
		collect + "fmt.Println(n)\nsort.Strings(keys)",
		collect + "sort.Slice(keys, func(i, j int) bool { return keys[i] < keys[j] })",
		collectPairs +
			"slices.SortFunc(pairs, func(a, b pair) int { return cmp.Or(a.n-b.n, cmp.Compare(a.name, b.name)) })",
		"for _, k := range slices.Sorted(maps.Keys(m)) { fmt.Println(k) }",
		"keys = slices.Collect(maps.Keys(m))\nslices.Sort(keys)",
		"fmt.Println(m, slices.Max(slices.Collect(maps.Values(m))), maps.Collect(maps.All(m)))",
	}
	dependent := []string{
		"for k := range m { fmt.Print(k) }",
		"for k := range maps.Keys(m) { s += k }",
		"for _, v := range f { x += v }",
		"for k := range m { s = k }",
		"for k, v := range f { if v > x { x, s = v, k } }",
		"for k := range m { out[k] = n; n++ }",
		"for k := range m { out[k] = len(out) }",
		"for _, v := range m { n += v; n *= 2 }",
		"for _, v := range m { n += v; if v > 3 { break } }",
		"for _, v := range m { if v > 0 { ok = true } else { ok = false } }",
		"for k := range m { b.WriteString(k) }",
		"for k, v := range m { out[k] = say(v) }",
		"for k, v := range m { out[k] = count(v) }",
		"rng := rand.New(rand.NewPCG(1, 2))\nfor k := range m { out[k] = rng.Int() }",
		"t := report.NewTable(\"a\")\nfor k := range m { t.Row(k) }",
		"func first() string { for k := range m { return k }; return \"\" }",
		"func show[M ~map[string]int](m M) { for k := range m { fmt.Print(k) } }",
		collect + "fmt.Println(keys)\nsort.Strings(keys)",
		collect + "sort.Slice(keys, func(i, j int) bool { return m[keys[i]] < m[keys[j]] })",
		collectPairs + "slices.SortFunc(pairs, func(a, b pair) int { return a.n - b.n })",
		"slices.Collect(maps.Keys(m))",
		"slices.SortedFunc(maps.Keys(m), func(a, b string) int { return m[a] - m[b] })",
	}
	hints := func(code string) string {
		prog, err := Build(programtest.Load(t, programtest.Cells(setup, code)))
		if err != nil {
			t.Fatal(err)
		}
		if prog.Repeatable != (len(prog.Hints) == 0) {
			t.Errorf("%s\nis repeatable: %t, with the hints %v", code, prog.Repeatable, prog.Hints)
		}
		return prog.Hints.Error()
	}
	for _, code := range blind {
		if got := hints(code); got != "" {
			t.Errorf("%s\ngot %s", code, got)
		}
	}
	for _, code := range dependent {
		if got := hints(code); !strings.Contains(got, "slices.Sorted(maps.Keys(") {
			t.Errorf("%s\ngot %q, want a hint with the sorted form", code, got)
		}
	}
	const visit = "var shared sync.Map\nshared.Range(func(k, _ any) bool { fmt.Print(k); return true })"
	if got := hints(visit); !strings.Contains(got, "sync.Map.Range depends on the order of a map") {
		t.Errorf("got %q", got)
	}
	if got := hints(dependent[0]); !strings.HasSuffix(got, "write for _, k := range slices.Sorted(maps.Keys(m))") {
		t.Errorf("got %q", got)
	}
}

func TestShippedReportsAreRepeatable(t *testing.T) {
	paths, _ := filepath.Glob("../../reports/*.md")
	if len(paths) == 0 {
		t.Fatal("no reports")
	}
	for _, path := range paths {
		doc, err := document.Load(path, nil)
		if err != nil {
			t.Fatal(err)
		}
		prog, err := Build(doc)
		if err != nil {
			t.Fatal(err)
		}
		if !prog.Repeatable {
			t.Errorf("%s is not cached: %v", path, prog.Hints)
		}
	}
}
