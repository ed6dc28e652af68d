package mathfont

import (
	"bytes"
	"encoding/base64"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
)

const sample = `<p>z</p><math display="block"><mi>h</mi><mi mathvariant="normal">d</mi><mi>ln</mi><mo>&lt;</mo>` +
	`<mo stretchy="true">(</mo><msqrt><mn>2</mn></msqrt><mtext class="tex-b">B</mtext></math> q <math><mi>α</mi></math>`

func TestCharactersIn(t *testing.T) {
	got := map[string]string{}
	for class, set := range charactersIn(sample) {
		got[class] = string(slices.Sorted(maps.Keys(set)))
	}
	if want := map[string]string{"": " (2<dlnℎ√𝛼", "tex-b": "B"}; !maps.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCSS(t *testing.T) {
	if css := CSS("<p>No maths, but a &lt;math&gt;.</p>"); css != "" {
		t.Errorf("a page with no maths gets %d bytes", len(css))
	}
	css := CSS(sample)
	if css != CSS(sample) || len(css) > 16_000 {
		t.Errorf("%d bytes, which must be few and always the same", len(css))
	}
	fonts := regexp.MustCompile(`font-family:"([^"]+)";src:url\(data:font/otf;base64,(.*?)\)`).FindAllStringSubmatch(css, -1)
	if len(fonts) != 2 {
		t.Fatalf("%d fonts, want the maths font and the bold one", len(fonts))
	}
	for _, m := range fonts {
		data := must(base64.StdEncoding.DecodeString(m[2]))
		f := must(sfnt.Parse(data))
		if name := must(f.Name(nil, sfnt.NameIDFamily)); name != m[1] || !strings.Contains(style, `"`+name+`"`) {
			t.Errorf("%s is named %s", m[1], name)
		}
		if notice := must(f.Name(nil, sfnt.NameIDCopyright)); !strings.Contains(notice, "GUST Font License") {
			t.Errorf("the notice of %s is %q", m[1], notice)
		}
		if sum := checksum(data); sum != 0xb1b0afba {
			t.Errorf("%s sums to %#x", m[1], sum)
		}
	}
}

func allCharacters(f *source) (all []rune) {
	for r := range rune(0x20000) {
		if f.glyphID(r) != 0 {
			all = append(all, r)
		}
	}
	return all
}

// shape returns an outline without its place along the line.
func shape(f *sfnt.Font, id int) []byte {
	outline := must(f.LoadGlyph(nil, sfnt.GlyphIndex(id), inUnits, nil))
	move(outline, -int(outline.Bounds().Min.X))
	return charstring(0, outline)
}

// The oracle is sfnt's reading of the whole font.
func TestEveryGlyphSurvives(t *testing.T) {
	for _, load := range faces {
		f := load()
		all := allCharacters(f)
		small := must(sfnt.Parse(f.subset(all)))
		for _, r := range all {
			id := int(must(small.GlyphIndex(nil, r)))
			want, got := must(f.font.LoadGlyph(nil, sfnt.GlyphIndex(f.glyphID(r)), inUnits, nil)), must(small.LoadGlyph(nil, sfnt.GlyphIndex(id), inUnits, nil))
			same := r == '…' || r == '⋯' || bytes.Equal(shape(small, id), shape(f.font, f.glyphID(r)))
			if id == 0 || !same || got.Bounds().Max.Y != want.Bounds().Max.Y {
				t.Errorf("%s: %#U changed", f.family, r)
			}
		}
	}
}

func TestGlyphsStillGrow(t *testing.T) {
	f := faces[""]()
	data := f.subset(allCharacters(f))
	small, math := must(sfnt.Parse(data)), mathTable(tablesOf(data)["MATH"])
	for direction, characters := range []string{vertical: Delimiters + "√∑∫", horizontal: "ˆ˜→⏟⏞"} {
		for _, r := range characters {
			whole, part := f.math.construction(f.glyphID(r), direction), math.construction(int(must(small.GlyphIndex(nil, r))), direction)
			if part == nil || (whole.at(0) == nil) != (part.at(0) == nil) {
				t.Fatalf("%c has lost its forms or its parts", r)
			}
			for i, form := range formsOf(r, whole) {
				if part.uint(6+4*i) != form.size || !bytes.Equal(shape(small, part.uint(4+4*i)), shape(f.font, form.id)) {
					t.Errorf("form %d of %c changed", i, r)
				}
			}
			for i := 0; whole.at(0) != nil && i < whole.at(0).uint(4); i++ {
				was, is := whole.at(0)[6+10*i:][:10], part.at(0)[6+10*i:][:10]
				if !bytes.Equal(was[2:], is[2:]) || !bytes.Equal(shape(small, is.uint(0)), shape(f.font, was.uint(0))) {
					t.Errorf("part %d of %c changed", i, r)
				}
			}
		}
	}
}

// The figures are those of the font's hmtx and MATH tables.
func TestMeasures(t *testing.T) {
	small := must(sfnt.Parse(faces[""]().subset([]rune("𝑓"))))
	g, _ := Measure('𝑓')
	if width := must(small.GlyphAdvance(nil, 1, inUnits, font.HintingNone)); width != 490+90 || g.Overhang != 0.09 || g.Skew <= 0 {
		t.Errorf("f is %d wide, with %+v", width, g)
	}
	if plain, big := Spread('(', 0.9), Spread('(', 1.17); plain != 0 || math.Abs(2*big-(0.458-0.389)) > 1e-9 {
		t.Errorf("( spreads by %v, and by %v when big", plain, big)
	}
}

func BenchmarkCSS(b *testing.B) {
	var page strings.Builder
	for _, r := range "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789αβγδψΩ()[]{}|∑∏∫√" {
		page.WriteString(strings.Repeat("<p>Some prose, <math><mi>"+string(r)+"</mi></math></p>", 50))
	}
	b.ReportAllocs()
	for b.Loop() {
		CSS(page.String())
	}
}
