package scene

import (
	"fmt"
	"math"
	"strings"
	"unicode/utf8"

	imagefont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbook/hopbook/internal/tex"
)

// Typesetter is a text.Handler for text with maths between $ signs, to be drawn
// on a [Recorder]. It places text just as gonum's plain handler does.
type Typesetter struct {
	text.Plain
	// Err is the first fault found in a text, which was then left out.
	Err error

	// gonum measures each text many times.
	lines   map[lineKey]Line
	extents map[font.Font]font.Extents
}

type lineKey struct {
	text string
	font font.Font
}

// NewTypesetter returns a Typesetter that uses gonum's fonts.
func NewTypesetter() *Typesetter {
	return &Typesetter{Plain: text.Plain{Fonts: font.DefaultCache}, lines: map[lineKey]Line{},
		extents: map[font.Font]font.Extents{}}
}

// CheckLabel reports whether a Typesetter can set label.
func CheckLabel(label string) error {
	_, err := spans(label)
	return err
}

func spans(label string) ([]tex.Span, error) {
	const longest = 1000
	if utf8.RuneCountInString(label) > longest {
		return nil, fmt.Errorf("the label %.40q… is longer than %d characters", label, longest)
	}
	s, err := tex.Label(label)
	if err != nil {
		return nil, fmt.Errorf("in the label %#q: %w", label, err)
	}
	return s, nil
}

// Lines splits label at its line ends, but for those inside maths.
func (t *Typesetter) Lines(label string) []string {
	return cutProse(strings.TrimRight(label, "\n"), '\n')
}

func cutProse(label string, separator byte) (pieces []string) {
	if strings.IndexByte(label, separator) < 0 {
		return []string{label}
	}
	start := 0
	for _, part := range tex.Split(label) {
		for i := 0; i < len(part.Text) && !part.Math; i++ {
			if part.Text[i] == separator {
				pieces = append(pieces, label[start:part.Offset+i])
				start = part.Offset + i + 1
			}
		}
	}
	return append(pieces, label[start:])
}

// Wrap breaks label at spaces, so that its lines are no wider than width.
func (t *Typesetter) Wrap(label string, f font.Font, width vg.Length) string {
	var lines []string
	for _, line := range t.Lines(label) {
		if t.set(line, f).Width > width {
			words := cutProse(line, ' ')
			line = words[0]
			for _, word := range words[1:] {
				if t.set(line+" "+word, f).Width > width {
					lines, line = append(lines, line), word
				} else {
					line += " " + word
				}
			}
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
}

// Box returns the size of one line.
func (t *Typesetter) Box(line string, f font.Font) (width, height, depth vg.Length) {
	extents := t.Extents(f)
	return t.set(line, f).Width, extents.Ascent, extents.Descent
}

// Measure returns the size of label, as text.Style's Width and Height would.
func (t *Typesetter) Measure(label string, f font.Font) (size vg.Point) {
	extents, lines := t.Extents(f), t.Lines(label)
	for _, line := range lines {
		size.X = max(size.X, t.set(line, f).Width)
	}
	size.Y = extents.Ascent + extents.Descent + vg.Length(len(lines)-1)*extents.Height
	return size
}

// Draw writes label on c, which must be, or wrap, a Recorder.
func (t *Typesetter) Draw(c vg.Canvas, label string, style text.Style, at vg.Point) {
	switch c := c.(type) {
	case draw.Canvas:
		t.Draw(c.Canvas, label, style, at)
	case *draw.Canvas:
		t.Draw(c.Canvas, label, style, at)
	case *Recorder:
		c.SetColor(style.Color)
		sin, cos := math.Sincos(style.Rotation)
		up := vg.Point{X: vg.Length(-sin), Y: vg.Length(cos)}
		extents, lines := t.Extents(style.Font), t.Lines(label)
		lowest := t.Measure(label, style.Font).Y*vg.Length(style.YAlign) - extents.Ascent + style.Font.Size
		for i, line := range lines {
			baseline := lowest + vg.Length(len(lines)-1-i)*extents.Height
			c.addText(Text{Line: t.set(line, style.Font), At: at.Add(up.Scale(baseline)),
				Anchor: -float64(style.XAlign), Angle: style.Rotation})
		}
	default:
		t.Plain.Draw(c, tex.Plain(label), style, at)
	}
}

func (t *Typesetter) set(label string, f font.Font) Line {
	key := lineKey{label, f}
	line, ok := t.lines[key]
	if ok {
		return line
	}
	parts, err := spans(label)
	if err != nil && t.Err == nil {
		t.Err = err
	}
	var start vg.Length
	for _, span := range parts {
		styled := f
		if span.Italic {
			styled.Style = imagefont.StyleItalic
		}
		if span.Bold {
			styled.Weight = imagefont.WeightBold
		}
		if !span.Stacked {
			start = line.Width
		}
		face, x := t.face(styled, f.Size*vg.Length(span.Scale)), start
		if span.Accent {
			x += (line.Width - start - face.Width(span.Text)) / 2
			if span.Italic {
				x += f.Size * vg.Length(span.Rise) / 4 // along the slope
			}
		}
		line.add(span.Text, face, x, f.Size*vg.Length(span.Rise))
	}
	t.lines[key] = line
	return line
}

// Extents returns the vertical measures of f.
func (t *Typesetter) Extents(f font.Font) font.Extents {
	extents, ok := t.extents[f]
	if !ok {
		face := t.face(f, f.Size)
		extents = face.Extents()
		t.extents[f] = extents
	}
	return extents
}

// face finds f, or else a font that is always there.
func (t *Typesetter) face(f font.Font, size vg.Length) font.Face {
	face := t.Fonts.Lookup(f, size)
	if face.Face == nil {
		f.Typeface, f.Variant = "Liberation", "Serif"
		return t.Fonts.Lookup(f, size)
	}
	return face
}
