package article

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/output"
)

// The tests of package page cover the tree through its HTML. These cover what
// only the tree shows.

type files map[string]string

const png = "\x89PNG\r\n\x1a\n"

func (fs files) write(t *testing.T) {
	t.Helper()
	for name, text := range fs {
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

// input loads r.md in a new working folder. A cell's code is a YAML list of
// what it outputs, and an inline expression is its own value.
func input(t *testing.T, fs files, draft bool) Input {
	t.Helper()
	t.Chdir(t.TempDir())
	fs.write(t)
	read := document.Load
	if draft {
		read = document.LoadDraft
	}
	doc, err := read("r.md", nil)
	if err != nil {
		t.Fatal(err)
	}
	run := &output.Run{Cells: make([]output.Cell, len(doc.Code))}
	for i, code := range doc.Code {
		if code.Inline {
			run.Cells[i].Value = code.Text
		} else if err := yaml.Unmarshal([]byte(code.Text), &run.Cells[i].Items); err != nil {
			t.Fatal(err)
		}
	}
	return Input{Doc: doc, Run: run, Draft: draft}
}

func mustResolve(t *testing.T, in Input) *Article {
	t.Helper()
	a, err := Resolve(in)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// find returns the nodes of one type in the usual containers of list.
func find[T Node](list []Node) (found []T) {
	for _, n := range list {
		if match, ok := n.(T); ok {
			found = append(found, match)
		}
		switch n := n.(type) {
		case *Paragraph:
			found = append(found, find[T](n.Content)...)
		case *Div:
			found = append(found, find[T](n.Content)...)
		case *Float:
			found = append(found, find[T](n.Content)...)
		case *Raw:
			found = append(found, find[T](n.Content)...)
		case *Cite:
			found = append(found, find[T](n.Content)...)
		}
	}
	return found
}

func text(list []Node) (s string) {
	for _, n := range find[*Text](list) {
		s += n.Text
	}
	return s
}

func TestImagesAreFound(t *testing.T) {
	for _, report := range []string{
		"![a](<é b.png>)", "![a](é b.png)", "![a](%C3%A9%20b.png)", "![a](./é%20b.png 'Title')",
		"![a][r]\n\n[r]: é%20b.png", `<img src="é b.png">`, "text <IMG\nSRC='é b.png'>",
		`![a](sub\\c.png)`, `![a](sub\c.png)`, "![a](sub/c)",
	} {
		a := mustResolve(t, input(t, files{"r.md": report, "é b.png": png, "sub/c.png": png}, false))
		if images := find[*Image](a.Body); len(images) != 1 || string(images[0].Data) != png {
			t.Errorf("%s: got %v", report, images)
		}
	}
}

func TestFaultsOfImages(t *testing.T) {
	for report, want := range map[string]string{
		"text ![a](b.png)":          "1:6: cannot read the image b.png: there is no such file; did you mean a.png?",
		"\n![a](gone.gif){#fig-a}":  "2:1: cannot read the image gone.gif",
		"<p>\n<img src='gone.gif'>": "2:10: cannot read the image gone.gif",
		"![a](r.md)":                "1:1: the image r.md is not PNG",
		"![a](.)":                   "1:1: cannot read the image .: it is a folder",
	} {
		_, err := Resolve(input(t, files{"r.md": report, "a.png": png}, false))
		if list := diag.From(err); len(list) != 1 || !strings.HasPrefix(list[0].Error(), "r.md:"+want) {
			t.Errorf("%q: got %v, want %s", report, err, want)
		}
	}
}

func TestAnImageIsReadAfterTheCells(t *testing.T) {
	in := input(t, files{"r.md": "![](saved.png)"}, false)
	var watched []string
	in.OnImage = func(path string) { watched = append(watched, path) }
	if _, err := Resolve(in); err == nil || len(watched) != 1 || watched[0] != "saved.png" {
		t.Errorf("watching %v, error %v", watched, err)
	}
	for _, data := range []string{png + "first", png + "second"} {
		files{"saved.png": data}.write(t)
		if got := find[*Image](mustResolve(t, in).Body)[0].Data; string(got) != data {
			t.Errorf("got %q, want %q", got, data)
		}
	}
}

func TestCitationsKeepTheirParts(t *testing.T) {
	a := mustResolve(t, input(t, files{
		"r.md":  "---\nbibliography: r.bib\n---\n[see @a, p. 3; also -@b] and @b [ch. 2].",
		"r.bib": "@misc{a, title = {A}} @misc{b, title = {B}}",
	}, false))
	var got []string
	for _, c := range find[*Cite](a.Body) {
		for _, item := range c.Items {
			got = append(got, text(item.Prefix)+"|"+item.Reference.Key+"|"+text(item.Suffix))
		}
	}
	if want := "see|a|p. 3 also|b| |b|ch. 2"; strings.Join(got, " ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

func TestEachFormatHasItsOwnContent(t *testing.T) {
	const only = "::: {.content-visible when-format=%s}\n![](%s){#fig-a}\n\n%s\n:::\n\n"
	in := input(t, files{
		"r.md": fmt.Sprintf(only, "html", "wide.png", "Screen.") + fmt.Sprintf(only, "pdf", "narrow.png", "Paper.") +
			"::: content-hidden\n$\\def\\x{1}$ $\\unknown$ @fig-none ![](gone.png)\n:::\n\nSee @fig-a, $\\x$.",
		"wide.png": png, "narrow.png": png,
	}, false)
	for format, want := range map[Format]string{HTML: "wide.png Screen.See , .", LaTeX: "narrow.png Paper.See , ."} {
		in.Format = format
		a := mustResolve(t, in)
		images, ref := find[*Image](a.Body), find[*Ref](a.Body)[0]
		if got := images[0].Name + " " + text(a.Body); len(images) != 1 || got != want || ref.Target.Number != "1" {
			t.Errorf("%s: got %q and %+v, want %q", format, got, ref.Target, want)
		}
		if len(a.Macros) != 1 {
			t.Errorf("%s: the macros are %v", format, a.Macros)
		}
	}
}

func TestWhatADraftDoesNotSurvive(t *testing.T) {
	const cell = "\n\n```{go}\n[]\n```\n"
	t.Chdir(t.TempDir())
	for report, want := range map[string]string{
		"```{go}\n//| evl: false\n```":              "unknown option evl",
		"```{go}\n{{< include gone.go >}}\n```":     "cannot read the included file",
		"---\nparams: {a b: 1}\n---" + cell:         "a Go identifier",
		"---\ntitle: a: b\n---" + cell:              "bad YAML",
		"---\ntitle: a: b\n---":                     "",
		"```{go}\n//| fig-cap: '$\\x$ @fig-a'\n```": "",
	} {
		files{"r.md": report}.write(t)
		doc, err := document.LoadDraft("r.md", nil)
		if want == "" && (err != nil || len(doc.Faults) == 0) || want != "" && !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got the error %v and the faults %v", report, err, doc.Faults)
		}
	}
}

func TestTheFormatChoosesAmongImagesOfOneName(t *testing.T) {
	const pdf = "%PDF-1.4"
	in := input(t, files{
		"r.md":  "![](a.pdf) ![](a.svg) ![](a) ![](b.pdf) ![](c.eps)",
		"a.pdf": pdf, "a.svg": "<svg/>", "b.pdf": pdf, "c.png": png,
	}, false)
	for format, want := range map[Format]string{HTML: "a.svg a.svg a.svg b.pdf c.png ", LaTeX: "a.pdf a.pdf a.pdf b.pdf c.png "} {
		in.Format = format
		got := ""
		for _, image := range find[*Image](mustResolve(t, in).Body) {
			got += image.Name + " "
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", format, got, want)
		}
	}
}

// Pseudocode cut short or spliced anywhere is still shown.
func TestBrokenPseudocode(t *testing.T) {
	const steps = `\caption[a]{B $x$}\begin{algorithmic}[1]\If{\Call{f}{$\text{a $b$}$}}\State é\\[2pt] \ref{x} \(y\) % c`
	for i := range len(steps) {
		for _, rest := range []string{"", "\n\\end{algorithmic}", `\end{algorithmic}`} {
			report := "```pseudocode\n#| label: alg-a\n" + strings.ToValidUTF8(steps[:i], "") + rest + "\n```"
			if floats := find[*Float](mustResolve(t, input(t, files{"r.md": report}, false)).Body); len(floats) != 1 {
				t.Errorf("%q gives %d floats", report, len(floats))
			}
		}
	}
}
