// Package report is what a report's cells call: charts, tables, claims and
// data files.
//
// A wrong call, such as two slices of different lengths, panics there and
// then, so that the error names the cell's line. A fault in a data file is
// returned as an error.
//
// Titles, axis labels, series names, column headers and the text of claims may
// hold TeX maths between $ signs.
package report

import (
	"fmt"
	"image"
	"reflect"
	"strings"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot"

	"github.com/hopbook/hopbook/internal/figure"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
)

// Show adds v to the cell's output, as if it were the cell's last expression:
// a [*Chart], [*Figure] or *plot.Plot as a figure, a [*Table], [*Data] or
// [*Groups] as a table, an image.Image as a picture, a gonum matrix in rows, and
// anything else as text.
func Show(v any) {
	switch v := v.(type) {
	case *Chart, *plot.Plot, []*Chart, []*plot.Plot:
		f := new(Figure)
		f.add(shownValue, v)
		Show(f)
	case Chart:
		Show(&v)
	case plot.Plot:
		Show(&v)
	case Figure:
		Show(&v)
	case Table:
		Show(&v)
	case *Figure:
		require(v != nil, shownValue, "the figure is nil")
		drawn, err := figure.Render(v.figure, host.Figure())
		check(shownValue, err)
		host.Emit(output.Item{Figure: drawn})
	case *Table:
		require(v != nil, shownValue, "the table is nil")
		host.Emit(output.Item{Table: v.output()})
	case *Data:
		require(v != nil, shownValue, "the data is nil")
		Show(v.table())
	case *Groups:
		require(v != nil, shownValue, "the groups are nil")
		Show(v.table())
	case image.Rectangle, *image.Rectangle: // an image.Image too, but seldom meant as one
		host.Emit(output.Item{Text: fmt.Sprintln(v)})
	case image.Image:
		pointer := reflect.ValueOf(v)
		require(pointer.Kind() != reflect.Pointer || !pointer.IsNil(), shownValue, "the image is nil")
		drawn, err := figure.RenderPicture(v, host.Figure())
		check(shownValue, err)
		host.Emit(output.Item{Figure: drawn})
	case mat.Matrix:
		host.Emit(output.Item{Text: fmt.Sprintln(mat.Formatted(v))})
	default:
		host.Emit(output.Item{Text: fmt.Sprintln(v)})
	}
}

// shownValue stands for the function in Show's errors, since an author whose
// cell ends in a value has called none.
const shownValue = "cannot show the value"

// Literal returns a label that shows text as it is, with no maths. Use it for
// names that come from data, which may hold $ signs.
func Literal(text string) string { return strings.ReplaceAll(text, "$", `\$`) }

// require fails the cell unless ok, blaming the function called.
func require(ok bool, called, format string, args ...any) {
	if !ok {
		check(called, fmt.Errorf(format, args...))
	}
}

func check(called string, err error) {
	if err != nil {
		panic(fmt.Errorf("%s: %w", called, err))
	}
}
