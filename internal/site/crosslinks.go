package site

import (
	"fmt"
	"maps"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/page"
)

// crossLinks gathers the links to places in other reports, which can be checked
// only once every page is written.
type crossLinks struct {
	mu   sync.Mutex
	into map[string][]article.Jump // by the page that they lead to
}

func (c *crossLinks) add(b *build.Build) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.into == nil {
		c.into = map[string][]article.Jump{}
	}
	for _, j := range b.Article.Jumps {
		if j.URL == "" {
			continue // the page has checked its own
		}
		name, _ := url.PathUnescape(j.URL) // relativeURL escaped it
		name = path.Join(path.Dir(b.Report.Page()), name)
		c.into[name] = append(c.into[name], j)
	}
}

// dead returns a hint for each link to a place that its page, in out, lacks.
func (c *crossLinks) dead(out string) []string {
	hints := map[string]bool{}
	for name, jumps := range c.into {
		html, err := os.ReadFile(filepath.Join(out, filepath.FromSlash(name)))
		if err != nil {
			continue // its report failed, or was not asked for
		}
		target := page.Target{HTML: html}
		for _, j := range jumps {
			if !target.Has(j.ID) {
				const hint = "%v: this link leads only to the top of %s: nothing there has the id %s"
				hints[fmt.Sprintf(hint, j.Pos, name, j.ID)] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(hints))
}
