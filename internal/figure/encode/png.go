package encode

import (
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/color"
	"math"
	"slices"

	"golang.org/x/image/draw"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

// dotsPerInch is what journals ask of a colour figure.
const dotsPerInch = 300

// PNG returns s at print resolution.
func PNG(s *scene.Scene) ([]byte, error) {
	c := vgimg.NewWith(vgimg.UseWH(s.Size.X, s.Size.Y), vgimg.UseDPI(dotsPerInch),
		vgimg.UseBackgroundColor(color.White))
	dots := func(v vg.Length) int { return int(math.Round(v.Dots(dotsPerInch))) }
	for _, item := range s.Items {
		c.SetColor(item.Color)
		switch {
		case item.Text != nil:
			for _, run := range item.Text.Runs {
				outline, err := item.Text.Outline(run)
				if err != nil {
					return nil, err
				}
				c.Fill(outline)
			}
		case item.Image != nil:
			f := item.Frame
			frame := image.Rect(dots(f.Min.X), dots(s.Size.Y-f.Max.Y), dots(f.Max.X), dots(s.Size.Y-f.Min.Y))
			draw.NearestNeighbor.Scale(c.Image(), frame, item.Image, item.Image.Bounds(), draw.Over, nil)
		case item.Width == 0:
			c.Fill(withoutArcs(item.Path))
		default:
			stroke(c, item)
		}
	}
	return withResolution(Pixels(c.Image())), nil
}

func withoutArcs(path vg.Path) (plain vg.Path) {
	for _, c := range path {
		if c.Type == vg.ArcComp {
			plain = append(plain, scene.CircleAsCurves(c)...)
		} else {
			plain = append(plain, c)
		}
	}
	return plain
}

// stroke draws a long line in pieces, since the rasterizer's time grows with the
// square of how often a path crosses a row of pixels.
func stroke(c *vgimg.Canvas, item scene.Item) {
	const longest = 64
	c.SetLineWidth(item.Width)
	var (
		piece         vg.Path
		before, along vg.Length // the length of the line up to this piece, and up to here
	)
	flush := func() {
		c.SetLineDash(item.Dashes, item.DashOffset+before)
		c.Stroke(piece)
		piece, before = piece[:0], along
	}
	var start vg.Point
	for _, step := range withoutArcs(item.Path) {
		switch step.Type {
		case vg.MoveComp:
			start, along = step.Pos, 0
			flush()
		case vg.CloseComp:
			step = vg.PathComp{Type: vg.LineComp, Pos: start}
		}
		if n := len(piece); n > 0 {
			d := step.Pos.Sub(piece[n-1].Pos)
			along += vg.Length(math.Hypot(d.X.Points(), d.Y.Points()))
		}
		if piece = append(piece, step); len(piece) == longest {
			flush()
			piece.Move(step.Pos)
		}
	}
	flush()
}

// withResolution adds a pHYs chunk, so that a manuscript shows the file at its
// true size. Package png writes none.
func withResolution(file []byte) []byte {
	const (
		afterHeader  = 33
		dotsPerMetre = (dotsPerInch*10_000 + 127) / 254
	)
	be := binary.BigEndian
	chunk := append(be.AppendUint32(be.AppendUint32([]byte("pHYs"), dotsPerMetre), dotsPerMetre), 1)
	length := be.AppendUint32(nil, uint32(len(chunk)-len("pHYs")))
	return slices.Concat(file[:afterHeader], length, be.AppendUint32(chunk, crc32.ChecksumIEEE(chunk)),
		file[afterHeader:])
}
