// Package datafile reads tables of numbers as spreadsheets and people save them.
// What it can read in only one way it reads; for the rest it names the row, the
// column, the cause and the call that settles it.
package datafile

import (
	"fmt"
	"slices"
	"strings"
)

const (
	maxBytes    = 1 << 30
	maxFields   = 100_000_000 // bounds the memory that a file of separators can claim
	maxColumns  = 16_384      // as in Excel
	headerReach = 1000        // the header is among this many rows that hold anything
)

// parser reads one file.
type parser struct {
	source
	layout
	name      string
	options   Options
	required  []string
	hasValues bool // some of its first rows of data hold numbers or dates
	hints     []string
}

// Parse reads the contents of the file called name. The header is the first row
// that has all the required columns. The hints tell of each row that was left
// out though it could be data.
func Parse(name string, data []byte, required []string, options Options) (_ *Table, hints []string, err error) {
	p := &parser{name: name, options: options, required: required}
	if p.source, err = decode(data, options); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	separators, decimal := p.directives()
	if err := p.findLayout(separators); err != nil {
		return nil, nil, err
	}
	if len(p.header.fields) > maxColumns {
		return nil, nil, p.errorf(p.header.line, "a table may have %d columns, and this has more", maxColumns)
	}
	t := &Table{Decimal: decimal, headers: cloneEach(p.header.fields)}
	t.file = &file{name: name, options: options, required: slices.Clone(required)}
	t.file.separator, t.file.sheet, t.file.headerLine = p.separator, p.sheet, p.header.line
	for _, column := range required {
		if _, err := t.find(column); err != nil {
			return nil, nil, err
		}
	}
	b, err := p.readBody()
	if err != nil {
		return nil, nil, err
	}
	t.file.grid = b.grid
	t.file.survey()
	t.headers = t.headers[:b.width]
	t.columns, t.rows = countUp[int](b.width), countUp[int32](len(b.lines))
	return t, p.hints, nil
}

// cloneEach lets go of the text that the strings are parts of.
func cloneEach(texts []string) []string {
	clones := make([]string, len(texts))
	for i, text := range texts {
		clones[i] = strings.Clone(text)
	}
	return clones
}

func countUp[T int | int32](n int) []T {
	numbers := make([]T, n)
	for i := range numbers {
		numbers[i] = T(i)
	}
	return numbers
}

func (p *parser) errorf(line int, format string, args ...any) error {
	return fmt.Errorf("%s: %s", place(p.name, line), fmt.Sprintf(format, args...))
}

func (p *parser) hintf(format string, args ...any) {
	p.hints = append(p.hints, p.name+": "+fmt.Sprintf(format, args...))
}

// place names a file and, unless line is 0, its row.
func place(name string, line int) string {
	if line == 0 {
		return name
	}
	return fmt.Sprintf("%s: row %d", name, line)
}

// directives returns the separators that the file may have, the likelier first
// where they fit equally, and its decimal mark if it declares one.
func (p *parser) directives() (separators []byte, decimal byte) {
	if p.sheet {
		return []byte{'\t'}, 0
	}
	separators = []byte{'\t', ';', ',', '|', spaces}
	n := 0
	for line := range strings.Lines(p.text) {
		switch name, value, ok := directive(line); {
		case ok && name == "sep":
			separators = []byte{value}
		case ok:
			decimal = value
		}
		if n++; n == headerReach {
			break
		}
	}
	if p.options.Separator != 0 {
		separators = []byte{p.options.Separator}
	}
	return separators, decimal
}

// directive reads a line such as Excel's "sep=;", or "decimal=,".
func directive(line string) (name string, value byte, ok bool) {
	name, rest, _ := strings.Cut(strings.TrimLeft(line, `"# `), "=")
	name, rest = strings.ToLower(strings.TrimSpace(name)), strings.TrimLeft(rest, " ")
	if name != "sep" && name != "decimal" || rest == "" || strings.Trim(rest[1:], "\",;\t \n") != "" {
		return "", 0, false
	}
	if name == "decimal" {
		return name, rest[0], rest[0] == '.' || rest[0] == ','
	}
	return name, rest[0], rest[0] != '\n' && rest[0] != '"'
}
