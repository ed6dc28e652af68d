package document

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"golang.org/x/text/encoding/charmap"

	"github.com/hopbook/hopbook/internal/diag"
)

const (
	png  = "\x89PNG\r\n\x1a\n"
	refs = "@book{known, author = {Müller, Jörg}, title = {Débit}, year = 2000}\n"
)

// files are by name. In them ´ stands for a backtick.
type files map[string]string

// load reads r.md in a folder of its own, which becomes the current one.
func load(t testing.TB, fs files, params map[string]string) (*Document, diag.List) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range fs {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(strings.ReplaceAll(text, "´", "`")), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	doc, err := Load("r.md", params)
	return doc, diag.From(err)
}

func mustLoad(t testing.TB, fs files) *Document {
	t.Helper()
	doc, errs := load(t, fs, nil)
	if len(errs)+len(doc.Hints) > 0 {
		t.Fatalf("errors: %v\nhints: %v", errs, doc.Hints)
	}
	return doc
}

// codes lists what runs, each line with its place.
func codes(doc *Document) string {
	var all []string
	for _, c := range doc.Code {
		for i, line := range strings.Split(c.Text, "\n") {
			all = append(all, fmt.Sprintf("%s %s", filepath.ToSlash(c.Lines[i].String()), line))
		}
	}
	return strings.Join(all, "; ")
}

func TestCodeRunsInOrderAndKnowsItsPlace(t *testing.T) {
	doc := mustLoad(t, files{
		"r.md": `---
title: "T ´{go} last´"
---
# é ´{go} a´

> - ´´´{go}
>   //| fig-cap: C ´{go} c´
>   b
>   ´´´

| $x = ´{go} d´$ |
|---|

1. {{< include parts/_one.md >}}

´´´{go}
// | eval: false
never
´´´
`,
		"parts/_one.md": "´´´{go}\ne\n  f\n´´´\n{{< include _two.md >}}",
		"parts/_two.md": "\ntext ´{go} g´",
	})
	want := "r.md:4:12 a; r.md:8:5 b; r.md:7:26 c; r.md:11:14 d; parts/_one.md:2:1 e; parts/_one.md:3:1   f; parts/_two.md:2:12 g; r.md:2:17 last"
	if got := codes(doc); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestABarInATablesExpressionMayBeEscaped(t *testing.T) {
	for source, want := range map[string]string{
		`| ´{go} a || b´ |`:       `a || b`,
		`| ´{go} a \|\| b´ |`:     `a || b`,
		`| **$´{go} a \| b´$** |`: `a | b`,
		`| ´{go} f("\|")´ |`:      `f("|")`,
		`| ´{go} f("\\|")´ |`:     `f("\\|")`,
		`| ´´{go} f(´a\|b´) ´´ |`: "f(`a\\|b`)",
		"\n´{go} a \\| b´":        `a \| b`,
	} {
		doc := mustLoad(t, files{"r.md": "| h |\n|---|\n" + source})
		if got := doc.Code[0].Text; got != want {
			t.Errorf("%s runs %s, want %s", source, got, want)
		}
	}
}

func TestEncodingsGiveOneDocument(t *testing.T) {
	clean := files{
		"r.md":         "---\ntitle: Débit – “x”\nbibliography: mes réfs.bib\n---\n\n{{< include \"_é b.md\" >}}\n\n@fig-é [@known]\n",
		"_é b.md":      "```{go}\n//| label: fig-é\ns := `é\n€`\n```\n",
		"mes réfs.bib": refs,
	}
	wide := func(bom string, low int) func(string) string {
		return func(s string) string {
			var b []byte
			for _, u := range utf16.Encode([]rune(bom + s)) {
				b = append(b, byte(u>>(8*low)), byte(u>>(8*(1-low))))
			}
			return string(b)
		}
	}
	want := mustLoad(t, clean)
	for name, save := range map[string]func(string) string{
		"BOM":              func(s string) string { return "\ufeff" + s },
		"CRLF":             func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"CR":               func(s string) string { return strings.ReplaceAll(s, "\n", "\r") },
		"UTF-16LE":         wide("\ufeff", 0),
		"UTF-16BE":         wide("\ufeff", 1),
		"UTF-16, unmarked": wide("", 0),
		"Windows-1252": func(s string) string {
			s, _ = charmap.Windows1252.NewEncoder().String(s)
			return s
		},
	} {
		saved := files{}
		for file, text := range clean {
			saved[file] = save(text)
		}
		got := mustLoad(t, saved)
		if !reflect.DeepEqual(got.Sources, want.Sources) || !reflect.DeepEqual(got.Code, want.Code) || !reflect.DeepEqual(got.Bibliography, want.Bibliography) {
			t.Errorf("%s gives another document: %+v", name, got.Sources)
		}
	}
}

func TestIncludes(t *testing.T) {
	const part = "`{go} x`\n"
	for report, want := range map[string]string{
		"{{< include _p.md >}}\n\n{{<include '_p.md'>}}":    "_p.md:1:7 x; _p.md:1:7 x",
		"::: callout-tip\n{{< include _p.md >}}\n:::":       "_p.md:1:7 x",
		"```{go}\n{{< include _code.go >}}\n```":            "_code.go:1:1 y := 1",
		"{{< include sub/_up.md >}}":                        "_p.md:1:7 x",
		"{{< include _e\u0301.md >}}":                       "_é.md:1:7 x",
		"<!--\n{{< include _gone.md >}}\n-->":               "",
		"a <!--\n\n{{< include _gone.md >}}\n-->":           "",
		"    {{< include _gone.md >}}":                      "",
		"`{{< include _gone.md >}}`":                        "",
		"```\n{{{< include _gone.md >}}}\n```":              "",
		"```{.md shortcodes=false}\n{{< include x >}}\n```": "",
		"````markdown\n{{< include _cell.md >}}\n````\n":    "",
	} {
		doc := mustLoad(t, files{
			"r.md": report, "_p.md": part, "_é.md": part, "_code.go": "y := 1", "sub/_up.md": "{{< include ../_p.md >}}",
			"_cell.md": "```{go}\na\n```\n\n```{go}\nb\n```\n",
		})
		if got := codes(doc); got != want {
			t.Errorf("%q runs %q, want %q", report, got, want)
		}
	}
}

func TestSourcesNameWhatIsMissing(t *testing.T) {
	doc, errs := load(t, files{"r.md": "---\nbibliography: a.bib\n---\n{{< include _p.md >}}"}, nil)
	var names []string
	for _, s := range doc.Sources {
		names = append(names, s.Name)
	}
	if got := strings.Join(names, " "); len(errs) != 2 || got != "r.md ../_quarto.yml _quarto.yml _metadata.yml a.bib _p.md" {
		t.Errorf("sources %s, errors %v", got, errs)
	}
}

func TestCellOptions(t *testing.T) {
	type shown struct {
		runs, source, fold, asIs bool
		hidden                   string
		options                  Options
	}
	for options, want := range map[string]shown{
		"":                                  {runs: true, options: Options{FigWidth: 5}},
		"//| echo: true":                    {runs: true, source: true, options: Options{FigWidth: 5}},
		"// | code-fold: show":              {runs: true, fold: true, options: Options{FigWidth: 5}},
		"//|eval: false":                    {hidden: "eval: false", options: Options{FigWidth: 5}},
		"//| include: false\n//| echo: yes": {runs: true, hidden: "include: false", options: Options{FigWidth: 5}},
		"//|\u00a0output: false":            {runs: true, hidden: "output: false", options: Options{FigWidth: 5}},
		"//| output: asis":                  {runs: true, asIs: true, options: Options{FigWidth: 5}},
		"//| label: a b\n//| error: TRUE\n//| fig-width: 3in\n//| fig-height: 2.5": {runs: true, options: Options{"a-b", true, 3, 2.5, CacheIfSafe}},
	} {
		doc := mustLoad(t, files{"r.md": "---\nexecute:\n  echo: false\nformat:\n  html:\n    code-fold: false\n    fig-width: 5\n---\n```{go}\n" + options + "\nx\n```"})
		c := doc.Body.Cells[doc.Body.Root.FirstChild()]
		got := shown{c.Code == 0, c.Source == "x", c.Fold, c.AsIs, c.Hidden, want.options}
		if got.runs {
			got.options = doc.Code[0].Options
		}
		if got != want {
			t.Errorf("%q: got %+v", options, got)
		}
	}
}

func TestFrontMatter(t *testing.T) {
	f := mustLoad(t, files{"r.md": `
--- 
author:
  - First Author
  - name: {given: Second, family: Author}
    email: second@example.org
    affiliations: [{id: u, name: A University, department: Radio}, A Lab]
  - name: Third Author
    affiliation: {ref: u}
keywords: outage; hopping, fading
number-sections: false
format: {html: {toc-depth: 2}}
...
# The only title
`}).Front
	want := []Author{
		{Name: "First Author", BibName: "First Author"},
		{Name: "Second Author", BibName: "Author, Second", Email: "second@example.org", Affiliations: []string{"Radio, A University", "A Lab"}},
		{Name: "Third Author", BibName: "Third Author", Affiliations: []string{"Radio, A University"}},
	}
	if !reflect.DeepEqual(f.Authors, want) || fmt.Sprint(f.Keywords) != "[outage hopping fading]" || f.NumberSections || f.TOCDepth != 2 || f.Title == nil {
		t.Errorf("got %+v", f)
	}
}

func TestAffiliationsAtTheTopLevel(t *testing.T) {
	for yaml, want := range map[string]string{
		"author: [A, B]\ninstitute: [U, V]":                                                          "A[U V]B[U V]",
		"author: A\naffiliations: [{name: U, postal-code: 12}]":                                      "A[U, 12]",
		"author: [{name: A, affiliation: 2}, B]\naffiliations: [{id: 1, name: U}, {id: 2, name: V}]": "A[V]B[]",
	} {
		got := ""
		for _, a := range mustLoad(t, files{"r.md": "---\n" + yaml + "\n---"}).Front.Authors {
			got += fmt.Sprint(a.Name, a.Affiliations)
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", yaml, got, want)
		}
	}
}

func TestParams(t *testing.T) {
	for _, c := range []struct{ yaml, given, want string }{
		{"50", "", "int 50"},
		{"010", "", "int 10"},
		{"50", "−1_000", "int -1000"},
		{"50", "1e5", "int 100000"},
		{"3.0", "4", "float64 4"},
		{"1e-6", "", "float64 1e-06"},
		{"true", "FALSE", "bool false"},
		{`"007"`, "", `string "007"`},
		{"2012-06-10", "", `string "2012-06-10"`},
		{"a", `x"; os.Exit(1)`, `string "x\"; os.Exit(1)"`},
		{"[1, 2.5]", "3, 4", "[]float64 []float64{3, 4}"},
		{"[a]", `["b, c", d]`, `[]string []string{"b, c", "d"}`},
		{"{value: 2, label: Two}", "", "int 2"},
		{"50", "2.5", "r.md:3:3: -P n=2.5: expected an int"},
		{"50", "many", "r.md:3:3: -P n=many: expected an int"},
		{"1.5", "1,5", "r.md:3:3: -P n=1,5: expected a float64"},
		{"1.5", "NaN", "r.md:3:3: -P n=NaN: expected a float64"},
		{"true", "2", "r.md:3:3: -P n=2: expected a bool"},
		{"[1]", "1,x", "r.md:3:3: -P n=1,x: expected an int"},
		{"[1]", "1,,2", "r.md:3:3: -P n=1,,2: expected an int"},
		{"", "", "r.md:3:3: the parameter n needs a default"},
		{"[1, a]", "", "r.md:3:3: the parameter n needs a default"},
		{".inf", "", "r.md:3:6: the parameter n: expected a float64"},
		{"99999999999999999999", "", "r.md:3:6: the parameter n: expected an int"},
	} {
		given := map[string]string{}
		if c.given != "" {
			given["n"] = c.given
		}
		doc, errs := load(t, files{"r.md": "---\nparams:\n  n: " + c.yaml + "\n---\n"}, given)
		got := errs.Error()
		if errs == nil {
			got = doc.Params[0].Type + " " + doc.Params[0].Value
		}
		if got != c.want && (errs == nil || !strings.HasPrefix(got, c.want)) {
			t.Errorf("%s with -P %s: got %s, want %s", c.yaml, c.given, got, c.want)
		}
	}
}

func TestPrintedMarkdownRunsNothing(t *testing.T) {
	doc := mustLoad(t, files{"r.md": "\n```{go}\n//| output: asis\n```", "a.png": png})
	cell := doc.Body.Cells[doc.Body.Root.FirstChild()]
	p, err := doc.Printed(cell, "`{go} x` ![](a.png)\n\n```{go}\ny\n```\n")
	if err != nil || len(p.Cells) > 0 || len(doc.Code) != 1 {
		t.Errorf("cells %v, error %v", p.Cells, err)
	}
	if _, err := doc.Printed(cell, "\n\n::: open"); err == nil || !strings.HasPrefix(err.Error(), "r.md:2:1: in the Markdown that this cell prints") {
		t.Errorf("got %v", err)
	}
}
