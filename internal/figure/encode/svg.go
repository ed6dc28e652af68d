// Package encode writes a scene as SVG, PDF or PNG, on white. The same scene
// always gives the same bytes.
package encode

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/png"
	"math"
	"strconv"
	"strings"

	imagefont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

// SVG returns s as a file that can also stand in a page: it has no id and no
// style sheet. Its class names are those of templates/figure.css.
func SVG(s *scene.Scene) string {
	w := svgWriter{height: s.Size.Y}
	width, height := number(s.Size.X), number(s.Size.Y)
	fmt.Fprintf(&w, `<svg xmlns="http://www.w3.org/2000/svg" class="hopbook-figure" `+
		`width="%s" height="%s" viewBox="0 0 %s %s"`+
		` color="#000" fill="none" stroke-linejoin="round" text-rendering="geometricPrecision" font-family="%s">`+"\n"+
		`<rect class="backdrop" width="%[3]s" height="%[4]s" fill="#fff"/>`+"\n",
		number(s.Size.X*pixelsPerPoint), number(s.Size.Y*pixelsPerPoint), width, height, serif)
	for _, item := range s.Items {
		switch {
		case item.Text != nil:
			w.text(item)
		case item.Image != nil:
			w.image(item)
		default:
			w.shape(item)
		}
		w.WriteByte('\n')
	}
	for _, frame := range s.Frames {
		w.WriteString("<rect")
		w.rectangle(frame.Rectangle)
		// json.Marshal has escaped <, > and &.
		w.WriteString(" data-chart='" + strings.ReplaceAll(frame.Data, "'", `\u0027`) + "'/>\n")
	}
	w.WriteString("</svg>\n")
	return w.String()
}

const (
	pixelsPerPoint = 96.0 / 72

	// Each list is of fonts with the same metrics.
	serif = "Liberation Serif,Tinos,Times New Roman,Times,serif"
	sans  = "Liberation Sans,Arimo,Arial,Helvetica,sans-serif"
	mono  = "Liberation Mono,Cousine,Courier New,Courier,monospace"
)

type svgWriter struct {
	bytes.Buffer
	height vg.Length
}

func (w *svgWriter) attribute(name, value string) {
	for _, s := range [...]string{" ", name, `="`, value, `"`} {
		w.WriteString(s)
	}
}

func (w *svgWriter) rectangle(r vg.Rectangle) {
	w.attribute("x", number(r.Min.X))
	w.attribute("y", number(w.height-r.Max.Y))
	w.attribute("width", number(r.Size().X))
	w.attribute("height", number(r.Size().Y))
}

func (w *svgWriter) image(item scene.Item) {
	w.WriteString("<image")
	w.rectangle(item.Frame)
	w.attribute("preserveAspectRatio", "none")
	if !item.Smooth {
		w.attribute("style", "image-rendering:pixelated")
	}
	w.attribute("href", "data:image/png;base64,"+base64.StdEncoding.EncodeToString(Pixels(item.Image)))
	w.WriteString("/>")
}

// isDots reports whether item is discs of one size. The shortest way to write
// one is as a line of no length with round ends.
func isDots(item scene.Item) bool { return item.Width == 0 && item.Path[0].Type == vg.ArcComp }

func (w *svgWriter) shape(item scene.Item) {
	w.WriteString("<path")
	dots := isDots(item)
	switch {
	case dots:
		w.paint("stroke", item)
		w.attribute("stroke-width", number(2*item.Path[0].Radius))
		w.attribute("stroke-linecap", "round")
	case item.Width == 0:
		w.paint("fill", item)
	default:
		w.paint("stroke", item)
		w.attribute("stroke-width", number(item.Width))
	}
	if len(item.Dashes) > 0 {
		pattern := number(item.Dashes[0])
		for _, d := range item.Dashes[1:] {
			pattern += " " + number(d)
		}
		w.attribute("stroke-dasharray", pattern)
		if item.DashOffset != 0 {
			w.attribute("stroke-dashoffset", number(item.DashOffset))
		}
	}
	w.attribute("d", pathData(item.Path, w.height, dots))
	w.WriteString("/>")
}

// text writes a line as one element, so that it can be searched for and read
// out, and stays whole in a font with other metrics.
func (w *svgWriter) text(item scene.Item) {
	t := item.Text
	anchor, at := "", t.At
	switch t.Anchor {
	case 0.5:
		anchor = "middle"
	case 1:
		anchor = "end"
	default:
		at = t.Origin(scene.Run{})
	}
	x, y, base := number(at.X), number(w.height-at.Y), t.Runs[0].Face.Font
	w.WriteString("<text")
	w.attribute("x", x)
	w.attribute("y", y)
	if degrees := number(vg.Length(-t.Angle * 180 / math.Pi)); degrees != "0" {
		w.attribute("transform", "rotate("+degrees+" "+x+" "+y+")")
	}
	if anchor != "" {
		w.attribute("text-anchor", anchor)
	}
	if f := family(base); f != serif {
		w.attribute("font-family", f)
	}
	w.attribute("font-size", number(base.Size))
	w.attribute("xml:space", "preserve")
	w.paint("fill", item)
	w.WriteByte('>')
	var previous scene.Run
	for _, run := range t.Runs {
		var span svgWriter
		span.differences(run, previous, base)
		if span.Len() == 0 {
			w.WriteString(html.EscapeString(run.Text))
		} else {
			fmt.Fprintf(w, "<tspan%s>%s</tspan>", span.Bytes(), html.EscapeString(run.Text))
		}
		previous = run
	}
	w.WriteString("</text>")
}

func (w *svgWriter) differences(run, previous scene.Run, base font.Font) {
	if dx := number(run.X - previous.X - previous.Width); dx != "0" {
		w.attribute("dx", dx)
	}
	if dy := number(previous.Rise - run.Rise); dy != "0" {
		w.attribute("dy", dy)
	}
	f := run.Face.Font
	if f.Size != base.Size {
		w.attribute("font-size", number(f.Size))
	}
	if f.Style != imagefont.StyleNormal && !run.Borrowed {
		w.attribute("font-style", "italic")
	}
	if f.Weight > imagefont.WeightMedium && !run.Borrowed {
		w.attribute("font-weight", "bold")
	}
}

func family(f font.Font) string {
	families := serif
	switch f.Variant {
	case "Sans":
		families = sans
	case "Mono":
		families = mono
	}
	if f.Typeface != "Liberation" {
		return html.EscapeString(strconv.Quote(string(f.Typeface))) + "," + families
	}
	return families
}

// Pixels returns img, which must not be empty, as a PNG file.
func Pixels(img image.Image) []byte {
	var b bytes.Buffer
	_ = png.Encode(&b, img) // it fails only on an empty image
	return b.Bytes()
}
