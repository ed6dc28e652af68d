package page

import (
	"html"
	"strings"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	mdhtml "github.com/yuin/goldmark/renderer/html"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// plainText returns p, which may be nil, as one line of text.
func (r *renderer) plainText(p *document.Prose) string {
	if p == nil {
		return ""
	}
	return r.plain(p, p.Root)
}

// plain returns what n holds as one line of text.
func (r *renderer) plain(p *document.Prose, n ast.Node) string {
	markup := r.capture(func() { r.plainChildren(p, n) })
	return strings.Join(strings.Fields(html.UnescapeString(string(markup))), " ")
}

// plainChildren writes escaped text, so that goldmark resolves the escapes and
// entities of the source.
func (r *renderer) plainChildren(p *document.Prose, parent ast.Node) {
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		switch n := n.(type) {
		case *ast.Text:
			mdhtml.DefaultWriter.Write(r.out, n.Segment.Value(p.Source))
			if n.SoftLineBreak() || n.HardLineBreak() {
				r.write(" ")
			}
		case *ast.String:
			if n.IsCode() {
				r.write(plainTag(string(n.Value)))
			} else {
				r.node(p, n)
			}
		case *markdown.Expr:
			r.node(p, n)
		case *ast.AutoLink:
			r.write(escape(string(n.Label(p.Source))))
		case *markdown.Code:
			r.write(escape(n.Value))
		case *markdown.Math:
			r.write(escape(r.formulas[n].Plain()))
		case *markdown.Ref:
			r.write(escape(r.plainRef(n)))
		case *markdown.NoteRef, *extast.Footnote:
		default:
			r.plainElement(p, n)
		}
	}
}

func (r *renderer) plainElement(p *document.Prose, n ast.Node) {
	if isHidden(markdown.AttrsOf(n)) {
		return
	}
	if span, ok := n.(*markdown.Span); ok {
		r.write(plainTag(span.Tag))
	}
	r.plainChildren(p, n)
	if n.Type() == ast.TypeBlock && n.Kind() != markdown.KindRaw {
		r.write(" ")
	}
}

// plainTag returns what stands for a start tag in plain text. Without it,
// 10<sup>3</sup> would become 103 in a title or a CSV.
func plainTag(tag string) string {
	name, _, _ := strings.Cut(strings.TrimRight(strings.TrimPrefix(tag, "<"), "/>"), " ")
	switch strings.ToLower(name) {
	case "sup":
		return "^"
	case "sub":
		return "_"
	case "br":
		return " "
	}
	return ""
}
