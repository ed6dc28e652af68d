package tex

import (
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

func (w *markup) scripts(n *node, s style) {
	names := [...]string{"msub", "msup", "msubsup"}
	over := n.limits == above || n.limits == aboveInDisplay && s == displayStyle
	if over {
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
	if tuck := glyphOf(n.base).Overhang; n.sub != nil && !over && tuck >= 0.02 {
		// A subscript goes under the overhang of an italic letter.
		w.put(`<mrow style="margin-left:`, em(-tuck*s.scale()/s.script().scale()), `">`)
		w.items(spaced(n.sub.kids, s.script()), s.script())
		w.put("</mrow>")
	} else if n.sub != nil {
		w.node(n.sub, s.script())
	}
	if n.sup != nil {
		w.node(n.sup, s.script())
	}
	w.put("</", name, ">")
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
	name, attribute := "mover", ` accent="true">`
	if a.under {
		name, attribute = "munder", ` accentunder="true">`
	}
	w.put("<", name, attribute)
	w.node(n.base, s)
	w.put(`<mo lspace="0" rspace="0"`)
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
			open = `<mpadded voffset="` + em(n.size) + `" height="` + em(max(0, n.base.height+n.size)) + `" depth="` + em(max(0, -n.size)) + `">`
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
