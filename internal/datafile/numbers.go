package datafile

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Numbers returns the values of a column. If fallback is not nil, it stands for
// empty values and for a missing column. If it is NaN, it also stands for marks
// such as NA, and infinities are read.
func (t *Table) Numbers(column string, fallback *float64) ([]float64, error) {
	if fallback != nil && !t.Has(column) {
		for _, h := range t.headers {
			taken := func(name string) bool { return len(match([]string{h}, name)) > 0 }
			if resembles(h, column) && !slices.ContainsFunc(t.file.required, taken) {
				return nil, fmt.Errorf("%s: there is no column %s, but there is %s; rename it to %[2]s, "+
					"ask for it by its own name, or have it ignored by naming it among ReadTable's required columns",
					t.headerPlace(), column, quote(h))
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

// Sample returns the values of a column that must exist, with NaN for those missing.
func (t *Table) Sample(column string) ([]float64, error) {
	j, err := t.find(column)
	if err != nil {
		return nil, err
	}
	return t.numbers(j, column, new(math.NaN()))
}

// Column returns the values of column j as text and, if all that are not missing
// are numbers, as numbers too, with NaN for the missing ones. Codes such as 007,
// and those too long for a float64, are text.
func (t *Table) Column(j int) (texts []string, numbers []float64) {
	texts = t.texts(j)
	isCode := func(s string) bool { return len(s) > 1 && isDigits(s) && (s[0] == '0' || len(s) > 15) }
	if !slices.ContainsFunc(texts, isCode) {
		numbers, _ = t.numbers(j, "", new(math.NaN()))
	}
	return texts, numbers
}

// IsNumeric reports whether most of the values that column j has are numbers.
func (t *Table) IsNumeric(j int) bool {
	balance := 0
	for i := range t.rows {
		field := t.field(i, j)
		if _, _, plain := plainShape(field); plain || isNumber(field) {
			balance++
		} else if !isMissing(field) {
			balance--
		}
	}
	return balance > 0
}

func (t *Table) numbers(j int, column string, fallback *float64) ([]float64, error) {
	values := make([]float64, len(t.rows))
	reader := t.numberReader(j)
	lenient := fallback != nil && math.IsNaN(*fallback)
	for i := range values {
		field := t.field(i, j)
		value, err := reader.read(field)
		if err == nil {
			values[i] = value
			continue
		}
		if field == "" && fallback != nil || lenient && isMissing(field) {
			values[i] = *fallback
			continue
		}
		infinity, infinite := parseInfinity(field)
		if !infinite || !lenient {
			return nil, t.Errorf(i, column, "%w", t.explain(err, i, field, column))
		}
		values[i] = infinity
	}
	return values, nil
}

var errNoNumber = errors.New("not a number")

// explain adds to errNoNumber the value and the way out.
func (t *Table) explain(err error, i int, field, column string) error {
	if !errors.Is(err, errNoNumber) {
		return err
	}
	lenient := fmt.Sprintf("NumbersOr(%q, math.NaN())", column)
	_, infinite := parseInfinity(field)
	switch {
	case field == "":
		return fmt.Errorf("the value is missing; %s allows that", lenient)
	case isMissing(field):
		return fmt.Errorf("%s is not a number; %s takes it as missing", quote(field), lenient)
	case infinite:
		return fmt.Errorf("%s is not a finite number; %s reads it", quote(field), lenient)
	case isTime(field):
		return fmt.Errorf("%s is not a number; Times(%q) reads dates", quote(field), column)
	case t.file.sheet && strings.HasPrefix(field, "="):
		return fmt.Errorf("the formula %s has no stored value; open the workbook in a spreadsheet and save it",
			quote(field))
	}
	o := t.file.options
	if t.rows[i] == 0 && len(t.file.lines) > 1 && !hasValue(t.file.record(0)) && hasNumber(t.file.record(1)) {
		return fmt.Errorf("%s is not a number; if this row is part of the header, use %s",
			quote(field), o.withRows(t.Line(i)+1, o.Last).call(t.file.name))
	}
	o.Missing = append(slices.Clip(o.Missing), fmt.Sprintf("%.40s", field))
	return fmt.Errorf("%s is not a number; Strings reads text, Rows chooses the rows, and %s takes it as missing",
		quote(field), o.call(t.file.name))
}

// numberReader reads the numbers of one column.
type numberReader struct {
	declared byte
	sheet    bool
	// The decimal marks for the likes of 1.234 and of 1,234; 0 where unsettled.
	withPoint, withComma byte
}

func (t *Table) numberReader(j int) numberReader {
	r := numberReader{declared: t.Decimal, sheet: t.file.sheet, withPoint: t.Decimal, withComma: t.Decimal}
	if t.Decimal == 0 {
		r.withPoint, r.withComma = t.file.markFor(t.columns[j], '.'), t.file.markFor(t.columns[j], ',')
	}
	return r
}

func (r numberReader) read(field string) (float64, error) {
	mark, ambiguous, plain := plainShape(field)
	isDecimal := !ambiguous && (r.declared == 0 || r.declared == mark) ||
		mark == '.' && (r.sheet || r.withPoint == '.') || mark == ',' && r.withComma == ','
	if plain && (mark == 0 || isDecimal) {
		if value, ok := plainValue(field, mark); ok {
			return value, nil
		}
	}
	if !mayBeNumber(field) {
		return 0, errNoNumber
	}
	n, mark := parseNumber(field), r.declared
	switch {
	case !n.valid():
		return 0, errNoNumber
	case n.ambiguous():
		if mark = r.withComma; n.point.fraction {
			mark = r.withPoint
		}
		if mark == 0 {
			return 0, fmt.Errorf(`%s is ambiguous: it is %v if the decimal mark is a point, and %v if it is a comma; `+
				`call DecimalMark(".") or DecimalMark(",") on the table to say which`, quote(field), n.point.value,
				n.comma.value)
		}
	case mark == 0 && !n.point.ok:
		mark = ','
	}
	if !n.with(mark).ok {
		return 0, fmt.Errorf("%s is not a number when the decimal mark is %q, as was declared",
			quote(field), string(mark))
	}
	return n.with(mark).value, nil
}
