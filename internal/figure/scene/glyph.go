package scene

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/latin-modern/lmmath"
	imagefont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// mathFont has the symbols that the text fonts lack.
var mathFont = sync.OnceValue(func() *sfnt.Font {
	f, err := sfnt.Parse(lmmath.TTF)
	if err != nil {
		panic(err)
	}
	return f
})

var buffers = sync.Pool{New: func() any { return new(sfnt.Buffer) }} // each is several kilobytes

// add sets text from x onward, in as many runs as it needs.
func (l *Line) add(text string, face font.Face, x, rise vg.Length) {
	buf := buffers.Get().(*sfnt.Buffer)
	defer buffers.Put(buf)
	first := len(l.Runs)
	for _, r := range visible(text) {
		run := Run{Face: face, X: x, Rise: rise}
		if plain, height := script(r); height != 0 {
			r = plain
			run.Rise += height * face.Font.Size
			run.Face.Font.Size *= 0.72
		}
		if !has(buf, face.Face, r) {
			if unicode.In(r, unicode.Cf, unicode.Variation_Selector) {
				continue
			}
			if has(buf, mathFont(), r) {
				run.Face.Face, run.Borrowed = mathFont(), true
			} else if unicode.IsSpace(r) {
				r = ' '
			}
		}
		run.Text, run.Width = string(r), advance(buf, run.Face, r)
		x += run.Width
		if n := len(l.Runs) - 1; n >= first && l.Runs[n].Face == run.Face && l.Runs[n].Rise == run.Rise {
			l.Runs[n].Text += run.Text
			l.Runs[n].Width += run.Width
		} else {
			l.Runs = append(l.Runs, run)
		}
	}
	l.Width = max(l.Width, x)
}

// visible spells out the characters that XML forbids and no font shows.
func visible(text string) string {
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '\t' || r == '\n' || r == '\r':
			b.WriteByte(' ')
		case unicode.IsControl(r) || r >= unicode.ReplacementChar && r <= 0xffff:
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// script returns the ordinary form of a raised or lowered character, and its
// height in em; or a height of 0. Fonts have only some of these.
func script(r rune) (rune, vg.Length) {
	if r > unicode.MaxASCII {
		for forms, height := range map[string]vg.Length{"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾": 0.4, "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎": -0.18} {
			if before, _, ok := strings.Cut(forms, string(r)); ok {
				return []rune("0123456789+−=()")[len([]rune(before))], height
			}
		}
	}
	return r, 0
}

func has(buf *sfnt.Buffer, f *sfnt.Font, r rune) bool {
	i, err := f.GlyphIndex(buf, r)
	return err == nil && i != 0
}

// advance returns the width of r, or an em if only the reader's fonts have it.
func advance(buf *sfnt.Buffer, face font.Face, r rune) vg.Length {
	em := fixed.Int26_6(face.Face.UnitsPerEm())
	i, _ := face.Face.GlyphIndex(buf, r)
	width, err := face.Face.GlyphAdvance(buf, i, em, imagefont.HintingNone)
	if i == 0 || err != nil {
		return face.Font.Size
	}
	return face.Font.Size * vg.Length(width) / vg.Length(em)
}

// Origin returns where the run starts in the scene.
func (t *Text) Origin(run Run) vg.Point { return t.frame(run).shift }

func (t *Text) frame(run Run) transform {
	sin, cos := math.Sincos(t.Angle)
	m := transform{xx: cos, xy: -sin, yx: sin, yy: cos, shift: t.At}
	m.shift = m.apply(vg.Point{X: run.X - t.Width*vg.Length(t.Anchor), Y: run.Rise})
	return m
}

// Outline returns a run's letters as a path to fill. It fails, rather than
// leave one out, if no font has it.
func (t *Text) Outline(run Run) (vg.Path, error) {
	var (
		buf  sfnt.Buffer
		path vg.Path
		x    vg.Length
	)
	f := run.Face.Face
	em := fixed.I(int(f.UnitsPerEm()))
	unit := run.Face.Font.Size / vg.Length(em)
	point := func(p fixed.Point26_6) vg.Point {
		return vg.Point{X: x + vg.Length(p.X)*unit, Y: -vg.Length(p.Y) * unit}
	}
	for _, r := range run.Text {
		i, _ := f.GlyphIndex(&buf, r)
		segments, err := f.LoadGlyph(&buf, i, em, nil)
		if i == 0 || err != nil {
			return nil, fmt.Errorf("the fonts for PDF and PNG have no %q (%U), which is in the label %q",
				r, r, run.Text)
		}
		for _, s := range segments {
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(point(s.Args[0]))
			case sfnt.SegmentOpLineTo:
				path.Line(point(s.Args[0]))
			case sfnt.SegmentOpQuadTo:
				path.QuadTo(point(s.Args[0]), point(s.Args[1]))
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(point(s.Args[0]), point(s.Args[1]), point(s.Args[2]))
			}
		}
		x += advance(&buf, run.Face, r)
	}
	return flatten(path, t.frame(run)), nil
}
