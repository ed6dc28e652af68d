package page

import (
	"cmp"
	"html/template"
	"strconv"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

type heading struct {
	target
	prose *document.Prose
	node  *ast.Heading
	depth int // 1 for a top section, whether that is written # or ##
}

// outline follows the run of sections.
type outline struct {
	open       []openSection
	sections   int
	appendices int
	listed     []*heading
}

type openSection struct {
	level    int
	number   string
	appendix bool
	children int
}

// enter opens a section, and returns it with its depth.
func (o *outline) enter(level int, a markdown.Attrs) (openSection, int) {
	for len(o.open) > 0 && o.open[len(o.open)-1].level >= level {
		o.open = o.open[:len(o.open)-1]
	}
	s := openSection{level: level}
	switch {
	case a.Has("unnumbered"):
	case len(o.open) > 0:
		if parent := &o.open[len(o.open)-1]; parent.number != "" {
			parent.children++
			s.number = parent.number + "." + strconv.Itoa(parent.children)
		}
	case a.Has("appendix"):
		o.appendices++
		s.number, s.appendix = letters(o.appendices), true
	default:
		o.sections++
		s.number = strconv.Itoa(o.sections)
	}
	o.open = append(o.open, s)
	return s, len(o.open)
}

func (r *renderer) numberHeading(p *document.Prose, n *ast.Heading, s scope) {
	a, front := markdown.AttrsOf(n), &r.Doc.Front
	h := &heading{prose: p, node: n, depth: max(n.Level, 3)}
	h.kind, h.text = markdown.Section, r.plain(p, n)
	if h.id = a.ID; h.id == "" {
		h.id = r.ids.take(slug(h.text))
	}
	r.headings[n], r.targets[h.id] = h, &h.target
	if kind := markdown.KindOf(a.ID); kind != "" && kind != markdown.Section {
		h.kind = kind
	}
	if s.aside {
		return
	}
	if r.listHome == nil && isReferencesHeading(n, h.text) {
		r.listHome = n
		a.Classes = []string{"unnumbered"} // like the rest of the end matter
	}
	section, depth := r.enter(n.Level, a)
	if h.depth = depth; front.NumberSections && depth <= front.NumberDepth {
		h.number = section.number
	}
	if section.appendix {
		h.kind = "Appendix"
	}
	if depth <= front.TOCDepth && !a.Has("unlisted") {
		r.listed = append(r.listed, h)
	}
}

// slug returns the id that Pandoc gives a heading.
func slug(text string) string {
	kept := strings.Map(func(c rune) rune {
		if unicode.In(c, unicode.Letter, unicode.Digit, unicode.Mark, unicode.White_Space) || strings.ContainsRune("_-.", c) {
			return unicode.ToLower(c)
		}
		return -1
	}, text)
	return cmp.Or(markdown.Label(strings.TrimLeftFunc(kept, func(c rune) bool { return !unicode.IsLetter(c) })), "section")
}

func (r *renderer) heading(p *document.Prose, n *ast.Heading) {
	h := r.headings[n]
	if h == nil { // of a description, which only the index shows
		h = &heading{depth: 3}
	}
	a, tag := markdown.AttrsOf(n), "h"+strconv.Itoa(n.Level)
	a.ID = h.id
	r.open(tag, a, "depth-"+strconv.Itoa(h.depth))
	if h.number != "" {
		r.write(`<span class="number">`, h.number, "</span> ")
	}
	r.children(p, n)
	r.write("</", tag, ">\n")
	if r.listHome == ast.Node(n) {
		r.references()
	}
}

// contents is the table of contents.
type contents struct {
	Title   string
	Entries []*contentsEntry
}

type contentsEntry struct {
	ID, Number string
	Text       template.HTML
	Entries    []*contentsEntry
	depth      int
}

// contents returns nil if the report wants none, or has no sections.
func (r *renderer) contents(v *view) *contents {
	if !r.Doc.Front.TOC || len(r.listed) == 0 {
		return nil
	}
	root := &contentsEntry{}
	path := []*contentsEntry{root}
	for _, h := range r.listed {
		for path[len(path)-1].depth >= h.depth {
			path = path[:len(path)-1]
		}
		e := &contentsEntry{ID: h.id, Number: h.number, depth: h.depth, Text: r.capture(func() { r.bareChildren(h.prose, h.node) })}
		parent := path[len(path)-1]
		parent.Entries, path = append(parent.Entries, e), append(path, e)
	}
	add := func(id string, text template.HTML) {
		root.Entries = append(root.Entries, &contentsEntry{ID: id, Text: text})
	}
	if v.Notes != nil {
		add(v.Notes.ID, "Notes")
	}
	if v.References != nil {
		add(v.References.ID, "References")
	}
	if v.Claims != nil {
		add(v.Claims.LedgerID, "Ledger of claims")
	}
	add(v.Provenance.ID, "Provenance")
	return &contents{Title: r.Doc.Front.TOCTitle, Entries: root.Entries}
}
