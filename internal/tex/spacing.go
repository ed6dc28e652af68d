package tex

// gaps is the space in mu between two atoms, by their classes (The TeXbook,
// page 170). A negative entry is a space that scripts leave out.
var gaps = [8][8]int8{
	ord:     {0, 3, -4, -5, 0, 0, 0, -3},
	op:      {3, 3, 0, -5, 0, 0, 0, -3},
	bin:     {-4, -4, 0, 0, -4, 0, 0, -4},
	rel:     {-5, -5, 0, 0, -5, 0, 0, -5},
	opening: {},
	closing: {0, 3, -4, -5, 0, 0, 0, -3},
	punct:   {-3, -3, 0, -3, -3, -3, -3, -3},
	inner:   {-3, 3, -4, -5, -3, 0, -3, -3},
}

// item is a node of a row, with its place among its neighbours.
type item struct {
	*node
	acts          class // a binary operator without two operands is ordinary
	before, after int   // space, in mu; each gap belongs to one of its two atoms
}

// spaced returns nodes with the spaces that TeX puts between them in style s.
func spaced(nodes []*node, s style) []item {
	items := make([]item, len(nodes))
	var last *item
	for i, n := range nodes {
		it := &items[i]
		it.node, it.acts = n, n.class
		if !n.isAtom() {
			continue
		}
		// Rules 5 and 6 of The TeXbook's appendix G.
		if it.acts == bin && (last == nil || last.acts != ord && last.acts != closing && last.acts != inner) {
			it.acts = ord
		}
		if last != nil && last.acts == bin && (it.acts == rel || it.acts == closing || it.acts == punct) {
			last.acts = ord
		}
		last = it
	}
	if last != nil && last.acts == bin {
		last.acts = ord
	}
	last = nil
	for i := range items {
		it := &items[i]
		if it.kind == styleNode {
			s = it.style
		}
		if !it.isAtom() {
			continue
		}
		if last != nil {
			gap := int(gaps[last.acts][it.acts])
			if gap < 0 && s >= scriptStyle {
				gap = 0
			}
			gap = max(gap, -gap)
			if last.acts == bin || last.acts == rel || last.acts == punct || last.acts == op && it.acts != rel {
				last.after = gap
			} else {
				it.before = gap
			}
		}
		last = it
	}
	return items
}
