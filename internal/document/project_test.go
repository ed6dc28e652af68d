package document

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"
)

func TestProjectSettingsLieUnderTheFrontMatter(t *testing.T) {
	mustLoad(t, files{
		"r.md": "",
		"_quarto.yml": "website: {title: The site}\nauthor: [Project]\nlang: de\ntoc-title: Inhalt\nbibliography: a.bib\n" +
			"execute: {echo: false}\nformat: {html: {toc: false}}\nparams: {n: 1, m: 2}\ncitation: {container-title: J}",
		"a.bib":             "@misc{a, title = {A}}",
		"sub/a.bib":         "@misc{other, title = {Not the project's}}",
		"sub/b.bib":         "@misc{b, title = {B}}",
		"sub/_metadata.yml": "lang: fr\nmetadata-files: [_more.yml]",
		"sub/_more.yml":     "keywords: [k]",
		"sub/r.md": "---\nauthors: Own\ntoc: true\necho: true\nbibliography: b.bib\nparams: {m: 3}\ncitation: {volume: 4}\n---\n" +
			"[@a; @b]\n\n```{go}\nx\n```",
	})
	doc, err := Load(filepath.Join("sub", "r.md"), nil)
	if err != nil || len(doc.Hints) > 0 {
		t.Fatal(err, doc.Hints)
	}
	f := doc.Front
	got := fmt.Sprintln(len(f.Authors), f.Authors[0].Name, f.Lang, f.TOCTitle, f.TOC, f.Keywords, len(doc.Bibliography),
		doc.Params[0].Text, doc.Params[1].Text, f.Publication.Container, f.Publication.Volume,
		doc.Body.Cells[doc.Body.Root.LastChild()].Source)
	if want := "1 Own fr Inhalt true [k] 2 1 3 J 4 x\n"; got != want {
		t.Errorf("got  %swant %s", got, want)
	}
	var read []string
	for _, s := range doc.Sources {
		if s.Role == RoleSettings && s.SHA256 != "" {
			read = append(read, s.Name)
		}
	}
	if want := []string{"../_quarto.yml", "_metadata.yml", "_more.yml"}; !slices.Equal(read, want) {
		t.Errorf("the settings are from %v, want %v", read, want)
	}
	if title := SiteTitle("sub"); title != "The site" {
		t.Errorf("the site's title is %q", title)
	}
}

func TestProjectSettingsFailNoBuild(t *testing.T) {
	for yaml, want := range map[string]string{
		"title: a: b":                 "1:8: bad YAML in _quarto.yml",
		"- a list":                    "1:1: _quarto.yml must be lines of",
		"filters: [a]\nnovel: {a: 1}": "1:1: no effect here, and not shown: filters, novel",
		"execute: {results: hide}":    "1:11: unknown option results",
		"toc: floating":               "1:6: toc must be true or false",
		"engine: {name: julia}":       "1:9: engine must be",
		"bibliography: gone.bib":      "1:15: cannot read the bibliography gone.bib",
		"author: [{email: a}]":        "1:10: this author has no name",
	} {
		doc, errs := load(t, files{"r.md": "`{go} 1`", "_quarto.yml": yaml}, nil)
		if errs != nil || len(doc.Hints) == 0 {
			t.Fatalf("%q: errors %v, hints %v", yaml, errs, doc.Hints)
		}
		wantOne(t, yaml, doc.Hints[:1], "_quarto.yml:"+want)
	}
}

// A report needs none of these to make a page.
func TestOptionalSettingsFailNoBuild(t *testing.T) {
	for _, text := range []string{
		"---\ncitation-style: apa\n---",
		"---\nmetadata-files: {a: b}\n---",
		"---\nauthor: [{name: A, note: [[a]]}]\n---",
		"---\nformat: {pdf: {bibliography: gone.bib}}\n---",
		"---\nformat: {pdf: {toc: true, toc: false}}\n---",
		"```pseudocode\n#| label: fig-a\n```",
	} {
		doc, errs := load(t, files{"r.md": text}, nil)
		if errs != nil || len(doc.Hints) != 1 {
			t.Errorf("%q: errors %v, hints %v", text, errs, doc.Hints)
		}
	}
}

func TestAProjectsBibliographyLeavesAHandleAsText(t *testing.T) {
	doc, errs := load(t, files{
		"r.md": "Ask @bob about @a [@gone].", "_quarto.yml": "bibliography: a.bib", "a.bib": "@misc{a, title = {A}}",
	}, nil)
	wantOne(t, "hints", doc.Hints, "r.md:1:5: the bibliography has no entry bob, so this is shown as text")
	wantOne(t, "errors", errs, "r.md:1:20: dangling citation")
}

func TestSettingsOfTheManuscript(t *testing.T) {
	doc := mustLoad(t, files{"h.tex": "\\usepackage{a}\n\\newcommand{\\R}{\n\\mathbb{R}}\n", "r.md": `---
documentclass: report
papersize: a4
format:
  html: {number-sections: false, toc: true}
  journal-pdf:
    documentclass: IEEEtran
    classoption: [twocolumn, 10pt]
    geometry: margin=1in
    include-in-header: [h.tex, {text: '\usepackage{b}'}]
---
`})
	l := doc.Front.LaTeX
	got := fmt.Sprintln(l.DocumentClass, l.ClassOptions, l.PaperSize, l.Geometry, l.TOC, l.NumberSections, l.Header[1], l.HeaderPos)
	if want := "IEEEtran [twocolumn 10pt] a4 [margin=1in] false true \\usepackage{b} [h.tex:1:1 r.md:10:40]\n"; got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}

func TestAProjectTakesNothingFromAReport(t *testing.T) {
	_, _ = load(t, files{ // which writes them
		"r.md": "", "a.bib": "@misc{a, title = {Shared}}", "bad.bib": "@misc{b, title = {",
		"_quarto.yml": "bibliography: [a.bib, bad.bib]\nparams: {nocite: 1, n: 1}",
		"sub/a.bib":   "@misc{a, title = {Own}}\n@misc{c, title = {C}}",
		"sub/r.md":    "---\nbibliography: a.bib\nparams: {nocite: 2}\n---\n[@a; @c]",
	}, nil)
	path := filepath.Join("sub", "r.md")
	doc, err := Load(path, nil)
	if err != nil {
		t.Fatal(err)
	}
	if file := doc.Bibliography["a"].Pos.File; file != filepath.Join("sub", "a.bib") || doc.Params[0].Text != "2" {
		t.Errorf("the entry is from %s, and the parameter is %s", file, doc.Params[0].Text)
	}
	if _, err := Load(path, map[string]string{"n": "x"}); err == nil {
		t.Error("-P n=x is taken for an int")
	}
}
