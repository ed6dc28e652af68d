package document

import (
	"slices"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// Front is what the front matter says of the page. A Prose is nil if absent.
type Front struct {
	Title, Subtitle, Date, Abstract, Description *Prose

	Authors  []Author
	Keywords []string
	Lang     string
	Order    *int // the report's rank in the index; may be nil

	TOC            bool
	TOCDepth       int
	TOCTitle       string
	NumberSections bool
	NumberDepth    int
	Smart          bool
	NoCite         []string // keys to list among the references though not cited
	AuthorYear     bool     // citations name authors and years, not numbers
	BibFiles       []string // the paths of the bibliographies, as in Sources

	Publication Publication
	LaTeX       LaTeX
}

// Publication says where an article appeared, so that it can be cited. All of
// it is plain text, and may be "".
type Publication struct {
	Given                          bool   // the front matter has a citation or a doi
	Type                           string // as in CSL: article-journal, paper-conference
	Container, Publisher, ISSN     string
	Volume, Issue, Pages           string
	Issued                         string // a date, as written
	DOI, URL, PDFURL               string
	License, LicenseURL, Copyright string
}

// LaTeX is the settings of a manuscript, from the top level or from under
// "format: pdf:" or "format: latex:". What is not given is empty.
type LaTeX struct {
	DocumentClass string
	ClassOptions  []string
	PaperSize     string
	Geometry      []string
	Header        []string // the text of each include-in-header and header-includes
}

// Prose returns those of f's texts that are present, in the page's order.
func (f *Front) Prose() []*Prose {
	return slices.DeleteFunc([]*Prose{f.Title, f.Subtitle, f.Date, f.Abstract, f.Description},
		func(p *Prose) bool { return p == nil })
}

// splitFront cuts a file into its front matter and the rest. A first line of
// "---" is a rule unless something like YAML follows it.
func (l *loader) splitFront(f *file) (front, body mapped) {
	at := func(offset int) diag.Pos {
		return diag.Pos{File: f.path, Line: 1 + strings.Count(f.text[:offset], "\n"), Col: 1}
	}
	first, rest, _ := strings.Cut(strings.TrimLeft(f.text, " \t\n"), "\n")
	start, end := len(f.text)-len(rest), 0
	if strings.TrimSpace(first) == "---" && looksLikeYAML(rest) {
		offset := start
		for line := range strings.Lines(rest) {
			if mark := strings.TrimRightFunc(line, unicode.IsSpace); mark == "---" || mark == "..." {
				front.add(f.text[start:offset], at(start))
				end = offset + len(line)
				break
			}
			offset += len(line)
		}
		if end == 0 {
			l.errorf(at(start-1), "the front matter is not closed: end it with a line of ---")
		}
	}
	body.add(f.text[end:], at(end))
	return front, body
}

// looksLikeYAML reports whether text is empty front matter, or has a line such
// as "name: value" in its first paragraph.
func looksLikeYAML(text string) bool {
	begun := false
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		key, _, found := strings.Cut(line, ":")
		switch {
		case line == "---" || line == "" && begun:
			return strings.HasPrefix(text, "---")
		case line == "" || line[0] == '#':
		case found && !strings.Contains(strings.TrimSpace(key), " "):
			return true
		default:
			begun = true
		}
	}
	return false
}

var frontKeys = []string{
	"title", "subtitle", "author", "authors", "affiliations", "date", "abstract", "description", "keywords", "lang", "order",
	"toc", "toc-depth", "toc-title", "number-sections", "number-depth", "smart",
	"bibliography", "nocite", "params", "execute", "engine", "format", "code-fold", "code-summary", "fig-width", "fig-height",
}

// readSettings reads the front matter, but for the parts that are Markdown.
func (l *loader) readSettings(settings value, params map[string]string) {
	f := &l.doc.Front
	*f = Front{Lang: "en", TOC: true, TOCDepth: 3, TOCTitle: "Contents", NumberSections: true, NumberDepth: 6, Smart: true}
	for _, v := range settings.fields() {
		switch v.key {
		case "author", "authors":
			f.Authors = append(f.Authors, readAuthors(v, settings)...)
		case "keywords":
			f.Keywords = readKeywords(v)
		case "order":
			f.Order = new(v.whole(-1e9, 1e9))
		case "engine":
			l.doc.Engine = v.text()
			if !among("auto yaegi go", l.doc.Engine) {
				v.want("auto, yaegi or go")
			}
		case "params":
			restore := l.forCode(true)
			l.readParams(v, params)
			restore()
		case "affiliation", "institute": // read with the authors
		default:
			if !l.readSetting(v) && !slices.Contains(frontKeys, v.key) {
				l.unknownSetting(v)
			}
		}
	}
	l.readFormat(settings.get("format"))
	l.readBibliography(settings.get("bibliography"))
	l.readNoCite(settings.get("nocite"))
	l.readDefaults(settings.get("execute"))
	l.reportUnused()
}

// readFormat reads the settings under "format: html:". Those of other formats
// are not for the page.
func (l *loader) readFormat(format value) {
	names := format.items()
	if format.isMap() {
		names = format.fields()
	}
	hasHTML := false
	for _, v := range names {
		if !format.isMap() {
			hasHTML = hasHTML || strings.HasSuffix(v.Value, "html")
		} else if strings.HasSuffix(v.key, "html") { // a journal's template is named like acm-html
			hasHTML = true
			l.readHTMLSettings(v)
		}
	}
	if len(names) > 0 && !hasHTML {
		l.hintf(format.pos(), "a report is always rendered as HTML; print the page for a PDF")
	}
}

func (l *loader) readHTMLSettings(html value) {
	if !html.isMap() {
		return // "html: default"
	}
	for _, v := range html.fields() {
		switch {
		case l.readSetting(v):
		case slices.Contains(frontKeys, v.key):
			l.errorf(v.keyPos, "%s belongs at the top level of the front matter, not under format", v.key)
		default:
			l.unknownSetting(v)
		}
	}
}

// readSetting reads a key that may also stand under "format: html:", and
// reports whether v is one.
func (l *loader) readSetting(v value) bool {
	switch f := &l.doc.Front; v.key {
	case "lang":
		f.Lang = v.text()
	case "toc", "table-of-contents":
		f.TOC = v.bool()
	case "toc-depth":
		f.TOCDepth = v.whole(1, 6)
	case "toc-title":
		f.TOCTitle = v.text()
	case "number-sections":
		f.NumberSections = v.bool()
	case "number-depth":
		f.NumberDepth = v.whole(0, 6)
	case "smart":
		f.Smart = v.bool()
	case "output": // R Markdown's name for the format
		if v.Value != "html_document" {
			l.hintf(v.keyPos, `output has no effect here: write a format's settings at the top level, and the cell option under "execute:"`)
		}
	default:
		return l.defaults.read(v)
	}
	return true
}

func readKeywords(v value) []string {
	var words []string
	items := v.items()
	for _, item := range items {
		if len(items) > 1 {
			words = append(words, item.plainText())
			continue
		}
		for word := range strings.FieldsFuncSeq(item.plainText(), func(r rune) bool { return r == ',' || r == ';' }) {
			words = append(words, strings.TrimSpace(word))
		}
	}
	return words
}

// readTitles reads the parts of the front matter that are Markdown.
func (l *loader) readTitles(settings value) {
	f, inline := &l.doc.Front, markdown.Options{Inline: true}
	f.Title = settings.get("title").prose(inline)
	f.Subtitle = settings.get("subtitle").prose(inline)
	f.Abstract = settings.get("abstract").prose(markdown.Options{})
	f.Description = settings.get("description").prose(markdown.Options{})
	if date := settings.get("date"); slices.Contains([]string{"today", "now", "last-modified"}, strings.ToLower(date.text())) {
		l.hintf(date.pos(), "date: %s would change the page from day to day, so no date is shown; write it out, as in 2012-06-10", date.Value)
	} else {
		f.Date = date.prose(inline)
	}
	if f.Title == nil {
		f.Title = takeTitle(l.doc.Body)
	}
}

// takeTitle removes the heading that a body starts with and returns it, if that
// is its only one of level 1.
func takeTitle(body *Prose) *Prose {
	first, ok := body.Root.FirstChild().(*ast.Heading)
	if !ok || first.Level != 1 || first.Attributes() != nil || !first.HasChildren() {
		return nil
	}
	for n := first.NextSibling(); n != nil; n = n.NextSibling() {
		if h, ok := n.(*ast.Heading); ok && h.Level == 1 {
			return nil
		}
	}
	body.Root.RemoveChild(body.Root, first)
	title, text := *body, *body.Text
	title.Text, text.Root = &text, ast.NewTextBlock()
	for first.HasChildren() {
		text.Root.AppendChild(text.Root, first.FirstChild())
	}
	return &title
}
