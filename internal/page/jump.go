package page

import (
	"bytes"
	"html"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/diag"
)

var anchorName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)\s(?:id|name)\s*=\s*("[^"<>]*"|'[^'<>]*'|[^\s"'<>]+)`)
})

// Target is a finished page, as links into it see it. Templates and raw HTML
// have ids too, so only the finished page knows them all.
type Target struct {
	HTML []byte
	ids  map[string]bool
}

// Has reports whether a browser finds the place that an article.Jump's ID names.
func (t *Target) Has(written string) bool {
	id, err := url.PathUnescape(written)
	if err != nil {
		id = written
	}
	if id == "" || id == "top" || strings.HasPrefix(id, ":~:") { // the page's start, or a search for text
		return true
	}
	if t.ids == nil && bytes.Contains(t.HTML, []byte(` id="`+escape(id)+`"`)) { // the usual case spares the scan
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

// deadJumps returns a hint for each link within the page that leads nowhere.
func deadJumps(a *article.Article, page []byte) (hints diag.List) {
	const most = 100
	self := Target{HTML: page}
	for _, j := range a.Jumps {
		_, known := slices.BinarySearch(a.IDs, j.ID)
		if j.URL != "" || known || self.Has(j.ID) || len(hints) == most {
			continue
		}
		const format = "this link leads nowhere: nothing on the page has the id %s%s"
		hints = append(hints, a.Errorf(j.Pos, format, j.ID, diag.Suggest(j.ID, a.IDs)))
	}
	return hints
}
