package article

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
)

// report turns each ' of text into a backtick.
func report(text string) files { return files{"r.md": strings.ReplaceAll(text, "'", "`")} }

func withProject(settings, text string) files {
	fs := report(text)
	fs["_quarto.yml"], fs["a.bib"] = settings, "@misc{a, title = {A}}"
	return fs
}

const (
	twoLines = `\begin{align}a\label{eq-a}\\b\label{eq-b}\end{align}` + "\n\n"
	listing  = "'''{r}\n#| lst-label: lst-a\nx\n'''\n\n"
)

func hintsOf(in Input, a *Article) diag.List { return append(in.Doc.Hints, a.Hints...) }

func TestAFaultInOptionalSyntaxIsAHintThatADraftMarks(t *testing.T) {
	for _, c := range []struct {
		files
		want string
	}{
		{report(twoLines + "$$c$$ {#eq-b}"), "r.md:1:37: duplicate label eq-b; it stands for what is at r.md:3:8"},
		{report(listing + listing), "r.md:7:15: duplicate label lst-a"},
		{report("'''pseudocode\n#| label: alg-a\n'''\n\n::: {#alg-a}\nx\n:::"), "r.md:2:11: duplicate label alg-a"},
		{report("'''{r}\n#| lst-label: fig-a\nx\n'''"), "r.md:2:15: this label has no effect"},
		{report("'''{r}\n#| lst-cap: See @fig-z\nx\n'''"), "r.md:2:17: dangling reference"},
		{report("See @algo-x."), "r.md:1:5: dangling reference"},
		{report("a $x\n- y \\foo$ b"), `r.md:2:5: unknown command \foo`},
		{report(`\begin{flalign}\foo\end{flalign}`), `r.md:1:16: unknown command \foo`},
		{report(`\begin{flalign}a`), `r.md:1:1: this \begin{flalign} has no`},
		{report("+------+\n| $$ a |\n+------+"), "r.md:2:3: this $$ has no partner"},
		{report("a  b\n-- --\n'x @fig-a'"), "r.md:3:4: dangling reference"},
		{report("Term\n  ~ One.\n\n    @fig-x"), "r.md:4:5: dangling reference"},
		{report("---\nx: See @fig-x\n---\n{{< meta x >}}"), "r.md:4:1: dangling reference"},
		{report("---\nx: a{\n---\n$b = {{< meta x >}}$"), "r.md:4:6: this { "},
		{report("---\nx: \"'{go} n'\"\n---\n{{< meta x >}}"), "r.md:4:1: the code in x cannot run"},
		{report("---\nx: no.png\n---\n![]({{< meta x >}})"), "r.md:4:1: cannot read the image no.png"},
		{withProject("abstract: See @fig-x", "x"), "_quarto.yml:1:15: dangling reference"},
		{withProject(`subtitle: $\foo$`, "x"), `_quarto.yml:1:12: unknown command \foo`},
		{withProject("abstract: A ![](no.png)", "x"), "_quarto.yml:1:13: cannot read the image"},
		{withProject("crossref: {custom: [{key: sup, reference-prefix: S}]}", "@sup-a"), "r.md:1:1: dangling reference"},
	} {
		in := input(t, c.files, false)
		a := mustResolve(t, in)
		if hints := hintsOf(in, a).Error(); strings.Count(hints, c.want) != 1 || len(a.Faults) > 0 {
			t.Errorf("%q: want the hint %q once, got\n%s", c.files, c.want, hints)
		}
		draft := mustResolve(t, input(t, c.files, true))
		if len(draft.Faults) != 1 || !strings.HasPrefix(draft.Errors().Error(), c.want) {
			t.Errorf("%q: want a draft to mark %q, got\n%v", c.files, c.want, draft.Errors())
		}
	}
}

func TestFaultsBesideOptionalSyntaxAreErrors(t *testing.T) {
	for text, want := range map[string]string{
		twoLines + twoLines + "@eq-a": "duplicate label eq-a",
		listing + listing + "@lst-a":  "duplicate label lst-a",
		"[@algo-x]":                   "dangling reference",
		"a $x\ny \\foo$":              "unknown command",
		"---\nx: a long value\n---\n{{< meta x >}} @fig-x": "dangling reference",
		"+--------+\n| @fig-x |\n+--------+":               "dangling reference",
		"+------------+\n| x {#tbl-a} |\n+------------+":   "attached to nothing",
	} {
		t.Chdir(t.TempDir())
		report(text).write(t)
		_, err := document.Load("r.md", nil)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestAnOptionalLabelGivesWay(t *testing.T) {
	a := mustResolve(t, input(t, report(twoLines+"$$c$$ {#eq-b}\n\n@eq-b"), false))
	if number := find[*Ref](a.Body)[0].Target.Number; number != "3" {
		t.Errorf("@eq-b is equation %s, want 3", number)
	}
}

func TestWhatIsReadAnotherWayHasAHint(t *testing.T) {
	for _, c := range []struct {
		files
		want string
	}{
		{withProject("bibliography: a.bib", "[@a_]"), "r.md:1:2: nothing has the key a_, so this is read as a"},
		{report("# A {#sec-a}\n\n@sec-a_.b"), "r.md:3:1: nothing has the key sec-a_.b"},
		{withProject(`header-includes: \renewcommand{\vec}[1]{\uline{#1}}`, `$\vec x$`), "without the header's macros"},
		{withProject("title: \"`{go} n`\"", "x"), "_quarto.yml:1:8: the code in this title is shown"},
	} {
		in := input(t, c.files, false)
		a := mustResolve(t, in)
		if hints := hintsOf(in, a).Error(); !strings.Contains(hints, c.want) || len(in.Doc.Code) > 0 {
			t.Errorf("%q: want the hint %q and no code, got\n%s", c.files, c.want, hints)
		}
	}
}

func TestSharedSettingsDoNotDecideWhatRuns(t *testing.T) {
	for _, setting := range []string{
		"execute: {eval: false}", "eval: false", "execute: {include: false}", "execute: {output: asis}",
		"format: {html: {execute: {output: false}}}", "cache: trusted", "engine: yaegi",
	} {
		doc := input(t, withProject(setting, "'''{go}\n[]\n'''"), false).Doc
		cell := doc.Body.Cells[doc.Body.Root.FirstChild()]
		if len(doc.Code) != 1 || cell.Hidden != "" || cell.AsIs || len(doc.Trusted()) > 0 || doc.Engine != "" {
			t.Errorf("%q had an effect", setting)
		}
		if len(doc.Hints) != 1 || !strings.Contains(doc.Hints[0].Msg, "no effect in shared settings") {
			t.Errorf("%q: hints %v", setting, doc.Hints)
		}
	}
}

func TestSixCasesKeepTheirTotals(t *testing.T) {
	boards := func(groups ...string) string {
		text := "'''{go}\n"
		for _, group := range groups {
			text += fmt.Sprintf("- claim: {group: %q, holds: true}\n", group)
		}
		var got []string
		for _, b := range mustResolve(t, input(t, report(text+"'''"), false)).Claims.Boards() {
			var totals []int
			for _, c := range b.Cases {
				totals = append(totals, c.Tally.Total)
			}
			got = append(got, fmt.Sprint(totals, len(b.Rows)))
		}
		return strings.Join(got, "; ")
	}
	got := boards("A: 1", "A: 2", "A: 3", "A: 4", "A: 5", "A: 6", "B: 1", "B: 2", "Other")
	if want := "[2 2 1] 2; [1 1 1] 2"; got != want {
		t.Errorf("a grid has the totals and rows %s, want %s", got, want)
	}
	got = boards("A: 1", "B: 1", "C: 2", "D: 3", "E: 4", "F: 5")
	if want := "[] 6"; got != want {
		t.Errorf("names with colons have the totals and rows %s, want %s", got, want)
	}
}

func TestDefinitionsMayBeMarkedAsInPandoc(t *testing.T) {
	for text, want := range map[string]int{ // terms and definitions
		"A\n  ~ One\n  ~ Two\n\nB\n\n~   Three\n\n    More": 5,
		"A\n : One":            2,
		"It took\n~ 5 ms":      0,
		"It took\n  ~ 5 ms":    0,
		"Two\nlines\n  ~ long": 0,
		"A\n  ~ One\n\n    ```{go}\n    x\n    ```": 0,
	} {
		body := mustResolve(t, input(t, report(text), false)).Body
		got := 0
		if list, ok := body[0].(*DefinitionList); ok && len(body) == 1 {
			got = len(list.Items)
		}
		if got != want {
			t.Errorf("%q has %d terms and definitions, want %d", text, got, want)
		}
	}
}
