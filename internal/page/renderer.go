package page

import (
	"bytes"
	"fmt"
	"html"
	"html/template"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/tex"
)

// renderer makes a page in three passes. gather follows the source, as macros
// do; number follows the page, as a reader does; then each node is written.
type renderer struct {
	Input
	page *Page
	errs diag.List

	ids, files names
	rawIDs     []string // in the author's own HTML
	jumps      []Jump   // within the page
	macros     tex.Macros
	formulas   map[*markdown.Math]*tex.Formula
	cells      map[*document.Cell]*shownCell
	cellOf     map[int]*shownCell // by index in the document's Code
	noteByName map[string]*note
	images     []document.Source // in Markdown that cells printed

	numbering

	out    *buffer
	inLink bool // so no other link may open
	bare   bool // the text is shown a second time, so has no links, ids or notes
	alone  bool // it is for another page, so has no citations either
}

func newRenderer(in Input) *renderer {
	return &renderer{
		Input: in, page: &Page{Order: in.Doc.Front.Order}, ids: names{}, files: names{},
		formulas: map[*markdown.Math]*tex.Formula{}, noteByName: map[string]*note{},
		cells: map[*document.Cell]*shownCell{}, cellOf: map[int]*shownCell{},
	}
}

// maxFaults bounds a list that nobody would read to its end.
const maxFaults = 100

func (r *renderer) errorf(pos diag.Pos, format string, args ...any) {
	r.addFault(&r.errs, pos, format, args)
}

func (r *renderer) hintf(pos diag.Pos, format string, args ...any) {
	r.addFault(&r.page.Hints, pos, format, args)
}

func (r *renderer) addFault(list *diag.List, pos diag.Pos, format string, args []any) {
	if len(*list) >= maxFaults {
		return
	}
	e := r.Doc.Errorf(pos, format, args...)
	for _, known := range *list {
		if *known == *e { // a heading is written twice
			return
		}
	}
	*list = append(*list, e)
}

// names hands out names that differ. It maps each name taken to the last
// suffix tried after it.
type names map[string]int

func (n names) has(name string) bool {
	_, taken := n[name]
	return taken
}

// take returns base, or failing that the first free one of base-1, base-2...
func (n names) take(base string) string {
	name := base
	for n.has(name) {
		n[base]++
		name = base + "-" + strconv.Itoa(n[base])
	}
	n[name] = 0
	return name
}

// buffer is the writer that goldmark's functions take.
type buffer struct{ bytes.Buffer }

func (*buffer) Buffered() int { return 0 }
func (*buffer) Flush() error  { return nil }

func (r *renderer) write(markup ...string) {
	for _, s := range markup {
		r.out.WriteString(s)
	}
}

// writef is for markup with numbers, and strings that are already escaped.
func (r *renderer) writef(format string, args ...any) { fmt.Fprintf(r.out, format, args...) }

// capture returns what f writes.
func (r *renderer) capture(f func()) template.HTML {
	outer := r.out
	defer func() { r.out = outer }()
	r.out = &buffer{}
	f()
	return template.HTML(r.out.String())
}

// html returns p, which may be nil, as HTML.
func (r *renderer) html(p *document.Prose) template.HTML {
	if p == nil {
		return ""
	}
	return r.capture(func() { r.node(p, p.Root) })
}

// bareChildren writes what n holds with no link, id or note.
func (r *renderer) bareChildren(p *document.Prose, n ast.Node) {
	was := r.bare
	r.bare = true
	r.children(p, n)
	r.bare = was
}

// escape makes any bytes safe as text or as the value of an attribute.
func escape(s string) string { return html.EscapeString(clean(s)) }

// clean replaces what HTML may not hold: invalid UTF-8 and control characters.
func clean(s string) string {
	return strings.Map(func(c rune) rune {
		if c < ' ' && c != '\n' && c != '\t' && c != '\r' || c == 0x7f {
			return '\uFFFD'
		}
		return c
	}, s)
}
