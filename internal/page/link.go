package page

import (
	"cmp"
	"encoding/base64"
	"net/url"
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
	w.write(`<img src="`, escapeURL(source), `" alt="`, escape(image.Alt), `"`)
	w.attribute("title", image.Title)
	w.attributes(image.Attrs)
	w.write(">")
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
