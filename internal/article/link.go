package article

import (
	"cmp"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/yuin/goldmark/ast"
	"golang.org/x/text/unicode/norm"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

func (r *resolver) link(p *document.Prose, n *ast.Link) *Link {
	a := r.attrs(n)
	link := &Link{At: at(p, n), Attrs: without(a, "title"), URL: markdown.Destination(n.Destination)}
	link.Title = cmp.Or(a.Values["title"], markdown.Destination(n.Title))
	if !r.forIndex {
		link.URL = r.linkURL(link.URL, link.Pos)
	}
	link.Content = r.children(p, n)
	return link
}

func autoLink(p *document.Prose, n *ast.AutoLink) *Link {
	address := string(n.URL(p.Source))
	if n.AutoLinkType == ast.AutoLinkEmail && !strings.HasPrefix(strings.ToLower(address), "mailto:") {
		address = "mailto:" + address
	}
	return &Link{At: at(p, n), URL: address, Auto: true, Content: []Node{&Text{Text: string(n.Label(p.Source))}}}
}

// linkURL turns a link to another report's source into one to its page.
func (r *resolver) linkURL(href string, pos diag.Pos) string {
	end := strings.IndexAny(href+"#", "?#")
	name, rest := href[:end], href[end:]
	if id, ok := strings.CutPrefix(href, "#"); ok {
		r.article.Jumps = append(r.article.Jumps, Jump{ID: id, Pos: pos})
	}
	if name == "" || strings.Contains(name, ":") || strings.HasPrefix(name, "//") {
		return href
	}
	unescaped, _ := url.PathUnescape(name)
	if ext := strings.ToLower(path.Ext(name)); ext != ".md" && ext != ".qmd" && ext != ".markdown" {
		// Quarto copies a linked file to the site.
		info, err := os.Stat(filepath.Join(filepath.Dir(r.Doc.Path), unescaped))
		if err == nil && !info.IsDir() && ext != ".html" {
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
					r.article.Jumps = append(r.article.Jumps, Jump{URL: page, ID: id, Pos: pos})
				}
				return page + rest
			}
		}
	}
	r.hintf(pos, "%s is not a report of this site, so this link leads nowhere once the page is published", name)
	return href
}
