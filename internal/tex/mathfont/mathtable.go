package mathfont

import "slices"

// mathTable is a MATH table, as the OpenType specification lays it out. Those
// here have no device tables and no kerns.
type mathTable table

// The directions in which a glyph may grow, in the order of MathVariants.
const (
	vertical = iota
	horizontal
)

func (m mathTable) glyphInfo() table { return table(m).at(6) }
func (m mathTable) variants() table  { return table(m).at(8) }

// valueOf reads a table that holds a coverage, a count and MathValueRecords.
func valueOf(values table, id int) (int, bool) {
	i, ok := values.at(0).covers(id)
	if !ok {
		return 0, false
	}
	return values.int(4 + 4*i), true
}

func (m mathTable) italicCorrection(id int) int {
	v, _ := valueOf(m.glyphInfo().at(0), id)
	return v
}

func (m mathTable) accentPlace(id int) (int, bool) { return valueOf(m.glyphInfo().at(2), id) }

// construction returns the MathGlyphConstruction of a glyph, or nil.
func (m mathTable) construction(id, direction int) table {
	v := m.variants()
	i, ok := v.at(2 + 2*direction).covers(id)
	if !ok {
		return nil
	}
	return v.at(10 + 2*(direction*v.uint(6)+i))
}

func (m mathTable) grows(id int) bool {
	return m.construction(id, vertical) != nil || m.construction(id, horizontal) != nil
}

// grow adds to s the larger forms of g and the parts of its assembly, and returns
// its construction with their new numbers.
func (s *selection) grow(g glyph, construction table) table {
	forms, assembly := formsOf(g.of, construction), construction.at(0)
	out := table{}.add(0, len(forms))
	for _, f := range forms {
		out = out.add(s.number(glyph{f.id, g.of}), f.size)
	}
	if assembly == nil {
		return out
	}
	parts := slices.Clone(assembly[:6+10*assembly.uint(4)])
	for at := 6; at < len(parts); at += 10 {
		parts.set(at, s.number(glyph{parts.uint(at), g.of}))
	}
	return out.link(0, parts)
}

// subset returns the table for the glyphs of s, and adds to s those that they
// grow into. It holds no italic corrections, which the markup applies.
func (m mathTable) subset(s *selection) table {
	characters := s.glyphs
	var grown [2][]int
	var constructions []table
	for direction := range grown {
		for i, g := range characters {
			if c := m.construction(g.id, direction); c != nil {
				grown[direction] = append(grown[direction], i)
				constructions = append(constructions, s.grow(g, c))
			}
		}
	}
	variants := table{}.add(m.variants().uint(0), 0, 0, len(grown[vertical]), len(grown[horizontal]))
	variants = append(variants, make(table, 2*len(constructions))...)
	variants = variants.link(2, coverage(grown[vertical])).link(4, coverage(grown[horizontal]))
	for i, c := range constructions {
		variants = variants.link(10+2*i, c)
	}

	var extended []int
	for i, g := range s.glyphs {
		if _, ok := m.glyphInfo().at(4).covers(g.id); ok {
			extended = append(extended, i)
		}
	}
	info := make(table, 8).link(4, coverage(extended))
	return table{}.add(1, 0, 0, 0, 0).link(4, tuned(table(m).at(4))).link(6, info).link(8, variants)
}
