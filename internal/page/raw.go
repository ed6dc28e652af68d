package page

import (
	"cmp"
	"regexp"
	"sync"

	"github.com/hopbook/hopbook/internal/article"
)

// linksAndIDs matches what text that is shown a second time may not hold.
var linksAndIDs = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)</?a(\s[^<>]*)?>|\sid\s*=\s*["']?[^\s"'<>]+["']?`)
})

// raw writes the author's own HTML.
func (w *writer) raw(raw *article.Raw) {
	if raw.Format != "html" {
		return
	}
	for _, n := range raw.Content {
		switch n := n.(type) {
		case *article.Text:
			if w.bare {
				w.write(linksAndIDs().ReplaceAllString(n.Text, ""))
			} else {
				w.write(n.Text)
			}
		case *article.Image:
			w.write(`"`, escape(cmp.Or(imageURL(n), "data:,")), `"`)
		default:
			w.node(n)
		}
	}
}
