package page

import (
	"bytes"
	"html"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/bib"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// citation is an entry of the reference list, which is in order of first use.
type citation struct {
	bib.Entry
	number int
	id     string
	text   string // the entry without markup
}

// isCitation lets a label win over a key that is spelled the same.
func (r *renderer) isCitation(n *markdown.Ref) bool {
	_, known := r.Doc.Bibliography[n.Key]
	return known && (n.Label() == "" || !r.ids.has(n.Label()))
}

func (r *renderer) cite(key string) {
	if r.citationOf[key] != nil {
		return
	}
	c := &citation{Entry: r.Doc.Bibliography[key], number: len(r.cited) + 1, id: r.ids.take("ref-" + key)}
	c.text = shorten(stripTags(c.HTML()))
	r.cited, r.citationOf[key] = append(r.cited, c), c
}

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

// citations writes [1, 3–5].
func (r *renderer) citations(list []*citation) {
	slices.SortFunc(list, func(a, b *citation) int { return a.number - b.number })
	list = slices.Compact(list)
	r.write("[")
	for i := 0; i < len(list); i++ {
		if i > 0 {
			r.write(", ")
		}
		r.citationNumber(list[i])
		last := i
		for last+1 < len(list) && list[last+1].number == list[last].number+1 {
			last++
		}
		if last-i >= 2 {
			r.write("–")
			r.citationNumber(list[last])
			i = last
		}
	}
	r.write("]")
}

func (r *renderer) citationNumber(c *citation) {
	r.anchor(c.id, "citation", c.text, strconv.Itoa(c.number))
}

// hasLocator reports whether n is a citation as in "@key [p. 3]".
func (r *renderer) hasLocator(p *document.Prose, n *markdown.Ref) bool {
	end := min(n.Pos()+len(n.Written), len(p.Source))
	return !r.alone && r.isCitation(n) && bytes.HasPrefix(p.Source[end:], []byte(" ["))
}

// joinLocator turns "[1] [p. 3]" into "[1, p. 3]" in place, where the citation
// ends at the given offset. The two joints are of one length.
func joinLocator(page []byte, at int) {
	if joint := page[at-1:]; bytes.HasPrefix(joint, []byte("] [")) {
		copy(joint, ","+nbsp)
	}
}

// isReferencesHeading reports whether n heads an empty section that is left
// for the reference list.
func isReferencesHeading(n *ast.Heading, text string) bool {
	next := n.NextSibling()
	_, empty := next.(*ast.Heading)
	empty = empty && next.(*ast.Heading).Level <= n.Level || next == nil || markdown.AttrsOf(next).ID == "refs"
	return empty && slices.Contains([]string{"references", "bibliography", "literature", "works cited"}, strings.ToLower(text))
}

func (r *renderer) references() {
	if len(r.cited) == 0 || r.bare {
		return
	}
	r.write(`<ol class="references">`, "\n")
	for _, c := range r.cited {
		r.write(`<li id="`, escape(c.id), `">`, c.HTML(), "</li>\n")
	}
	r.write("</ol>\n")
}

// referenceList returns nil if nothing is cited, or the body holds the list.
func (r *renderer) referenceList() *endMatter {
	if len(r.cited) == 0 || r.listHome != nil {
		return nil
	}
	return &endMatter{ID: r.ids.take("references"), HTML: r.capture(r.references)}
}
