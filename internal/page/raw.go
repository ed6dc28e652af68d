package page

import (
	"html"
	"regexp"
	"sync"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

var (
	idAttribute = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)\sid\s*=\s*["']?([^\s"'<>]+)["']?`) })
	linkTag     = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)</?a(\s[^<>]*)?>`) })
)

// raw writes the author's own HTML.
func (r *renderer) raw(p *document.Prose, n *markdown.Raw) {
	for c := n.FirstChild(); c != nil; c = c.NextSibling() {
		switch c := c.(type) {
		case *ast.String:
			if r.bare {
				r.out.Write(idAttribute().ReplaceAll(linkTag().ReplaceAll(c.Value, nil), nil))
			} else {
				r.out.Write(c.Value)
			}
		case *markdown.ImageSource:
			r.write(`"`, escape(embedded(p, c)), `"`)
		default:
			r.node(p, c)
		}
	}
}

// rawIDs returns the ids in the author's own HTML.
func rawIDs(n *markdown.Raw) (ids []string) {
	for c := n.FirstChild(); c != nil; c = c.NextSibling() {
		if s, ok := c.(*ast.String); ok {
			for _, m := range idAttribute().FindAllSubmatch(s.Value, -1) {
				ids = append(ids, html.UnescapeString(string(m[1])))
			}
		}
	}
	return ids
}
