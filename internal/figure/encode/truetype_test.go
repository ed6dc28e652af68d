package encode

import (
	"bytes"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
)

// flatGlyph returns a glyph's metrics and data, with each component in place of its number.
func flatGlyph(tables map[string][]byte, glyph int) []byte {
	start, end := 0, 0
	if loca := tables["loca"]; bigEndian.Uint16(tables["head"][50:]) == 0 {
		start, end = 2*int(bigEndian.Uint16(loca[2*glyph:])), 2*int(bigEndian.Uint16(loca[2*glyph+2:]))
	} else {
		start, end = int(bigEndian.Uint32(loca[4*glyph:])), int(bigEndian.Uint32(loca[4*glyph+4:]))
	}
	outline := bytes.Clone(tables["glyf"][start:end])
	flat := bytes.Clone(tables["hmtx"][4*glyph : 4*glyph+4])
	for _, at := range components(outline) {
		flat = append(flat, flatGlyph(tables, int(bigEndian.Uint16(outline[at:])))...)
		bigEndian.PutUint16(outline[at:], 0)
	}
	return append(flat, bytes.TrimRight(outline, "\x00")...)
}

func TestSubsetKeepsItsGlyphs(t *testing.T) {
	face := font.DefaultCache.Lookup(plot.DefaultFont, 12).Face
	var source bytes.Buffer
	_, err := face.WriteSourceTo(nil, &source)
	if err != nil {
		t.Fatal(err)
	}
	letters := []rune("A éő−ψ")
	var glyphs []int
	for _, r := range letters {
		glyph, _ := face.GlyphIndex(nil, r)
		glyphs = append(glyphs, int(glyph))
	}
	subset := subsetTrueType(bytes.Clone(source.Bytes()), glyphs)
	whole, part := readTables(source.Bytes()), readTables(subset)
	for i, glyph := range glyphs {
		if !bytes.Equal(flatGlyph(part, i), flatGlyph(whole, glyph)) {
			t.Errorf("%q has changed", letters[i])
		}
	}
	if count := int(bigEndian.Uint16(part["maxp"][4:])); count <= len(glyphs) || len(subset) > source.Len()/10 {
		t.Errorf("the subset has %d glyphs in %d bytes; want the accents too, and little else", count, len(subset))
	}
}
