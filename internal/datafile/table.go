// Package datafile reads tables of numbers as spreadsheets and people save them.
// What it can read in only one way it reads; for the rest it names the row, the
// column and the cause.
package datafile

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/textfile"
)

const (
	maxBytes    = 64 << 20
	maxFields   = 10_000_000 // bounds the memory that a file of separators can claim
	maxColumns  = 16_384     // as in Excel
	headerReach = 200        // the header is among this many rows that hold anything
)

// Table is a file's header and rows of data.
type Table struct {
	Decimal byte // '.' or ',' if the decimal mark is declared, else 0

	name       string
	separator  byte
	headerLine int
	headers    []string
	required   []string
	rows       []record
	marks      *marks // of the whole file, once needed
}

// Parse reads the contents of the file called name. The header is the first row
// that has all the required columns.
func Parse(name string, data []byte, required []string) (*Table, error) {
	text, err := decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	t := &Table{name: name, required: slices.Clone(required)}
	l := findLayout(text, t.readDirectives(text), required)
	if l.header.line == 0 {
		example := ""
		if len(required) > 0 {
			example = ", such as " + strings.Join(required, ",")
		}
		return nil, fmt.Errorf("%s: no header was found; put a row of column names%s above the data", name, example)
	}
	t.separator, t.headerLine, t.headers = l.separator, l.header.line, l.header.fields
	if len(t.headers) > maxColumns {
		return nil, fmt.Errorf("%s: row %d: a table may have %d columns, and this has %d", name, t.headerLine, maxColumns, len(t.headers))
	}
	for _, column := range required {
		if _, err := t.find(column); err != nil {
			return nil, err
		}
	}
	if t.rows = body(text, l); len(t.rows) == 0 {
		return nil, fmt.Errorf("%s: there is no data below the header in row %d", name, t.headerLine)
	}
	width := l.header.width()
	blanks := slices.ContainsFunc(t.rows, func(r record) bool {
		return len(r.fields) == len(t.headers) && r.field(len(t.headers)-1) == ""
	})
	for i, r := range t.rows {
		if err := t.checkWidth(i, blanks); err != nil {
			return nil, err
		}
		width = max(width, r.width())
	}
	if err := t.dropSummaries(); err != nil {
		return nil, err
	}
	if t.headers = t.headers[:width]; width*len(t.rows) > maxFields {
		return nil, fmt.Errorf("%s: %w", name, errTooMany)
	}
	return t, nil
}

var errTooMany = fmt.Errorf("a table may hold %d million values, and this has more", maxFields/1_000_000)

func decode(data []byte) (string, error) {
	if len(data) > maxBytes {
		return "", fmt.Errorf("a table may be %d MiB, and this is larger", maxBytes>>20)
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return "", errors.New("this is a workbook or an archive, not text; save the sheet as CSV")
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return "", err
	}
	if trim(text) == "" {
		return "", errors.New("the file is empty")
	}
	for _, separator := range []string{",", ";", "\t", "|", "\n"} {
		if strings.Count(text, separator) > maxFields { // before they take memory
			return "", errTooMany
		}
	}
	return text, nil
}

// readDirectives notes a declared decimal mark, and returns the separators that
// the file may have, the likelier first where they fit equally.
func (t *Table) readDirectives(text string) []byte {
	separators, n := []byte{'\t', ';', ',', '|', spaces}, 0
	for line := range strings.Lines(text) {
		switch name, value, _ := directive(line); {
		case name == "sep" && value != '\n':
			separators = []byte{value}
		case name == "decimal" && (value == '.' || value == ','):
			t.Decimal = value
		}
		if n++; n == headerReach {
			break
		}
	}
	return separators
}

// checkWidth refuses a row whose values may have slipped into other columns. If
// the last column has blanks, a comma at the end of a row is no stray one: in
// "1,5,2," a decimal comma has pushed the blank out.
func (t *Table) checkWidth(i int, blanks bool) error {
	got, want := t.rows[i].width(), len(t.headers)
	if blanks && t.separator == ',' {
		got = len(t.rows[i].fields)
	}
	switch {
	case got > want && t.separator == ',':
		return t.Errorf(i, "", "it has %d values, but the header in row %d has %d; "+
			"if a value holds a comma, put it in double quotes, or separate the columns by semicolons", got, t.headerLine, want)
	case got > want, got < want && t.separator == spaces:
		return t.Errorf(i, "", "it has %d values, but the header in row %d has %d", got, t.headerLine, want)
	}
	return nil
}

// Len returns the number of rows of data.
func (t *Table) Len() int { return len(t.rows) }

// Headers returns the column names as the file spells them.
func (t *Table) Headers() []string { return slices.Clone(t.headers) }

// Line returns the line, from 1, on which row i starts.
func (t *Table) Line(i int) int { return t.rows[i].line }

// Has reports whether a header stands for column.
func (t *Table) Has(column string) bool { return len(match(t.headers, column)) > 0 }

// Errorf returns an error about row i and, unless it is "", a column.
func (t *Table) Errorf(i int, column, format string, args ...any) error {
	place := fmt.Sprintf("%s: row %d", t.name, t.Line(i))
	if column != "" {
		place += ", column " + column
	}
	return fmt.Errorf("%s: %w", place, fmt.Errorf(format, args...))
}

func (t *Table) find(column string) (int, error) {
	places := match(t.headers, column)
	// Beside t, a column T is another quantity only if the caller expects it.
	for j, h := range t.headers {
		if len(places) == 1 && len(t.required) > 0 && h != t.headers[places[0]] && strings.EqualFold(h, t.headers[places[0]]) && !slices.Contains(t.required, h) {
			places = []int{min(j, places[0]), max(j, places[0])}
		}
	}
	switch len(places) {
	case 1:
		return places[0], nil
	case 0:
		return 0, fmt.Errorf("%s: row %d: column %s is missing; the header has %s%s",
			t.name, t.headerLine, column, list(t.headers), diag.Suggest(column, t.headers))
	}
	return 0, fmt.Errorf("%s: row %d: column %s is there twice, as columns %d and %d; rename or remove one",
		t.name, t.headerLine, column, places[0]+1, places[1]+1)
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
	for i, r := range t.rows {
		texts[i] = r.field(j)
	}
	return texts
}

// Column returns the values of column j as text and, if all that are not empty
// are numbers, as numbers too, with NaN for the empty ones. Codes such as 007,
// and those too long for a float64, are text.
func (t *Table) Column(j int) (texts []string, numbers []float64) {
	texts = t.texts(j)
	if !slices.ContainsFunc(texts, func(s string) bool { return len(s) > 1 && isDigits(s) && (s[0] == '0' || len(s) > 15) }) {
		numbers, _ = t.numbers(j, "", new(math.NaN()))
	}
	return texts, numbers
}

// Numbers returns the values of a column. If fallback is not nil, it stands for
// empty values and for a missing column.
func (t *Table) Numbers(column string, fallback *float64) ([]float64, error) {
	if fallback != nil && !t.Has(column) {
		for _, h := range t.headers {
			taken := func(name string) bool { return len(match([]string{h}, name)) > 0 }
			if resembles(h, column) && !slices.ContainsFunc(t.required, taken) {
				return nil, fmt.Errorf("%s: row %d: there is no column %s, but there is %s; rename it to %[3]s, or to something unlike it to have it ignored",
					t.name, t.headerLine, column, quote(h))
			}
		}
		return slices.Repeat([]float64{*fallback}, len(t.rows)), nil
	}
	j, err := t.find(column)
	if err != nil {
		return nil, err
	}
	return t.numbers(j, column, fallback)
}

func (t *Table) numbers(j int, column string, fallback *float64) ([]float64, error) {
	values := make([]float64, len(t.rows))
	settled := map[byte]byte{}
	for i, r := range t.rows {
		field := r.field(j)
		n, mark := parseNumber(field), t.Decimal
		switch {
		case field == "" && fallback != nil:
			values[i] = *fallback
			continue
		case field == "":
			return nil, t.Errorf(i, column, "the value is missing")
		case !n.valid():
			return nil, t.Errorf(i, column, "%s is not a number", quote(field))
		case n.ambiguous():
			found := byte(',')
			if n.point.fraction {
				found = '.'
			}
			if settled[found] == 0 {
				settled[found] = t.markFor(j, found)
			}
			if mark = settled[found]; mark == 0 {
				return nil, t.Errorf(i, column, `%s is ambiguous: it is %v if the decimal mark is a point, and %v if it is a comma; `+
					`add a first line "decimal=." or "decimal=," to the file to say which`, quote(field), n.point.value, n.comma.value)
			}
		case mark == 0 && !n.point.ok:
			mark = ','
		}
		if !n.with(mark).ok {
			return nil, t.Errorf(i, column, "%s is not a number when the decimal mark is %q, as was declared", quote(field), string(mark))
		}
		values[i] = n.with(mark).value
	}
	return values, nil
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
