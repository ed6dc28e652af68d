package latex

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hopbook/hopbook/internal/article"
)

// everything returns the nodes of an article that are no part of another.
func everything(a *article.Article) []article.Node {
	return slices.Concat(a.Title, a.Subtitle, a.Date, a.Abstract, a.Body, notesOf(a))
}

func notesOf(a *article.Article) (nodes []article.Node) {
	for _, note := range a.Notes {
		nodes = append(nodes, note.Content...)
	}
	return nodes
}

// walk visits nodes and all that they hold, in order.
func walk(nodes []article.Node, visit func(article.Node)) {
	for _, n := range nodes {
		visit(n)
		walk(children(n), visit)
	}
}

// holds reports whether any of nodes, or anything in one, passes test.
func holds(nodes []article.Node, test func(article.Node) bool) bool {
	return slices.ContainsFunc(nodes, func(n article.Node) bool { return test(n) || holds(children(n), test) })
}

func children(n article.Node) (list []article.Node) {
	switch n := n.(type) {
	case *article.Paragraph:
		return n.Content
	case *article.Heading:
		return n.Content
	case *article.Quote:
		return n.Content
	case *article.Div:
		return n.Content
	case *article.Cell:
		return n.Content
	case *article.Span:
		return n.Content
	case *article.Link:
		return n.Content
	case *article.Cite:
		return n.Content
	case *article.List:
		return slices.Concat(n.Items...)
	case *article.Callout:
		return slices.Concat(titleOf(n.Title), n.Content)
	case *article.Theorem:
		return slices.Concat(titleOf(n.Title), n.Content)
	case *article.Float:
		return slices.Concat(n.Content, n.Caption)
	case *article.DefinitionList:
		for _, item := range n.Items {
			list = append(list, item.Content...)
		}
	case *article.Pseudocode:
		for _, step := range n.Steps {
			list = append(list, step.Content...)
		}
	case *article.Table:
		for _, cell := range slices.Concat(n.Header, slices.Concat(n.Rows...)) {
			list = append(list, cell.Content...)
		}
	}
	return list
}

func titleOf(title *article.Span) []article.Node {
	if title == nil {
		return nil
	}
	return title.Content
}

// isBlock tells what stands on lines of its own from what stands in a line.
func isBlock(n article.Node) bool {
	switch n.(type) {
	case *article.Paragraph, *article.Heading, *article.List, *article.DefinitionList, *article.Quote, *article.Rule,
		*article.CodeBlock, *article.Div, *article.Callout, *article.Theorem, *article.Float, *article.Table,
		*article.Pseudocode, *article.Cell, *article.Output, *article.Drawing, *article.Failure, *article.ReferenceList:
		return true
	}
	return false
}

// plainText returns roughly what nodes read as.
func plainText(nodes []article.Node) string {
	var b strings.Builder
	walk(nodes, func(n article.Node) {
		switch n := n.(type) {
		case *article.Text:
			b.WriteString(n.Text)
		case *article.Value:
			b.WriteString(n.Text)
		case *article.Code:
			b.WriteString(n.Text)
		case *article.CiteMark:
			b.WriteString(n.Text)
		case *article.Ref:
			b.WriteString(n.Target.Name(n.Short))
		case *article.Fault:
			b.WriteString(n.Written)
		case *article.Math:
			if n.Formula != nil {
				b.WriteString(n.Formula.Plain())
			}
		}
	})
	return strings.Join(strings.Fields(b.String()), " ")
}

// heightOf estimates the height of nodes, in points, on lines of that width. It
// decides only whether they may go in a box, which cannot break across pages.
func (w *writer) heightOf(nodes []article.Node, width float64) (height float64) {
	leading := 1.2 * w.paper.fontSize
	wrapped := func(text string) (total float64) {
		perLine := max(1, int(width/(0.5*w.paper.fontSize)))
		for line := range strings.Lines(text) {
			total += leading * float64(1+utf8.RuneCountInString(line)/perLine)
		}
		return total
	}
	for _, n := range nodes {
		switch n := n.(type) {
		case *article.Paragraph:
			height += wrapped(plainText(n.Content)) + w.heightOf(n.Content, width)
		case *article.Heading:
			height += 3 * leading
		case *article.CodeBlock:
			height += wrapped(n.Code) + leading
		case *article.Output:
			height += wrapped(n.Text) + leading
		case *article.Cell:
			height += wrapped(shownCode(n)) + w.heightOf(n.Content, width)
		case *article.Drawing:
			height += drawingHeight(n, width)
		case *article.Image:
			height += w.imageHeight(n, width)
		case *article.Float:
			columns := float64(max(n.Columns, 1))
			height += w.heightOf(n.Content, width/columns)/columns + wrapped(plainText(n.Caption)) + leading
		case *article.Table:
			for _, row := range slices.Concat([][]article.TableCell{n.Header}, n.Rows) {
				var text strings.Builder
				for _, cell := range row {
					text.WriteString(cell.Plain)
				}
				height += max(leading, wrapped(text.String()))
			}
		case *article.Pseudocode:
			height += leading * float64(len(n.Steps))
		case *article.Math:
			if n.Display {
				height += leading * float64(3+2*strings.Count(n.TeX, `\\`))
			}
		default:
			height += w.heightOf(children(n), width)
		}
	}
	return height
}
