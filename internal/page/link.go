package page

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"net/url"
	"path"
	"strings"

	"github.com/yuin/goldmark/util"

	"github.com/hopbook/hopbook/internal/article"
)

func (w *writer) link(l *article.Link) {
	if w.bare || w.inLink {
		w.nodes(l.Content)
		return
	}
	w.write(`<a href="`, escapeURL(l.URL), `"`)
	w.attribute("title", l.Title)
	w.attributes(l.Attrs)
	w.write(">")
	w.inLink = true
	w.nodes(l.Content)
	w.inLink = false
	w.write("</a>")
}

// anchor writes markup as a link to an id of this page, where a link may stand.
func (w *writer) anchor(id, class, title, markup string) {
	if w.bare || w.inLink {
		w.write(markup)
		return
	}
	w.write(`<a class="`, class, `" href="#`, escape(url.PathEscape(id)), `"`)
	w.attribute("title", title)
	w.write(">", markup, "</a>")
}

func escapeURL(s string) string { return escape(string(util.URLEscape([]byte(s), false))) }

// imageURL returns an image's data: URL, or "" if it is remote.
func imageURL(image *article.Image) string {
	switch {
	case image.Data != nil:
		return "data:" + image.MediaType + ";base64," + base64.StdEncoding.EncodeToString(image.Data)
	case strings.HasPrefix(strings.ToLower(image.URL), "data:"):
		return image.URL
	}
	return ""
}

func (w *writer) image(image *article.Image) {
	source := imageURL(image)
	if source == "" {
		w.remoteImage(image)
		return
	}
	if image.MediaType == "application/pdf" {
		w.pdfImage(image, source)
		return
	}
	w.write(`<img src="`, escapeURL(source), `" alt="`, escape(image.Alt), `"`)
	w.attribute("title", image.Title)
	w.attributes(image.Attrs)
	w.write(">")
}

// pdfImage adds a link, since phones and printers show no embedded PDF.
func (w *writer) pdfImage(image *article.Image, source string) {
	name := escape(path.Base(image.Name))
	if w.bare || w.inLink {
		w.write(name)
		return
	}
	w.open("span", image.Attrs, "pdf-image")
	w.write(`<object type="application/pdf" data="`, source, `#toolbar=0&amp;navpanes=0&amp;view=Fit"`)
	w.attribute("aria-label", cmp.Or(image.Alt, image.Name))
	w.write(` style="aspect-ratio:`, pdfShape(image.Data), `"></object>`)
	w.write(`<a download="`, name, `" href="`, source, `">`, name, "</a></span>")
}

// pdfShape returns the width and height of a PDF's first page as a CSS ratio,
// or a guess if they are in a compressed stream.
func pdfShape(data []byte) string {
	_, box, _ := bytes.Cut(data, []byte("/MediaBox"))
	box, _, _ = bytes.Cut(box, []byte("]"))
	var left, bottom, right, top float64
	_, err := fmt.Sscan(string(bytes.TrimLeft(box, " \r\n[")), &left, &bottom, &right, &top)
	if err != nil || right <= left || top <= bottom {
		return "4/3"
	}
	return fmt.Sprintf("%.0f/%.0f", right-left, top-bottom)
}

// remoteImage offers a link, since a page makes no request of its own.
func (w *writer) remoteImage(image *article.Image) {
	text := escape(cmp.Or(image.Alt, image.URL))
	if w.bare || w.inLink {
		w.write(text)
		return
	}
	w.write(`<a class="remote-image" href="`, escapeURL(image.URL), `">`, text, "</a>")
}

func dataURL(mediaType, text string) string {
	return "data:" + mediaType + ";charset=utf-8;base64," + base64.StdEncoding.EncodeToString([]byte(text))
}
