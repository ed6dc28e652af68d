package article

import (
	"cmp"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/tex"
)

func (r *resolver) computedTable(from *DataTable, cell diag.Pos) *Table {
	withMaths := func(text string) TableCell {
		return TableCell{Content: r.typeset(text, cell), Plain: tex.Plain(text)}
	}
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
				row[j] = TableCell{Content: []Node{&Value{Text: Clean(text)}}, Plain: text}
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
		if row != n.FirstChild() && row.Kind() == extast.KindTableHeader {
			t.Subheaders++
			hasHeader = true
		}
		var cells []TableCell
		var texts []string
		for c := row.FirstChild(); c != nil; c = c.NextSibling() {
			cell := r.tableCell(p, c)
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

func (r *resolver) tableCell(p *document.Prose, n ast.Node) TableCell {
	rows, columns := markdown.CellSpan(n)
	if rows == 0 {
		return TableCell{Covered: true}
	}
	return TableCell{Content: r.children(p, n), Plain: r.plain(p, n), MoreRows: rows - 1, MoreColumns: columns - 1}
}
