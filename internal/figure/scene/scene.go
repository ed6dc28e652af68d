// Package scene records what gonum/plot draws as a flat list of shapes and
// text. One list serves every file format, and tells where there is room left.
package scene

import (
	"image"
	"image/color"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// Scene is a picture. As in gonum, lengths are in points and y runs upward.
type Scene struct {
	Size   vg.Point
	Items  []Item
	Frames []Frame
}

// Frame is the area between a pair of axes. It is not drawn.
type Frame struct {
	vg.Rectangle
	Data string // JSON, for the page's script
}

// Item is one of a path, a line of text and an image.
type Item struct {
	// Path is finite. Its curves are cubic, and each arc is a whole circle that
	// stands alone.
	Path       vg.Path
	Width      vg.Length // of the stroke; 0 fills the path
	Dashes     []vg.Length
	DashOffset vg.Length

	Text *Text

	Image  image.Image
	Frame  vg.Rectangle // of the Image
	Smooth bool         // the Image's pixels may blend when it is scaled

	Color color.NRGBA
	// Literal marks a colour that stands for a value, or lies over one that does,
	// and so must not follow the page's theme.
	Literal bool
}

// Text is a line of text.
type Text struct {
	Line
	At     vg.Point // on the baseline
	Anchor float64  // where At is along the line: from 0, its start, to 1, its end
	Angle  float64  // in radians, anticlockwise
}

// Line is typeset text.
type Line struct {
	Runs  []Run
	Width vg.Length
}

// Run is text in one face, at one height.
type Run struct {
	Text           string
	Face           font.Face
	X, Rise, Width vg.Length
	Borrowed       bool // the font asked for lacks these characters, and Face is another
}

// Place adds the items of other, moved by offset.
func (s *Scene) Place(other *Scene, offset vg.Point) {
	for _, frame := range other.Frames {
		s.Frames = append(s.Frames, Frame{frame.Add(offset), frame.Data})
	}
	for _, item := range other.Items {
		item.Path = slices.Clone(item.Path)
		for i := range item.Path {
			c := &item.Path[i]
			c.Pos = c.Pos.Add(offset)
			if c.Type == vg.CurveComp {
				c.Control = []vg.Point{c.Control[0].Add(offset), c.Control[1].Add(offset)}
			}
		}
		if item.Text != nil {
			item.Text = new(*item.Text)
			item.Text.At = item.Text.At.Add(offset)
		}
		item.Frame = item.Frame.Add(offset)
		s.Items = append(s.Items, item)
	}
}
