package tex

import (
	"unicode/utf8"

	"github.com/hopbook/hopbook/internal/tex/mathfont"
)

// betweenFences writes a row from \left to \right. What the fences enclose is
// wrapped, so that no switch of style or colour takes a fence out of the row.
func (w *markup) betweenFences(n *node, s style) {
	items, start := spaced(n.kids, s), 0
	height := 2 * n.extent(s).half() / s.scale()
	// A browser covers all, where TeX lets a delimiter fall short by a tenth. It
	// ignores the margins of what it covers, hence the second mrow.
	short := min(0.05*height, 0.25)
	if n.kids[1].kind == tableNode {
		short = min(short, 0.08) // a bracket would touch the corners
	}
	height -= 2 * short
	for i, it := range items {
		if !it.grows() {
			continue
		}
		if i > start {
			w.put(`<mrow><mrow style="margin-block:`, em(-short), `">`)
			w.items(items[start:i], s)
			w.put("</mrow></mrow>")
		}
		w.space(float64(it.before) * mu)
		w.fence(it.node, height)
		w.space(float64(it.after) * mu)
		start = i + 1
	}
}

// fontShortfall is by how much, in em, the font's delimiters may miss TeX's sizes.
const fontShortfall = 0.03

// fence writes a delimiter that will be about height tall.
func (w *markup) fence(n *node, height float64) {
	if n.text == "" {
		w.put(`<mspace width="0.12em"></mspace>`) // \nulldelimiterspace
		return
	}
	r, _ := utf8.DecodeRuneInString(n.text)
	spread := em(mathfont.Spread(r, height-fontShortfall))
	w.put(`<mo lspace="`, spread, `" rspace="`, spread, `" stretchy="true" symmetric="true"`)
	if n.size > 0 {
		size := em(n.size - fontShortfall)
		w.put(` minsize="`, size, `" maxsize="`, size, `"`)
	}
	w.put(">", n.text, "</mo>")
}

// extent is how far a part of a formula reaches above and below the axis, in em.
type extent struct{ up, down float64 }

func (e extent) half() float64 { return max(e.up, e.down) }

func (e extent) total() float64 { return e.up + e.down }

// extent estimates the size of n in s. The browser sizes the delimiters; this
// decides only the space beside them.
func (n *node) extent(s style) extent {
	if n == nil {
		return extent{}
	}
	size := s.scale()
	e := extent{0.45 * size, 0.4 * size}
	switch n.kind {
	case rowNode:
		for _, kid := range n.kids {
			if kid.kind == styleNode {
				s = kid.style
			}
			k := kid.extent(s)
			e = extent{max(e.up, k.up), max(e.down, k.down)}
		}
	case operatorNode:
		if n.class == op && s == displayStyle && n.isIntegral() {
			return extent{1.1, 1.1}
		} else if n.class == op && s == displayStyle {
			return extent{0.7, 0.7}
		}
	case fenceNode:
		return extent{n.size / 2, n.size / 2}
	case scriptsNode:
		share := 0.25 // of a script that reaches past its base
		if n.stacks(s) {
			share = 1.1
		}
		e = n.base.extent(s)
		return extent{e.up + share*n.sup.extent(s.script()).total(), e.down + share*n.sub.extent(s.script()).total()}
	case fractionNode:
		gap := 0.05 * size
		if s == displayStyle {
			gap = 0.2
		}
		return extent{gap + n.sup.extent(s.fraction()).total(), gap + n.sub.extent(s.fraction()).total()}
	case rootNode, accentNode, boxNode:
		e = n.base.extent(s)
		e.up += 0.15 * size
	case tableNode:
		return n.table.extent()
	}
	return e
}

func (t *table) extent() extent {
	var total float64
	for _, r := range t.rows {
		height := (strutHeight + strutDepth) * t.stretch * t.style.scale()
		for _, c := range r.cells {
			height = max(height, row(c.atoms...).extent(t.style).total())
		}
		total += height + t.rowGap
	}
	return extent{total / 2, total / 2}
}
