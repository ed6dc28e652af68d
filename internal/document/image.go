package document

import (
	"bytes"
	"encoding/base64"
	"errors"
	"net/url"
	"path"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/textfile"
)

const maxImageBytes = 128 << 20 // of all that a page embeds

// embed reads the image that node n of p names.
func (l *loader) embed(p *Prose, n ast.Node, name string) {
	pos := p.Pos(n.Pos())
	switch lower := strings.ToLower(name); {
	case strings.HasPrefix(lower, "data:"):
		p.Images[n] = name
		return
	case strings.HasPrefix(lower, "//") || strings.Contains(lower, "://"):
		l.hintf(pos, "a page makes no network request, so this image is not shown; save it beside the report to embed it")
		return
	case name == "":
		l.errorf(pos, "this image names no file")
		return
	}
	f := l.findImage(name, pos)
	if f.err != nil {
		l.cannotRead(pos, "image", name, f)
		return
	}
	if f.dataURL == "" {
		mime, data := imageType(f.data)
		if mime == "" {
			l.errorf(pos, "the image %s is not PNG, JPEG, GIF, WebP, AVIF or SVG, which are what browsers show", name)
			return
		}
		l.doc.Sources[f.index].SHA256 = hash(data)
		f.dataURL = "data:" + mime + ";base64," + base64.StdEncoding.EncodeToString(data)
	}
	before := l.imageBytes
	if l.imageBytes += len(f.data); before <= maxImageBytes && l.imageBytes > maxImageBytes {
		l.errorf(pos, "the images add up to more than %d MB", maxImageBytes>>20)
	}
	p.Images[n] = f.dataURL
}

// findImage tries name as a path, then as a URL, then with the extension that
// Quarto lets one leave out.
func (l *loader) findImage(name string, pos diag.Pos) *file {
	first := l.find(name, pos, l.read)
	var others []string
	if u, err := url.Parse(name); err == nil && u.Path != name && u.Path != "" {
		others = append(others, u.Path)
	}
	if path.Ext(name) == "" {
		others = append(others, name+".png", name+".svg")
	}
	for i := 0; i < len(others) && errors.Is(first.err, errMissing); i++ {
		if f := l.find(others[i], pos, l.read); !errors.Is(f.err, errMissing) {
			return f
		}
	}
	return first
}

// imageType returns the media type of an image, or "", and the bytes to embed.
func imageType(data []byte) (string, []byte) {
	for _, t := range []struct {
		offset      int
		magic, mime string
	}{
		{0, "\x89PNG", "image/png"}, {0, "\xff\xd8\xff", "image/jpeg"}, {0, "GIF8", "image/gif"},
		{8, "WEBP", "image/webp"}, {4, "ftypavi", "image/avif"},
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
