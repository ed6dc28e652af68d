package tex

import (
	"errors"
	"strings"
)

// Part is a run of text, or one formula without its $ signs.
type Part struct {
	Text   string
	Math   bool
	Offset int // where Text starts in the whole, in bytes
}

// Split cuts text into prose and maths by Pandoc's rule, so that "$3 or $4" is
// prose: an opening $ has no space after it, and a closing $ has no space
// before it and no digit after it. In prose, \$ is a dollar sign; its
// backslash falls between two parts.
func Split(text string) []Part {
	var parts []Part
	start := 0
	prose := func(end int) {
		if end > start {
			parts = append(parts, Part{Text: text[start:end], Offset: start})
		}
	}
	for i := 0; i < len(text); i++ {
		if strings.HasPrefix(text[i:], `\$`) {
			prose(i)
			i++
			start = i
		} else if from, to, next := formulaAt(text, i); next > 0 {
			prose(i)
			parts = append(parts, Part{Text: text[from:to], Math: true, Offset: from})
			start, i = next, next-1
		}
	}
	prose(len(text))
	return parts
}

// formulaAt finds the formula that opens at text[i], and where the text goes
// on. next is 0 if none opens there.
func formulaAt(text string, i int) (from, to, next int) {
	if text[i] != '$' || i+1 == len(text) {
		return 0, 0, 0
	}
	if text[i+1] == '$' {
		to = closingDollar(text, i+2)
		if to > i+2 && strings.HasPrefix(text[to:], "$$") {
			return i + 2, to, to + 2
		}
		return 0, 0, 0
	}
	to = closingDollar(text, i+1)
	if to < 0 || isSpace(text[i+1]) || isSpace(text[to-1]) && text[to-2] != '\\' ||
		to+1 < len(text) && isDigit(text[to+1]) {
		return 0, 0, 0
	}
	return i + 1, to, to + 1
}

// closingDollar returns the index of the next unescaped $, or -1. It passes
// over those in braces, as in \text{if $x$ is odd}, unless the braces do not
// close: the parser then names the real fault.
func closingDollar(text string, from int) int {
	const mostNested = 64 // keeps Split linear
	first, depth, nested := -1, 0, 0
	for i := from; i < len(text) && nested <= mostNested; i++ {
		switch text[i] {
		case '\\':
			i++
		case '{':
			depth++
		case '}':
			depth--
		case '$':
			if depth <= 0 {
				return i
			}
			nested++
			if first < 0 {
				first = i
			}
		}
	}
	return first
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\n' || c == '\r' }
func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// Label sets text with maths between $ signs, for a plot. The Offset of an
// *Error counts from the start of text.
func Label(text string) ([]Span, error) {
	var spans []Span
	var macros Macros
	for _, part := range Split(text) {
		if !part.Math {
			spans = append(spans, Span{Text: part.Text, Scale: 1})
			continue
		}
		f, err := Parse(part.Text, &macros)
		if e, ok := errors.AsType[*Error](err); ok {
			advice := defineAdvice + " in the label, which does not see the macros of the prose"
			msg := strings.Replace(e.Msg, defineAdvice, advice, 1)
			return nil, &Error{Offset: part.Offset + e.Offset, Msg: msg}
		}
		spans = append(spans, f.Spans()...)
	}
	return spans, nil
}

// Plain returns text with maths between $ signs as plain Unicode. A formula
// that does not parse stays as it was written.
func Plain(text string) string {
	var b strings.Builder
	var macros Macros
	for _, part := range Split(text) {
		if !part.Math {
			b.WriteString(part.Text)
			continue
		}
		f, err := Parse(part.Text, &macros)
		if err == nil {
			b.WriteString(f.Plain())
		} else {
			b.WriteString("$" + part.Text + "$")
		}
	}
	return b.String()
}
