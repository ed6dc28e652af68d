package datafile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// file is all that was read. Nothing changes it afterwards, so tables share it.
type file struct {
	grid
	name       string
	options    Options
	required   []string
	separator  byte
	sheet      bool
	headerLine int // 0 if the author gave the names

	marks       marks // the evidence for the decimal mark
	columnMarks []marks
}

// Table is some of a file's rows and columns; at first, all.
type Table struct {
	Decimal byte // '.' or ',' if the decimal mark is declared, else 0

	file        *file
	rows        []int32 // of the file's grid
	columns     []int   // likewise
	headers     []string
	dateFormats map[int]string // by the grid's column
}

// Len returns the number of rows of data.
func (t *Table) Len() int { return len(t.rows) }

// Headers returns the column names as the file spells them.
func (t *Table) Headers() []string { return slices.Clone(t.headers) }

// Header returns the name of a column as the file spells it.
func (t *Table) Header(column string) (string, error) {
	j, err := t.find(column)
	if err != nil {
		return "", err
	}
	return t.headers[j], nil
}

// Line returns the line, from 1, on which row i starts.
func (t *Table) Line(i int) int { return int(t.file.lines[t.rows[i]]) }

// Has reports whether a header stands for column.
func (t *Table) Has(column string) bool { return len(t.places(column)) > 0 }

// Errorf returns an error about row i and, unless it is "", a column.
func (t *Table) Errorf(i int, column, format string, args ...any) error {
	where := place(t.file.name, t.Line(i))
	if column != "" {
		where += ", column " + column
	}
	return fmt.Errorf("%s: %w", where, fmt.Errorf(format, args...))
}

func (t *Table) headerPlace() string { return place(t.file.name, t.file.headerLine) }

// places is match, but that #3 is the third column, unless one is spelled so.
func (t *Table) places(column string) []int {
	stem, n := cutOrdinal(column)
	if stem == "" && n > 0 && n <= len(t.headers) && !slices.Contains(t.headers, column) {
		return []int{n - 1}
	}
	return match(t.headers, column)
}

func (t *Table) find(column string) (int, error) {
	places, required := t.places(column), t.file.required
	// Beside t, a column T is another quantity only if the caller expects it.
	if _, n := cutOrdinal(column); len(places) == 1 && len(required) > 0 && n == 0 {
		places = slices.DeleteFunc(namesakes(t.headers, column), func(j int) bool {
			return j != places[0] && slices.Contains(required, t.headers[j])
		})
	}
	switch len(places) {
	case 1:
		return places[0], nil
	case 0:
		return 0, fmt.Errorf("%s: column %s is missing; the header has %s%s",
			t.headerPlace(), column, list(t.headers), diag.Suggest(column, t.headers))
	}
	all := namesakes(t.headers, column)
	nth := func(k int) string { return fmt.Sprint(column, "#", slices.Index(all, places[k])+1) }
	if column == "" {
		nth = func(k int) string { return fmt.Sprint("#", places[k]+1) }
	}
	return 0, fmt.Errorf("%s: column %s is there twice, as columns %d and %d; ask for %q or %q",
		t.headerPlace(), column, places[0]+1, places[1]+1, nth(0), nth(1))
}

func (t *Table) field(i, j int) string { return t.file.field(int(t.rows[i]), t.columns[j]) }

// text is field without the apostrophe that marks a workbook's text as no number.
func (t *Table) text(i, j int) string {
	field := t.field(i, j)
	if rest, marked := strings.CutPrefix(field, "'"); marked && t.file.sheet && isNumber(rest) {
		return rest
	}
	return field
}

// Strings returns the values of a column.
func (t *Table) Strings(column string) ([]string, error) {
	j, err := t.find(column)
	if err != nil {
		return nil, err
	}
	return t.texts(j), nil
}

func (t *Table) texts(j int) []string {
	texts := make([]string, len(t.rows))
	for i := range texts {
		texts[i] = t.text(i, j)
	}
	return texts
}

// quote returns a field for a message, cut if it is long.
func quote(field string) string {
	const longest = 40
	if short := fmt.Sprintf("%.*s", longest, field); short != field {
		field = short + "…"
	}
	return fmt.Sprintf("%q", field)
}

func list(headers []string) string {
	const most = 12
	var names []string
	for _, h := range headers[:min(len(headers), most)] {
		names = append(names, quote(h))
	}
	if len(headers) > most {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}
