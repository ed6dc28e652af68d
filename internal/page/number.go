package page

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// target is something that a reference can point to.
type target struct {
	id     string
	kind   string // "Figure", "Section" and so on
	number string // "2", "2.1", or the text of a \tag; "" for none
	letter string // of a part of a float
	text   string // stands for it if it has no number
	parts  int
}

// numbering is what the second pass works out.
type numbering struct {
	targets  map[string]*target // by label
	numbered map[ast.Node]*target
	counts   map[string]int // by kind

	outline
	headings map[*ast.Heading]*heading

	notes  []*note
	noteAt map[*markdown.NoteRef]noteMark

	cited      []*citation
	citationOf map[string]*citation // by key
	listHome   ast.Node             // the div or heading that the reference list goes in or under
}

func (r *renderer) number() {
	r.numbering = numbering{
		targets: map[string]*target{}, numbered: map[ast.Node]*target{}, counts: map[string]int{},
		headings: map[*ast.Heading]*heading{}, noteAt: map[*markdown.NoteRef]noteMark{}, citationOf: map[string]*citation{},
	}
	f := &r.Doc.Front
	for _, p := range []*document.Prose{f.Title, f.Subtitle, f.Date, f.Abstract} {
		r.numberProse(p, scope{aside: true})
	}
	r.numberProse(r.Doc.Body, scope{})
	for _, key := range f.NoCite {
		r.cite(key)
	}
}

// scope says where a node stands.
type scope struct {
	aside bool    // out of the run of sections: in a quote, a list or a callout
	float *target // the numbered float around it
}

func (r *renderer) numberProse(p *document.Prose, s scope) {
	if p != nil {
		r.numberChildren(p, p.Root, s)
	}
}

func (r *renderer) numberChildren(p *document.Prose, parent ast.Node, s scope) {
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		r.numberNode(p, n, s)
	}
}

func (r *renderer) numberNode(p *document.Prose, n ast.Node, s scope) {
	a := markdown.AttrsOf(n)
	if isHidden(a) {
		return
	}
	switch n := n.(type) {
	case *extast.Footnote:
		return // it is numbered where it is referred to
	case *ast.Image:
		return // what it holds is only its alt text
	case *markdown.NoteRef:
		r.numberNote(p, n)
		return
	case *ast.Heading:
		r.numberHeading(p, n, s)
	case *markdown.Ref:
		if r.isCitation(n) {
			r.cite(n.Key)
		}
	case *markdown.Math:
		r.numberEquation(n, a.ID)
	case *markdown.Float:
		r.numbered[n] = r.numberFloat(n.Of, a.ID, s)
		s = scope{aside: true, float: cmp.Or(s.float, r.numbered[n])}
	case *markdown.Fence:
		if c := r.cells[p.Cells[n]]; c != nil {
			r.numberCell(c, s)
		}
	case *markdown.Div:
		kind := markdown.KindOf(a.ID)
		if kind != "" {
			r.numbered[n] = r.next(kind, a.ID)
		} else if a.ID == "refs" {
			r.listHome = n
		}
		s.aside = s.aside || kind != "" || n.Callout != "" || proofName(a) != "" || a.Has("panel-tabset")
	case *ast.Blockquote, *ast.List, *extast.DefinitionList:
		s.aside = true
	}
	r.numberChildren(p, n, s)
}

// next gives a label the next number of its kind.
func (r *renderer) next(kind, label string) *target {
	r.counts[kind]++
	t := &target{id: label, kind: kind, number: strconv.Itoa(r.counts[kind])}
	r.targets[label] = t
	return t
}

func (r *renderer) numberEquation(m *markdown.Math, label string) {
	if tag := r.formulas[m].Tag; tag != "" { // as in LaTeX, it uses up no number
		r.numbered[m] = &target{id: label, kind: markdown.Equation, number: tag}
		if label != "" {
			r.targets[label] = r.numbered[m]
		}
	} else if markdown.KindOf(label) == markdown.Equation {
		r.numbered[m] = r.next(markdown.Equation, label)
	}
}

// numberFloat returns nil for a float without a label of its kind.
func (r *renderer) numberFloat(kind, label string, s scope) *target {
	if label == "" || markdown.KindOf(label) != kind {
		return nil
	}
	if s.float == nil || s.float.kind != kind {
		return r.next(kind, label)
	}
	s.float.parts++
	t := &target{id: label, kind: kind, number: s.float.number, letter: strings.ToLower(letters(s.float.parts))}
	r.targets[label] = t
	return t
}

// letters counts A, B, ..., Z, AA, AB.
func letters(n int) string {
	if n == 0 {
		return ""
	}
	return letters((n-1)/26) + string(rune('A'+(n-1)%26))
}

func (r *renderer) numberCell(c *shownCell, s scope) {
	switch c.id = c.Label; {
	case markdown.KindOf(c.Label) != "": // its float has that id
		c.id = r.ids.take("cell-" + c.Label)
	case c.Label == "" && c.name != "":
		c.id = r.ids.take(markdown.Label(c.name))
	}
	r.numberPieces(c.pieces, s)
	// Of floats with a caption each, the cell's label names the first; and a
	// float that is alone is the first of one.
	whole, first := r.targets[c.Label], r.targets[c.Label+"-1"]
	switch {
	case markdown.KindOf(c.Label) == "":
	case whole == nil && first != nil && len(c.pieces) > 0:
		r.targets[c.Label] = first
	case whole != nil && !r.ids.has(c.Label+"-1"):
		r.targets[c.Label+"-1"] = whole
	}
}

func (r *renderer) numberPieces(pieces []*piece, s scope) {
	for _, p := range pieces {
		if p.figure != nil && r.page.Thumbnail == "" {
			if r.page.Thumbnail = p.figure.SVG; len(p.figure.Panels) > 0 {
				r.page.Thumbnail = p.figure.Panels[0] // drawn to be read when small
			}
		}
		r.numberProse(p.prose, s)
		p.target = r.numberFloat(p.kind, p.label, s)
		within := scope{aside: true, float: cmp.Or(s.float, p.target)}
		r.numberPieces(p.inner, within)
		r.numberProse(p.caption, within)
	}
}

// isHidden applies Quarto's conditions on content to the one format there is.
func isHidden(a markdown.Attrs) bool {
	isHTML := func(format string) bool { return strings.HasPrefix(format, "html") }
	when, unless := a.Values["when-format"], a.Values["unless-format"]
	applies := (when == "" || isHTML(when)) && !isHTML(unless)
	return a.Has("content-hidden") && applies || a.Has("content-visible") && !applies
}
