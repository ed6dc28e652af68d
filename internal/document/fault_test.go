package document

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/diag"
)

func wantOne(t *testing.T, text string, list diag.List, want string) {
	t.Helper()
	if len(list) != 1 || !strings.HasPrefix(list[0].Error(), want) {
		t.Errorf("%.200q\n got %.600v\nwant %s", text, list, want)
	}
}

// Each fault is tried in a report, and in a file included within a quote.
func TestFaultsInTheBody(t *testing.T) {
	cell := func(options string) string { return "```{go}\n" + options + "\nx\n```\n" }
	for text, want := range map[string]string{
		"# A {#sec-a}\n\n# B {#sec-a}":                      "3:6: duplicate label sec-a; it is first used at FILE:1:6",
		"$$a$$ {#eq-é}\n\n$$b$$ {#eq-e\u0301}":              "3:8: duplicate label eq-é",
		"![](a.png){#fig-a}\n\n" + cell("//| label: fig-a"): "4:12: duplicate label fig-a",
		cell("//| label: setup") + cell("//| label: setup"): "6:12: duplicate label setup",
		"# A {#fig-a}":                                      "1:6: a label that starts with fig- belongs on",
		"$a$ {#eq-a}":                                       "1:5: the label eq-a is attached to nothing",
		"# A {#sec-intro}\n\né @sec-intr.":                  "3:4: dangling reference: nothing has the label sec-intr; did you mean sec-intro?",
		"| a |\n|---|\n| @tbl-x |":                          "3:3: dangling reference",
		"a[^1]\n\n[^1]: See @fig-x.":                        "3:11: dangling reference",
		cell("//| fig-cap: 'It''s @fig-x'"):                 "2:21: dangling reference",
		cell("//| fig-cap: >\n//|   One\n//|   and @fig-x"): "4:11: dangling reference",
		"@fig-a\n" + cell("//| label: fig-a\n//| eval: no"): "1:1: @fig-a is not on the page",
		"see\n[@known; @knwon]":                             "2:10: dangling citation: the bibliography has no entry knwon; did you mean known?",
		"ask @somebody":                                     `1:5: dangling citation: the bibliography has no entry somebody; if this is no citation, write \@`,
		"see @fig:a":                                        "1:5: @fig:a is no cross-reference",
		"a[^gone]":                                          "1:2: the footnote [^gone] has no text",
		"a[^n]\n\n[^n]: x\n\n[^n]: y":                       "5:1: duplicate footnote",
		"\n```{go}\nx\n":                                    "2:1: this cell is not closed",
		"```{go}\nx\n\ntext\n\n" + cell(""):                 "1:1: this cell is not closed",
		"- ```{go}\n  x\n\ntext":                            "1:3: this cell is not closed",
		"````{go}\nx\n```\n":                                "1:1: this cell is not closed: end it with a line of ````",
		"```{go, echo=FALSE}\nx\n```":                       "1:4: a cell opens with {go} alone",
		"<div>\n" + cell(""):                                "2:1: this cell is part of the HTML above it",
		"a `{go} x":                                         "1:3: this inline expression is not closed",
		"a `{go} `":                                         "1:3: this inline expression is empty",
		"::: callout-note\nx":                               "1:1: this div is not closed",
		"::: callout-nte\nx\n:::":                           "1:1: unknown callout callout-nte; did you mean callout-note?",
		"# H <!--\n" + cell("") + "-->":                     "1:5: a comment that opens in a heading",
		"\n<!-- x":                                          "2:1: this comment is not closed",
		"\n$$\na\n":                                         "2:1: this $$ has no partner",
		"\n$$\na\n\nb\n$$ {#eq-a}\n":                        "2:1: this $$ has no partner",
		"\\begin{align}\na\n\nb\n\\end{align}":              `1:1: this \begin{align} has no \end{align} in its paragraph`,
		cell("//| ecoh: false"):                             "2:5: unknown option ecoh; did you mean echo?",
		cell("//| fig.cap: A"):                              "2:5: unknown option fig.cap; did you mean fig-cap?",
		cell("//| echo: maybe"):                             `2:11: echo must be true, false or fenced, not "maybe"`,
		cell("//| echo:false"):                              "2:5: the cell's options must be lines of",
		cell("//| fig-width: 800"):                          "2:16: fig-width must be a number of inches",
		cell("//| echo: true\n//| echo: false"):             "3:5: echo is given twice",
		cell("#| echo: false"):                              "2:1: in a Go cell, an option starts with //|",
		cell("//| echo: true\n//| fig-cap: Outage: a view"): "3:14: bad YAML in the cell's options",
		cell(`//| fig-cap: "Rate $\tau$"`):                  "2:14: fig-cap has lost a backslash",
		cell(`//| fig-cap: "Rate $\psi$"`):                  "2:14: bad YAML in the cell's options",
		"\n{{< include _gone.md >}}":                        "2:1: cannot read the included file _gone.md: there is no such file",
		"![a](a.png){fig-alt='`{go} n`'}":                   "1:1: fig-alt cannot hold an inline expression",
		"::: {.content-visible when-profile=x}\n:::":        "1:1: when-profile cannot be tested",
		"@def-model\n" + cell("//| label: def-model"):       "1:1: @def-model has no number: a label that starts with def- belongs on a div",
		"```{#lst-a .c lst-cap='As @fig-x'}\n```":           "1:27: dangling reference",
		cell("//| file: a.go"):                              "2:5: unknown option file; write {{< include",
		"see {{< include _a.md >}}":                         "1:5: an include needs a line to itself",
		"{{< include a.png >}}":                             "1:1: cannot read the included file a.png: this is not a text file",
	} {
		const front = "---\nbibliography: refs.bib\n---\n"
		fs := files{"r.md": front + "> {{< include _part.md >}}\n", "_part.md": text, "refs.bib": refs, "a.png": png + "\x00"}
		_, errs := load(t, fs, nil)
		wantOne(t, text, errs, "_part.md:"+strings.ReplaceAll(want, "FILE", "_part.md"))

		if !strings.Contains(want, "citation") {
			fs["r.md"] = text
			_, errs = load(t, fs, nil)
			wantOne(t, text, errs, "r.md:"+strings.ReplaceAll(want, "FILE", "r.md"))
		}
	}
}

func TestFaultsInTheFrontMatter(t *testing.T) {
	for yaml, want := range map[string]string{
		"date: 2012\ntitle: Hops: a study":         "r.md:3:8: bad YAML in the front matter",
		"title: \"Open\ndate: 2012\nlang: en":      "r.md:2:",
		"title: A\nkeywords: [a, b\nlang: en":      "r.md:3:11: bad YAML",
		"params:\n\tn: 1":                          "r.md:3:1: bad YAML",
		"params:\n    a: 1\n    b: 2\n  c: 3":      "r.md:5:3: bad YAML",
		"title: A\nabstract\nlang: en":             "r.md:3:1: bad YAML",
		"title:A":                                  "r.md:2:1: the front matter must be lines of",
		"title A\nlang: en":                        "r.md:3:1: bad YAML",
		"title: A\ntitle: B":                       "r.md:3:1: title is given twice",
		"title: [A]":                               "r.md:2:8: title must be text",
		"title: *gone":                             "r.md:2:8: bad YAML",
		"toc: 3":                                   "r.md:2:6: toc must be true or false",
		"engine: rust":                             "r.md:2:9: engine must be auto, yaegi or go",
		"author: {name: A, affiliation: {ref: u}}": "r.md:2:38: no affiliation has the id u",
		"execute:\n  ech: false":                   "r.md:3:3: unknown option ech; did you mean echo?",
		"params:\n  path-loss: 3":                  "r.md:3:3: a cell cannot write params.path-loss",
		"author:\n  - email: a@example.org":        "r.md:3:5: this author has no name",
		"abstract: |\n  One.\n\n  É @fig-x.":       "r.md:5:6: dangling reference",
		"abstract: See [@a].":                      "r.md:2:16: dangling citation @a: the front matter names no bibliography",
		"bibliography: ref.bib":                    "r.md:2:15: cannot read the bibliography ref.bib: there is no such file; did you mean refs.bib?",
		"bibliography: bad.bib\ntitle: A [@a]":     "bad.bib:2:12: a comma is missing",
		"bibliography: refs.bib\nnocite: '@nope'":  "r.md:3:9: dangling citation",
	} {
		_, errs := load(t, files{
			"r.md": "---\n" + yaml + "\n---\n", "refs.bib": refs,
			"bad.bib": "@misc{a,\ntitle = {T}\nyear = 1}", "odd.bib": "@misc{a, title = x}\n@misc{known, title = {Other}}",
		}, nil)
		wantOne(t, yaml, errs, want)
	}
	_, errs := load(t, files{"r.md": "---\ntitle: A\n\nText."}, nil)
	wantOne(t, "unclosed", errs, "r.md:1:1: the front matter is not closed")
}

func TestFaultsOfIncludes(t *testing.T) {
	_, errs := load(t, files{"r.md": "{{< include _a.md >}}", "_a.md": "{{< include d/_b.md >}}", "d/_b.md": "\n{{< include ../_a.md >}}"}, nil)
	if len(errs) != 1 || errs[0].Pos.Line != 2 || errs[0].Msg != "the includes form a cycle: _a.md -> d/_b.md -> _a.md" {
		t.Errorf("got %v", errs)
	}
	_, errs = load(t, files{"r.md": "```md\n{{< include _a.md >}}\n```", "_a.md": "```{go}\n```\n"}, nil)
	wantOne(t, "fence", errs, "r.md:2:1: a line of _a.md would close the fence around it")
	_, errs = load(t, files{"r.md": "{{< include ./r.md >}}"}, nil)
	wantOne(t, "itself", errs, "r.md:1:1: the includes form a cycle: r.md -> r.md")
	_, errs = load(t, files{"r.md": "{{< include _a.md >}}\n{{< include _a.md >}}", "_a.md": "# A {#sec-a}"}, nil)
	wantOne(t, "twice", errs, "_a.md:1:6: duplicate label sec-a: this file is included twice")
}

func TestHints(t *testing.T) {
	for text, want := range map[string]string{
		"```go\nx\n```":                                "1:1: this code is only shown",
		"---\nauthor: A\nauthors: B\n---":              "3:10: author and authors are one setting",
		"```{r}\nx\n```":                               "1:4: only {go} cells run",
		"    ```{go}\n    x\n    ```":                  "1:5: this cell is indented by four spaces",
		"```{go}\nx\n//| echo: false\n```":             "3:1: this option has no effect",
		"a `{r} x`":                                    "1:3: only {go} expressions run",
		"```{go}\n//| fig-pos: H\n```":                 "2:5: Quarto's option fig-pos has no effect here",
		"a `r round(x)`":                               "1:3: only {go} expressions run",
		"a `{go}x`":                                    "1:3: this is shown as code",
		"a `{ Go } x`":                                 "1:3: this is shown as code",
		"[a](b/`{go} x`)":                              "1:7: a link's address cannot hold",
		"a. one\nb. two":                               "1:1: this kind of list",
		"(i) one\n(ii) two":                            "1:1: this kind of list",
		"> [!NOTE]\n> a":                               "1:3: GitHub's alerts",
		"::: calout-note\n:::":                         "1:1: calout-note is no callout; did you mean callout-note?",
		"```go\n//| echo: no\n```\n```{go}\n```":       "1:1: this code has a cell's options",
		"#. one":                                       "1:1: this kind of list",
		"| one\n| two":                                 "1:1: a line block",
		`see \citep{a} and \emph{b}`:                   `1:5: \citep is shown as text, since LaTeX is read only in a formula; write [@key]`,
		`so \(x^2\)`:                                   `1:4: \( is only a bracket`,
		"\\[\na = b\n\\]":                              `1:1: \[ is only a bracket`,
		`$$a \label{eq:a}$$`:                           `1:5: this \label has no effect`,
		"::: {layout=[1,2]}\n:::":                      "1:1: this layout has no effect",
		"---\ndate: today\n---":                        "2:7: date: today would change the page",
		"---\nformat: docx\n---":                       "2:9: this format cannot be made",
		"---\ncsl: apa.csl\n---":                       "2:6: a CSL style is not followed in detail",
		"---\noutput: {html_document: {toc: no}}\n---": "2:1: output has no effect",
		"---\nauthor: A^1^\n---":                       "2:9: author is plain text",
		"---\nformat:\n  html:\n    tco: no\n---":      "4:5: tco means nothing",
		"---\nformat: {html: {theme: a, embed-resources: true}, pdf: {a: b}}\nauthor: {name: A, phone: B}\nrepo: c\n---": "2:17: no effect here, and not shown: theme, author.phone, repo",
		"---\nengine: knitr\n---":               "2:9: the engine knitr has no effect",
		"---\nexecute: {keep-ipynb: true}\n---": "2:11: Quarto's option keep-ipynb has no effect",
		"---\ninclude-in-header: gone.tex\n---": "2:20: cannot read the header gone.tex",
		"[a]{#x} [b]{#x}":                       "1:13: the id x is first used at r.md:1:5",
		"[^n]: x":                               "1:1: nothing refers to the footnote",
		"| a |\n|---|\n| b | c |":               "3:7: this row has 2 cells and the header 1",
		"---\ntitel: A\n---":                    "2:1: titel means nothing in the front matter; did you mean title?",
		"---\nshort-title: A\n---":              "2:1: no effect here, and not shown: short-title",
		"Term\n~ Its meaning":                   "2:1: this definition is shown as text",
		"A {{< var x.y >}}":                     "1:3: _variables.yml has no text under x.y",
		"---\ntitle: Part #2 of it\n---":        "2:8: title ends before #2 of it",
		"```{go}\n//| fig-cap: Run #2\n```":     "2:14: fig-cap ends before #2",
	} {
		doc, errs := load(t, files{"r.md": text}, nil)
		if errs != nil {
			t.Errorf("%q: %v", text, errs)
		}
		wantOne(t, text, doc.Hints, "r.md:"+want)
	}
}

func TestLimits(t *testing.T) {
	for want, fs := range map[string]files{
		"nested more than 100": {"r.md": strings.Repeat("> ", 1e5) + "a"},
		"more than 100 levels": {"r.md": strings.Repeat("::: a\n", 1e4)},
		"100 levels deep":      {"r.md": strings.Repeat("*a ", 1000) + strings.Repeat("a* ", 1000)},
		"too long to read":     {"r.md": strings.Repeat("[a](", 1e5)},
		"longer than 8 MB":     {"r.md": strings.Repeat("{{< include _a.md >}}\n", 100), "_a.md": strings.Repeat("a", 1e6)},
		"too many includes":    {"r.md": strings.Repeat("{{< include _a.md >}}\n", 100), "_a.md": strings.Repeat("{{< include _b.md >}}\n", 100), "_b.md": "b"},
		"longer than 64 KB":    {"r.md": "---\na: " + strings.Repeat("[", 1e5) + "\n---"},
		"aliases in place":     {"r.md": "---\nauthor: &a [*a]\n---"},
		"than 500000 cells":    {"r.md": strings.Repeat("|a", 1000) + "\n" + strings.Repeat("|-", 1000) + strings.Repeat("\n|", 1000)},
	} {
		if _, errs := load(t, fs, nil); len(errs) != 1 || !strings.Contains(errs[0].Msg, want) || errs[0].Pos.Line == 0 {
			t.Errorf("got %.300v, want %s", errs, want)
		}
	}
	if _, errs := load(t, files{"r.md": strings.Repeat("@fig-a\n\n", 1000)}, nil); len(errs) != maxErrors+1 {
		t.Errorf("%d errors", len(errs))
	}
}

func TestAKeyThatNeedsBracesSaysSo(t *testing.T) {
	for _, key := range []string{"o'neil2016", "yan2014flush+", "2016A&A...594A"} {
		_, errs := load(t, files{"r.md": "---\nbibliography: a.bib\n---\n[@" + key + "] [@{" + key + "}]", "a.bib": "@misc{" + key + ", title = {T}}"}, nil)
		if len(errs) != 1 || !strings.HasSuffix(errs[0].Msg, "write @{"+key+"}") {
			t.Errorf("%s: got %v", key, errs)
		}
	}
}

func TestAFrequentHintDoesNotHideARareOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "r.md")
	text := strings.Repeat("`{r} x`\n\n", 2*maxErrors) + "{{< rare >}}\n"
	err := os.WriteFile(path, []byte(text), 0o666)
	if err != nil {
		t.Fatal(err)
	}
	doc, err := Load(path, nil)
	if err != nil || len(doc.Hints) != maxErrors+1 || !strings.Contains(doc.Hints[maxErrors].Msg, "shortcode rare") {
		t.Errorf("got %d hints, and %v", len(doc.Hints), err)
	}
}
