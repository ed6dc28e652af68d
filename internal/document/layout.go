package document

import (
	"slices"
	"strconv"

	"github.com/yuin/goldmark/ast"
	"go.yaml.in/yaml/v3"

	"github.com/hopbook/hopbook/internal/document/markdown"
)

// Columns returns how many columns the blocks of a div or a float are set in, by
// layout-ncol, layout-nrow or layout. It is 0 if none of those makes a grid.
func Columns(n ast.Node) int {
	values := markdown.AttrsOf(n).Values
	columns, _ := strconv.Atoi(values["layout-ncol"])
	rows, _ := strconv.Atoi(values["layout-nrow"])
	switch {
	case columns != 0:
	case rows > 0:
		blocks := 0
		for child := n.FirstChild(); child != nil; child = child.NextSibling() {
			if child.Kind() != markdown.KindCaption {
				blocks++
			}
		}
		columns = 1 + (blocks-1)/rows
	case values["layout"] != "":
		columns = gridColumns(values["layout"])
	}
	return max(min(columns, MaxColumns), 0)
}

// gridColumns reads a layout such as [[1,1],[1,1]] or [1,1]. It returns 0 unless
// the rows are alike, and their columns equally wide.
func gridColumns(layout string) int {
	var rows [][]float64
	if yaml.Unmarshal([]byte(layout), &rows) != nil && yaml.Unmarshal([]byte("["+layout+"]"), &rows) != nil {
		return 0
	}
	if len(rows) == 0 {
		return 0
	}
	for _, row := range rows {
		if len(row) != len(rows[0]) || len(slices.Compact(slices.Clone(row))) != 1 {
			return 0
		}
	}
	return len(rows[0])
}
