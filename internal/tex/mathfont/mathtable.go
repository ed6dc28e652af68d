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

// renumbered returns a copy of a construction, with each of its larger forms and
// each part of its assembly replaced by number.
func renumbered(construction table, number func(id int) int) table {
	out := slices.Clone(construction[:4+4*construction.uint(2)])
	for at := 4; at < len(out); at += 4 {
		out.set(at, number(out.uint(at)))
	}
	assembly := construction.at(0)
	if assembly == nil {
		return out
	}
	parts := slices.Clone(assembly[:6+10*assembly.uint(4)])
	for at := 6; at < len(parts); at += 10 {
		parts.set(at, number(parts.uint(at)))
	}
	return out.link(0, parts)
}

// subset returns the table for the glyphs of s, and adds to s the forms and the
// parts from which those grow.
func (m mathTable) subset(s *selection) table {
	characters := len(s.ids)
	var grown [2][]int
	var constructions []table
	for direction := range grown {
		for i, id := range s.ids[:characters] {
			if c := m.construction(id, direction); c != nil {
				grown[direction] = append(grown[direction], i)
				constructions = append(constructions, renumbered(c, s.number))
			}
		}
	}
	variants := table{}.add(m.variants().uint(0), 0, 0, len(grown[vertical]), len(grown[horizontal]))
	variants = append(variants, make(table, 2*len(constructions))...)
	variants = variants.link(2, coverage(grown[vertical])).link(4, coverage(grown[horizontal]))
	for i, c := range constructions {
		variants = variants.link(10+2*i, c)
	}

	var slanted, extended []int
	corrections := table{}.add(0, 0)
	for i, id := range s.ids {
		if c := m.italicCorrection(id); c != 0 && (i >= characters || m.grows(id)) {
			slanted, corrections = append(slanted, i), corrections.add(c, 0)
		}
		if _, ok := m.glyphInfo().at(4).covers(id); ok {
			extended = append(extended, i)
		}
	}
	corrections.set(2, len(slanted))
	info := make(table, 8).link(0, corrections.link(0, coverage(slanted))).link(4, coverage(extended))

	const constantsSize = 4*2 + 51*4 + 2
	return table{}.add(1, 0, 0, 0, 0).link(4, table(m).at(4)[:constantsSize]).link(6, info).link(8, variants)
}
