package page

import (
	"cmp"
	"encoding/base64"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/util"
	"golang.org/x/text/unicode/norm"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

func (r *renderer) link(p *document.Prose, n *ast.Link) {
	if r.bare {
		r.children(p, n)
		return
	}
	a := markdown.AttrsOf(n)
	href := r.resolve(markdown.Destination(n.Destination), p.Pos(n.Pos()))
	r.write(`<a href="`, escapeURL(href), `"`)
	r.attribute("title", cmp.Or(a.Values["title"], markdown.Destination(n.Title)))
	r.attributes(without(a, "title"))
	r.write(">")
	r.inLink = true
	r.children(p, n)
	r.inLink = false
	r.write("</a>")
}

func (r *renderer) autoLink(p *document.Prose, n *ast.AutoLink) {
	if r.bare || r.inLink {
		r.write(escape(string(n.Label(p.Source))))
		return
	}
	r.stockNode(p, n)
}

// anchor writes markup as a link to an id of this page, where a link may stand.
func (r *renderer) anchor(id, class, title, markup string) {
	if r.bare || r.inLink {
		r.write(markup)
		return
	}
	r.write(`<a class="`, class, `" href="#`, escape(url.PathEscape(id)), `"`)
	r.attribute("title", title)
	r.write(">", markup, "</a>")
}

func escapeURL(s string) string { return escape(string(util.URLEscape([]byte(s), false))) }

// resolve turns a link to another report's source into one to its page.
func (r *renderer) resolve(href string, pos diag.Pos) string {
	end := strings.IndexAny(href+"#", "?#")
	name, rest := href[:end], href[end:]
	if id, ok := strings.CutPrefix(href, "#"); ok {
		r.jumps = append(r.jumps, Jump{ID: id, Pos: pos})
	}
	if name == "" || strings.Contains(name, ":") || strings.HasPrefix(name, "//") {
		return href
	}
	unescaped, _ := url.PathUnescape(name)
	if ext := strings.ToLower(path.Ext(name)); ext != ".md" && ext != ".qmd" && ext != ".markdown" {
		// Quarto copies a linked file to the site.
		if info, err := os.Stat(filepath.Join(filepath.Dir(r.Doc.Path), unescaped)); err == nil && !info.IsDir() && ext != ".html" {
			r.hintf(pos, "%s is not copied to the site; put it there yourself, or link to where it is published", name)
		}
		return href
	}
	// As with an image: from the report's folder, or else from the included file's.
	dirs := []string{filepath.Dir(r.Doc.Path), filepath.Dir(pos.File)}
	if strings.HasPrefix(name, "/") { // from the site's root, which the link to its index climbs to
		dirs = []string{filepath.Join(dirs[0], strings.Repeat("../", strings.Count(r.Home, "../")))}
	}
	for _, dir := range dirs {
		for _, spelling := range []string{name, unescaped, norm.NFC.String(unescaped), norm.NFD.String(unescaped)} {
			file, _ := filepath.Abs(filepath.Join(dir, filepath.FromSlash(spelling))) // "" is no report
			if page, ok := r.Links[file]; ok {
				if _, id, ok := strings.Cut(rest, "#"); ok {
					r.page.Jumps = append(r.page.Jumps, Jump{URL: page, ID: id, Pos: pos})
				}
				return page + rest
			}
		}
	}
	r.hintf(pos, "%s is not a report of this site, so this link leads nowhere once the page is published", name)
	return href
}

// embedded returns an image's data: URL, or an empty one if it is remote.
func embedded(p *document.Prose, n ast.Node) string { return cmp.Or(p.Images[n], "data:,") }

func (r *renderer) image(p *document.Prose, n *ast.Image) {
	a := markdown.AttrsOf(n)
	alt := cmp.Or(a.Values["fig-alt"], a.Values["alt"], r.plain(p, n))
	if f, ok := n.Parent().(*markdown.Float); ok && alt == "" && captionOf(f) != nil {
		alt = r.plain(p, captionOf(f))
	}
	if p.Images[n] == "" {
		r.remoteImage(markdown.Destination(n.Destination), alt)
		return
	}
	r.write(`<img src="`, escapeURL(p.Images[n]), `" alt="`, escape(alt), `"`)
	r.attribute("title", cmp.Or(a.Values["title"], markdown.Destination(n.Title)))
	r.attributes(without(a, "title"))
	r.write(">")
}

// remoteImage offers a link, since a page makes no request of its own.
func (r *renderer) remoteImage(href, alt string) {
	text := escape(cmp.Or(alt, href))
	if r.bare || r.inLink {
		r.write(text)
		return
	}
	r.write(`<a class="remote-image" href="`, escapeURL(href), `">`, text, "</a>")
}

func dataURL(mediaType, text string) string {
	return "data:" + mediaType + ";charset=utf-8;base64," + base64.StdEncoding.EncodeToString([]byte(text))
}
