package datafile

import (
	"slices"
	"strconv"
	"strings"
)

// omission is a reason for leaving out a row that could be data.
type omission int

const (
	aboveData omission = iota
	commentRow
	emptyRow
	repeatedHeader
	unitsRow
	summaryRow
	footnote
	omissions
)

// reasons are for one row and for several.
var reasons = [omissions][2]string{
	aboveData:      {"as a title or a header", "as titles or headers"},
	commentRow:     {"as a comment", "as comments"},
	emptyRow:       {"since all its values are missing", "since all their values are missing"},
	repeatedHeader: {"since it repeats the header", "since they repeat the header"},
	unitsRow:       {"as a row of units", "as rows of units"},
	summaryRow:     {"as a total or a mean of the rows above", "as totals or means of the rows above"},
	footnote:       {"as a footnote", "as footnotes"},
}

// hintAtOmissions names the rows that b left out, and the call that keeps them.
func (p *parser) hintAtOmissions(b *body) {
	for reason, lines := range b.omitted {
		if len(lines) == 0 {
			continue
		}
		o := p.options
		first, last := min(lines[0], int(b.lines[0])), max(lines[len(lines)-1], int(b.lines[len(b.lines)-1]))
		if last >= b.lastLine {
			last = 0
		}
		if omission(reason) == commentRow {
			o.Comment = new("")
			if b.hasRemarks {
				o.Comment = new("# ")
			}
		} else {
			o = o.withRows(first, last)
		}
		switch {
		case first < p.header.line && omission(reason) == aboveData && !b.valuesAbove:
			o = p.options.withHeader(first)
		case first < p.header.line:
			o = o.withNames(b.width).withRows(first, last)
		}
		if len(lines) == 1 {
			p.hintf("row %d is left out, %s; to keep it, use %s", lines[0], reasons[reason][0], o.call(p.name))
		} else {
			p.hintf("rows %s are left out, %s; to keep them, use %s",
				listRows(lines), reasons[reason][1], o.call(p.name))
		}
	}
}

// listRows writes several rising numbers, such as "2, 3 and 7 to 9".
func listRows(lines []int) string {
	const most = 10
	var parts []string
	for len(lines) > 0 && len(parts) < most {
		n := 1
		for n < len(lines) && lines[n] == lines[0]+n {
			n++
		}
		part := strconv.Itoa(lines[0])
		if n > 2 {
			part += " to " + strconv.Itoa(lines[n-1])
		} else {
			n = 1
		}
		parts, lines = append(parts, part), lines[n:]
	}
	if len(lines) > 0 {
		parts = append(parts, strconv.Itoa(len(lines))+" more")
	}
	if last := len(parts) - 1; last > 0 {
		return strings.Join(parts[:last], ", ") + " and " + parts[last]
	}
	return parts[0]
}

// couldBeData reports whether a comment has the shape of a row of the table.
func (p *parser) couldBeData(r record) bool {
	width := p.header.width()
	r = r.withoutCommentMark(p.separator)
	first := strings.TrimLeft(r.fields[0], "#/")
	switch {
	case r.line < p.start && isRemark(r):
		return r.width() == width && 2*count(r.fields, isValue) > width
	case p.separator == spaces:
		hasValues := isValue(first) || slices.ContainsFunc(r.fields, isValueOrMissing)
		return r.width() == width && (hasNumber(r) || !isRemark(r) && (hasValues || !p.hasValues))
	case width == 1:
		return isValue(trim(first)) || !isRemark(r)
	case r.line < p.start:
		return len(r.fields) == len(p.header.fields) && r.width() > 1
	case len(r.fields) == len(p.header.fields):
		return r.width() > 1 || !isRemark(r) || isValue(trim(first))
	}
	return hasValue(r) || !isRemark(r) && (r.width() > 1 || isValue(first))
}

// isRemark reports whether a comment starts as prose does, with a space.
func isRemark(r record) bool {
	text := strings.TrimLeft(r.text, " #/")
	return strings.HasSuffix(r.text[:len(r.text)-len(text)], " ") || trim(text) == ""
}

// isRule reports whether r is a line drawn under a header or round a table, as
// in Markdown. A single dash is a missing value.
func isRule(r record) bool {
	return !slices.ContainsFunc(r.fields, func(f string) bool {
		return len(f) == 1 || f != "" && (f[0] > '`' || strings.Trim(f, "-=:+`") != "")
	})
}
