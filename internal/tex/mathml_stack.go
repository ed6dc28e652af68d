package tex

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/hopbook/hopbook/internal/tex/mathfont"
)

// glyphOf returns the measures of n if it is one letter, or an accent on one.
func glyphOf(n *node) mathfont.Glyph {
	for n = n.sole(); n.kind == accentNode && !n.accent.wide; {
		n = n.base.sole()
	}
	r, size := utf8.DecodeRuneInString(n.text)
	if n.kind != letterNode || size < len(n.text) || n.face.slant == textItalic {
		return mathfont.Glyph{}
	}
	g, _ := mathfont.Measure(n.face.styled(r))
	return g
}

func (n *node) isIntegral() bool {
	return n.kind == operatorNode && n.class == op && strings.Contains(integrals, n.text)
}

// stacks reports whether the scripts of n go above and below it.
func (n *node) stacks(s style) bool {
	return n.limits == above || n.limits == aboveInDisplay && s == displayStyle
}

// overhang returns how far the top of n leans past its foot, in em.
func (n *node) overhang(s style) float64 {
	switch {
	case !n.sole().isIntegral():
		return glyphOf(n).Overhang
	case s == displayStyle:
		return 0.5
	}
	return 0.25
}

func (w *markup) scripts(n *node, s style) {
	names := [...]string{"msub", "msup", "msubsup"}
	if n.stacks(s) {
		names = [...]string{"munder", "mover", "munderover"}
	}
	name := names[2]
	if n.sup == nil {
		name = names[0]
	} else if n.sub == nil {
		name = names[1]
	}
	w.put("<", name, ">")
	w.node(n.base, s)
	// A subscript goes under the overhang, and limits follow the slope.
	var under, over float64
	if lean := n.base.overhang(s) * s.scale() / s.script().scale(); !n.stacks(s) {
		under = -lean
	} else if n.base.isIntegral() {
		under, over = -lean, lean
	}
	w.script(n.sub, under, s.script())
	w.script(n.sup, over, s.script())
	w.put("</", name, ">")
}

// script writes n, if there is one, after a margin.
func (w *markup) script(n *node, margin float64, s style) {
	switch {
	case n == nil:
	case math.Abs(margin) < 0.03:
		w.node(n, s)
	default:
		w.put(`<mrow style="margin-left:`, em(margin), `">`)
		w.node(n, s)
		w.put("</mrow>")
	}
}

// scale returns the size of the font in s.
func (s style) scale() float64 { return [...]float64{1, 1, 0.7, 0.5}[s] }

func (w *markup) fraction(n *node, s style) {
	if n.barless {
		w.put(`<mfrac linethickness="0">`)
	} else {
		w.put("<mfrac>")
	}
	w.node(n.sup, s.fraction())
	w.node(n.sub, s.fraction())
	w.put("</mfrac>")
}

func (w *markup) root(n *node, s style) {
	if n.sup == nil {
		w.put("<msqrt>")
		w.node(n.base, s)
		w.put("</msqrt>")
		return
	}
	w.put("<mroot>")
	w.node(n.base, s)
	w.node(n.sup, scriptScriptStyle)
	w.put("</mroot>")
}

func (w *markup) accent(n *node, s style) {
	a := n.accent
	name, attribute, class := "mover", ` accent="true">`, "tex-over"
	if a.under {
		name, attribute, class = "munder", ` accentunder="true">`, "tex-under"
	}
	w.put("<", name, attribute)
	w.node(n.base, s)
	w.put(`<mo class="`, class, `" lspace="0" rspace="0"`)
	if a.wide {
		w.put(` stretchy="true"`)
	} else {
		w.put(` stretchy="false"`)
	}
	if skew := glyphOf(n.base).Skew; skew != 0 && !a.under && !a.brace {
		w.put(` style="position:relative;left:`, em(skew), `"`)
	}
	w.put(">", a.mark, "</mo></", name, ">")
}

func (w *markup) box(n *node, s style) {
	open, end := `<mrow class="tex-`+n.text+`">`, "</mrow>"
	switch n.text {
	case "phantom":
		open, end = "<mphantom>", "</mphantom>"
	case "hphantom":
		open, end = `<mpadded height="0" depth="0"><mphantom>`, "</mphantom></mpadded>"
	case "vphantom":
		open, end = `<mpadded width="0"><mphantom>`, "</mphantom></mpadded>"
	case "smash":
		open, end = `<mpadded height="0" depth="0">`, "</mpadded>"
	case "smasht":
		open, end = `<mpadded height="0">`, "</mpadded>"
	case "smashb":
		open, end = `<mpadded depth="0">`, "</mpadded>"
	case "rlap", "llap", "clap":
		open, end = `<mpadded width="0">`+open, end+"</mpadded>"
	case "raise":
		open, end = `<mpadded voffset="`+em(n.size)+`">`, "</mpadded>"
		if n.base.kind == ruleNode {
			height := em(max(0, n.base.height+n.size))
			depth := em(max(0, -n.size))
			open = `<mpadded voffset="` + em(n.size) + `" height="` + height + `" depth="` + depth + `">`
		}
	case "filled":
		ink := "fff"
		if _, light := onDark(n.colour); light {
			ink = "000"
		}
		open = `<mrow class="tex-filled" mathbackground="#` + n.colour + `" mathcolor="#` + ink + `">`
	}
	w.put(open)
	w.node(n.base, s)
	w.put(end)
}
