package encode

import (
	"bytes"
	"fmt"
	"image"
	"math"
	"strconv"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/draw"
	"gonum.org/v1/plot/vg"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

// PDF returns s as one page, with the letters that it uses embedded. gonum's
// own PDF canvas will not do: it knows only Windows-1252, and so no Greek.
func PDF(s *scene.Scene) ([]byte, error) { return ScaledPDF(s, 1) }

// ScaledPDF is PDF with every length multiplied by scale.
func ScaledPDF(s *scene.Scene, scale float64) ([]byte, error) {
	page := s.Size.Scale(vg.Length(scale))
	w := pdfWriter{
		Fpdf: fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt",
			Size: fpdf.SizeType{Wd: page.X.Points(), Ht: page.Y.Points()}}),
		height: page.Y,
		fonts:  map[string]bool{},
		widths: map[int]bool{},
	}
	epoch := time.Unix(0, 0).UTC()
	w.SetCreationDate(epoch)
	w.SetModificationDate(epoch)
	w.SetCatalogSort(true)
	w.SetAutoPageBreak(false, 0)
	w.AddPage()
	if scale != 1 {
		w.RawWriteStr(fmt.Sprintf("%.4f 0 0 %.4f 0 0 cm", scale, scale))
	}
	w.SetLineJoinStyle("round")
	for _, item := range s.Items {
		if item.Image != nil {
			w.image(item)
			continue
		}
		r, g, b := int(item.Color.R), int(item.Color.G), int(item.Color.B)
		w.SetDrawColor(r, g, b)
		w.SetFillColor(r, g, b)
		w.SetTextColor(r, g, b)
		w.opacity(float64(item.Color.A) / 0xff)
		if item.Text == nil {
			w.shape(item)
		} else if err := w.text(item.Text); err != nil {
			return nil, err
		}
	}
	var b bytes.Buffer
	if err := w.Output(&b); err != nil {
		return nil, fmt.Errorf("writing the PDF: %w", err)
	}
	return b.Bytes(), nil
}

type pdfWriter struct {
	*fpdf.Fpdf
	height vg.Length
	fonts  map[string]bool
	widths map[int]bool // of the images so far
}

func (w pdfWriter) opacity(alpha float64) {
	if current, _ := w.GetAlpha(); current != alpha {
		w.SetAlpha(alpha, "Normal")
	}
}

func (w pdfWriter) shape(item scene.Item) {
	if isDots(item) {
		b := fmt.Appendf(nil, "q 1 J [] 0 d %s w\n", number(2*item.Path[0].Radius))
		for _, c := range item.Path {
			b = appendPDFPath(b, vg.Path{{Type: vg.MoveComp, Pos: c.Pos}, {Type: vg.LineComp, Pos: c.Pos}})
		}
		w.RawWriteStr(string(b) + "S Q")
		return
	}
	if item.Width == 0 {
		w.RawWriteStr(string(appendPDFPath(nil, item.Path)) + "f")
		return
	}
	dashes := make([]float64, len(item.Dashes))
	for i, d := range item.Dashes {
		dashes[i] = d.Points()
	}
	w.SetLineWidth(item.Width.Points())
	w.SetDashPattern(dashes, item.DashOffset.Points())
	w.RawWriteStr(string(appendPDFPath(nil, item.Path)) + "S")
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

func (w pdfWriter) text(t *scene.Text) error {
	for _, run := range t.Runs {
		outline, err := t.Outline(run)
		if err != nil {
			return err
		}
		if run.Borrowed || run.Face.Font.Typeface != "Liberation" { // fpdf embeds only TrueType
			if len(outline) > 0 {
				w.shape(scene.Item{Path: outline})
			}
			continue
		}
		name := run.Face.Name()
		if !w.fonts[name] {
			var source bytes.Buffer
			if _, err := run.Face.Face.WriteSourceTo(nil, &source); err != nil {
				return err
			}
			w.AddUTF8FontFromBytes(name, "", source.Bytes())
			w.fonts[name] = true
		}
		at := t.Origin(run)
		x, y := at.X.Points(), (w.height - at.Y).Points()
		w.SetFont(name, "", run.Face.Font.Size.Points())
		w.TransformBegin()
		w.TransformRotate(t.Angle*180/math.Pi, x, y)
		w.Text(x, y, run.Text)
		w.TransformEnd()
	}
	return nil
}

// image stretches the picture by whole pixels to a width that no other has.
// fpdf orders images by their width alone, and so at random if two are alike.
func (w pdfWriter) image(item scene.Item) {
	size := item.Image.Bounds().Size()
	width := size.X
	for w.widths[width] {
		width += size.X
	}
	w.widths[width] = true
	pixels := image.NewNRGBA(image.Rect(0, 0, width, size.Y))
	draw.NearestNeighbor.Scale(pixels, pixels.Rect, item.Image, item.Image.Bounds(), draw.Src, nil)

	name, options := strconv.Itoa(width), fpdf.ImageOptions{ImageType: "png", AllowNegativePosition: true}
	w.RegisterImageOptionsReader(name, options, bytes.NewReader(Pixels(pixels)))
	w.opacity(1)
	f := item.Frame
	w.ImageOptions(name, f.Min.X.Points(), (w.height - f.Max.Y).Points(), f.Size().X.Points(), f.Size().Y.Points(),
		false, options, 0, "")
}
