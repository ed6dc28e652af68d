package build

import (
	"net/url"
	"path"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/page"
)

const (
	// IndexName is the name of a report that takes the place of the site's index.
	IndexName = "index"

	// IndexPage is the site's home page.
	IndexPage = IndexName + ".html"
)

// Layout says where the pages of a site are. It is safe for concurrent use.
type Layout struct {
	Home bool // the site has an index for pages to link to

	pages map[string]string // by the absolute path of the source
	links sync.Map          // a page's folder -> its article.Input.Links
}

// NewLayout returns the layout of a site of those reports.
func NewLayout(reports []Report, home bool) *Layout {
	l := &Layout{Home: home, pages: map[string]string{}}
	for _, r := range reports {
		l.pages[Absolute(r.Path)] = r.Page()
	}
	return l
}

func (l *Layout) from(r Report) (links map[string]string, home string) {
	dir := path.Dir(r.Page())
	if l.Home && r.Name != IndexName {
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
	entry := page.Entry{
		URL: relativeURL(".", r.Page()), Title: p.Title, Abstract: p.Abstract, Thumbnail: p.Thumbnail, Order: p.Order,
	}
	if entry.Title == "" {
		entry.Title = r.Name
	}
	return entry
}
