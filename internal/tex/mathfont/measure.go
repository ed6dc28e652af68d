package mathfont

import (
	"strings"
	"unicode/utf8"
)

// Greek holds what each Greek alphabet of Unicode's mathematical alphanumerics
// does, in order.
const Greek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡϴΣΤΥΦΧΨΩ∇αβγδεζηθικλμνξοπρςστυφχψω∂ϵϑϰϕϱϖ"

// Italic returns the character that a browser draws for r alone in an mi
// element (MathML Core, "italic mappings").
func Italic(r rune) rune {
	switch {
	case r == 'h':
		return 'ℎ'
	case 'A' <= r && r <= 'Z':
		return '𝐴' + r - 'A'
	case 'a' <= r && r <= 'z':
		return '𝑎' + r - 'a'
	case r == 'ı':
		return '𝚤'
	case r == 'ȷ':
		return '𝚥'
	}
	if i := strings.IndexRune(Greek, r); i >= 0 {
		return '𝛢' + rune(utf8.RuneCountInString(Greek[:i]))
	}
	return r
}

// Glyph holds what browsers do not take from a maths font, in em.
type Glyph struct {
	Overhang float64 // the italic correction, which the embedded font adds to the width
	Skew     float64 // of an accent, from the middle of that width
}

// Measure returns the measures of r in the maths font, and whether it has r.
func Measure(r rune) (Glyph, bool) {
	f := faces[""]()
	id := f.glyphID(r)
	if id == 0 {
		return Glyph{}, false
	}
	overhang := f.overhang(id)
	g := Glyph{Overhang: float64(overhang) / unitsPerEm}
	if at, ok := f.math.accentPlace(id); ok {
		g.Skew = (float64(at) - float64(f.advance(id)+overhang)/2) / unitsPerEm
	}
	return g, true
}

// Spread returns the space, in em, that a delimiter needs on each side when it
// covers the given height.
func Spread(r rune, height float64) float64 {
	f := faces[""]()
	id := f.glyphID(r)
	c := f.math.construction(id, vertical)
	if c == nil {
		return 0
	}
	chosen := id
	for _, form := range formsOf(r, c) {
		chosen = form.id
		if float64(form.size) >= height*unitsPerEm {
			break
		}
	}
	return max(0, float64(f.advance(chosen)-f.advance(id))) / 2 / unitsPerEm
}
