package latex_test

import (
	"bytes"
	"flag"
	"fmt"
	"image"
	"image/png"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"golang.org/x/tools/txtar"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/console"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/engine"
)

var update = flag.Bool("update", false, "rewrite what testdata/*.txtar wants")

func TestMain(m *testing.M) {
	engine.Child()
	m.Run()
}

// files are by slash-separated path. The report is report.md.
type files map[string]string

func (f files) write(t *testing.T) (dir string) {
	t.Helper()
	dir = t.TempDir()
	for name, text := range f {
		path := filepath.Join(dir, filepath.FromSlash(name))
		must(t, os.MkdirAll(filepath.Dir(path), 0o777))
		must(t, os.WriteFile(path, []byte(text), 0o666))
	}
	return dir
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// fixture returns the inputs of an archive in testdata, and a picture, dot.png.
func fixture(t *testing.T, name string) (files, *txtar.Archive) {
	t.Helper()
	archive, err := txtar.ParseFile(filepath.Join("testdata", name+".txtar"))
	must(t, err)
	var dot bytes.Buffer
	must(t, png.Encode(&dot, image.NewGray(image.Rect(0, 0, 80, 40))))
	f := files{"dot.png": dot.String()}
	for _, file := range archive.Files {
		f[file.Name] = string(file.Data)
	}
	return f, archive
}

// made is a build, with what it said.
type made struct {
	*build.Build
	hints, errors string // a line for each, with no folder in it
}

func makeReport(t *testing.T, b build.Builder, dir, name string) made {
	b.Console = console.New(io.Discard, true)
	report := build.Report{Path: filepath.Join(dir, name+".md"), Name: name, Folder: dir}
	result, err := b.Make(t.Context(), report, build.NewLayout(nil, false))
	list := func(faults ...diag.List) (text string) {
		for _, e := range slices.Concat(faults...) {
			text += fmt.Sprintf("%s:%d: %s\n", filepath.Base(e.Pos.File), e.Pos.Line, e.Msg)
		}
		return text
	}
	return made{result, list(result.Hints, result.Marked), list(diag.From(err), diag.From(result.PDFError))}
}

// make builds the report, which must not fail.
func (f files) make(t *testing.T, b build.Builder) made {
	t.Helper()
	m := makeReport(t, b, f.write(t), "report")
	if m.errors != "" {
		t.Fatal(m.errors)
	}
	return m
}

var toLaTeX = build.Builder{To: build.Targets{LaTeX: true}}

// TestGolden compares each manuscript, up to its provenance, with the archive's
// last file. An archive named fragments* is built with --formats tex.
func TestGolden(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".txtar")
		t.Run(name, func(t *testing.T) {
			inputs, archive := fixture(t, name)
			b := toLaTeX
			if strings.HasPrefix(name, "fragments") {
				b = build.Builder{TeX: true}
			}
			got := describe(inputs.make(t, b))
			want := &archive.Files[len(archive.Files)-1]
			if *update {
				want.Data = got
				must(t, os.WriteFile(path, txtar.Format(archive), 0o666))
			} else if !bytes.Equal(got, want.Data) {
				t.Errorf("%s", diff.Diff("want", want.Data, "got", got))
			}
		})
	}
}

func describe(m made) []byte {
	text, others := m.hints, m.Fragments
	if m.Manuscript != nil {
		source, _, _ := strings.Cut(string(m.Manuscript.Source), `\section*{Provenance}`)
		text, others = text+source, m.Manuscript.Files
	}
	for _, name := range slices.Sorted(maps.Keys(others)) {
		text += "== " + name + "\n"
		if ext := filepath.Ext(name); ext == ".tex" || ext == ".bib" {
			text += string(others[name])
		}
	}
	return []byte(text)
}

func TestSource(t *testing.T) {
	long := strings.Repeat("a_i + ", 40) + "b"
	for _, c := range []struct{ name, report, want, hint string }{
		{"specials", "`{go} \"5% a_b & #1 {x} \\\\\"`", `5\% a\_b \& \#1 \{x\} \textbackslash{}`, ""},
		{"two hyphens", "`{go} \"--x\"`", `-{}-x`, ""},
		{"bracket after an item", "- `{go} \"[a]\"`", `\item {[}a]`, ""},
		{"signs", "x₀ − α", `x\textsubscript{0} \ensuremath{-} \ensuremath{\alpha}`, ""},
		{"short address", "`first.last@example.org`", `\texttt{first.last@example.org}`, ""},
		{"Cyrillic", "Я", `\DeclareUnicodeCharacter{042F}{\cyrletter{23}}`, ""},
		{"no font", "日本", `\DeclareUnicodeCharacter{65E5}{{[}U+65E5]}`, "no font for characters such as '日'"},
		{"no font in a figure", "```{go}\nreport.NewChart(`x 日`, `y`).Line(``, []float64{0, 1}, []float64{0, 1})\n```",
			`\includegraphics`, `shows "x 日" as "x ?"`},
		{"raw LaTeX's packages", "`\\multirow{2}{*}{a}`{=latex}", `\usepackage{multirow}`, ""},
		{"HTML that is marked so", "a `<blink>`{=html}", "a", ""},
		{"value in a formula", "$x = `{go} 8` y^`{go} 12`$", `$x = 8 y^{12}$`, ""},
		{"indicator", `$\mathbb{1}$`, `\doubleone`, ""},
		{"long display", "$$ " + long + " $$", `\begin{multlined}`, ""},
		{"unbreakable display", `$$ \left(` + long + long + `\right) $$`, `\fitmath{\left(`, "far wider"},
		{"HTML", "10<sup>3</sup>\n\n<table><tr><td>x</td></tr></table>", `10\textsuperscript{3}`, "HTML is left out"},
		{"SVG", "![A](a.svg)", `\fbox`, "save a PDF or a PNG"},
		{"paper", "---\npapersize: a4\nfontsize: 11pt\n---\nx", `\documentclass[11pt,a4paper]{article}`, ""},
		{"geometry", "---\nformat: {pdf: {geometry: [top=3cm, left=2cm]}}\n---\nx", `\geometry{top=3cm,left=2cm}`, ""},
		{"options in a header", "---\nheader-includes: '\\usepackage[colorlinks]{hyperref}'\n---\nx",
			`\PassOptionsToPackage{colorlinks}{hyperref}`, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			m := files{"report.md": c.report, "a.svg": "<svg/>"}.make(t, toLaTeX)
			if !bytes.Contains(m.Manuscript.Source, []byte(c.want)) {
				t.Errorf("no %s in\n%s", c.want, m.Manuscript.Source)
			}
			if !strings.Contains(m.hints, c.hint) || strings.Count(m.hints, "\n") != min(len(c.hint), 1) {
				t.Errorf("hints are %q, want %q", m.hints, c.hint)
			}
		})
	}
}

func TestFaults(t *testing.T) {
	const template = "templates/manuscript.tex"
	for _, c := range []struct {
		inputs files
		want   string
	}{
		{files{template: "x\n<<.Bodie>>"}, "manuscript.tex:2: there is no .Bodie here; did you mean Body?"},
		{files{template: "x\n\n<<if .Body>>"}, "manuscript.tex:3: unexpected EOF"},
		{files{template: "no body"}, "leaves out <<.Body>>"},
		{files{"report.md": "[1]{name=a}\n\n[2]{name=a}"}, "report.md:3: the name a has another value at line 1"},
		{files{"report.md": `[1]{name="a b"}`}, `report.md:1: "a b" cannot name a value`},
	} {
		inputs := files{"report.md": "Text."}
		maps.Copy(inputs, c.inputs)
		m := makeReport(t, build.Builder{To: toLaTeX.To, TeX: true}, inputs.write(t), "report")
		if !strings.Contains(m.errors, c.want) {
			t.Errorf("got %q, want %q", m.errors, c.want)
		}
	}
}
