package document

import (
	"bytes"
	"errors"
	"fmt"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/textfile"
)

const maxImageBytes = 128 << 20 // of all that a page embeds

// Image is a picture that the text names.
type Image struct {
	Name      string // as in Source
	MediaType string
	Data      []byte
}

// ImageReader reads a report's images. Load does not, since a cell may save one.
type ImageReader struct {
	l      *loader
	format string
	onFile func(path string)
	images map[*file]*Image
	bytes  int
}

// NewImageReader returns a reader for the format "html" or "latex". onFile, if
// it is not nil, hears of each file that is looked for.
func (d *Document) NewImageReader(format string, onFile func(path string)) *ImageReader {
	l := newLoader(&Document{Path: d.Path})
	return &ImageReader{l: l, format: format, onFile: onFile, images: map[*file]*Image{}}
}

// Sources returns the files that were looked for. Those in use have a SHA256.
func (r *ImageReader) Sources() []Source { return r.l.doc.Sources }

// Read returns the image that the text at pos names.
func (r *ImageReader) Read(name string, pos diag.Pos) (*Image, error) {
	if name == "" {
		return nil, errors.New("this image names no file")
	}
	known := len(r.Sources())
	f := r.find(name, pos)
	for _, s := range r.Sources()[known:] {
		if r.onFile != nil {
			r.onFile(s.Path)
		}
	}
	if f.err != nil {
		return nil, r.l.cannotRead("image", name, f)
	}
	if r.images[f] == nil {
		mediaType, data := imageType(f.data)
		if mediaType == "" {
			return nil, fmt.Errorf("the image %s is not PNG, JPEG, GIF, WebP, AVIF, SVG or PDF; "+
				"save it as one of those, under the same name", name)
		}
		source := &r.l.doc.Sources[f.index]
		source.SHA256 = hash(data)
		r.images[f] = &Image{Name: source.Name, MediaType: mediaType, Data: data}
	}
	r.bytes += len(f.data)
	if r.bytes > maxImageBytes {
		return nil, fmt.Errorf("the images add up to more than %d MB", maxImageBytes>>20)
	}
	return r.images[f], nil
}

// find returns the first file that exists among the candidates for name, taken
// as a path and then as a URL.
func (r *ImageReader) find(name string, pos diag.Pos) *file {
	names := r.candidates(name)
	if u, err := url.Parse(name); err == nil && u.Path != name && u.Path != "" {
		names = append(names, r.candidates(u.Path)...)
	}
	for _, candidate := range names {
		if f := r.l.find(candidate, pos, RoleImage); !errors.Is(f.err, errMissing) {
			return f
		}
	}
	return r.l.find(name, pos, RoleImage)
}

// candidates returns the files that may stand for name, the best first. Where
// the format cannot show its type, that is one of the same stem that it can. As
// in Quarto, the extension may be left out.
func (r *ImageReader) candidates(name string) []string {
	shown, unshown := []string{".svg", ".png", ".jpg", ".jpeg"}, []string{".pdf", ".eps", ".tif", ".tiff"}
	if r.format == "latex" {
		shown = []string{".pdf", ".png", ".jpg", ".jpeg"}
		unshown = []string{".svg", ".gif", ".webp", ".avif", ".eps", ".tif", ".tiff"}
	}
	ext := path.Ext(name)
	withEach := func(extensions ...string) (names []string) {
		for _, other := range extensions {
			names = append(names, strings.TrimSuffix(name, ext)+other)
		}
		return names
	}
	switch {
	case ext == "" && r.format == "latex":
		return withEach("", ".pdf", ".png", ".jpg", ".jpeg", ".svg")
	case ext == "":
		return withEach("", ".png", ".svg", ".jpg", ".jpeg", ".pdf")
	case slices.Contains(unshown, strings.ToLower(ext)):
		return withEach(append(shown, ".pdf", ext)...)
	}
	return []string{name}
}

// imageType returns the media type of an image, or "", and the bytes to embed.
func imageType(data []byte) (string, []byte) {
	for _, t := range []struct {
		offset      int
		magic, mime string
	}{
		{0, "\x89PNG", "image/png"}, {0, "\xff\xd8\xff", "image/jpeg"}, {0, "GIF8", "image/gif"},
		{8, "WEBP", "image/webp"}, {4, "ftypavi", "image/avif"}, {0, "%PDF-", "application/pdf"},
	} {
		if len(data) > t.offset && bytes.HasPrefix(data[t.offset:], []byte(t.magic)) {
			return t.mime, data
		}
	}
	text, err := textfile.Decode(data)
	if err != nil || !strings.HasPrefix(strings.TrimSpace(text), "<") || !strings.Contains(text, "<svg") {
		return "", nil
	}
	// SVG is text, whose line ends Git may change. It is UTF-8 now, whatever it declares.
	if strings.HasPrefix(text, "<?xml") {
		_, text, _ = strings.Cut(text, "?>")
	}
	return "image/svg+xml", []byte(text)
}
