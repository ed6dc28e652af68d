package program

import (
	"fmt"
	"go/format"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/program/programtest"
	"github.com/hopbook/hopbook/internal/program/typedata"
)

var cells = programtest.Cells

func TestErrorsNameTheirPlace(t *testing.T) {
	for _, test := range []struct {
		name, markdown string
		want           []string // the start of each error
	}{
		{"all at once", cells("x := 2.5\nvar n int = x", "y := zz + 1", "func f() int { return \"a\" }"),
			[]string{"r.md:3:13: cannot use x", "r.md:6:6: undefined: zz", "r.md:9:23: cannot use \"a\""}},
		{"after a respelled name", cells("x := 1", "x := \"a\"; y := x + x + 1"),
			[]string{"r.md:5:16: invalid operation: x + x + 1"}},
		{"in a quote", "> ```{go}\n> a := 1\n> b := a + zz\n> ```\n", []string{"r.md:3:12: undefined: zz"}},
		{"after options", cells("//| echo: false\nzz"), []string{"r.md:3:1: undefined: zz"}},
		{"inline", "It is `{go} 1 + zz`.\n", []string{"r.md:1:17: undefined: zz"}},
		{"inline statement", "It is `{go} x := 1`.\n", []string{"r.md:1:13: inline code must be one Go expression"}},
		{"inline pair", "It is `{go} math.Modf(1)`.\n", []string{"r.md:1:13: an inline expression must have one value"}},
		{"before its declaration", cells("fmt.Println(late)", "late := 1"),
			[]string{"r.md:2:13: undefined: late; it is not declared until r.md:5:1"}},
		{"misspelt", cells("total := math.Sqr(2)\ntotl"),
			[]string{"r.md:2:15: undefined: math.Sqr; did you mean Sqrt?", "r.md:3:1: undefined: totl; did you mean total?"}},
		{"parameter", "---\nparams:\n  count: 1\n---\n" + cells("params.cont"),
			[]string{"r.md:6:8: params.cont is not declared under params: in the front matter; did you mean count?"}},
		{"syntax, and types elsewhere", cells("a := 1 +* ;", "b := a", "var s string = 1"),
			[]string{"r.md:2:11: syntax error", "r.md:8:16: cannot use 1"}},
		{"open brace", cells("x := 1\nfor {\nx++"), []string{"r.md:3:5: syntax error: this { is never closed"}},
		{"stray brace", cells("}\nfunc f() {"), []string{"r.md:2:1: syntax error: unexpected }"}},
		{"twice in a cell", cells("x := 1\nx := 2\nvar x int"),
			[]string{"r.md:3:3: no new variables", "r.md:4:5: x redeclared in this cell"}},
		{"old variable, new type", cells("a, err := 1, error(nil)\nb, err := 2, 3"), []string{"r.md:3:14: cannot use 3"}},
		{"value dropped", cells("1 + 1\n2"), []string{"r.md:2:1: 1 + 1 (untyped int constant 2) is not used; only a cell's last"}},
		{"chart dropped", cells("c := report.NewChart(\"x\", \"y\")\nc.LogX()\nreport.NewChart(\"x\", \"y\").LogX()\nreport.NewTable().Row()"),
			[]string{"r.md:4:1: this would be thrown away: only a cell's last expression is shown; use report.Show"}},
		{"function not called", cells("x := 1\nmath.Sqrt"), []string{"r.md:3:1: math.Sqrt is a function"}},
		{"overflow when shown", cells("1 << 100"), []string{"r.md:2:1: cannot use 1 << 100"}},
		{"import", cells("import \"example.com/x\"\nx.F()"), []string{"r.md:2:8: cannot import \"example.com/x\""}},
		{"package clause", cells("package main"), []string{"r.md:2:1: a cell has no package clause"}},
		{"main", cells("func main() {}"), []string{"r.md:2:6: func main would never run"}},
		{"line directive", cells("//line other.go:50\nzz"), []string{"r.md:3:1: undefined: zz"}},
		{"embedded twice-declared type", cells("type A int", "type A int\ntype B struct{ A }"), []string{"r.md:6:16: cannot embed A"}},
		{"private type", cells("o := []any{binary.BigEndian}\np := &binary.BigEndian", "o, p = nil, nil"),
			[]string{"r.md:3:1: p cannot be used outside this cell"}},
		{"above a new function", cells("func f() int { return 1 }", "old := f\nfunc f() int { return old() }"),
			[]string{"r.md:5:8: f could mean an earlier cell's or the function below"}},
		{"goto over a shared variable", cells("L:\nvar n int\nif n++; n < 0 { goto L }", "n"),
			[]string{"r.md:4:17: goto L jumps over the declaration of n"}},
		{"repeated constant", cells("const k = 1", "const (a = k * 10; k; b)"), []string{"r.md:5:23: the repeated expression uses k"}},
		{"name of a twice-declared type", cells("type A int", "type A int\nfmt.Printf(\"%T\", []A{})\nxml.Marshal(A(1))"),
			[]string{"r.md:6:18: cannot show the name of the type A,", "r.md:7:13: cannot show the name of the type A,"}},
		{"deep", cells(strings.Repeat("(", 600)), []string{"r.md:2:501: brackets nest more than 500 deep"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			doc := programtest.Load(t, test.markdown)
			_, err := Build(doc)
			got := programtest.Headlines(doc, err)
			ok := len(got) == len(test.want)
			for i := 0; ok && i < len(got); i++ {
				ok = strings.HasPrefix(got[i], test.want[i])
			}
			if !ok {
				t.Errorf("got  %q\nwant %q", got, test.want)
			}
		})
	}
}

func TestExport(t *testing.T) {
	prog, err := Build(programtest.Load(t, "---\nparams:\n  n: 3\n---\n"+
		cells("// half halves.\nfunc half(x float64) float64 { return x/2 }\n\nx := half(float64(params.n)) // shared\ny := 1\nx+float64(y)", "x := x+1")+
		"It is `{go} x`.\n"))
	if err != nil {
		t.Fatal(err)
	}
	got, err := prog.Export()
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"\t\"github.com/hopbook/hopbook/lib/cell\"\n",
		"// half halves.\nfunc half(x float64) float64 { return x / 2 }\n",
		"var x float64\n",
		"\tx = half(float64(params.n)) // shared\n\ty := 1\n\tfmt.Println(x + float64(y))\n",
		"\tx_2 = x + 1\n",
		"\tcell.Inline(fmt.Sprint(x_2))\n",
	} {
		if !strings.Contains(string(got), want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
	if again, _ := format.Source(got); string(again) != string(got) {
		t.Error("gofmt would change the program")
	}
}

func TestImportUsedOnlyInAType(t *testing.T) {
	for _, code := range []string{"var v [sha256.Size]byte", "import m \"math/big\"\nvar v m.Int", "import . \"math/big\"\nvar v Int"} {
		if _, err := Build(programtest.Load(t, cells(code, "v"))); err != nil {
			t.Error(err)
		}
	}
}

func TestProseLeavesTheProgramAlone(t *testing.T) {
	a, errA := Build(programtest.Load(t, cells("x := 1")))
	b, errB := Build(programtest.Load(t, "More\nprose.\n\n"+cells("x := 1")))
	if errA != nil || errB != nil || a.Source != b.Source {
		t.Errorf("the programs differ: %v, %v", errA, errB)
	}
}

func TestOutside(t *testing.T) {
	for code, want := range map[string]string{
		`os.ReadFile("a")`:                       "os.ReadFile uses the operating system",
		`get := os.Getenv`:                       "os.Getenv uses the operating system",
		"import . \"time\"\nNow()":               "time.Now depends on the clock",
		`filepath.Glob("*")`:                     "filepath.Glob uses files",
		`plot.New().Save(1, 1, "a.svg")`:         "plot.Plot.Save uses files",
		`template.New("").ParseFiles("a")`:       "template.Template.ParseFiles uses files",
		`var c http.Client; get := c.Get`:        "http.Client.Get uses the network",
		`log.Println(1)`:                         "log.Println depends on the clock",
		`rand.Float64()`:                         "rand.Float64 draws unseeded",
		`rand.N(4)`:                              "rand.N draws unseeded",
		`distuv.Normal{Sigma: 1}.Rand()`:         "distuv.Normal draws unseeded",
		`distuv.Normal{0, 1, nil}.Rand()`:        "distuv.Normal draws unseeded",
		`distuv.UnitNormal.Rand()`:               "distuv.Normal draws unseeded",
		`var d distuv.Bernoulli; d.Rand()`:       "distuv.Bernoulli draws unseeded",
		`[]distuv.Normal{{}}[0].Rand()`:          "distuv.Normal draws unseeded",
		`distuv.NewCategorical(nil, nil).Rand()`: "distuv.NewCategorical draws unseeded",
		`sampleuv.NewWeighted(nil, nil)`:         "sampleuv.NewWeighted draws unseeded",
		`m := &optimize.CmaEsChol{}`:             "optimize.CmaEsChol draws unseeded",

		`var s interface{ Save(w, h vg.Length, f string) error } = plot.New(); s.Save(1, 1, "a")`: "plot.Plot.Save uses files",
		`func local[T interface{ Local() T }](t T) T { return t.Local() }; local(time.Time{})`:    "time.Time.Local depends on the clock",
		`var h hash.Hash64 = new(maphash.Hash); h.Sum64()`:                                        "maphash.Hash.Sum64 draws unseeded",
		`save := (*plot.Plot).Save`:                                                                "plot.Plot.Save uses files",
		`time.Parse(time.RFC1123, "")`:                                                             "time.Parse depends on the clock or the time zone",
		`network.PageRank(simple.NewDirectedGraph(), 0.85, 0.1)`:                                   "network.PageRank draws unseeded",
		`distmat.NewUnitVector(nil).UnitVecTo(nil)`:                                                "distmat.NewUnitVector draws unseeded",
		`m := optimize.GuessAndCheck{Rander: distmv.NewUniform(nil, nil)}`:                         "distmv.NewUniform draws unseeded",
		`pick := sampleuv.WithoutReplacement; pick(nil, 1, nil)`:                                   "sampleuv.WithoutReplacement draws unseeded",
		"import . \"gonum.org/v1/gonum/stat/distuv\"\nUnitNormal.Rand()":                           "distuv.Normal draws unseeded",
		`d := distuv.UnitNormal; d.CDF(1); e := d; e.Rand()`:                                       "distuv.Normal draws unseeded",
		`d := distuv.Normal{Src: rand.NewPCG(1, 2)}; p := &d.Src; *p = nil; d.Rand()`:              "distuv.Src draws unseeded",
		`func zero[T any](T) (t T) { return }; zero(distuv.Normal{Src: rand.NewPCG(1, 2)}).Rand()`: "distuv.Normal draws unseeded",
		`template.New("").Execute(os.Stdout, distuv.UnitNormal)`:                                   "distuv.Normal draws unseeded",
		`func f() (d distuv.Normal) { return }; f().Rand()`:                                        "distuv.Normal draws unseeded",
		`type N distuv.Normal; distuv.Normal(N{}).Rand()`:                                          "distuv.Normal draws unseeded",
		`var s rand.Source; distuv.Normal{Src: s}.Rand()`:                                          "distuv.Normal draws unseeded",
		`var s rand.Source = rand.NewPCG(1, 2); s = nil; distuv.Normal{Src: s}.Rand()`:             "distuv.Normal draws unseeded",
		`func f(s rand.Source) { distuv.Normal{Src: s}.Rand() }; f(rand.NewPCG(1, 2)); f(nil)`:     "distuv.Normal draws unseeded",
		`func f(s rand.Source) { distuv.Normal{Src: s}.Rand() }; f(rand.NewPCG(1, 2)); g := f`:     "distuv.Normal draws unseeded",
		`f := func(s rand.Source) { distuv.Normal{Src: s}.Rand(); s = rand.NewPCG(1, 2) }`:         "distuv.Normal draws unseeded",

		`var s rand.Source = rand.NewPCG(1, 2); func f() { distuv.Normal{Src: s}.Rand() }`:                  "",
		`func f(s rand.Source) distuv.Normal { return distuv.Normal{Src: s} }; f(rand.NewPCG(1, 2)).Rand()`: "",
		`func f(d distuv.Normal) { d.Rand() }; f(distuv.Normal{Src: rand.NewPCG(1, 2)})`:                    "",
		`[]distuv.Normal{{Src: rand.NewPCG(1, 2)}}[0].Rand() + distuv.UnitNormal.Quantile(0.9)`:             "",
		`t := distuv.StudentsT{Nu: 3}; t.CDF(distuv.Normal{Src: rand.NewPCG(1, 2)}.Rand())`:                 "",
		`func SampleMean(distuv.Normal) {}; SampleMean(distuv.UnitNormal)`:                                  "",
		`var n interface{ Name() string }; fmt.Fprint(os.Stdout, n.Name())`:                                 "",
		`var w io.Writer = os.Stdout; w.Write(nil); time.Parse(time.DateOnly, "")`:                          "",

		`fmt.Fprintln(os.Stderr, 1); os.Stdout.WriteString("a"); os.Exit(1)`:        "",
		`time.Sleep(time.Millisecond); time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)`: "",
		`rand.New(rand.NewPCG(1, 2)).Float64()`:                                     "",
		`distuv.UnitNormal.CDF(1)`:                                                  "",
		"d := distuv.Normal{Src: rand.NewPCG(1, 2)}\nfunc f() { d.Rand() }":         "",
		`report.ReadFile("a")`:                                                      "",
		`sha256.Sum256(nil)`:                                                        "",
	} {
		prog, err := Build(programtest.Load(t, cells(code)))
		if err != nil {
			t.Errorf("%s: %v", code, err)
		} else if got := prog.Outside.Error(); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s: got %q, want %q", code, got, want)
		}
	}
}

func TestImplicitNamesAreSettled(t *testing.T) {
	seen := map[string]string{}
	for _, path := range typedata.Paths() {
		name := packageName(path)
		if _, settled := preferred[name]; seen[name] != "" && !settled {
			t.Errorf("%s means both %s and %s", name, seen[name], path)
		}
		seen[name] = path
	}
}

func BenchmarkBuild(b *testing.B) {
	for _, n := range []int{20, 200, 2000} {
		b.Run(fmt.Sprint(n, "cells"), func(b *testing.B) {
			doc := programtest.Load(b, cells("x := 1.0")+strings.Repeat(cells("x := math.Sqrt(x + 1)\nunused := plot.New()\nx"), n))
			for b.Loop() {
				if _, err := Build(doc); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// FuzzBuild checks that any code gives either a program or errors with a place.
func FuzzBuild(f *testing.F) {
	f.Add("x := 1\nfunc f() int { return x }", "var (x, y = f(), 2; z []int)\nL: for i := range y { switch k := any(i).(type) {} }\nx")
	f.Add("import m \"math\"\ntype T[E any] struct{ v E }\nconst c = iota", "func (t *T[E]) g() (v E) { select { case q := <-make(chan E): }; return }\nmap[int]T[int]{c: {v: c}}")
	f.Fuzz(func(t *testing.T, first, second string) {
		doc := &document.Document{Path: "r.md"}
		for _, text := range []string{first, second} {
			code := document.Code{Text: text}
			for i := range strings.Count(text, "\n") + 1 {
				code.Lines = append(code.Lines, diag.Pos{File: "r.md", Line: i + 1, Col: 1})
			}
			doc.Code = append(doc.Code, code)
		}
		prog, err := Build(doc)
		if err == nil {
			_, err = prog.Export()
		}
		for _, e := range diag.From(err) {
			if e.Pos.Line == 0 {
				t.Errorf("no place: %v", e)
			}
		}
	})
}
