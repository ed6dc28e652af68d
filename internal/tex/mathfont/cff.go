package mathfont

import (
	"slices"
	"strconv"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// charstring returns an outline as a Type 2 charstring without hints (Adobe
// Technical Note 5177).
func charstring(width int, segments sfnt.Segments) table {
	const lineTo, curveTo, endChar, moveTo = 5, 8, 14, 21
	out := table{}.operands(width)
	var pen fixed.Point26_6
	for _, s := range segments {
		operator, points := byte(curveTo), s.Args[:]
		switch s.Op {
		case sfnt.SegmentOpMoveTo:
			operator, points = moveTo, points[:1]
		case sfnt.SegmentOpLineTo:
			operator, points = lineTo, points[:1]
		}
		for _, p := range points {
			out = out.operands(int(p.X-pen.X), int(pen.Y-p.Y)) // sfnt's y runs down
			pen = p
		}
		out = append(out, operator)
	}
	return append(out, endChar)
}

// operands appends numbers in the form that charstrings and dictionaries share.
func (t table) operands(values ...int) table {
	for _, v := range values {
		switch {
		case -107 <= v && v <= 107:
			t = append(t, byte(v+139))
		case 0 < v && v <= 1131:
			t = t.add(247<<8 + v - 108)
		case -1131 <= v && v < 0:
			t = t.add(251<<8 - v - 108)
		default:
			t = append(t, 28).add(v)
		}
	}
	return t
}

// compactFont returns a CFF table (Adobe Technical Note 5176). It takes the
// bounding box from head.
func compactFont(name string, head table, outlines []table) table {
	const fontBox, charsetAt, outlinesAt, privateAt, nominalWidth, long = 5, 15, 17, 18, 21, 29
	const firstCustomString = 391
	glyphNames := make([]table, len(outlines)-1) // glyph 0 is always .notdef
	charset := table{0}
	for i := range glyphNames {
		glyphNames[i] = table("g" + strconv.Itoa(i+1))
		charset = charset.add(firstCustomString + i)
	}
	charstrings, private := index(outlines...), append(table{}.operands(0), nominalWidth)

	// Offsets take their long form, so that the size of front does not depend on them.
	front := func(size int) table {
		top := append(table{}.operands(head.int(36), head.int(38), head.int(40), head.int(42)), fontBox)
		top = append(append(top, long).add32(size), charsetAt)
		top = append(append(top, long).add32(size+len(charset)), outlinesAt)
		top = append(append(top.operands(len(private)), long).add32(size+len(charset)+len(charstrings)), privateAt)
		return slices.Concat(table{1, 0, 4, 4}, index(table(name)), index(top), index(glyphNames...), index())
	}
	return slices.Concat(front(len(front(0))), charset, charstrings, private)
}

// index returns an INDEX of items, with offsets of four bytes.
func index(items ...table) table {
	out := table{}.add(len(items))
	if len(items) == 0 {
		return out
	}
	offset := 1
	out = append(out, 4).add32(offset)
	for _, item := range items {
		offset += len(item)
		out = out.add32(offset)
	}
	return append(out, slices.Concat(items...)...)
}
