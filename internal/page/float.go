package page

import (
	"cmp"
	"strconv"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// float is a figure or a table with its caption, from a cell or from Markdown.
type float struct {
	kind    string
	attrs   markdown.Attrs
	target  *target // may be nil
	columns int
	content func()
	caption func() // may be nil
}

func (r *renderer) float(f float) {
	class := "figure"
	switch f.kind {
	case markdown.Table:
		class = "table"
	case markdown.Listing:
		class = "program"
	}
	r.open("figure", f.attrs, "float", class)
	r.write("\n")
	if f.kind != markdown.Figure {
		r.caption(f)
	}
	r.grid(f.columns, f.content)
	if f.kind == markdown.Figure {
		r.caption(f)
	}
	r.write("</figure>\n")
}

func (r *renderer) caption(f float) {
	if f.target == nil && f.caption == nil {
		return
	}
	r.write("<figcaption>")
	switch t := f.target; {
	case t == nil:
	case t.letter != "":
		r.write(`<span class="label">(`, t.letter, ")</span> ")
	case f.caption == nil:
		r.write(`<span class="label">`, t.name(false), "</span>")
	default:
		r.write(`<span class="label">`, t.name(false), ".</span> ")
	}
	if f.caption != nil {
		f.caption()
	}
	r.write("</figcaption>\n")
}

// grid sets what content writes in columns, if there are to be several.
func (r *renderer) grid(columns int, content func()) {
	if columns < 2 {
		content()
		return
	}
	r.writef(`<div class="grid" style="--columns:%d">`+"\n", columns)
	content()
	r.write("</div>\n")
}

func columnsOf(a markdown.Attrs) int {
	n, _ := strconv.Atoi(a.Values["layout-ncol"]) // checked when the document was loaded
	return n
}

// captionOf returns nil if f has no caption, or an empty one.
func captionOf(f *markdown.Float) ast.Node {
	for _, n := range []ast.Node{f.FirstChild(), f.LastChild()} {
		if n != nil && n.Kind() == markdown.KindCaption && n.HasChildren() {
			return n
		}
	}
	return nil
}

func (r *renderer) markdownFloat(p *document.Prose, n *markdown.Float) {
	a := markdown.AttrsOf(n)
	f := float{kind: n.Of, attrs: a, target: r.numbered[n], columns: columnsOf(a)}
	if caption := captionOf(n); caption != nil {
		f.caption = func() { r.children(p, caption) }
	}
	f.content = func() {
		for c := n.FirstChild(); c != nil; c = c.NextSibling() {
			if c.Kind() != markdown.KindCaption {
				r.node(p, c)
			}
		}
	}
	r.float(f)
}

// figure writes a drawing for wide screens and print and, if it has them, its
// panels for narrow screens to stack.
func (r *renderer) figure(f *Figure, alt *document.Prose) {
	r.write(`<div class="drawing" role="img" aria-label="`, escape(cmp.Or(r.plainText(alt), f.Alt, "A figure")), `">`)
	if len(f.Panels) == 0 {
		r.write(f.SVG)
	} else {
		r.write(`<div class="whole">`, f.SVG, `</div><div class="panels">`)
		r.write(f.Panels...)
		r.write("</div>")
	}
	r.write("</div>\n")
	r.download(f.Name, f.CSV)
}

// download offers data from within the page.
func (r *renderer) download(name, csv string) {
	if csv == "" || r.bare {
		return
	}
	name = escape(name) + ".csv"
	r.write(`<p class="data"><a download="`, name, `" title="Download `, name, `" href="`, dataURL("text/csv", csv), `">CSV</a></p>`, "\n")
}
