package report

import (
	"cmp"
	"slices"

	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/tex"
)

// Table is rows of values under headers. Its methods return the table, so that
// calls can be chained. Its CSV holds the values at full precision, whatever
// the formats.
type Table struct {
	headers []string
	formats []format
	rows    [][]entry
}

// Label is a table's value that may hold maths between $ signs, as a header
// may. Any other text is shown just as it is.
type Label string

// NewTable returns an empty table with the given column headers.
func NewTable(headers ...string) *Table {
	require(len(headers) > 0, "NewTable", "a table needs at least one header")
	return &Table{headers: slices.Clone(headers), formats: make([]format, len(headers))}
}

// Format gives each column a format of package fmt with one verb, such as
// "%.2f" or "%+.1f%%". Verbs for floats take integers too, and %d takes whole
// floats. With "", the default, a column of numbers gets the fewest decimals
// that show each to four significant digits.
func (t *Table) Format(formats ...string) *Table {
	require(len(formats) == len(t.headers), "Format", "the table has %d columns but there are %d formats",
		len(t.headers), len(formats))
	for i, text := range formats {
		var err error
		t.formats[i], err = parseFormat(text)
		check("Format", err)
	}
	for _, row := range t.rows {
		t.checkRow("Format", row)
	}
	return t
}

// Row adds a row: a value for each column. Text is shown as it is in any
// column, a [Label] is typeset, and nil leaves the place empty.
func (t *Table) Row(values ...any) *Table {
	require(len(values) == len(t.headers), "Row", "the table has %d columns but the row has %d values",
		len(t.headers), len(values))
	row := make([]entry, len(values))
	for i, v := range values {
		row[i] = newEntry(v)
	}
	t.checkRow("Row", row)
	t.rows = append(t.rows, row)
	return t
}

func (t *Table) checkRow(called string, row []entry) {
	for i, e := range row {
		if f := t.formats[i]; !f.suits(e) {
			require(false, called, "the format %q of column %q cannot show %s", f.text, t.headers[i], e.exact)
		}
	}
}

func (t *Table) output() *output.Table {
	require(len(t.headers) > 0, shownValue, "the table has no columns; make it with report.NewTable")
	out := &output.Table{Rows: make([][]string, len(t.rows))}
	exact := make([][]string, 1+len(t.rows))
	column := make([]entry, len(t.rows))
	for j, header := range t.headers {
		for i, row := range t.rows {
			column[i] = row[j]
		}
		labels := slices.ContainsFunc(column, entry.isLabel)
		out.Columns = append(out.Columns, output.Column{Header: header,
			Numeric: slices.ContainsFunc(column, entry.isNumber), Labels: labels})
		exact[0] = append(exact[0], tex.Plain(header))
		f := t.formats[j]
		if f.text == "" {
			f = defaultFormat(column)
		}
		for i, e := range column {
			shown := f.show(e)
			if labels {
				shown = cmp.Or(string(e.label), Literal(shown))
			}
			out.Rows[i] = append(out.Rows[i], shown)
			exact[i+1] = append(exact[i+1], e.exact)
		}
	}
	out.CSV = output.CSV(exact)
	return out
}
