package datafile

import (
	"slices"
	"strings"
	"unicode"
)

func isBetter(h, than record) bool {
	if than.line == 0 || h.comment != than.comment {
		return than.line == 0 || than.comment
	}
	return h.width() > than.width()
}

// namedHeader returns the first row that has all the required columns, unless
// the next has them too: a title may list them. A comment counts if nothing
// else does, since NumPy writes its header as one.
func namedHeader(rows []record, required []string) (header record) {
	if len(required) == 0 {
		return header
	}
	for _, r := range rows {
		switch settled := header.line > 0 && !header.comment; {
		case settled && r.comment:
		case hasAll(r, required):
			header = r
		case !r.comment && header.line > 0 && (settled || hasNumber(r)):
			return header
		}
	}
	return header
}

// commonWidth returns the width, above 1, that most rows have, and how many do.
func commonWidth(rows []record, separator byte) (width, support int) {
	counts := map[int]int{}
	for _, r := range rows {
		if n := r.width(); n > 1 && !r.comment && (separator != spaces || hasNumber(r)) {
			if counts[n]++; counts[n] > counts[width] {
				width = n
			}
		}
	}
	return width, counts[width]
}

// likelyHeader returns the first row that is as wide as most. If that reads as
// data, it returns the row above, even a comment or one that is too short. Its
// line is 0 if no row looks like a header.
func (p *parser) likelyHeader(rows []record, separator byte, width, support int) record {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r record) bool {
		return isRule(r) || r.comment && strings.Trim(r.text, "#/%-= \t\n,;") == ""
	})
	i := slices.IndexFunc(rows, func(r record) bool { return !r.comment && r.width() >= width })
	if i < 0 {
		return record{}
	}
	// A title may be as wide as the table by chance, but then stands apart.
	for k := i + 1; k < len(rows) && (!hasNumber(rows[k]) || hasText(rows[k])); k++ {
		if rows[k].gap && !rows[k].comment && !hasNumber(rows[k]) && rows[k].width() >= width && k-i < support/2+1 {
			i = k
			break
		}
		if hasNumber(rows[k]) {
			break
		}
	}
	if p.sheet {
		i += fullestHeading(rows[i:])
	}
	if separator == spaces && rows[i].width() > width { // a line of prose
		i = max(i, firstData(rows, spaces, width))
	}
	if hasText(rows[i]) && (i == 0 || likenessToData(rows[i], rows[i+1:]) != likeData) {
		return rows[i]
	}
	if i > 0 {
		if header := p.headerAbove(rows[:i], rows[i], separator, width); hasText(header) {
			return header
		}
	}
	if hasText(rows[i]) {
		return rows[i]
	}
	return record{}
}

// fullestHeading returns which of the rows of words above a sheet's first values
// fills the most cells, since notes may stand in any column.
func fullestHeading(rows []record) (fullest int) {
	filled := func(r record) int { return count(r.fields, func(f string) bool { return f != "" }) }
	for k := range max(0, slices.IndexFunc(rows, hasValue)) {
		more := filled(rows[k]) - filled(rows[fullest])
		// A header may lack one name, but then no sparser row comes between it and the data.
		if more > 1 || more == 1 && filled(rows[k-1]) < filled(rows[fullest]) {
			fullest = k
		}
	}
	return fullest
}

// headerAbove returns the header among the rows above the first row of data, if there is one.
func (p *parser) headerAbove(rows []record, data record, separator byte, width int) record {
	above := rows[len(rows)-1]
	switch {
	case above.comment && separator == spaces:
		// The names may be on an earlier line than the last, above their units.
		named := namedHeader(rows, p.required)
		if header := commentHeader(rows, data); named.width() != width || hasAll(header, p.required) {
			return header
		}
		return named
	case above.comment && above.width() == width:
	case above.comment, hasNumber(above) && above.width() != width, above.width() == 1 && width > 2:
		return record{}
	case data.gap && above.width() < width && hasText(data): // a title, set apart
		return record{}
	}
	return above
}

// likeness is how far a row that may be a header resembles the data below it.
type likeness int

const (
	unlikeData  likeness = iota
	perhapsData          // it has only what some headers have too: a year, or a blank over numbers
	likeData
)

func likenessToData(r record, rows []record) likeness {
	const enough = 30
	rows = slices.DeleteFunc(slices.Clone(rows), func(other record) bool { return other.comment || repeats(other, r) })
	found := unlikeData
	var years []int
	for j, field := range r.fields {
		var column []string
		for _, other := range rows[:min(len(rows), enough)] {
			if !isMissing(other.field(j)) {
				column = append(column, other.field(j))
			}
		}
		overValues := 2*count(column, isValue) > len(column)
		switch {
		case field == "" && overValues && j > 0: // pandas leaves the first column without a name
			found = max(found, perhapsData)
		case field == "", isNoName(field) && !overValues:
		case isYear(field) && !slices.ContainsFunc(column, isYear):
			years = append(years, atoi(field))
		case isValue(field), isNoName(field):
			found = likeData
		case overValues:
			return unlikeData // a name over numbers
		case !isMissing(field) && slices.ContainsFunc(rows, func(other record) bool { return other.field(j) == field }):
			found = likeData
		}
	}
	if len(years) > 0 && !areHeadings(years) {
		return max(found, perhapsData)
	}
	return found
}

// areHeadings reports whether several years follow each other closely, as over a table's columns.
func areHeadings(years []int) bool {
	for i := 1; i < len(years); i++ {
		if step := years[i] - years[i-1]; step == 0 || max(step, -step) > 10 {
			return false
		}
	}
	return len(years) > 1
}

func isYear(field string) bool {
	return len(field) == 4 && isDigits(field) && field >= "1700" && field <= "2200"
}

// isValue reports whether field is a number or a date.
func isValue(field string) bool { return isNumber(field) || isTime(field) }

func isValueOrMissing(field string) bool { return field != "" && (isMissing(field) || isValue(field)) }

func hasValue(r record) bool { return slices.ContainsFunc(r.fields, isValue) }

func hasAll(r record, names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return len(match(r.fields, name)) == 0 })
}

func hasNumber(r record) bool { return slices.ContainsFunc(r.fields, isNumber) }

func hasText(r record) bool {
	return slices.ContainsFunc(r.fields, func(f string) bool {
		return strings.ContainsFunc(f, unicode.IsLetter) && !isNumber(f) && !isNoName(f)
	})
}
