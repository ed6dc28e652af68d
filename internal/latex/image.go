package latex

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"image"
	"image/draw"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/image/webp"

	"github.com/hopbook/hopbook/internal/article"
)

// drawing includes a cell's figure, at the size for which it was drawn.
func (w *writer) drawing(d *article.Drawing) string {
	switch f := d.Figure; {
	case f.Print != nil:
		share := f.Print.Width / w.width
		if share > 0.97 {
			share = 1
		}
		return `\includegraphics[width=` + ofLine(share) + "]{" + w.addFile(f.Name, ".pdf", f.Print.PDF) + "}"
	case f.PNG != nil:
		return w.image(&article.Image{Name: f.Name + ".png", MediaType: "image/png", Data: f.PNG})
	}
	w.hintf("this figure was not drawn for a manuscript, which shows a box in its place")
	return w.placeholder(d.Description)
}

var mediaBox = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`/MediaBox\s*\[\s*0(?:\.0*)? 0(?:\.0*)? ([\d.]+) ([\d.]+)`)
})

// pdfSize returns the size of a PDF's first page, or zeros if that is compressed.
func pdfSize(pdf []byte) (width, height float64) {
	if found := mediaBox().FindSubmatch(pdf); found != nil {
		width, _ = strconv.ParseFloat(string(found[1]), 64)
		height, _ = strconv.ParseFloat(string(found[2]), 64)
	}
	return width, height
}

func drawingHeight(d *article.Drawing, line float64) float64 {
	if d.Figure.Print == nil {
		return 0.7 * line
	}
	width, height := pdfSize(d.Figure.Print.PDF)
	return height * min(1, line/max(width, 1))
}

// naturalSize returns an image's size in points, as a browser shows it; zeros if unknown.
func naturalSize(i *article.Image) (width, height float64) {
	if i.MediaType == "application/pdf" {
		return pdfSize(i.Data)
	}
	config, _, err := image.DecodeConfig(bytes.NewReader(i.Data))
	if err != nil {
		return 0, 0
	}
	return 0.75 * float64(config.Width), 0.75 * float64(config.Height)
}

// shareOfLine returns how much of a line an image takes.
func (w *writer) shareOfLine(i *article.Image, line float64) float64 {
	width, height := naturalSize(i)
	given := func(name string) float64 {
		return cmp.Or(points(i.Attrs.Values[name]), points(i.Attrs.Values[name]+"px"))
	}
	share := cmp.Or(percentage(i.Attrs.Values["width"]), given("width")/line)
	if width == 0 || height == 0 {
		return min(1, cmp.Or(share, 1))
	}
	share = cmp.Or(share, given("height")*width/height/line, width/line)
	return max(0.005, min(1, share, tallestShare*w.paper.height*width/height/line))
}

func (w *writer) imageHeight(i *article.Image, line float64) float64 {
	width, height := naturalSize(i)
	if width == 0 {
		width, height = 1, 0.7
	}
	return w.shareOfLine(i, line) * line * height / width
}

func (w *writer) image(i *article.Image) string {
	if head, encoded, isData := strings.Cut(i.URL, ";base64,"); isData && strings.HasPrefix(head, "data:") {
		data, _ := base64.StdEncoding.DecodeString(encoded) // a damaged one fails below
		i = &article.Image{Attrs: i.Attrs, Alt: i.Alt, Name: "image", MediaType: head[len("data:"):], Data: data}
	}
	if i.Name == "" && !strings.HasPrefix(i.URL, "data:") {
		return `\href{` + escapeURL(i.URL) + "}{" + w.line(cmp.Or(i.Alt, i.URL)) + "}"
	}
	name := path.Base(cmp.Or(i.Name, "image"))
	ext, data, err := readable(i)
	if err != nil {
		w.hintf("the manuscript shows a box in place of %s: %v; save a PDF or a PNG of the same name beside it",
			name, err)
		return w.placeholder(joinFull([]string{name, i.Alt}, ": "))
	}
	size := "width=" + ofLine(w.shareOfLine(i, w.width))
	if width, _ := naturalSize(i); width == 0 {
		size += fmt.Sprintf(`,height=%v\textheight,keepaspectratio`, tallestShare)
	}
	file := w.addFile(strings.TrimSuffix(name, path.Ext(name)), ext, data)
	return w.anchor(i.Attrs.ID) + `\includegraphics[` + size + "]{" + file + "}"
}

// readable returns an image in a format that pdflatex reads. A damaged one would stop it.
func readable(i *article.Image) (ext string, data []byte, err error) {
	switch i.MediaType {
	case "application/pdf":
		return ".pdf", i.Data, nil
	case "image/png":
		_, err = png.DecodeConfig(bytes.NewReader(i.Data))
		return ".png", i.Data, err
	case "image/jpeg":
		_, err = jpeg.DecodeConfig(bytes.NewReader(i.Data))
		return ".jpg", i.Data, err
	case "image/gif":
		data, err = asPNG(gif.Decode, i.Data)
		return ".png", data, err
	case "image/webp":
		data, err = asPNG(webp.Decode, i.Data)
		return ".png", data, err
	}
	format := strings.TrimSuffix(strings.TrimPrefix(cmp.Or(i.MediaType, "this format"), "image/"), "+xml")
	return "", nil, fmt.Errorf("pdflatex cannot read %s", strings.ToUpper(format))
}

func asPNG(decode func(io.Reader) (image.Image, error), data []byte) ([]byte, error) {
	picture, err := decode(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	eightBits := image.NewNRGBA(picture.Bounds())
	draw.Draw(eightBits, eightBits.Rect, picture, picture.Bounds().Min, draw.Src)
	var b bytes.Buffer
	err = png.Encode(&b, eightBits)
	return b.Bytes(), err
}

func (w *writer) placeholder(text string) string {
	return `\fbox{\parbox{0.8\linewidth}{\centering\small ` + w.line(text) + "}}"
}
