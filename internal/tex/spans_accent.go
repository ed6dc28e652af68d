package tex

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Combining marks, and the characters that stand for them alone.
const (
	combiningMarks = "\u0302\u030c\u0303\u0301\u0300\u0307\u0308\u0306\u0304\u030a\u20d7\u20d6\u20e1"
	spacingMarks   = "ˆˇ˜´`˙¨˘¯˚→←↔"
)

// marked writes n with a mark on each of its letters.
func (l *line) marked(n *node, mark rune, s style) {
	inner := line{scale: l.scale, rise: l.rise, flat: l.flat}
	inner.node(n, s)
	spans := inner.finish()
	l.finish()
	inScript := false
	for i, span := range spans {
		if !span.Accent {
			inScript = span.Rise != l.rise
		}
		accented := i+1 < len(spans) && spans[i+1].Accent
		switch {
		case mark == 0 || inScript:
			l.spans = append(l.spans, span)
		case l.flat || !strings.ContainsRune(combiningMarks, mark):
			if !span.Accent {
				span.Text = combined(span.Text, mark)
			}
			l.spans = append(l.spans, span)
		case accented:
			l.spans = append(l.spans, span) // the mark goes above its last accent
		case span.Accent:
			l.spans = append(l.spans, span, l.accent(mark, span.Italic, span.Rise-l.rise+0.18*l.scale))
		default:
			l.accentEach(span, mark)
		}
	}
}

func combined(text string, mark rune) string {
	var b strings.Builder
	for _, r := range text {
		b.WriteRune(r)
		if r != ' ' && !unicode.Is(unicode.Mn, r) {
			b.WriteRune(mark)
		}
	}
	return norm.NFC.String(b.String())
}

// accentEach gives each letter of span an accent of its own. A combining mark
// would be lost in a tall letter, as in that of \hat\beta.
func (l *line) accentEach(span Span, mark rune) {
	const short = "acegmnopqrsuvwxyzıȷαγϵεηικμνοπϖρϱσςτυφχω"
	for _, r := range span.Text {
		lift := 0.23 * l.scale
		if strings.ContainsRune(short, r) {
			lift = 0
		}
		span.Text = string(r)
		l.spans, span.Stacked = append(l.spans, span), false
		if r != ' ' {
			l.spans = append(l.spans, l.accent(mark, span.Italic, lift))
		}
	}
}

// accent returns mark as a span, lifted from its place over an x.
func (l *line) accent(mark rune, italic bool, lift float64) Span {
	spacing := string(swap(mark, combiningMarks, spacingMarks))
	a := Span{Text: spacing, Italic: italic, Scale: l.scale, Rise: l.rise + lift, Stacked: true, Accent: true}
	if mark >= '\u20d0' { // an arrow
		a.Scale, a.Rise = 0.6*l.scale, a.Rise+0.45*l.scale
	}
	return a
}
