package tex

import (
	"html"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/hopbook/hopbook/internal/tex/mathfont"
)

// MathML returns f as a math element of MathML Core, which needs the rules
// from mathfont.CSS. A long formula in a line of prose is several elements,
// since browsers break no line inside one.
func (f *Formula) MathML(display bool) string {
	if display {
		return f.NumberedMathML(nil)
	}
	w := markup{scale: 1}
	for i, piece := range pieces(spaced(f.atoms, textStyle)) {
		if i > 0 {
			w.put("<wbr>")
		}
		w.put("<math>")
		w.items(piece, textStyle)
		w.put("</math>")
	}
	return w.String()
}

// markup writes MathML. Each node becomes exactly one element.
type markup struct {
	strings.Builder
	scale float64 // set by \small and its kin

	numbers []Number // of the formula's Lines
	wide    *table   // fills the line, so that its numbers are at the margin
}

func (w *markup) put(parts ...string) {
	for _, part := range parts {
		w.WriteString(part)
	}
}

func em(length float64) string {
	if math.Abs(length) < 0.0005 {
		return "0"
	}
	return strconv.FormatFloat(math.Round(length*1000)/1000, 'f', -1, 64) + "em"
}

func (w *markup) items(items []item, s style) {
	defer func(outer float64) { w.scale = outer }(w.scale)
	// Each switch wraps only the run up to the next, so that they do not nest.
	outer, scale, colour, switched := s, w.scale, "", false
	for i, it := range items {
		switch it.kind {
		case styleNode:
			s = it.style
		case colourNode:
			colour = it.colour
		case sizeNode:
			w.scale = it.size
		default:
			w.item(it, s, i > 0 && i < len(items)-1 && !switched)
			continue
		}
		if switched {
			w.put("</mstyle>")
		}
		switched = true
		w.openStyle(outer, s, colour, w.scale/scale)
	}
	if switched {
		w.put("</mstyle>")
	}
}

func (w *markup) openStyle(outer, s style, colour string, scale float64) {
	w.put("<mstyle")
	if s != outer {
		w.put(styleAttributes(s))
	}
	if scale != 1 {
		w.put(` mathsize="`, em(scale), `"`)
	}
	if colour != "" {
		lightened, _ := onDark(colour)
		w.put(` mathcolor="#`, colour, `" style="color:light-dark(#`, colour, ",#", lightened, `)"`)
	}
	w.put(">")
}

func styleAttributes(s style) string {
	level := strconv.Itoa(max(int(s)-1, 0))
	return ` displaystyle="` + strconv.FormatBool(s == displayStyle) + `" scriptlevel="` + level + `"`
}

// item writes a node with the space around it. infix says that it is neither
// the first nor the last of its element.
func (w *markup) item(it item, s style, infix bool) {
	if it.kind == operatorNode {
		w.operator(it, infix)
		return
	}
	w.space(float64(it.before) * mu)
	if it.kind == fenceNode {
		w.fence(it.node, it.size)
	} else {
		w.node(it.node, s)
	}
	w.space(float64(it.after) * mu)
}

func (w *markup) space(width float64) {
	if width > 0 {
		w.put(`<mspace width="`, em(width), `"></mspace>`)
	} else if width < 0 {
		w.put(`<mspace style="margin-left:`, em(width), `"></mspace>`)
	}
}

func (w *markup) node(n *node, s style) {
	switch n.kind {
	case rowNode:
		w.row(n, s)
	case letterNode:
		w.letter(n)
	case numberNode:
		w.token("mn", n)
	case textNode:
		w.token("mtext", n)
	case operatorNode:
		w.operator(item{node: n}, false)
	case fenceNode:
		// Chromium stretches only the children of a row, not the base of a script.
		w.put("<mrow>")
		w.fence(n, n.size)
		w.put("</mrow>")
	case arrowNode:
		w.put(`<mo lspace="0" rspace="0" stretchy="true">`, n.text, "</mo>")
	case scriptsNode:
		w.scripts(n, s)
	case fractionNode:
		w.fraction(n, s)
	case rootNode:
		w.root(n, s)
	case accentNode:
		w.accent(n, s)
	case boxNode:
		w.box(n, s)
	case ruleNode:
		w.put(`<mspace class="tex-rule" width="`, em(n.size), `" height="`, em(n.height), `"></mspace>`)
	case tableNode:
		w.table(n.table)
	case spaceNode:
		w.space(n.size)
	}
}

func (w *markup) row(n *node, s style) {
	if only := n.sole(); only != n {
		w.node(only, s)
		return
	}
	w.put("<mrow>")
	if last := len(n.kids) - 1; last > 0 && n.kids[0].grows() && n.kids[last].grows() {
		w.betweenFences(n, s)
	} else {
		w.items(spaced(n.kids, s), s)
	}
	w.put("</mrow>")
}

func (n *node) grows() bool { return n.kind == fenceNode && n.size == 0 }

func (w *markup) letter(n *node) {
	r, size := utf8.DecodeRuneInString(n.text)
	switch {
	case size < len(n.text) || n.face.slant == textItalic && isLatin(r):
		w.token("mi", n)
	case n.face.styled(r) == mathfont.Italic(r) && n.face.styled(r) != r:
		w.put("<mi>", n.text, "</mi>") // which browsers set in italic
	case n.face.styled(r) == r && (isLatin(r) || isGreek(r) || r == 'ı' || r == 'ȷ'):
		w.put(`<mi mathvariant="normal">`, n.text, "</mi>")
	default:
		w.put("<mi")
		if n.face.bold && n.face.styled(r) == r {
			w.put(` class="tex-heavy"`)
		}
		w.put(">", html.EscapeString(string(n.face.styled(r))), "</mi>")
	}
}

// token writes a word, a number or prose. Bold and italic prose keep their
// letters, and take a text font.
func (w *markup) token(element string, n *node) {
	text, f := n.text, n.face
	if f.slant == natural {
		f.slant = upright
	}
	w.put("<", element)
	if f.family == serif && (f.slant == textItalic || f.bold && n.kind == textNode) {
		w.put(` class="tex-`)
		if f.bold {
			w.put("b")
		}
		if f.slant == textItalic {
			w.put("i")
		}
		w.put(`"`)
		if element == "mi" {
			w.put(` mathvariant="normal"`)
		}
	} else if f != (face{slant: upright}) {
		text = strings.Map(f.styled, text)
	}
	// Browsers drop ordinary spaces at the ends of an element.
	w.put(">", html.EscapeString(strings.ReplaceAll(text, " ", "\u00a0")), "</", element, ">")
}

// operator writes an mo. It leaves out what every browser's dictionary says.
func (w *markup) operator(it item, infix bool) {
	w.put("<mo")
	before, after := -1, -1
	switch it.text {
	case "(", ")", "[", "]", "{", "}":
		before, after = 0, 0
	case "=", "<", ">", "≤", "≥", "≈", "∈":
		before, after = 5, 5
	case ",":
		before, after = 0, 3
	case "+", "−":
		if infix {
			before, after = 4, 4
		}
	}
	if it.before != before || it.after != after {
		w.put(` lspace="`, em(float64(it.before)*mu), `" rspace="`, em(float64(it.after)*mu), `"`)
	}
	r, _ := utf8.DecodeRuneInString(it.text)
	if strings.ContainsRune(mathfont.Delimiters+"∣∥∖", r) || '←' <= r && r <= '⇿' || '⟵' <= r && r <= '⟿' {
		w.put(` stretchy="false"`)
	}
	if it.class == op && it.limits != beside || strings.Contains(sums, it.text) && len(it.text) > 1 {
		w.put(` movablelimits="false"`) // scripts has placed them
	}
	if it.face.bold {
		w.put(` class="tex-heavy"`)
	}
	w.put(">", html.EscapeString(it.text), "</mo>")
}

// pieces cuts a long row after its relations and operators, where TeX may
// break a line.
func pieces(items []item) [][]item {
	const long, shortest = 24, 5 // characters, roughly
	total := 0
	for _, it := range items {
		if it.kind > spaceNode {
			return [][]item{items}
		}
		total += it.breadth()
	}
	var out [][]item
	start, breadth := 0, 0
	for i, it := range items {
		breadth += it.breadth()
		if total > long && breadth >= shortest && it.after > 0 && it.acts != op {
			out, start, breadth = append(out, items[start:i+1]), i+1, 0
		}
	}
	return append(out, items[start:])
}

// breadth estimates the width of n in characters.
func (n *node) breadth() int {
	if n == nil {
		return 0
	}
	total := n.base.breadth() + max(n.sub.breadth(), n.sup.breadth())
	if n.kind <= textNode {
		total += utf8.RuneCountInString(n.text)
	}
	if n.class == bin || n.class == rel {
		total++
	}
	for _, kid := range n.kids {
		total += kid.breadth()
	}
	return total
}
