package figure

import (
	"fmt"
	"image"
	"image/draw"

	"gonum.org/v1/plot/vg"

	"github.com/hopbook/hopbook/internal/figure/encode"
	"github.com/hopbook/hopbook/internal/figure/scene"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
)

const mostPixels = 50_000_000

// RenderPicture returns img as a figure. Its PNG has img's own pixels.
func RenderPicture(img image.Image, options host.FigureOptions) (*output.Figure, error) {
	bounds := img.Bounds()
	columns, rows := bounds.Dx(), bounds.Dy()
	if bounds.Empty() || float64(columns)*float64(rows) > mostPixels {
		return nil, fmt.Errorf("a picture must have from 1 to %d million pixels, not %d by %d",
			mostPixels/1_000_000, columns, rows)
	}
	// Once, since a report's own At method may be slow.
	pixels := image.NewNRGBA(image.Rect(0, 0, columns, rows))
	draw.Draw(pixels, pixels.Rect, img, bounds.Min, draw.Src)

	size := pictureSize(pixels.Rect.Max, options)
	shrunk := size.X < vg.Length(columns)*cssPixel*2 // or enlarged so little that square pixels would look uneven
	item := scene.Item{Image: pixels, Frame: vg.Rectangle{Max: size}, Smooth: shrunk}
	whole := &scene.Scene{Size: size, Items: []scene.Item{item}}
	out := &output.Figure{SVG: encode.SVG(whole), Alt: fmt.Sprintf("A picture of %d by %d pixels.", columns, rows)}
	if options.PNG {
		out.PNG = encode.Pixels(pixels)
	}
	var err error
	if options.PDF {
		if out.PDF, err = encode.PDF(whole); err != nil {
			return nil, err
		}
	}
	if room := options.Room; room.Width > 0 {
		scale := min(1, room.Width/size.X.Points(), max(room.Height, 72)/size.Y.Points())
		out.Print = &output.Print{Width: scale * size.X.Points()}
		out.Print.PDF, err = encode.ScaledPDF(whole, scale)
	}
	return out, err
}

const cssPixel = vg.Inch / 96

// pictureSize keeps a picture's shape within the cell's width and height. Without
// those it has its natural size, but for a longer side of 1 to 6 inches.
func pictureSize(pixels image.Point, options host.FigureOptions) vg.Point {
	natural := vg.Point{X: vg.Length(pixels.X), Y: vg.Length(pixels.Y)}.Scale(cssPixel)
	longer := max(natural.X, natural.Y)
	zoom := max(vg.Inch, min(longer, 6*vg.Inch)) / longer
	if options.Width > 0 || options.Height > 0 {
		zoom = largestSide / longer
	}
	if options.Width > 0 {
		zoom = min(zoom, vg.Length(options.Width)*vg.Inch/natural.X)
	}
	if options.Height > 0 {
		zoom = min(zoom, vg.Length(options.Height)*vg.Inch/natural.Y)
	}
	return natural.Scale(zoom)
}
