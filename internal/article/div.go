package article

import (
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

func (r *resolver) div(p *document.Prose, d *markdown.Div) Node {
	a := r.attrs(d)
	var title *Span
	if first := d.FirstChild(); first != nil && first.Kind() == markdown.KindTitle {
		title = &Span{At: at(p, d), Attrs: r.attrs(first), Content: r.children(p, first)}
		a = without(a, "title")
	}
	content, target := r.children(p, d), r.numbered[d]
	switch {
	case d.Callout != "":
		return &Callout{At: at(p, d), Attrs: a, Type: d.Callout, Target: target, Title: title, Content: content}
	case target != nil:
		return &Theorem{At: at(p, d), Attrs: a, Name: target.Title(), Target: target, Title: title, Content: content}
	case proofName(a) != "":
		return &Theorem{At: at(p, d), Attrs: a, Name: proofName(a), Title: title, Content: content}
	}
	content = r.appendReferenceList(content, p, d)
	return &Div{At: at(p, d), Attrs: a, Columns: document.Columns(d), Content: content}
}

// proofName returns the heading of a proof or its like, or "" for another div.
func proofName(a Attrs) string {
	for _, name := range []string{"Proof", "Remark", "Solution"} {
		if a.Has(strings.ToLower(name)) {
			return name
		}
	}
	return ""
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

func (r *resolver) markdownFloat(p *document.Prose, n *markdown.Float) *Float {
	a := r.attrs(n)
	f := &Float{At: at(p, n), Attrs: a, Kind: n.Of, Target: r.numbered[n], Columns: document.Columns(n)}
	f.Content = r.children(p, n)
	if caption := captionOf(n); caption != nil {
		f.Caption = r.children(p, caption)
	}
	return f
}
