package site

import (
	"net/url"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/page"
)

const (
	indexName  = "index"
	indexTitle = "Reports"

	// IndexPage is the site's home page.
	IndexPage = indexName + ".html"
)

// Layout says where the pages of a site are. It is safe for concurrent use.
type Layout struct {
	Home bool // the site has an index for pages to link to

	pages map[string]string // by the absolute path of the source
	links sync.Map          // a page's folder -> its page.Input.Links
}

// Layout returns the layout of the site that p makes.
func (p *Plan) Layout() *Layout {
	l := &Layout{Home: len(p.Folders) > 0, pages: map[string]string{}}
	for _, r := range slices.Concat(p.neighbours, p.Reports) {
		l.pages[absolute(r.Path)] = r.Page()
	}
	return l
}

// HasOwnIndex reports whether a report takes the place of the generated index.
func (p *Plan) HasOwnIndex() bool {
	return slices.ContainsFunc(p.Reports, func(r Report) bool { return strings.EqualFold(r.Name, indexName) })
}

func (l *Layout) from(r Report) (links map[string]string, home string) {
	dir := path.Dir(r.Page())
	if l.Home && r.Name != indexName {
		home = relativeURL(dir, IndexPage)
	}
	if known, ok := l.links.Load(dir); ok {
		return known.(map[string]string), home
	}
	links = make(map[string]string, len(l.pages))
	for source, target := range l.pages {
		links[source] = relativeURL(dir, target)
	}
	l.links.Store(dir, links)
	return links, home
}

// relativeURL returns the URL of a page from a folder of the same site.
func relativeURL(dir, target string) string {
	up := ""
	for ; dir != "." && !strings.HasPrefix(target, dir+"/"); dir = path.Dir(dir) {
		up += "../"
	}
	return (&url.URL{Path: up + strings.TrimPrefix(target, dir+"/")}).String()
}

// Entry returns what the index says of a report's page.
func (r Report) Entry(p *page.Page) page.Entry {
	entry := page.Entry{URL: relativeURL(".", r.Page()), Title: p.Title, Abstract: p.Abstract, Thumbnail: p.Thumbnail, Order: p.Order}
	if entry.Title == "" {
		entry.Title = r.Name
	}
	return entry
}

// Index returns the home page that lists entries.
func (b *Builder) Index(plan *Plan, entries []page.Entry) ([]byte, error) {
	folder := DefaultFolder
	if len(plan.Reports) > 0 {
		folder = plan.Reports[0].Folder
	}
	return page.Index(indexTitle, entries, Templates(folder))
}
