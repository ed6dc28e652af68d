package article

import (
	"html"
	"regexp"
	"sync"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

var idAttribute = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)\sid\s*=\s*["']?([^\s"'<>]+)["']?`)
})

func (r *resolver) raw(p *document.Prose, n *markdown.Raw) Node {
	raw := &Raw{At: at(p, n), Format: n.Format}
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		switch child := child.(type) {
		case *ast.String:
			raw.Content = append(raw.Content, &Text{Text: string(child.Value)})
		case *markdown.Expr:
			raw.Content = append(raw.Content, &Value{Text: r.value(child)})
		case *markdown.ImageSource:
			if r.pictures[child].fault != nil { // a mark cannot stand inside a tag, so it follows the block
				raw.Content = append(raw.Content, &Image{})
			} else {
				raw.Content = append(raw.Content, r.picture(p, child, &Image{}))
			}
		}
	}
	return raw
}

// rawIDs returns the ids in the author's own HTML.
func rawIDs(n *markdown.Raw) (ids []string) {
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		if s, ok := child.(*ast.String); ok {
			for _, m := range idAttribute().FindAllSubmatch(s.Value, -1) {
				ids = append(ids, html.UnescapeString(string(m[1])))
			}
		}
	}
	return ids
}
