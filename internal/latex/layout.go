package latex

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/output"
)

const (
	gap          = 0.03 // between things that stand side by side, as a share of the line
	narrowest    = 140  // points; text in columns narrower than this is stacked instead
	tallestShare = 0.78 // of the page, for a float without its caption
)

// evenShares divides a line among so many columns.
func evenShares(columns int) []float64 {
	return slices.Repeat([]float64{(1 - gap*float64(columns-1)) / float64(columns)}, columns)
}

// percentage returns 0.4 for "40%", or 0 for anything else.
func percentage(text string) float64 {
	digits, found := strings.CutSuffix(strings.TrimSpace(text), "%")
	value, err := strconv.ParseFloat(digits, 64)
	if !found || err != nil || !(value > 0) {
		return 0
	}
	return min(value/100, 1)
}

// ofLine returns a share of the line as a length. It rounds down, so that the
// shares of a row still fit.
func ofLine(share float64) string {
	if share >= 1 {
		return `\linewidth`
	}
	return strconv.FormatFloat(float64(int(share*1000+1e-6))/1000, 'f', -1, 64) + `\linewidth`
}

func (w *writer) div(d *article.Div) string {
	switch {
	case d.Columns > 1:
		return w.columns(d.Content, evenShares(d.Columns))
	case d.Attrs.Has("columns") && len(d.Content) > 1:
		shares, total := evenShares(len(d.Content)), 0.0
		for i, n := range d.Content {
			if column, ok := n.(*article.Div); ok && percentage(column.Attrs.Values["width"]) > 0 {
				shares[i] = percentage(column.Attrs.Values["width"])
			}
			total += shares[i]
		}
		for i := range shares {
			shares[i] *= min(1, (1-gap*float64(len(shares)-1))/total)
		}
		return w.columns(d.Content, shares)
	}
	return w.blocks(d.Content)
}

// isText reports whether n needs a line of some length to be read.
func isText(n article.Node) bool {
	switch n := n.(type) {
	case *article.CodeBlock, *article.Output, *article.List, *article.Table:
		return true
	case *article.Paragraph:
		return !slices.ContainsFunc(n.Content, isImage)
	}
	return false
}

// columns sets nodes side by side, row after row. A row that is too narrow to
// read, or too tall for a page, is stacked.
func (w *writer) columns(nodes []article.Node, shares []float64) string {
	var rows []string
	for row := range slices.Chunk(nodes, len(shares)) {
		fits := true
		for i := range row {
			width := shares[i] * w.width
			isNarrow := width < narrowest && holds(row[i:i+1], isText)
			fits = fits && !isNarrow && w.heightOf(row[i:i+1], width) < tallestShare*w.paper.height
		}
		if !fits {
			rows = append(rows, w.blocks(row))
			continue
		}
		var boxes []string
		for i, n := range row {
			boxes = append(boxes, w.minipage(n, shares[i]))
		}
		rows = append(rows, `\par\medskip\noindent`+"\n"+sideBySide(boxes)+`\par\medskip`)
	}
	return paragraphs(rows...)
}

func sideBySide(boxes []string) string {
	return strings.Join(boxes, fmt.Sprintf("\\hspace{%v\\linewidth}%%\n", gap-0.001))
}

func (w *writer) minipage(n article.Node, share float64) string {
	defer w.enter()()
	w.width *= share
	w.nested, w.boxed = true, true
	// An empty first line aligns the boxes by their tops.
	return environment("minipage", "[t]{"+ofLine(share)+`}\vspace{0pt}`, w.block(n))
}

// Rooms returns the space that the manuscript has for the figures of each of a
// document's cells, by index in its Code. It is known before they run.
func Rooms(doc *document.Document) map[int]output.Room {
	p := paperOf(doc.Front.LaTeX)
	rooms := map[int]output.Room{}
	for fence, cell := range doc.Body.Cells {
		if cell.Code < 0 {
			continue
		}
		room := output.Room{Width: p.column, Height: tallestShare * p.height}
		share, floats := shareOf(fence)
		if p.twoColumns() && floats {
			room.Across = p.text
		}
		if cell.Columns > 1 {
			room.Width, room.Across = max(room.Width, room.Across), 0
			share *= evenShares(cell.Columns)[0]
		}
		room.Width *= share
		rooms[cell.Code] = room
	}
	return rooms
}

// shareOf returns how much of a line the divs around a cell leave to it, and
// whether they let it float.
func shareOf(fence ast.Node) (share float64, floats bool) {
	share, floats = 1, true
	for n := fence.Parent(); n != nil && n.Parent() != nil; n = n.Parent() {
		a := markdown.AttrsOf(n)
		columns, _ := strconv.Atoi(a.Values["layout-ncol"])
		div, isDiv := n.(*markdown.Div)
		switch width := percentage(a.Values["width"]); {
		case columns > 1:
			share *= evenShares(min(columns, document.MaxColumns))[0]
		case a.Has("column") && width > 0:
			share *= width
		case a.Has("column"):
			share *= evenShares(min(n.Parent().ChildCount(), document.MaxColumns))[0]
		case n.Kind() == ast.KindList || n.Kind() == ast.KindBlockquote || isDiv && div.Callout != "":
			share *= 0.9
		case isDiv || n.Kind() == markdown.KindFloat:
			continue
		}
		floats = false
	}
	return share, floats
}
