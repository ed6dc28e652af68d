package article

import (
	"cmp"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// picture is what the name of an image led to.
type picture struct {
	written string
	file    *document.Image // nil if it is a URL, or has a fault
	fault   *Fault
}

// gatherImage reads an image only now, since a cell may have saved it.
func (r *resolver) gatherImage(p *document.Prose, n ast.Node, name string) {
	found, pos := picture{written: name}, p.Pos(n.Pos())
	switch lower := strings.ToLower(name); {
	case r.inHidden, strings.HasPrefix(lower, "data:"):
	case strings.HasPrefix(lower, "//") || strings.Contains(lower, "://"):
		r.hintf(pos, "a page makes no network request, so this image is not shown; "+
			"save it beside the report to embed it")
	default:
		var err error
		found.file, err = r.images.Read(name, pos)
		if err != nil {
			found.fault = r.errorf(pos, "%s%v", p.Context(), err)
		} else if found.file.MediaType == "application/pdf" && r.Format == HTML {
			r.hintf(pos, "phones and printers do not show an embedded PDF; "+
				"an SVG or PNG of the same name would take its place")
		}
	}
	r.pictures[n] = found
}

// picture returns the Image that n names, or the mark of its fault.
func (r *resolver) picture(p *document.Prose, n ast.Node, image *Image) Node {
	found := r.pictures[n]
	image.At = at(p, n)
	switch {
	case found.fault != nil:
		return r.inPlace(found.fault, cmp.Or(found.written, "image"))
	case found.file == nil:
		image.URL = found.written
	default:
		image.Name, image.MediaType, image.Data = found.file.Name, found.file.MediaType, found.file.Data
	}
	return image
}

func (r *resolver) image(p *document.Prose, n *ast.Image) Node {
	a := r.attrs(n)
	alt := cmp.Or(a.Values["fig-alt"], a.Values["alt"], r.plain(p, n))
	if f, ok := n.Parent().(*markdown.Float); ok && alt == "" && captionOf(f) != nil {
		alt = r.plain(p, captionOf(f))
	}
	title := cmp.Or(a.Values["title"], markdown.Destination(n.Title))
	return r.picture(p, n, &Image{Attrs: without(a, "title"), Alt: alt, Title: title})
}
