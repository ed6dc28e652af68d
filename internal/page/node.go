package page

import (
	"fmt"

	"github.com/yuin/goldmark/util"

	"github.com/hopbook/hopbook/internal/article"
)

func (w *writer) nodes(list []article.Node) {
	for i, n := range list {
		if mark, ok := n.(*article.NoteMark); ok && i > 0 {
			_, follows := list[i-1].(*article.NoteMark)
			w.noteMark(mark, follows)
			continue
		}
		w.node(n)
		if p, ok := n.(*article.Paragraph); ok && p.Tight && len(p.Content) > 0 && i+1 < len(list) {
			w.write("\n")
		}
	}
}

var styleTags = [...]string{
	article.Unstyled: "span", article.Emphasis: "em", article.Strong: "strong",
	article.Strikeout: "del", article.Superscript: "sup", article.Subscript: "sub",
}

func (w *writer) node(n article.Node) {
	switch n := n.(type) {
	case *article.Paragraph:
		w.paragraph(n)
	case *article.Heading:
		w.heading(n)
	case *article.List:
		w.list(n)
	case *article.DefinitionList:
		w.definitionList(n)
	case *article.Quote:
		w.write("<blockquote>\n")
		w.nodes(n.Content)
		w.write("</blockquote>\n")
	case *article.Rule:
		w.write("<hr>\n")
	case *article.CodeBlock:
		w.listing(n.Code, n.Lang, n.Attrs)
	case *article.Div:
		w.div(n)
	case *article.Callout:
		w.callout(n)
	case *article.Theorem:
		w.theorem(n)
	case *article.Float:
		w.float(n)
	case *article.Table:
		w.table(n)
	case *article.Pseudocode:
		w.pseudocode(n)
	case *article.Cell:
		w.cell(n)
	case *article.Output:
		w.write(`<pre class="output"><samp>`, escape(n.Text), "</samp></pre>\n")
	case *article.Drawing:
		w.drawing(n)
	case *article.Failure:
		w.failure(n)
	case *article.ReferenceList:
		w.references()
	default:
		w.inline(n)
	}
}

func (w *writer) inline(n article.Node) {
	switch n := n.(type) {
	case *article.Text:
		w.out.Write(util.EscapeHTML([]byte(n.Text)))
	case *article.Value:
		w.write(escape(n.Text))
	case *article.LineBreak:
		w.write("<br>\n")
	case *article.Span:
		w.element(styleTags[n.Style], n.Attrs, n.Content)
	case *article.Code:
		w.open("code", n.Attrs)
		w.write(escape(n.Text), "</code>")
	case *article.Checkbox:
		w.checkbox(n)
	case *article.Link:
		w.link(n)
	case *article.Image:
		w.image(n)
	case *article.Math:
		w.math(n)
	case *article.Definition:
	case *article.Ref:
		w.anchor(n.Target.Label, "reference", "", escape(n.Target.Name(n.Short)))
	case *article.Cite:
		w.nodes(n.Content)
	case *article.CiteMark:
		w.anchor(n.Reference.ID, "citation", shorten(n.Reference.Text.Plain()), escape(n.Text))
	case *article.NoteMark:
		w.noteMark(n, false)
	case *article.Raw:
		w.raw(n)
	case *article.PageBreak:
		w.write(`<span class="page-break"></span>`)
	case *article.Fault:
		w.fault(n)
	default:
		panic(fmt.Sprintf("page: no HTML for a %T", n))
	}
}
