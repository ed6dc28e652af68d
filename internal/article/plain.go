package article

import (
	"strings"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// plainText returns p, which may be nil, as one line of text.
func (r *resolver) plainText(p *document.Prose) string {
	if p == nil {
		return ""
	}
	return r.plain(p, p.Root)
}

// plain returns what n holds as one line of text. It reads the parser's nodes,
// since a heading's id is made of its text before the tree is built.
func (r *resolver) plain(p *document.Prose, n ast.Node) string {
	var b strings.Builder
	r.plainChildren(&b, p, n)
	return strings.Join(strings.Fields(b.String()), " ")
}

func (r *resolver) plainChildren(b *strings.Builder, p *document.Prose, parent ast.Node) {
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		switch n := n.(type) {
		case *ast.Text:
			b.WriteString(unescape(n.Segment.Value(p.Source)))
			if n.SoftLineBreak() || n.HardLineBreak() {
				b.WriteString(" ")
			}
		case *ast.String:
			if parent.Kind() == markdown.KindRaw {
				b.WriteString(plainTag(string(n.Value)))
			} else {
				b.WriteString(stringText(n))
			}
		case *markdown.Expr:
			b.WriteString(r.value(n))
		case *ast.AutoLink:
			b.Write(n.Label(p.Source))
		case *markdown.Code:
			b.WriteString(Clean(n.Value))
		case *markdown.Math:
			if f := r.formulas[n]; f.Err == nil {
				b.WriteString(f.Plain())
			} else {
				b.WriteString(f.TeX)
			}
		case *markdown.Ref:
			b.WriteString(r.plainRef(n))
		case *markdown.NoteRef, *extast.Footnote:
		default:
			r.plainElement(b, p, n)
		}
	}
}

func (r *resolver) plainElement(b *strings.Builder, p *document.Prose, n ast.Node) {
	if raw, ok := n.(*markdown.Raw); r.hides(n) || ok && raw.Format != markdown.HTML {
		return
	}
	if span, ok := n.(*markdown.Span); ok {
		b.WriteString(plainTag(span.Tag))
	}
	r.plainChildren(b, p, n)
	if n.Type() == ast.TypeBlock && n.Kind() != markdown.KindRaw {
		b.WriteString(" ")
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
