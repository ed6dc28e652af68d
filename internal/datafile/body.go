package datafile

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// body is the rows of a file that are data, and what was left out.
type body struct {
	grid
	width       int              // of the header or the widest row
	omitted     [omissions][]int // the lines that could be data
	lastLine    int              // of the last row that is not an empty line
	hasRemarks  bool             // some comments are prose
	valuesAbove bool             // a row above the header holds a number or a date

	values    strings.Builder
	notesFrom int // the row at which a run of footnotes may have begun, or 0

	// For checkWidths.
	mostFields int
	blanks     bool   // the last column has some
	tooWide    misfit // the first row with too many values or, between spaces, too few
	padded     misfit // the first with too many fields, empty or not
}

type misfit struct{ line, width int }

// readBody reads the rows below the header. It leaves one out only on a clear
// sign: any other stays, to be refused if a number is missing.
func (p *parser) readBody() (*body, error) {
	b, err := p.collect(false)
	if err == nil && len(b.lines) == 0 && p.comment == nil {
		b, err = p.collect(true) // if every row starts with #, that is how they are named: #1, #2...
	}
	if err != nil {
		return nil, err
	}
	if len(b.lines) == 0 {
		return nil, p.noData(b)
	}
	if err := p.checkWidths(b); err != nil {
		return nil, err
	}
	if p.options.First == 0 {
		if err := p.trimEnds(b); err != nil {
			return nil, err
		}
	}
	p.hintAtOmissions(b)
	return b, nil
}

func (p *parser) noData(b *body) error {
	switch o := p.options; {
	case len(b.omitted[commentRow]) > 0:
		o.Comment = new("")
		return p.errorf(0, "all the rows are comments; if they are data, use %s", o.call(p.name))
	case o.First > 0:
		return p.errorf(0, "there is no data in Rows(%d, %d)", o.First, o.Last)
	case p.header.line == 0:
		return p.errorf(0, "there is no data")
	}
	return p.errorf(0, "there is no data below the header in row %d; if that row is data, use %s",
		p.header.line, p.options.withNames(p.header.width()).withRows(p.header.line, 0).call(p.name))
}

// collect goes through the file once. With named, rows such as "#1,5" are data.
func (p *parser) collect(named bool) (*body, error) {
	o, stride := p.options, len(p.header.fields)
	rows := min(strings.Count(p.text, "\n")+1, len(p.text)/stride+1, maxFields/stride)
	b := &body{width: p.header.width()}
	b.grid = grid{stride: stride, ends: make([]uint32, 1, rows*stride+1), lines: make([]int32, 0, rows)}
	b.values.Grow(len(p.text))
	codes := newMissingCodes(o.Missing)
	for r := range p.records(p.separator) {
		if o.Last > 0 && r.line > o.Last {
			break
		}
		if r.comment && named && isNamedRow(r, p.header) {
			r.comment = false
		}
		if !p.isData(r, b) {
			continue
		}
		if len(b.ends)+stride > maxFields {
			return nil, p.errorf(r.line, "a table may hold %d million values, and this has more; choose some with Rows",
				maxFields/1_000_000)
		}
		b.noteShape(r, p.separator)
		for j := range stride {
			if field := r.field(j); o.Missing == nil || !codes.cover(field) {
				b.values.WriteString(field)
			}
			b.ends = append(b.ends, uint32(b.values.Len()))
		}
		b.lines = append(b.lines, int32(r.line))
	}
	b.text = b.values.String()
	return b, nil
}

// isData reports whether to keep r. If not, and it could be data, it notes why in b.
func (p *parser) isData(r record, b *body) bool {
	omit := func(reason omission, couldBeData bool) bool {
		if couldBeData {
			b.omitted[reason] = append(b.omitted[reason], r.line)
		}
		return false
	}
	chosen, width := p.options.First > 0, r.width()
	if width == 0 && len(r.fields) == 1 && b.stride > 1 || r.line == p.header.line {
		return false // an empty line is a row only of a single column
	}
	b.lastLine = r.line
	switch {
	case r.line < p.start && (chosen || p.options.Header > 0):
		return false
	case r.comment:
		couldBeData := p.couldBeData(r) && !r.isDirective()
		b.hasRemarks = b.hasRemarks || !couldBeData && r.line >= p.start
		return omit(commentRow, couldBeData && p.comment == nil)
	case r.line < p.start:
		// A row of words is surely a title if the header was found by its names.
		isWide := width >= p.header.width() && (hasValue(r) || len(p.required) == 0 && p.separator != spaces)
		values := count(r.fields, isValue)
		isNumeric := values > 1 && 2*values > width
		couldBeData := !isRule(r) && !r.isDirective() && (isWide || isNumeric || p.header.line == 0)
		b.valuesAbove = b.valuesAbove || couldBeData && hasValue(r)
		return omit(aboveData, couldBeData)
	case chosen:
		return true
	case p.header.line == 0 && len(b.lines) == 0 && r.isDirective():
		return false
	case isRule(r):
		isDrawn := slices.ContainsFunc(r.fields, func(f string) bool { return f != "" && f != "--" })
		isAtEdge := len(b.lines) == 0 || width == 1 && b.stride > 1 || strings.HasPrefix(r.text, "```")
		return omit(emptyRow, !isDrawn || !isAtEdge)
	case repeats(r, p.header):
		return omit(repeatedHeader, !p.hasValues && len(b.lines) > 0)
	}
	return true
}

// noteShape keeps what checkWidths and trimEnds need to know of a row of data.
func (b *body) noteShape(r record, separator byte) {
	width := r.width()
	if b.tooWide.line == 0 && (width > b.stride || width < b.stride && separator == spaces) {
		b.tooWide = misfit{r.line, width}
	}
	if b.padded.line == 0 && len(r.fields) > b.stride {
		b.padded = misfit{r.line, len(r.fields)}
	}
	b.blanks = b.blanks || len(r.fields) == b.stride && width < b.stride
	b.width, b.mostFields = max(b.width, width), max(b.mostFields, len(r.fields))
	if width != 1 || !isProse(r.fields[0]) {
		b.notesFrom = 0
	} else if r.gap && b.notesFrom == 0 {
		b.notesFrom = len(b.lines)
	}
}

// trimEnds leaves out a row of units at the top, and footnotes and totals at the bottom.
func (p *parser) trimEnds(b *body) error {
	if len(b.lines) > 1 && isUnits(b.record(0)) && hasNumber(b.record(1)) && p.header.line > 0 {
		b.omitted[unitsRow] = []int{int(b.lines[0])}
		b.lines, b.ends = b.lines[1:], b.ends[b.stride:]
		b.notesFrom--
	}
	if b.notesFrom > 0 && p.header.width() > 1 {
		b.omitted[footnote] = b.truncate(b.notesFrom)
	}
	if err := p.dropSummaries(b); err != nil {
		return err
	}
	// Empty rows that only set off what follows the data, or end a single column, are no data.
	if len(b.omitted[footnote])+len(b.omitted[summaryRow]) > 0 || b.stride == 1 {
		last := int(b.lines[len(b.lines)-1])
		b.omitted[emptyRow] = slices.DeleteFunc(b.omitted[emptyRow], func(line int) bool { return line > last })
	}
	return nil
}

func isNamedRow(r, header record) bool {
	return len(r.fields) > 1 && len(r.fields) == len(header.fields) && hasNumber(r) &&
		!strings.HasPrefix(r.fields[0], "# ")
}

// repeats reports whether r is the header again, as where files were joined.
func repeats(r, header record) bool {
	n := header.width()
	return r.width() == n && slices.EqualFunc(r.fields[:n], header.fields[:n], strings.EqualFold) &&
		n > 0 && !isNumber(r.fields[n-1])
}

const units = " unit units m km cm mm ft mi metre metres meter meters db dbm dbw dbi w mw kw v a " +
	"s ms us µs ns min h hz khz mhz ghz bps deg rad ° °c k kg g % m/s linear none unitless " +
	"yr mo dy hr mn sec degt degc hpa nmi ppm ppb "

func isUnit(field string) bool { return strings.Contains(units, " "+strings.ToLower(field)+" ") }

func isUnits(r record) bool {
	found := false
	for _, f := range r.fields {
		bracketed := len(f) > 1 && (f[0] == '(' && f[len(f)-1] == ')' || f[0] == '[' && f[len(f)-1] == ']')
		switch {
		case strings.Trim(f, "-–—") == "":
		case bracketed && (f[1:len(f)-1] == "1" || !isNumber(f[1:len(f)-1])), isUnit(f):
			found = true
		default:
			return false
		}
	}
	return found
}

// isProse reports whether a field that is alone in its row reads as a footnote.
func isProse(field string) bool {
	first, _ := utf8.DecodeRuneInString(field)
	return (unicode.IsLetter(first) || first == '*') && strings.Contains(field, " ")
}
