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

	TOC            bool
	TOCDepth       int
	TOCTitle       string
	NumberSections bool
	NumberDepth    int
	Smart          bool
	NoCite         []string // keys to list among the references though not cited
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
	"title", "subtitle", "author", "authors", "affiliations", "date", "abstract", "description", "keywords", "lang",
	"toc", "toc-depth", "toc-title", "number-sections", "number-depth", "smart",
	"bibliography", "nocite", "params", "execute", "engine", "format", "code-fold", "code-summary", "fig-width", "fig-height",
}

// quartoKeys are keys of Quarto's that are not used here, and near enough to
// one that is to be taken for a slip.
var quartoKeys = []string{
	"affiliation", "draft", "image", "theme", "editor", "license", "name", "code-tools", "code-copy", "code-link",
	"fig-format", "fig-align", "fig-dpi", "cache", "formats", "page", "tags", "note", "doi", "toc-expand", "engines",
	"code-block-bg", "number-offset", "css", "csl", "log", "lot", "lof", "type", "site", "pagetitle", "shorttitle",
}

// readSettings reads the front matter, but for the parts that are Markdown.
func (l *loader) readSettings(settings value, params map[string]string) {
	f := &l.doc.Front
	*f = Front{Lang: "en", TOC: true, TOCDepth: 3, TOCTitle: "Contents", NumberSections: true, NumberDepth: 6}
	for _, v := range settings.fields() {
		switch v.key {
		case "author", "authors":
			f.Authors = append(f.Authors, readAuthors(v, settings)...)
		case "keywords":
			f.Keywords = readKeywords(v)
		case "engine":
			if l.doc.Engine = v.text(); l.doc.Engine != "yaegi" && l.doc.Engine != "go" {
				v.want("yaegi or go")
			}
		case "params":
			l.readParams(v, params)
		case "bibliography":
			l.readBibliography(v)
		case "execute", "format":
		default:
			if !l.readSetting(v) && !slices.Contains(frontKeys, v.key) && !slices.Contains(quartoKeys, v.key) {
				if suggestion := diag.Suggest(v.key, frontKeys); suggestion != "" {
					l.hintf(v.keyPos, "%s means nothing in the front matter%s", v.key, suggestion)
				}
			}
		}
	}
	l.readNoCite(settings.get("nocite"))
	if html := settings.get("format").get("html"); html.isMap() {
		for _, v := range html.fields() {
			l.readSetting(v)
		}
	}
	l.readDefaults(settings.get("execute"))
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
			words = append(words, item.text())
			continue
		}
		for word := range strings.FieldsFuncSeq(item.text(), func(r rune) bool { return r == ',' || r == ';' }) {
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
		date.errorf("date: %s would change the page from day to day, and a page must be reproducible; write the date out, as in 2012-06-10", date.Value)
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
