package page

import (
	"bytes"
	"html"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/diag"
)

// Jump is an author's link to a place in a page.
type Jump struct {
	URL string // of the page, from the one that holds the link
	ID  string // as written, so perhaps with % escapes
	Pos diag.Pos
}

var anchorName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)\s(?:id|name)\s*=\s*("[^"<>]*"|'[^'<>]*'|[^\s"'<>]+)`)
})

// Target is a finished page, as links into it see it. Templates and raw HTML
// have ids too, so only the finished page knows them all.
type Target struct {
	HTML []byte
	ids  map[string]bool
}

// Has reports whether a browser finds the place that a Jump's ID names.
func (t *Target) Has(written string) bool {
	id, err := url.PathUnescape(written)
	if err != nil {
		id = written
	}
	// The page's start, a search for text, and the usual case, which spares the scan.
	if id == "" || id == "top" || strings.HasPrefix(id, ":~:") || t.ids == nil && bytes.Contains(t.HTML, []byte(` id="`+escape(id)+`"`)) {
		return true
	}
	if t.ids == nil {
		t.ids = map[string]bool{}
		for _, m := range anchorName().FindAllSubmatch(t.HTML, -1) {
			t.ids[html.UnescapeString(strings.Trim(string(m[1]), `"'`))] = true
		}
	}
	return t.ids[id] || t.ids[written]
}

// checkJumps checks the links within the page.
func (r *renderer) checkJumps() {
	self := Target{HTML: r.page.HTML}
	for _, j := range r.jumps {
		if !r.ids.has(j.ID) && !self.Has(j.ID) && len(r.page.Hints) < maxFaults {
			r.hintf(j.Pos, "this link leads nowhere: nothing on the page has the id %s%s", j.ID, diag.Suggest(j.ID, slices.Sorted(maps.Keys(r.ids))))
		}
	}
}
