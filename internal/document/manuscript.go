package document

import (
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// LaTeX is the settings of a manuscript, from the top level or from under
// "format: pdf:" or "format: latex:". What is not given is empty.
type LaTeX struct {
	DocumentClass  string
	ClassOptions   []string
	PaperSize      string
	Geometry       []string
	FontSize       string
	BibStyle       string
	TOC            bool
	NumberSections bool       // true unless it is given
	Header         []string   // the text of each include-in-header and header-includes
	HeaderPos      []diag.Pos // where each of those starts
}

const latexKeys = "documentclass classoption papersize geometry fontsize biblio-style include-in-header header-includes"

// readLaTeX only hints at what is wrong, since a page does without these settings.
func (l *loader) readLaTeX(settings value) {
	defer l.tolerate()()
	isOn := func(v value, byDefault bool) bool {
		if v.absent() {
			return byDefault
		}
		return v.bool()
	}
	l.doc.Front.LaTeX = LaTeX{
		DocumentClass:  settings.get("documentclass").text(),
		ClassOptions:   texts(settings.get("classoption")),
		PaperSize:      settings.get("papersize").text(),
		Geometry:       texts(settings.get("geometry")),
		FontSize:       settings.get("fontsize").text(),
		BibStyle:       settings.get("biblio-style").text(),
		TOC:            isOn(settings.get("toc", "table-of-contents"), false),
		NumberSections: isOn(settings.get("number-sections"), true),
	}
	for _, item := range settings.get("header-includes").items() {
		l.addHeaderText(item)
	}
	for _, item := range settings.get("include-in-header").items() {
		switch {
		case !item.get("text").absent():
			l.addHeaderText(item.get("text"))
		case item.isMap():
			l.addHeaderFile(item.get("file"))
		default:
			l.addHeaderFile(item)
		}
	}
}

func texts(v value) (list []string) {
	for _, item := range v.items() {
		list = append(list, item.text())
	}
	return list
}

func (l *loader) addHeaderText(v value) {
	if v.text() == "" {
		return
	}
	text, _ := v.locate(v.text())
	// Pandoc reads header-includes as Markdown, so its users put LaTeX in a raw block.
	inner, fenced := strings.CutPrefix(v.text(), "```{=latex}")
	if fenced {
		inner = strings.TrimSuffix(inner, "```")
	}
	l.addHeader(inner, text.pos(0))
}

func (l *loader) addHeaderFile(v value) {
	if v.text() == "" {
		return
	}
	f := l.find(v.text(), v.pos(), RoleSettings)
	if f.err != nil {
		v.errorf("%v", l.cannotRead("header", v.Value, f))
		return
	}
	l.addHeader(f.text, diag.Pos{File: f.path, Line: 1, Col: 1})
}

func (l *loader) addHeader(text string, pos diag.Pos) {
	if strings.HasPrefix(strings.TrimSpace(text), "<") {
		l.hintf(pos, "HTML in a header has no effect here: %s", templateAdvice)
		return
	}
	latex := &l.doc.Front.LaTeX
	latex.Header, latex.HeaderPos = append(latex.Header, text), append(latex.HeaderPos, pos)
}
