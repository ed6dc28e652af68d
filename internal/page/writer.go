package page

import (
	"bytes"
	"fmt"
	"html"
	"html/template"
	"maps"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
)

const nbsp = "\u00a0"

// writer turns nodes into HTML. Its two states are HTML's own rules.
type writer struct {
	article *article.Article
	out     *bytes.Buffer
	inLink  bool // a link cannot hold another
	bare    bool // the text is shown a second time, so has no links, ids or notes
}

func (w *writer) write(markup ...string) {
	for _, s := range markup {
		w.out.WriteString(s)
	}
}

// writef is for markup with numbers, and strings that are already escaped.
func (w *writer) writef(format string, args ...any) { fmt.Fprintf(w.out, format, args...) }

// capture returns what f writes.
func (w *writer) capture(f func()) template.HTML {
	outer := w.out
	defer func() { w.out = outer }()
	w.out = &bytes.Buffer{}
	f()
	return template.HTML(w.out.String())
}

func (w *writer) html(list []article.Node) template.HTML {
	return w.capture(func() { w.nodes(list) })
}

// bareHTML returns list with no link, id or note.
func (w *writer) bareHTML(list []article.Node) template.HTML {
	w.bare = true
	defer func() { w.bare = false }()
	return w.html(list)
}

// element writes content in a tag.
func (w *writer) element(tag string, a article.Attrs, content []article.Node, classes ...string) {
	w.open(tag, a, classes...)
	w.nodes(content)
	w.write("</", tag, ">")
}

// open writes a start tag with the author's attributes.
func (w *writer) open(tag string, a article.Attrs, classes ...string) {
	w.write("<", tag)
	w.attributes(a, classes...)
	w.write(">")
}

func (w *writer) attributes(a article.Attrs, classes ...string) {
	if !w.bare {
		w.attribute("id", a.ID)
	}
	w.attribute("class", strings.Join(slices.Compact(slices.Concat(classes, a.Classes)), " "))
	if a.Values == nil {
		return
	}
	style := a.Values["style"]
	for _, key := range []string{"height", "width"} {
		if size := a.Values[key]; size != "" {
			if strings.Trim(size, "0123456789.") == "" {
				size += "px"
			}
			style = key + ":" + size + ";" + style
		}
	}
	w.attribute("style", strings.TrimSuffix(style, ";"))
	for _, key := range slices.Sorted(maps.Keys(a.Values)) {
		switch key {
		case "lang", "dir", "title", "role", "target", "rel", "download":
			w.attribute(key, a.Values[key])
		case "fig-align", "appearance", "icon":
			w.attribute("data-"+key, a.Values[key])
		default:
			if strings.HasPrefix(key, "data-") || strings.HasPrefix(key, "aria-") {
				w.attribute(key, a.Values[key])
			}
		}
	}
}

// attribute writes one that is not empty.
func (w *writer) attribute(name, value string) {
	if value != "" {
		w.write(" ", name, `="`, escape(value), `"`)
	}
}

// escape makes any bytes safe as text or as the value of an attribute.
func escape(s string) string { return html.EscapeString(article.Clean(s)) }

func stripTags(markup string) string {
	var b strings.Builder
	for markup != "" {
		text, rest, _ := strings.Cut(markup, "<")
		b.WriteString(text)
		_, markup, _ = strings.Cut(rest, ">")
	}
	return html.UnescapeString(b.String())
}

// shorten cuts text to what a tooltip or a search result shows.
func shorten(text string) string {
	const longest = 300
	if len(text) <= longest {
		return text
	}
	text = strings.ToValidUTF8(text[:longest], "")
	if i := strings.LastIndexByte(text, ' '); i > 0 {
		text = text[:i]
	}
	return text + "…"
}
