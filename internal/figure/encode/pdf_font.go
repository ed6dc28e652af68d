package encode

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"unicode/utf16"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
)

// pdfFont is the part of a TrueType font that a page uses, as a composite font
// (ISO 32000, 9.7). A letter's code, and its glyph in the part, is 1 more than
// its index in letters.
type pdfFont struct {
	face    *sfnt.Font
	name    string
	letters []rune
}

func newPDFFont(face font.Face) *pdfFont { return &pdfFont{face: face.Face, name: face.Name()} }

// encode returns the codes of text, in hexadecimal.
func (f *pdfFont) encode(text string) (codes []byte) {
	for _, r := range text {
		if !slices.Contains(f.letters, r) {
			f.letters = append(f.letters, r)
		}
		codes = fmt.Appendf(codes, "%04X", 1+slices.Index(f.letters, r))
	}
	return codes
}

// embed adds the font to file, and returns its object's number.
func (f *pdfFont) embed(file *pdfFile) (int, error) {
	var buf sfnt.Buffer
	const em = fixed.Int26_6(1000) // so that a length's raw value is in PDF's thousandths
	glyphs, widths := []int{0}, []int{}
	for _, r := range f.letters {
		glyph, _ := f.face.GlyphIndex(&buf, r) // Text.Outline has found each
		width, _ := f.face.GlyphAdvance(&buf, glyph, em, xfont.HintingNone)
		glyphs, widths = append(glyphs, int(glyph)), append(widths, int(width))
	}
	var source bytes.Buffer
	_, err := f.face.WriteSourceTo(&buf, &source)
	if err != nil {
		return 0, err
	}
	part := subsetTrueType(source.Bytes(), glyphs)
	box, _ := f.face.Bounds(&buf, em, xfont.HintingNone)
	metrics, _ := f.face.Metrics(&buf, em, xfont.HintingNone)

	name := subsetTag(part) + "+" + f.name
	program := file.stream(fmt.Sprint("/Length1 ", len(part)), part)
	descriptor := file.object("<< /Type /FontDescriptor /FontName /%s /Flags 4 /FontBBox [%d %d %d %d]\n"+
		"/ItalicAngle %v /Ascent %d /Descent %d /CapHeight %d /StemV 80 /FontFile2 %d 0 R >>",
		name, box.Min.X, -box.Max.Y, box.Max.X, -box.Min.Y,
		f.face.PostTable().ItalicAngle, metrics.Ascent, -metrics.Descent, metrics.CapHeight, program)
	descendant := file.object("<< /Type /Font /Subtype /CIDFontType2 /BaseFont /%s /FontDescriptor %d 0 R\n"+
		"/CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>\n"+
		"/CIDToGIDMap /Identity /W [1 %d] >>", name, descriptor, widths)
	return file.object("<< /Type /Font /Subtype /Type0 /BaseFont /%s /Encoding /Identity-H\n"+
		"/DescendantFonts [%d 0 R] /ToUnicode %d 0 R >>", name, descendant, file.stream("", f.toUnicode())), nil
}

// subsetTag returns the six capitals that tell one part of a font from another.
func subsetTag(part []byte) string {
	sum := sha256.Sum256(part)
	for i := range sum {
		sum[i] = 'A' + sum[i]%26
	}
	return string(sum[:6])
}

// toUnicode returns the map by which a reader searches and copies the text.
func (f *pdfFont) toUnicode() []byte {
	b := []byte("/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n" +
		"/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def\n" +
		"/CMapName /Adobe-Identity-UCS def /CMapType 2 def\n1 begincodespacerange <0000> <FFFF> endcodespacerange\n")
	for i, r := range f.letters {
		b = fmt.Appendf(b, "1 beginbfchar <%04X> <", i+1)
		for _, unit := range utf16.AppendRune(nil, r) {
			b = fmt.Appendf(b, "%04X", unit)
		}
		b = append(b, "> endbfchar\n"...)
	}
	return append(b, "endcmap CMapName currentdict /CMap defineresource pop end end"...)
}
