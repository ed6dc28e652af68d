package encode

import (
	"bytes"
	"fmt"
	"image"
	"math"
	"slices"

	"golang.org/x/image/draw"
	"gonum.org/v1/plot/vg"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

// PDF returns s as one page, with the letters that it uses embedded. gonum's
// own PDF canvas will not do: it knows only Windows-1252, and so no Greek. The
// library under it knows more, but takes 17 ms to embed each font.
func PDF(s *scene.Scene) ([]byte, error) { return ScaledPDF(s, 1) }

// ScaledPDF is PDF with every length multiplied by scale.
func ScaledPDF(s *scene.Scene, scale float64) ([]byte, error) {
	w := &pdfPage{file: newPDFFile()}
	w.printf("%.4f 0 0 %.4f 0 0 cm 1 j\n", scale, scale)
	for _, item := range s.Items {
		if item.Image != nil {
			w.image(item)
			continue
		}
		color := fmt.Sprintf("%.3f %.3f %.3f",
			float64(item.Color.R)/0xff, float64(item.Color.G)/0xff, float64(item.Color.B)/0xff)
		w.printf("%s RG %[1]s rg\n", color)
		w.opacity(item.Color.A)
		if item.Text == nil {
			w.shape(item)
			continue
		}
		err := w.text(item.Text)
		if err != nil {
			return nil, err
		}
	}
	return w.finish(s.Size.Scale(vg.Length(scale)))
}

// pdfPage gathers a page's operators, and the resources that they name by index.
type pdfPage struct {
	file    *pdfFile
	content bytes.Buffer
	alphas  []uint8
	fonts   []*pdfFont
	images  []int // their object numbers
}

func (w *pdfPage) printf(format string, args ...any) { fmt.Fprintf(&w.content, format, args...) }

func (w *pdfPage) path(path vg.Path) { w.content.Write(appendPDFPath(nil, path)) }

func (w *pdfPage) opacity(alpha uint8) {
	if !slices.Contains(w.alphas, alpha) {
		w.alphas = append(w.alphas, alpha)
	}
	w.printf("/A%d gs\n", alpha)
}

func (w *pdfPage) shape(item scene.Item) {
	switch {
	case isDots(item): // a round cap on a line of no length
		w.printf("q 1 J [] 0 d %s w\n", number(2*item.Path[0].Radius))
		for _, c := range item.Path {
			w.path(vg.Path{{Type: vg.MoveComp, Pos: c.Pos}, {Type: vg.LineComp, Pos: c.Pos}})
		}
		w.printf("S Q\n")
	case item.Width == 0:
		w.path(item.Path)
		w.printf("f\n")
	default:
		w.printf("%.2f w %.2f %.2f d\n", item.Width, item.Dashes, item.DashOffset)
		w.path(item.Path)
		w.printf("S\n")
	}
}

// appendPDFPath writes path operators (ISO 32000, 8.5.2). PDF's y runs upward too.
func appendPDFPath(b []byte, path vg.Path) []byte {
	for _, c := range path {
		switch c.Type {
		case vg.ArcComp:
			b = appendPDFPath(b, scene.CircleAsCurves(c))
		case vg.CloseComp:
			b = append(b, "h\n"...)
		default:
			for _, p := range append(c.Control[:len(c.Control):len(c.Control)], c.Pos) {
				b = append(round(p.X).appendTo(b), ' ')
				b = append(round(p.Y).appendTo(b), ' ')
			}
			b = append(b, [...]byte{vg.MoveComp: 'm', vg.LineComp: 'l', vg.CurveComp: 'c'}[c.Type], '\n')
		}
	}
	return b
}

func (w *pdfPage) text(t *scene.Text) error {
	for _, run := range t.Runs {
		outline, err := t.Outline(run)
		if err != nil {
			return err
		}
		if run.Borrowed || run.Face.Font.Typeface != "Liberation" { // only TrueType is embedded
			if len(outline) > 0 {
				w.shape(scene.Item{Path: outline})
			}
			continue
		}
		i := slices.IndexFunc(w.fonts, func(f *pdfFont) bool { return f.face == run.Face.Face })
		if i < 0 {
			i, w.fonts = len(w.fonts), append(w.fonts, newPDFFont(run.Face))
		}
		at := t.Origin(run)
		sin, cos := math.Sincos(t.Angle)
		w.printf("BT /F%d %.2f Tf %.4f %.4f %.4f %.4f %.2f %.2f Tm <%s> Tj ET\n",
			i, run.Face.Font.Size, cos, sin, -sin, cos, at.X, at.Y, w.fonts[i].encode(run.Text))
	}
	return nil
}

func (w *pdfPage) image(item scene.Item) {
	size := item.Image.Bounds().Size()
	pixels := image.NewNRGBA(image.Rectangle{Max: size})
	draw.Draw(pixels, pixels.Rect, item.Image, item.Image.Bounds().Min, draw.Src)
	var colors, alphas []byte
	for pixel := range slices.Chunk(pixels.Pix, 4) {
		colors, alphas = append(colors, pixel[:3]...), append(alphas, pixel[3])
	}
	head := fmt.Sprintf("/Type /XObject /Subtype /Image /Width %d /Height %d /BitsPerComponent 8", size.X, size.Y)
	mask := ""
	if !pixels.Opaque() {
		mask = fmt.Sprintf(" /SMask %d 0 R", w.file.stream(head+" /ColorSpace /DeviceGray", alphas))
	}
	w.opacity(0xff)
	f := item.Frame
	w.printf("q %.2f 0 0 %.2f %.2f %.2f cm /I%d Do Q\n", f.Size().X, f.Size().Y, f.Min.X, f.Min.Y, len(w.images))
	w.images = append(w.images, w.file.stream(head+" /ColorSpace /DeviceRGB"+mask, colors))
}

func (w *pdfPage) finish(size vg.Point) ([]byte, error) {
	var fonts, alphas, images []byte
	for i, font := range w.fonts {
		object, err := font.embed(w.file)
		if err != nil {
			return nil, fmt.Errorf("embedding the font %s: %w", font.name, err)
		}
		fonts = fmt.Appendf(fonts, "/F%d %d 0 R ", i, object)
	}
	for _, alpha := range w.alphas {
		alphas = fmt.Appendf(alphas, "/A%d << /ca %.3f /CA %.3[2]f >> ", alpha, float64(alpha)/0xff)
	}
	for i, object := range w.images {
		images = fmt.Appendf(images, "/I%d %d 0 R ", i, object)
	}
	content := w.file.stream("", w.content.Bytes())
	page, pages := content+1, content+2
	w.file.object("<< /Type /Page /Parent %d 0 R /MediaBox [0 0 %.2f %.2f] /Contents %d 0 R\n"+
		"/Resources << /Font << %s>> /ExtGState << %s>> /XObject << %s>> >> >>",
		pages, size.X, size.Y, content, fonts, alphas, images)
	w.file.object("<< /Type /Pages /Kids [%d 0 R] /Count 1 >>", page)
	return w.file.finish(w.file.object("<< /Type /Catalog /Pages %d 0 R >>", pages)), nil
}
