package report

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"
)

// matrix is the part of gonum's mat.Matrix that showing one needs.
type matrix interface {
	Dims() (rows, columns int)
	At(i, j int) float64
}

// asText returns v as fmt prints it, unless it is one of gonum's matrices, of
// which fmt would print the insides.
func asText(v any) string {
	if m, ok := v.(matrix); ok {
		if r := reflect.Indirect(reflect.ValueOf(v)); r.IsValid() && r.Type().PkgPath() == "gonum.org/v1/gonum/mat" {
			return matrixText(m)
		}
	}
	return fmt.Sprintln(v)
}

// matrixText sets m in rows and columns, less the middle of a large one.
func matrixText(m matrix) string {
	const digits = 6
	rows, columns := m.Dims()
	var cells [][]string
	width := 0
	for _, i := range excerpt(rows, 20) {
		var row []string
		for _, j := range excerpt(columns, 8) {
			text := "…"
			if i != omitted && j != omitted {
				text = significant(m.At(i, j), digits)
			}
			row, width = append(row, text), max(width, utf8.RuneCountInString(text))
		}
		cells = append(cells, row)
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%d×%d matrix\n", rows, columns)
	for _, row := range cells {
		for _, text := range row {
			fmt.Fprintf(&b, "%*s", width+2, text)
		}
		b.WriteByte('\n')
	}
	return b.String()
}

const omitted = -1

// excerpt returns the indices up to n or, if they are more than most, those at
// both ends around one that is omitted.
func excerpt(n, most int) []int {
	indices := make([]int, min(n, most))
	for k := range indices {
		if indices[k] = k; k >= most/2 {
			indices[k] += n - len(indices)
		}
	}
	if n > most {
		return slices.Insert(indices, most/2, omitted)
	}
	return indices
}
