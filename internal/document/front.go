package document

import (
	"cmp"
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

	Crossref    Crossref
	Publication Publication
	LaTeX       LaTeX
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

var frontKeys = slices.Concat([]string{
	"title", "subtitle", "author", "authors", "affiliations", "date", "abstract", "description", "keywords", "lang",
	"order", "toc", "toc-depth", "toc-title", "number-sections", "number-depth", "smart", "crossref",
	"bibliography", "nocite", "citation-style", "csl", "params", "execute", "engine", "format", "metadata-files",
	"code-fold", "code-summary", "fig-width", "fig-height",
}, strings.Fields(publicationKeys), strings.Fields(latexKeys))

// readSettings reads the layers of settings, of which the front matter is the
// last, but for the parts that are Markdown. It returns them merged.
func (l *loader) readSettings(layers []value, params map[string]string) value {
	var forPage, forLaTeX []value
	for _, layer := range layers {
		forPage = append(forPage, flatten(layer, "html")...)
		forLaTeX = append(forLaTeX, flatten(layer, "pdf", "latex")...)
		l.readCellDefaults(flatten(layer, "html"))
		if layer.get("author").Node != nil && layer.get("authors").Node != nil {
			l.hintf(layer.get("authors").pos(), "author and authors are one setting, so only the later is shown")
		}
	}
	settings := l.merge(forPage)
	restore := l.tolerate()
	manuscript := l.merge(forLaTeX)
	restore()
	either := func(key string) value { // an article meant for paper may have these only under its format
		return cmp.Or(settings.get(key), manuscript.get(key))
	}

	f := &l.doc.Front
	*f = Front{
		Lang: "en", TOC: true, TOCDepth: 3, TOCTitle: "Contents", NumberSections: true, NumberDepth: 6, Smart: true,
	}
	for _, v := range settings.fields() {
		l.readSetting(v, settings)
	}
	restore = l.forCode(true)
	l.readParams(settings.get("params"), params)
	l.readEngine(settings.get("engine"))
	restore()
	l.checkFormats(settings.get("format"))
	l.readCrossref(either("crossref"))
	l.readPublication(settings)
	l.readLaTeX(manuscript)
	isOwn := func(item value) bool { return !item.isShared() }
	l.doc.sharesBibliography = !slices.ContainsFunc(settings.get("bibliography").items(), isOwn)
	l.readBibliography(either("bibliography"))
	l.readCitationStyle(either("citation-style"), either("csl"))
	l.readNoCite(settings.get("nocite"))
	l.reportUnused()
	return settings
}

// readCellDefaults reads the cell options of one layer, wherever in it they stand.
func (l *loader) readCellDefaults(maps []value) {
	defer l.forCode(true)()
	for _, m := range maps {
		for _, v := range m.fields() {
			if v.key != "output" { // which is R Markdown's name for the format here
				l.readDefault(v)
			}
		}
	}
	for _, m := range maps {
		l.readDefaults(m.get("execute"))
	}
}

func (l *loader) readEngine(v value) {
	switch name := v.text(); {
	case v.absent():
	case v.isShared() && among("yaegi go", name): // an engine may be unable to run a report
		l.hintf(v.pos(), sharedOptionAdvice, "engine", name)
	case among("auto yaegi go", name):
		l.doc.Engine = name
	case among("knitr jupyter julia markdown", name):
		l.hintf(v.pos(), "the engine %s has no effect here: only {go} cells run", name)
	default:
		v.want("auto, yaegi or go")
	}
}

// checkFormats hints if none of the formats asked for can be made.
func (l *loader) checkFormats(format value) {
	names := format.items()
	if format.isMap() {
		names = format.fields()
	}
	isKnown := func(v value) bool {
		return hasSuffix(v.key, "html", "pdf", "latex") || !format.isMap() && hasSuffix(v.Value, "html", "pdf", "latex")
	}
	if len(names) > 0 && !slices.ContainsFunc(names, isKnown) {
		l.hintf(format.pos(), "this format cannot be made: a report becomes HTML, or with --to LaTeX or PDF")
	}
}

// readSetting reads v if it stands by itself, and answers a key that nothing reads.
func (l *loader) readSetting(v, settings value) {
	switch f := &l.doc.Front; v.key {
	case "author", "authors":
		f.Authors = readAuthors(v, settings)
	case "keywords":
		f.Keywords = readKeywords(v)
	case "order":
		f.Order = new(v.whole(-1e9, 1e9))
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
	case "output":
		if v.Value != "html_document" {
			l.hintf(v.keyPos, `output has no effect here: write a format's settings at the top level, `+
				`and the cell option under "execute:"`)
		}
	case "affiliation", "institute", "metadata-file", "warning", "message":
	default:
		if !slices.Contains(frontKeys, v.key) && !slices.Contains(defaultNames, v.key) {
			l.unknownSetting(v)
		}
	}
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
	read := func(key string, opts markdown.Options) *Prose {
		v := settings.get(key)
		if v.isShared() {
			return v.optionalProse(opts)
		}
		return v.prose(opts)
	}
	f.Title = read("title", inline)
	f.Subtitle = read("subtitle", inline)
	f.Abstract = read("abstract", markdown.Options{})
	f.Description = read("description", markdown.Options{})
	date := settings.get("date")
	if among("today now last-modified", strings.ToLower(date.text())) {
		l.hintf(date.pos(), "date: %s would change the page from day to day, so no date is shown; "+
			"write it out, as in 2012-06-10", date.Value)
	} else {
		f.Date = read("date", inline)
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
