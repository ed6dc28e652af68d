package datafile

import (
	"fmt"
	"slices"
	"strings"
)

// layout is a way to read the file.
type layout struct {
	separator byte
	header    record // its line is 0 if the author gave the names
	start     int    // the first line that may be data
}

func below(header record, separator byte) layout { return layout{separator, header, header.line + 1} }

// findLayout goes by what the author has said, and guesses the rest.
func (p *parser) findLayout(separators []byte) error {
	o := p.options
	switch {
	case o.Header > 0:
		if p.layout = p.layoutAt(o.Header, separators); p.header.line != o.Header {
			return p.errorf(o.Header, "no header starts there, since the row is empty or does not exist")
		}
	case o.Names != nil:
		p.layout = p.headerless(separators)
	default:
		if err := p.guessLayout(separators); err != nil {
			return err
		}
	}
	if o.Names != nil {
		p.header.fields = o.Names
	}
	if o.First > 0 && o.Header == 0 && o.Names == nil {
		p.checkRowsAgainstHeader()
	}
	p.start = max(p.start, o.First)
	p.hasValues = slices.ContainsFunc(p.sample(p.separator, p.start), hasValue)
	return nil
}

// sample returns the first rows from a line on, among which the header must be.
func (s source) sample(separator byte, from int) (rows []record) {
	for r := range s.records(separator) {
		if r.line < from || r.width() == 0 {
			continue
		}
		if r = r.withoutCommentMark(separator); !r.isDirective() {
			r.fields = slices.Clone(r.fields)
			rows = append(rows, r)
		}
		if len(rows) == headerReach {
			break
		}
	}
	return rows
}

// layoutAt returns the layout with the header at a line, and the separator that
// best fits it to the rows below.
func (p *parser) layoutAt(line int, separators []byte) (best layout) {
	most := -1
	for _, separator := range separators {
		rows := p.sample(separator, line)
		if len(rows) == 0 || separator == spaces && most > 1 { // another splits more than the header
			continue
		}
		width := max(rows[0].width(), len(p.options.Names))
		if fit := countFitting(rows, width); fit > most {
			best, most = below(rows[0], separator), fit
		}
	}
	return best
}

// countFitting returns how many rows have several fields, if width is several too.
func countFitting(rows []record, width int) int {
	return count(rows, func(r record) bool { return !r.comment && min(width, r.width()) > 1 })
}

// headerless returns the layout for the author's names. Unless the author gave
// the rows too, the data start below any title and header.
func (p *parser) headerless(separators []byte) layout {
	width := len(p.options.Names)
	l, most := layout{separator: separators[0], start: 1}, 0
	for _, separator := range separators {
		rows := p.sample(separator, p.options.First)
		// Rows of just the right width outweigh all that merely split.
		fit := countFitting(rows, width) + headerReach*count(rows, func(r record) bool {
			return !r.comment && r.width() <= width && len(r.fields) >= width
		})
		if fit > most {
			l.separator, most = separator, fit
		}
	}
	if rows := p.sample(l.separator, 0); p.options.First == 0 && len(rows) > 0 {
		if i := firstData(rows, l.separator, width); slices.ContainsFunc(rows[:i], isPlain) {
			l.start = rows[i].line
		}
	}
	return l
}

// firstData returns the index of the first row with values, or 0 if such rows are few.
func firstData(rows []record, separator byte, width int) int {
	values := func(r record) int { return count(r.fields, isValueOrMissing) }
	usual := values(rows[len(rows)*3/4])
	isData := func(r record) bool {
		if separator == spaces { // a title may have any number of words
			return !r.comment && r.width() == width && values(r) >= max(usual, 1)
		}
		return !r.comment && values(r) > 0
	}
	i := slices.IndexFunc(rows, isData)
	if i < 0 || 2*count(rows[i:], isData) < count(rows[i:], isPlain) {
		return 0
	}
	return i
}

// guessLayout finds the header that has the required columns. Failing that it
// takes the likeliest one, which can then be shown in an error.
func (p *parser) guessLayout(separators []byte) error {
	var named, likely layout
	support, namedFits, width := 0, false, 1
	for _, separator := range separators {
		rows := p.sample(separator, 0)
		// Any title splits at its spaces, so they come last: only if what another
		// separator splits is a few lines of a preamble.
		isSplit := support > 0 && (likely.start == 2 || 8*support > len(rows))
		onlyTitleIsSplit := support == 1 && len(rows) > 0 && count(rows[len(rows)-1].fields, isValue) > 1
		if separator == spaces && (named.header.line > 0 || isSplit && !onlyTitleIsSplit) {
			break
		}
		if h := namedHeader(rows, p.required); h.line > 0 && (separator != spaces || !h.comment) {
			// A title may list the columns too, but no numbers line up under it.
			fits := slices.ContainsFunc(rows, func(r record) bool {
				return r.line > h.line && isNumber(r.field(match(h.fields, p.required[0])[0]))
			})
			if fits && !namedFits || fits == namedFits && isBetter(h, named.header) {
				named, namedFits = below(h, separator), fits
			}
		}
		if w, n := commonWidth(rows, separator); n > support && !p.isOneColumn(rows, separator) {
			likely, support, width = below(p.likelyHeader(rows, separator, w, n), separator), n, w
		}
	}
	switch {
	case named.header.line > 0:
		p.layout = named
		return nil
	case support > 0:
		p.layout = likely
	default:
		p.layout = p.oneColumn(separators)
	}
	if p.header.line == 0 {
		return p.noHeader(width)
	}
	return p.checkGuess()
}

func (p *parser) noHeader(width int) error {
	o := p.options.withNames(width)
	if len(p.required) == width {
		o.Names = p.required
	}
	return p.errorf(0, "no header was found that names its %s; "+
		"give the names, as in %s, or the header's row, with Header",
		plural(width, "column"), o.call(p.name))
}

// isOneColumn reports whether separator only splits values such as 1,5 or
// 5 May 2020, under a header that it does not split alike.
func (p *parser) isOneColumn(rows []record, separator byte) bool {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r record) bool { return r.comment })
	if p.sheet || len(rows) < 2 || !hasText(rows[0]) || rows[0].width() > 1 && separator != spaces {
		return false
	}
	isSplit := func(r record) bool { return r.width() > 1 && !isValue(strings.TrimSpace(r.text)) }
	width, _ := commonWidth(rows[1:], separator)
	return rows[0].width() != width && !slices.ContainsFunc(rows[1:], isSplit)
}

func (p *parser) oneColumn(separators []byte) layout {
	rows := p.sample(separators[0], 0)
	i := slices.IndexFunc(rows, isPlain)
	if i < 0 || !hasText(rows[i]) {
		if i > 0 && hasText(rows[i-1]) { // NumPy writes its header as a comment
			return below(rows[i-1], separators[0])
		}
		return layout{}
	}
	for _, other := range []byte{spaces, ':'} {
		split := slices.DeleteFunc(p.sample(other, 0), func(r record) bool { return r.comment })
		if width := evenWidth(split); width > 0 && len(separators) > 1 && !hasValue(rows[len(rows)-1]) {
			o := p.options
			o.Separator = other
			p.hintf("it is read as one column; if it has %d, use %s", width, o.call(p.name))
		}
	}
	return below(rows[i], separators[0])
}

// evenWidth returns the width that all the rows have, though the first may be one
// short as R writes it. It is 0 if they differ, or if one has a single field.
func evenWidth(rows []record) int {
	if len(rows) < 2 || rows[0].width() < 2 {
		return 0
	}
	width := rows[1].width()
	differs := func(r record) bool { return r.width() != width }
	if short := width - rows[0].width(); short < 0 || short > 1 || slices.ContainsFunc(rows[1:], differs) {
		return 0
	}
	return width
}

// checkGuess looks for signs that the header was found in the wrong row.
func (p *parser) checkGuess() error {
	rows := p.sample(p.separator, 0)
	i := slices.IndexFunc(rows, func(r record) bool { return r.line == p.header.line })
	h, o := p.header, p.options
	if h.comment {
		return nil
	}
	if likenessToData(h, rows[i+1:]) != unlikeData {
		p.hintf("row %d is taken for the header, but could be data; to keep it, name the columns, as in %s; "+
			"if it is the header, say so with Header(%[1]d)", h.line, o.withNames(h.width()).call(p.name))
		return nil
	}
	// Where all is text, only its width tells a short header from a title.
	isShort := i > 0 && !h.gap && !rows[i-1].comment && len(rows[i-1].fields) == h.width()-1 && !hasValue(rows[i-1])
	if !isShort || p.separator == spaces || slices.ContainsFunc(rows[i:], hasValue) {
		return nil
	}
	doubt := fmt.Sprintf("is a title, or else a header with one name too few; if it is a title, use %s; %s",
		o.withHeader(h.line).call(p.name), p.shortHeaderAdvice(rows[i-1]))
	if h.width() > 2 {
		return p.errorf(rows[i-1].line, "it %s", doubt)
	}
	p.hintf("row %d is left out: it %s", rows[i-1].line, doubt)
	return nil
}

func (p *parser) shortHeaderAdvice(header record) string {
	o := p.options.withHeader(header.line)
	o.Names = append([]string{"row"}, header.fields...)
	return "if the first column has no name, as R's write.table leaves it, use " + o.call(p.name)
}

// checkRowsAgainstHeader warns if the author's rows are of a later table than the header.
func (p *parser) checkRowsAgainstHeader() {
	var above record
	data := false
	for r := range p.records(p.separator) {
		if r.line >= p.options.First {
			break
		}
		if r.line > p.header.line && !r.comment && r.width() > 0 {
			above = record{}
			if hasValue(r) {
				data = true
			} else if data && hasText(r) && r.width() > 1 && !repeats(r, p.header) {
				above = r
			}
		}
	}
	if above.line > 0 {
		p.hintf("row %d is taken for the header; if that of these rows is row %d, use %s",
			p.header.line, above.line, p.options.withHeader(above.line).call(p.name))
	}
}

func count[T any](items []T, counts func(T) bool) (n int) {
	for _, item := range items {
		if counts(item) {
			n++
		}
	}
	return n
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
