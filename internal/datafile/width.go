package datafile

import (
	"fmt"
	"slices"
	"strings"
)

// checkWidths refuses a row whose values may have slipped into other columns. If
// the last column has blanks, a comma at the end of a row is no stray one: in
// "1,5,2," a decimal comma has pushed the blank out.
func (p *parser) checkWidths(b *body) error {
	o, bad := p.options, b.tooWide
	if b.blanks && p.separator == ',' {
		bad = b.padded
	}
	switch {
	case o.Names != nil && bad.line > 0:
		return p.errorf(bad.line, "it has %s, but Names gives %d; give a name for each column, "+
			"and the rows of data with Rows", plural(bad.width, "value"), b.stride)
	case o.Names != nil && b.mostFields < b.stride:
		return p.errorf(0, "Names gives %d, but no row has more than %s; give a name for each column, or the Separator",
			b.stride, plural(b.mostFields, "value"))
	case bad.line == 0:
		return nil
	}
	return p.errorf(bad.line, "it has %s, but the header in row %d has %d; %s",
		plural(bad.width, "value"), p.header.line, b.stride, strings.Join(p.widthAdvice(bad, b), "; "))
}

// widthAdvice returns the ways to read a file in which a row does not fit the header.
func (p *parser) widthAdvice(bad misfit, b *body) (advice []string) {
	if o, start := p.belowPreamble(); start > bad.line {
		return []string{fmt.Sprintf("if the data start in row %d, use %s", start, o.call(p.name))}
	}
	if bad.width > b.stride && p.separator == ',' {
		advice = append(advice,
			"if a value holds a comma, put it in double quotes, or separate the columns by semicolons")
	}
	if bad.line > int(b.lines[0]) {
		above := p.options.withRows(p.start, bad.line-1)
		advice = append(advice, "to read only the rows above, use "+above.call(p.name))
	}
	isFirst := bad.line == int(b.lines[0])
	if isFirst && bad.width == b.stride+1 {
		advice = append(advice, p.shortHeaderAdvice(p.header))
	}
	if p.separator == spaces && b.stride == 1 {
		o := p.options
		o.Separator = '\t'
		return append(advice, "if there is only one column, use "+o.call(p.name))
	}
	if isFirst || bad.width > b.stride {
		named := p.options.withHeader(p.header.line).withNames(bad.width)
		advice = append(advice, "to name all the columns yourself, use "+named.call(p.name))
	}
	return advice
}

// belowPreamble returns the line on which the rows of values start, and the
// options that read them if what was taken for the header is part of a preamble.
func (p *parser) belowPreamble() (o Options, start int) {
	rows := slices.DeleteFunc(p.sample(p.separator, p.start), isRule)
	if len(rows) == 0 {
		return p.options, 0
	}
	width, _ := commonWidth(rows, p.separator)
	i := firstData(rows, p.separator, width)
	switch {
	case i == 0:
		return p.options, 0
	case rows[i-1].width() == width && !hasValue(rows[i-1]):
		return p.options.withHeader(rows[i-1].line), rows[i].line
	case p.header.width() == width && hasValue(rows[0]):
		return p.options.withRows(rows[i].line, 0), rows[i].line
	}
	return p.options.withNames(width).withRows(rows[i].line, 0), rows[i].line
}
