package page

import (
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

func (r *renderer) div(p *document.Prose, d *markdown.Div) {
	a := markdown.AttrsOf(d)
	var title ast.Node
	if first := d.FirstChild(); first != nil && first.Kind() == markdown.KindTitle {
		title, a = first, without(a, "title")
	}
	content := func() {
		for n := d.FirstChild(); n != nil; n = n.NextSibling() {
			if n != title {
				r.node(p, n)
			}
		}
	}
	switch t := r.numbered[d]; {
	case d.Callout != "":
		r.callout(p, d, a, title, content)
	case t != nil:
		r.theorem(p, t.name(false), a, title, content)
	case proofName(a) != "":
		r.theorem(p, proofName(a), a, title, content)
	default:
		r.open("div", a)
		r.write("\n")
		r.grid(columnsOf(a), content)
		if r.listHome == ast.Node(d) {
			r.references()
		}
		r.write("</div>\n")
	}
}

// proofName returns the heading of a proof or its like, or "" for another div.
func proofName(a markdown.Attrs) string {
	for _, name := range []string{"Proof", "Remark", "Solution"} {
		if a.Has(strings.ToLower(name)) {
			return name
		}
	}
	return ""
}

func (r *renderer) callout(p *document.Prose, d *markdown.Div, a markdown.Attrs, title ast.Node, content func()) {
	box, head := "div", "p"
	collapse, folds := a.Values["collapse"]
	if folds {
		box, head = "details", "summary"
	}
	r.write("<", box)
	r.attributes(a, "callout", "callout-"+d.Callout)
	if folds && collapse != "true" {
		r.write(" open")
	}
	r.write(">")
	if t := r.numbered[d]; t != nil {
		r.write("<", head, ` class="block-title">`, t.name(false))
		r.titleInBrackets(p, title)
		r.write("</", head, ">")
	} else if title != nil {
		r.element(p, head, title, "block-title")
	} else {
		r.write("<", head, ` class="block-title">`, strings.ToUpper(d.Callout[:1]), d.Callout[1:], "</", head, ">")
	}
	r.write("\n")
	content()
	r.write("</", box, ">\n")
}

func (r *renderer) theorem(p *document.Prose, name string, a markdown.Attrs, title ast.Node, content func()) {
	r.open("div", a, "theorem")
	r.write(`<span class="theorem-title"><span class="label">`, name, "</span>")
	r.titleInBrackets(p, title)
	r.write(".</span>\n")
	content()
	r.write("</div>\n")
}

func (r *renderer) titleInBrackets(p *document.Prose, title ast.Node) {
	if title != nil {
		r.write(" (")
		r.element(p, "span", title)
		r.write(")")
	}
}
