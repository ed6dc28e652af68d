package page

import (
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
)

func (w *writer) paragraph(p *article.Paragraph) {
	if p.Tight {
		w.nodes(p.Content)
		return
	}
	w.write("<p>")
	w.nodes(p.Content)
	w.write("</p>\n")
}

func (w *writer) heading(h *article.Heading) {
	a, tag := h.Attrs, "h"+strconv.Itoa(h.Level)
	a.ID = h.Target.Label
	w.open(tag, a, "depth-"+strconv.Itoa(h.Depth))
	if h.Target.Number != "" {
		w.write(`<span class="number">`, h.Target.Number, "</span> ")
	}
	w.nodes(h.Content)
	w.write("</", tag, ">\n")
}

func (w *writer) list(l *article.List) {
	tag := "ul"
	if l.Ordered {
		tag = "ol"
	}
	w.write("<", tag)
	if l.Ordered && l.Start != 1 {
		w.attribute("start", strconv.Itoa(l.Start))
	}
	w.write(">\n")
	for _, item := range l.Items {
		w.write("<li>")
		if len(item) > 0 && !isTight(item[0]) {
			w.write("\n")
		}
		w.nodes(item)
		w.write("</li>\n")
	}
	w.write("</", tag, ">\n")
}

func isTight(n article.Node) bool {
	p, ok := n.(*article.Paragraph)
	return ok && p.Tight
}

func (w *writer) checkbox(c *article.Checkbox) {
	w.write("<input")
	if c.Checked {
		w.write(` checked=""`)
	}
	w.write(` disabled="" type="checkbox"> `)
}

func (w *writer) definitionList(l *article.DefinitionList) {
	w.write("<dl>\n")
	for _, item := range l.Items {
		tag := "dd"
		if item.Term {
			tag = "dt"
		}
		w.write("<", tag, ">")
		if !item.Term && !item.Tight {
			w.write("\n")
		}
		w.nodes(item.Content)
		w.write("</", tag, ">\n")
	}
	w.write("</dl>\n")
}

func (w *writer) div(d *article.Div) {
	w.open("div", d.Attrs)
	w.write("\n")
	w.grid(d.Columns, d.Content)
	w.write("</div>\n")
}

// grid sets content in columns, if there are to be several.
func (w *writer) grid(columns int, content []article.Node) {
	if columns < 2 {
		w.nodes(content)
		return
	}
	w.writef(`<div class="grid" style="--columns:%d">`+"\n", columns)
	w.nodes(content)
	w.write("</div>\n")
}

func (w *writer) callout(c *article.Callout) {
	box, head := "div", "p"
	collapse, folds := c.Attrs.Values["collapse"]
	if folds {
		box, head = "details", "summary"
	}
	w.write("<", box)
	w.attributes(c.Attrs, "callout", "callout-"+c.Type)
	if folds && collapse != "true" {
		w.write(" open")
	}
	w.write(">")
	switch {
	case c.Target != nil:
		w.write("<", head, ` class="block-title">`, escape(c.Target.Title()))
		w.titleInBrackets(c.Title)
		w.write("</", head, ">")
	case c.Title != nil:
		w.element(head, c.Title.Attrs, c.Title.Content, "block-title")
	default:
		w.write("<", head, ` class="block-title">`, strings.ToUpper(c.Type[:1]), c.Type[1:], "</", head, ">")
	}
	w.write("\n")
	w.nodes(c.Content)
	w.write("</", box, ">\n")
}

func (w *writer) theorem(t *article.Theorem) {
	w.open("div", t.Attrs, "theorem")
	w.write(`<span class="theorem-title"><span class="label">`, escape(t.Name), "</span>")
	w.titleInBrackets(t.Title)
	w.write(".</span>\n")
	w.nodes(t.Content)
	w.write("</div>\n")
}

func (w *writer) titleInBrackets(title *article.Span) {
	if title != nil {
		w.write(" (")
		w.node(title)
		w.write(")")
	}
}
