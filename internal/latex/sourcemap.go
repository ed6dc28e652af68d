package latex

import (
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// While a manuscript is put together, what came from a known place stands
// between control characters, which no input can hold: spanOpen, the span's
// index, spanBody, the text, spanClose.
const (
	spanOpen  = '\x01'
	spanBody  = '\x02'
	spanClose = '\x03'
)

// sourceMap leads from a line of the manuscript back to the Markdown.
type sourceMap []span

type span struct {
	pos         diag.Pos
	authors     bool // it is the author's own TeX, which may be wrong
	first, last int  // lines of the manuscript; 0 if it is not there
}

// mark records where text came from.
func (m *sourceMap) mark(pos diag.Pos, authors bool, text string) string {
	if text == "" || pos.Line == 0 {
		return text
	}
	*m = append(*m, span{pos: pos, authors: authors})
	return string(spanOpen) + strconv.Itoa(len(*m)-1) + string(spanBody) + text + string(spanClose)
}

// strip removes the marks from text, and notes the lines that they were on.
func (m sourceMap) strip(text string) []byte {
	out := make([]byte, 0, len(text))
	var open []int
	line := 1
	for i := 0; i < len(text); i++ {
		switch c := text[i]; c {
		case spanOpen:
			digits, _, _ := strings.Cut(text[i+1:], string(spanBody))
			index, err := strconv.Atoi(digits)
			if err != nil || index >= len(m) { // a template has cut it
				continue
			}
			m[index].first = line
			open = append(open, index)
			i += len(digits) + 1
		case spanClose:
			if len(open) > 0 {
				m[open[len(open)-1]].last = line
				open = open[:len(open)-1]
			}
		case '\n':
			line++
			fallthrough
		default:
			out = append(out, c)
		}
	}
	return out
}

// Place returns where a line of Source was written, or the zero Pos if it is the
// template's.
func (m *Manuscript) Place(line int) diag.Pos {
	var best span
	for _, s := range m.places { // inner spans come before those around them
		if s.first <= line && line <= s.last && (best.first == 0 || s.authors && !best.authors) {
			best = s
		}
	}
	if best.authors && line > best.first {
		best.pos.Line, best.pos.Col = best.pos.Line+line-best.first, 1
	}
	return best.pos
}

// Suspects returns the places of the author's own TeX that may have caused an
// error on a line of Source: what is on that line, or else in the block around
// it, since TeX notices a fault in an argument only at its end.
func (m *Manuscript) Suspects(line int) []diag.Pos {
	found := m.authorsWithin(line, line)
	for _, s := range m.places {
		if found == nil && s.first <= line && line <= s.last {
			found = m.authorsWithin(s.first, line)
		}
	}
	return found
}

// Preamble returns the places of the author's own TeX in the preamble.
func (m *Manuscript) Preamble() []diag.Pos {
	before, _, _ := strings.Cut(string(m.Source), "\n\\begin{document}")
	return m.authorsWithin(1, 1+strings.Count(before, "\n"))
}

func (m *Manuscript) authorsWithin(first, last int) (found []diag.Pos) {
	for _, s := range m.places {
		if s.authors && s.first > 0 && s.first <= last && first <= s.last {
			found = append(found, s.pos)
		}
	}
	return found
}
