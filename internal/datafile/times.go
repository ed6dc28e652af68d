package datafile

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"
)

// The formats of dates that are numbers.
const decimalYear, unixSeconds, excelDays = "decimal year", "unix", "excel"

// SetDateFormat says how a column writes its dates: as one of the orders, as one
// of the numbers above, or by a layout of package time.
func (t *Table) SetDateFormat(column, format string) error {
	j, err := t.find(column)
	if err != nil {
		return err
	}
	isLayout := time.Time{}.Format(format) != format
	if !isLayout && !slices.Contains(append(orders[:], decimalYear, unixSeconds, excelDays), format) {
		return fmt.Errorf(`the format must be "dmy", "mdy", "ymd", %q, %q, %q or a layout of package time, `+
			`such as "2 Jan 06", not %q`, decimalYear, unixSeconds, excelDays, format)
	}
	formats := map[int]string{} // a new one, since other tables may share the old
	maps.Copy(formats, t.dateFormats)
	formats[t.columns[j]] = format
	t.dateFormats = formats
	return nil
}

// Times returns the values of a column as times. The hint, if any, tells of a guess.
func (t *Table) Times(column string) (times []time.Time, hint string, err error) {
	j, err := t.find(column)
	if err != nil {
		return nil, "", err
	}
	for i := range t.rows {
		if isMissing(t.field(i, j)) {
			return nil, "", t.Errorf(i, column, "the date is missing; WithoutMissing(%q) leaves out such rows", column)
		}
	}
	format := t.dateFormats[t.columns[j]]
	switch format {
	case "":
		return t.guessTimes(j, column)
	case decimalYear, unixSeconds, excelDays:
		times, err = t.numericTimes(j, column, format)
		return times, "", err
	}
	times = make([]time.Time, len(t.rows))
	for i := range times {
		var ok bool
		if times[i], ok = readTime(t.text(i, j), format); !ok {
			return nil, "", t.Errorf(i, column, "%s is not a date of the format %q", quote(t.text(i, j)), format)
		}
	}
	return times, "", nil
}

// readTime reads a field in one of the orders, or by a layout.
func readTime(field, format string) (time.Time, bool) {
	if slices.Contains(orders[:], format) {
		d, isDate := splitDate(field)
		t, ok := d.read(format)
		return t, isDate && ok
	}
	t, err := time.ParseInLocation(format, field, time.UTC)
	// Package time takes a name that it does not know, such as EST, for UTC.
	zone, offset := t.Zone()
	isKnown := offset != 0 || zone == "UTC" || zone == "GMT" || zone == "" || strings.Contains(format, "-07")
	return t, err == nil && isKnown
}

// readISO reads the commonest forms quickly.
func readISO(field string) (t time.Time, ok bool) {
	if len(field) < len(time.DateOnly) || field[4] != '-' {
		return t, false
	}
	layout := time.DateOnly
	if len(field) > len(layout) {
		layout += field[len(layout):len(layout)+1] + time.TimeOnly
	}
	t, err := time.Parse(layout, strings.TrimSuffix(field, "Z"))
	return t, err == nil
}

// guessTimes reads a column in the one order of day, month and year that fits all of it.
func (t *Table) guessTimes(j int, column string) (times []time.Time, hint string, err error) {
	var readings [len(orders)][]time.Time // nil once a row has ruled that order out
	for k := range readings {
		readings[k] = make([]time.Time, len(t.rows))
	}
	decisive := -1 // the last row that ruled out an order
	for i := range t.rows {
		field := t.text(i, j)
		iso, isISO := readISO(field)
		d, isDate := date{}, isISO
		if !isISO {
			d, isDate = splitDate(field)
		}
		if isDate && !isISO && len(d.parts) == 3 && !d.hasShortYear() && !d.fitsAnOrder() {
			return nil, "", t.Errorf(i, column, "%s is no day of the calendar; Filter leaves out a row", quote(field))
		}
		if !isDate || !isISO && !d.fitsAnOrder() {
			return nil, "", t.Errorf(i, column, "%s is not a date in a known form; %s",
				quote(field), formatAdvice(field, column))
		}
		before := decisive
		for k, order := range orders {
			when, ok := iso, true
			if !isISO {
				when, ok = d.read(order)
			}
			if order == "ymd" && d.month > 0 && d.hasShortYear() { // 5-Jan-21 has its day first
				ok = false
			}
			if readings[k] != nil && ok {
				readings[k][i] = when
			} else if readings[k] != nil {
				readings[k], decisive = nil, i
			}
		}
		if !slices.ContainsFunc(readings[:], func(r []time.Time) bool { return r != nil }) {
			return nil, "", t.mixedOrders(i, before, j, column)
		}
		if hint == "" && d.hasShortYear() {
			hint = t.Errorf(i, column, "a year of two digits, as in %s, is taken to be from %d to %d; "+
				"check that, and confirm it with DateFormat", quote(field), firstShortYear, firstShortYear+99).Error()
		}
	}
	times, err = t.onlyReading(readings, j, column)
	return times, hint, err
}

func (t *Table) mixedOrders(i, earlier, j int, column string) error {
	if earlier < 0 {
		return t.Errorf(i, column, `%s is a date only if its year comes first; say so with DateFormat(%q, "ymd")`,
			quote(t.text(i, j)), column)
	}
	return t.Errorf(i, column, "%s has its day, month and year in another order than %s in row %d; "+
		"correct one, or read them apart with Filter", quote(t.text(i, j)), quote(t.text(earlier, j)), t.Line(earlier))
}

func formatAdvice(field, column string) string {
	if isNumber(field) {
		return fmt.Sprintf(`say what it is with DateFormat(%q, %q), with %q for seconds since 1970, `+
			`with %q for a spreadsheet's count of days, or with a layout such as "200601"`,
			column, decimalYear, unixSeconds, excelDays)
	}
	return fmt.Sprintf(`give its layout, in the terms of package time, as in DateFormat(%q, "Jan-06 15:04")`, column)
}

// onlyReading returns the reading that is left, or refuses to choose between two.
func (t *Table) onlyReading(readings [len(orders)][]time.Time, j int, column string) ([]time.Time, error) {
	if len(t.rows) < len(t.file.lines) { // the rows that were filtered out are evidence too
		t.file.ruleOutOrders(&readings, t.columns[j])
	}
	first := slices.IndexFunc(readings[:], func(r []time.Time) bool { return r != nil })
	for k := first + 1; k < len(readings); k++ {
		for i, other := range readings[k] {
			if one := readings[first][i]; !one.Equal(other) {
				const layout = "2 January 2006"
				return nil, t.Errorf(i, column, "%s is ambiguous: it is %s or %s, and no row settles which; "+
					"call DateFormat(%q, %q) or DateFormat(%[4]q, %[6]q) on the table",
					quote(t.text(i, j)), one.Format(layout), other.Format(layout), column, orders[first], orders[k])
			}
		}
	}
	return readings[first], nil
}

// ruleOutOrders drops readings in an order that a date of column j does not fit, until one is left.
func (f *file) ruleOutOrders(readings *[len(orders)][]time.Time, j int) {
	agree := func() bool {
		left := slices.DeleteFunc(slices.Clone(readings[:]), func(r []time.Time) bool { return r == nil })
		same := func(a, b []time.Time) bool { return slices.EqualFunc(a, b, time.Time.Equal) }
		return len(slices.CompactFunc(left, same)) < 2
	}
	for i, settled := 0, agree(); i < len(f.lines) && !settled; i++ {
		d, isDate := splitDate(f.field(i, j))
		for k, order := range orders {
			if _, ok := d.read(order); isDate && !ok && readings[k] != nil && !settled && d.fitsAnOrder() {
				readings[k] = nil
				settled = agree()
			}
		}
	}
}

func (t *Table) numericTimes(j int, column, format string) ([]time.Time, error) {
	numbers, err := t.numbers(j, column, nil)
	if err != nil {
		return nil, err
	}
	times := make([]time.Time, len(numbers))
	for i, v := range numbers {
		switch whole := math.Floor(v); {
		case format == unixSeconds && math.Abs(v) < 1e11:
			times[i] = time.Unix(int64(whole), 1000*int64(math.Round((v-whole)*1e6))).UTC()
		case format == excelDays && v >= 61 && v < 3e6: // Excel counts a 29 February 1900, as day 60
			day := time.Date(1899, 12, 30+int(whole), 0, 0, 0, 0, time.UTC)
			times[i] = day.Add(time.Duration((v - whole) * float64(24*time.Hour)).Round(time.Millisecond))
		case format == decimalYear && math.Abs(v) < 1e5:
			start := time.Date(int(whole), 1, 1, 0, 0, 0, 0, time.UTC)
			year := start.AddDate(1, 0, 0).Sub(start)
			times[i] = start.Add(time.Duration((v - whole) * float64(year)).Round(time.Second))
		default:
			return nil, t.Errorf(i, column, "%s is out of range for the format %q", quote(t.text(i, j)), format)
		}
	}
	return times, nil
}
