package mathfont

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// This file holds each way in which an embedded glyph differs from the font's
// own, so that MathML Core gives TeX's picture.

// Delimiters are the characters that may grow as tall as what they enclose.
const Delimiters = `()[]{}⟨⟩⌊⌋⌈⌉⟦⟧⟮⟯⟪⟫|‖/\↑↓↕⇑⇓⇕`

// glyphID returns the glyph that is embedded for r, or 0.
func (f *source) glyphID(r rune) int {
	if '\u0300' <= r && r <= '\u036f' {
		return 0 // their glyphs serve the accents below
	}
	// Browsers stretch the spacing accents, and the font the combining ones.
	if i := slices.Index([]rune("ˆˇ˜˷"), r); i >= 0 && f.math != nil {
		r = []rune("\u0302\u030c\u0303\u0330")[i]
	}
	id := int(must(f.font.GlyphIndex(nil, r)))
	if f.math != nil && ('′' <= r && r <= '‵' || r == '⁗') {
		// The plain prime is raised already, and a formula's is a superscript.
		return f.scriptForm(id)
	}
	return id
}

// overhang returns the italic correction that is added to the width of a glyph.
// Chromium applies none to a letter, and so would set the ( of f(x) into the f.
func (f *source) overhang(id int) int {
	if f.math == nil || f.math.grows(id) {
		return 0
	}
	return f.math.italicCorrection(id)
}

// fit moves the outline of g, and returns its width.
func (f *source) fit(g glyph, outline sfnt.Segments) (width int) {
	width = f.advance(g.id)
	ink, own := outline.Bounds(), f.glyphID(g.of)
	left, right := int(ink.Min.X), int(ink.Max.X)
	switch {
	case f.math == nil:
	case width == 0 && unicode.Is(unicode.Mn, g.of):
		// A browser gives a mark no width, and centres that over the base.
		move(outline, -(left+right)/2)
	case width == 0:
		move(outline, -left)
		return right - left
	case g.of == '…' || g.of == '⋯':
		return spaceDots(outline)
	case g.id == own:
		return width + f.overhang(g.id)
	case g.of == '√':
		const bearing = 110 // of the larger forms; Chromium leaves room for the widest
		move(outline, -bearing)
		return width - bearing
	case strings.ContainsRune(Delimiters, g.of):
		// Chromium makes a delimiter of any height as wide as its widest form. So all
		// are narrow, and the markup adds the Spread.
		move(outline, (f.advance(own)-width)/2)
		return f.advance(own)
	}
	return width
}

func move(outline sfnt.Segments, right int) {
	for i := range outline {
		for j := range outline[i].Args {
			outline[i].Args[j].X += fixed.Int26_6(right)
		}
	}
}

// spaceDots puts a thin space between the three dots of an ellipsis, as TeX does.
func spaceDots(outline sfnt.Segments) (width int) {
	const thin, natural = 167, 837
	for i, s := range outline {
		move(outline[i:i+1], thin*(3*int(s.Args[0].X)/natural))
	}
	return natural + 2*thin
}

// form is a glyph, and the size to which it serves a character that grows.
type form struct{ id, size int }

// formsOf returns those forms in the construction of r that are embedded.
func formsOf(r rune, construction table) (forms []form) {
	for i := range construction.uint(2) {
		f := form{construction.uint(4 + 4*i), construction.uint(6 + 4*i)}
		switch {
		case i > 0 && '←' <= r && r <= '⇿' && construction.at(0) != nil:
			// An arrow's longer form would overrun its neighbours; its parts fit exactly.
		case i > 0 && f.size < 1150 && strings.ContainsRune(Delimiters, r):
			// TeX has no size between the plain one and \big.
		default:
			forms = append(forms, f)
		}
	}
	return forms
}

// tuned returns the MathConstants with the scripts where TeX puts them. A
// browser hangs a script from the ink of any base, and TeX only from a box's,
// so the font's own values drop the subscript of a p and lift the prime of an f.
func tuned(constants table) table {
	const size = 4*2 + 51*4 + 2
	const subscriptShiftDown, subscriptBaselineDropMin, superscriptBaselineDropMax = 24, 32, 48
	constants = slices.Clone(constants[:size])
	constants.set(subscriptShiftDown, 160)
	constants.set(subscriptBaselineDropMin, -40)
	constants.set(superscriptBaselineDropMax, 320)
	return constants
}
