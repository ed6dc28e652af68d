package report

import (
	"fmt"
	"math"
	"time"

	"github.com/hopbook/hopbook/internal/datafile"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/textfile"
)

// ReadFile returns the bytes of a file, named from the report's folder. Unlike
// os.ReadFile it lets the report be cached until the file changes.
func ReadFile(name string) ([]byte, error) { return host.ReadFile(name) }

// ReadText is like [ReadFile] for text in UTF-8, UTF-16 or Windows-1252. It
// returns UTF-8 with "\n" line ends and no byte-order mark.
func ReadText(name string) (string, error) {
	data, err := ReadFile(name)
	if err != nil {
		return "", err
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return "", fmt.Errorf("%s: %w", name, err)
	}
	return text, nil
}

// Data is a table read from a file. Columns are found by name, whatever the
// letter case, spaces and punctuation, and with or without a unit in brackets.
// Of two columns named x, "x#2" is the second; "#2" is the second of all.
//
// The methods that return rows, groups or statistics leave the table as it is.
// They return no error, so that calls can be chained, but fail the cell.
type Data struct {
	file *datafile.Table
}

// ReadTable reads a table as spreadsheets and people save one: a workbook's
// first sheet, or text separated by commas, semicolons, tabs or spaces, gzipped
// or not, with decimal points or commas, and perhaps with a title, comments and
// empty rows. The header is the first row that has all the required columns,
// and at least one row must follow it.
//
// A hint names any row that is left out though it could be data. [File] reads a
// table whose layout you give.
func ReadTable(name string, required ...string) (*Data, error) {
	return File(name).ReadTable(required...)
}

// Len returns the number of rows below the header.
func (d *Data) Len() int { return d.file.Len() }

// Columns returns the headers as the file spells them.
func (d *Data) Columns() []string { return d.file.Headers() }

// Has reports whether the file has that column.
func (d *Data) Has(column string) bool { return d.file.Has(column) }

// Strings returns a column's values, without the spaces around them.
func (d *Data) Strings(column string) ([]string, error) { return d.file.Strings(column) }

// Numbers returns a column's values. Each must be a finite number that can be
// read in only one way.
func (d *Data) Numbers(column string) ([]float64, error) { return d.file.Numbers(column, nil) }

// NumbersOr is like [Data.Numbers] for an optional column: fallback stands for
// each empty value, and for all if the file lacks the column. A header that
// looks like a misspelling of the column is an error.
//
// With NaN as the fallback, marks such as NA, null and ? are missing too, and
// Inf is read.
func (d *Data) NumbersOr(column string, fallback float64) ([]float64, error) {
	return d.file.Numbers(column, &fallback)
}

// Times returns a column's dates and times: in the forms of ISO 8601, as years
// or months alone, with English names of months, or as numbers in the one order
// that fits the whole column. They are in UTC unless a value has an offset.
func (d *Data) Times(column string) ([]time.Time, error) {
	times, hint, err := d.file.Times(column)
	if hint != "" && err == nil {
		host.Hint(hint)
	}
	return times, err
}

// DateFormat says how a column writes its dates, which settles the likes of
// 01/02/2024. The format is the order "dmy", "mdy" or "ymd"; "decimal year";
// "unix", for seconds since 1970; "excel", for a spreadsheet's count of days; or
// a layout of package time.
func (d *Data) DateFormat(column, format string) *Data {
	check("DateFormat", d.file.SetDateFormat(column, format))
	return d
}

// DecimalMark says that the file's decimal mark is "." or ",", which settles
// numbers such as 1,234.
func (d *Data) DecimalMark(mark string) *Data {
	require(mark == "." || mark == ",", "DecimalMark", `the mark must be "." or ",", not %q`, mark)
	d.file.Decimal = mark[0]
	return d
}

// Line returns the line of the file that holds row i. Rows count from 0, as in
// the slices of [Data.Numbers], and lines from 1, as in an editor.
func (d *Data) Line(i int) int {
	d.requireRow("Line", i)
	return d.file.Line(i)
}

// Errorf returns an error about row i that names the file, the row as its user
// sees it, and the column, unless that is "". Panic with it to fail the cell.
func (d *Data) Errorf(i int, column, format string, args ...any) error {
	d.requireRow("Errorf", i)
	return d.file.Errorf(i, column, format, args...)
}

func (d *Data) requireRow(called string, i int) {
	require(i >= 0 && i < d.Len(), called, "there is no row %d; the table has %d, counted from 0", i, d.Len())
}

// table shows what was read: as numbers, the columns that hold nothing else.
func (d *Data) table() *Table {
	headers := d.Columns()
	t := NewTable(headers...)
	t.rows = make([][]entry, d.Len())
	for j, header := range headers {
		t.headers[j] = Literal(header)
		t.formats[j] = format{text: "%s", spec: "%s", verb: 's'}
		texts, numbers := d.file.Column(j)
		for i, text := range texts {
			e := newEntry(text)
			if numbers != nil && !math.IsNaN(numbers[i]) {
				e = newEntry(numbers[i])
			}
			t.rows[i] = append(t.rows[i], e)
		}
	}
	return t
}
