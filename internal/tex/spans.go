package tex

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Span is a run of text in one style.
type Span struct {
	Text         string
	Italic, Bold bool
	Scale        float64 // of the font size
	Rise         float64 // in em of the base size
	Stacked      bool    // starts where the previous span started
	Accent       bool    // is Stacked, and best centred over that span
}

// Spans returns f for a plot label, on one line: scripts are raised and
// lowered, and a fraction is written with a slash.
func (f *Formula) Spans() []Span {
	l := line{scale: 1}
	l.row(f.atoms, textStyle)
	return l.finish()
}

// Plain returns f as plain text, such as "10⁻³ p_c/(1 + α)".
func (f *Formula) Plain() string { return plain(f.atoms) }

func plain(atoms []*node) string {
	l := line{scale: 1, flat: true}
	l.row(atoms, textStyle)
	return strings.Trim(l.text(), " ")
}

// line sets a formula on one line.
type line struct {
	spans       []Span
	run         strings.Builder // the text of the last span
	scale, rise float64
	flat        bool // all is on the baseline, in one style
}

func (l *line) finish() []Span {
	if l.run.Len() > 0 {
		l.spans[len(l.spans)-1].Text = l.run.String()
		l.run.Reset()
	}
	return l.spans
}

func (l *line) text() string {
	var b strings.Builder
	for _, s := range l.finish() {
		b.WriteString(s.Text)
	}
	return b.String()
}

func (l *line) write(text string, italic, bold bool) {
	if text == "" {
		return
	}
	s := Span{Italic: italic && !l.flat, Bold: bold && !l.flat, Scale: l.scale, Rise: l.rise}
	if l.run.Len() == 0 || l.spans[len(l.spans)-1] != s {
		l.spans = append(l.finish(), s)
	}
	l.run.WriteString(text)
}

func (l *line) put(text string) { l.write(text, false, false) }

func (l *line) space() {
	if !strings.HasSuffix(l.run.String(), " ") {
		l.put(" ")
	}
}

func (l *line) row(nodes []*node, s style) {
	items := spaced(nodes, s)
	for i, it := range items {
		// A whole space is too much for the thin one around \left( and \right).
		if it.before > 3 || it.before > 0 && it.acts == op {
			l.space()
		}
		switch n := it.sole(); {
		case n.kind == fractionNode && (precedesFactor(items, i) || followsFactor(items, i)):
			l.enclosed(n, s)
		case n.kind == rootNode:
			if n.sup != nil && followsFactor(items, i) {
				l.space() // the index is no exponent
			}
			l.root(n, precedesFactor(items, i), s)
		default:
			l.node(it.node, s)
		}
		if it.after > 0 && (it.acts != op || i+1 < len(items) && !items[i+1].sole().isFenced()) {
			l.space()
		}
	}
}

func (n *node) isFenced() bool { return n.kind == rowNode && len(n.kids) > 1 && n.kids[0].grows() }

// precedesFactor reports whether a factor comes after items[i]. On one line it
// would seem to be a part of a fraction or a root.
func precedesFactor(items []item, i int) bool {
	for _, it := range items[i+1:] {
		if it.isAtom() {
			return it.acts == ord || it.acts == op || it.acts == opening || it.acts == inner
		}
	}
	return false
}

func followsFactor(items []item, i int) bool {
	for j := i - 1; j >= 0; j-- {
		if it := items[j]; it.isAtom() {
			isUnsigned := it.acts == ord && it.text != "−" && it.text != "+"
			return isUnsigned || it.acts == op || it.acts == closing || it.acts == inner || it.text == "÷"
		}
	}
	return false
}

func (l *line) node(n *node, s style) {
	switch n.kind {
	case rowNode:
		l.row(n.kids, s)
	case letterNode, numberNode:
		for _, r := range n.text {
			if f := n.face; f.family >= calligraphic && unicode.IsUpper(r) || f.family == blackboard {
				l.put(string(face{family: f.family, slant: upright}.styled(r)))
			} else {
				l.write(string(r), f.slanted(r), f.bold)
			}
		}
	case textNode, operatorNode, fenceNode, arrowNode:
		l.write(n.text, n.kind == textNode && n.face.slant == textItalic, n.face.bold)
	case scriptsNode:
		l.scripts(n, s)
	case fractionNode:
		if n.barless {
			l.node(n.sup, s)
			l.put(", ")
			l.node(n.sub, s)
			return
		}
		l.operand(n.sup, s)
		l.put("/")
		l.operand(n.sub, s)
	case rootNode:
		l.root(n, true, s)
	case accentNode:
		l.marked(n.base, n.accent.combining, s)
	case boxNode:
		l.box(n, s)
	case tableNode:
		l.table(n.table, s)
	case spaceNode:
		if n.size > 0.1 {
			l.space()
		}
	}
}

// root has no bar to show where it ends, so parentheses do unless it is plain.
func (l *line) root(n *node, followed bool, s style) {
	l.scripts(&node{base: row(), sup: n.sup}, s)
	l.put("√")
	if base := n.base.sole(); base.kind == scriptsNode && base.sup != nil || followed && !base.isFenced() {
		l.enclosed(base, s)
	} else {
		l.operand(base, s)
	}
}

// simple reports whether n needs no parentheses as a part of a fraction.
func (n *node) simple() bool {
	n = n.sole()
	switch n.kind {
	case rowNode:
		return n.isFenced() && n.kids[0].text != "" || len(n.kids) == 0
	case textNode:
		return !strings.ContainsAny(n.text, " /")
	case fractionNode, tableNode:
		return false
	case boxNode:
		return n.base.simple()
	}
	return true
}

func (l *line) operand(n *node, s style) {
	if n.simple() {
		l.node(n, s)
	} else {
		l.enclosed(n, s)
	}
}

func (l *line) enclosed(n *node, s style) {
	l.put("(")
	l.node(n, s)
	l.put(")")
}

func (l *line) box(n *node, s style) {
	switch n.text {
	case "phantom", "hphantom":
		l.space()
	case "vphantom":
	case "overline":
		l.marked(n.base, '\u0304', s)
	case "not", "cancel", "bcancel", "xcancel", "sout":
		l.marked(n.base, '\u0338', s)
	default:
		l.node(n.base, s)
	}
}

func (l *line) table(t *table, s style) {
	for i, r := range t.rows {
		if i > 0 {
			l.put("; ")
		}
		for j, c := range r.cells {
			if j > 0 && t.style != displayStyle && !strings.HasSuffix(l.run.String(), ",") {
				l.put(",")
			}
			if j > 0 {
				l.space()
			}
			l.row(c.atoms, s)
		}
	}
}

func (l *line) scripts(n *node, s style) {
	if n.base.sole().kind == fractionNode {
		l.enclosed(n.base, s)
	} else {
		l.node(n.base, s)
	}
	sup := n.sup
	// Primes and degrees are raised already in a text font.
	startsWithOperator := sup != nil && len(sup.kids) > 0 && sup.kids[0].kind == operatorNode
	if startsWithOperator && strings.ContainsAny(sup.kids[0].text, primeMarks) {
		l.put(norm.NFKC.String(sup.kids[0].text)) // as single primes, which more fonts have
		sup = row(sup.kids[1:]...)
	} else if sup != nil && sup.sole().text == "∘" {
		l.put("°")
		sup = nil
	}
	below, above := l.script(n.sub, s, -0.2), l.script(sup, s, 0.4)
	if l.flat {
		l.put(flatScript(below.text(), "_", lowered, loweredPlain))
		l.put(flatScript(above.text(), "^", raised, raisedPlain))
		return
	}
	// The second script starts where the first did only if that is one span,
	// and then runs on unbroken only if it is one span too, or the longer.
	first, second := below.finish(), above.finish()
	if len(first) > 1 {
		first, second = second, first
	}
	length := func(spans []Span) int { return utf8.RuneCountInString(spans[0].Text) }
	if len(first) == 1 && len(second) > 0 && (len(second) == 1 || length(first) <= length(second)) {
		second[0].Stacked = true
	}
	l.spans = append(append(l.finish(), first...), second...)
}

func (l *line) script(n *node, s style, rise float64) *line {
	inner := &line{scale: max(l.scale*0.7, 0.5), rise: l.rise + rise*l.scale, flat: l.flat}
	if n != nil {
		inner.node(n, s.script())
	}
	return inner
}

// flatScript writes a number with Unicode's small digits, and anything else
// after sign.
func flatScript(text, sign, small, plain string) string {
	switch {
	case strings.Trim(text, "0123456789+−") == "":
		return strings.Map(func(r rune) rune { return swap(swap(r, "−", "-"), plain, small) }, text)
	case utf8.RuneCountInString(text) == 1 || !strings.ContainsFunc(text, isNotAlphanumeric):
		return sign + text
	}
	return sign + "(" + text + ")"
}

func isNotAlphanumeric(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
