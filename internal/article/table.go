package article

import (
	"cmp"

	extast "github.com/yuin/goldmark/extension/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/tex"
)

func (r *resolver) computedTable(from *DataTable, cell diag.Pos) *Table {
	withMaths := func(text string) TableCell { return TableCell{r.typeset(text, cell), tex.Plain(text)} }
	t := &Table{At: At{cell}, Name: from.Name, CSV: from.CSV, Header: []TableCell{}}
	for _, c := range from.Columns {
		column := Column{Numeric: c.Numeric}
		if c.Numeric {
			column.Align = "right"
		}
		t.Columns, t.Header = append(t.Columns, column), append(t.Header, withMaths(c.Header))
	}
	for _, texts := range from.Rows {
		row := make([]TableCell, len(texts))
		for j, text := range texts {
			if from.Columns[j].Labels {
				row[j] = withMaths(text)
			} else {
				row[j] = TableCell{[]Node{&Value{Text: Clean(text)}}, text}
			}
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func (r *resolver) markdownTable(p *document.Prose, n *extast.Table) Node {
	t := &Table{At: at(p, n), Name: cmp.Or(fileName(markdown.AttrsOf(n.Parent()).ID), "table")}
	// Markdown cannot leave out the header, but it can leave it empty.
	hasHeader := n.ChildCount() == 1
	for c := n.FirstChild().FirstChild(); c != nil; c = c.NextSibling() {
		var column Column
		if align := c.(*extast.TableCell).Alignment; align != extast.AlignNone {
			column.Align = align.String()
		}
		t.Columns = append(t.Columns, column)
		hasHeader = hasHeader || c.HasChildren()
	}
	var data [][]string
	for row := n.FirstChild(); row != nil; row = row.NextSibling() {
		var cells []TableCell
		var texts []string
		for c := row.FirstChild(); c != nil; c = c.NextSibling() {
			cell := TableCell{r.children(p, c), r.plain(p, c)}
			cells, texts = append(cells, cell), append(texts, cell.Plain)
		}
		t.Rows, data = append(t.Rows, cells), append(data, texts)
	}
	if hasHeader {
		t.Header = t.Rows[0]
	} else {
		data = data[1:]
	}
	t.Rows, t.CSV = t.Rows[1:], output.CSV(data)
	if n.Parent().Kind() == markdown.KindFloat {
		return t
	}
	return &Float{At: t.At, Kind: markdown.Table, Content: []Node{t}}
}
