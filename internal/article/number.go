package article

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// numbering is what the second pass works out.
type numbering struct {
	targets  map[string]*Target // by label
	numbered map[ast.Node]*Target
	counts   map[[2]string]int // by kind and series
	parts    map[*Target]int   // of each float so far

	outline
	headings map[*ast.Heading]*Heading

	notes  []*note
	noteAt map[*markdown.NoteRef]*NoteMark

	referenceOf map[string]*Reference // by key
	listHome    ast.Node              // the div or heading that the reference list goes in or under
}

func (r *resolver) number() {
	r.numbering = numbering{
		targets:     map[string]*Target{},
		numbered:    map[ast.Node]*Target{},
		counts:      map[[2]string]int{},
		parts:       map[*Target]int{},
		headings:    map[*ast.Heading]*Heading{},
		noteAt:      map[*markdown.NoteRef]*NoteMark{},
		referenceOf: map[string]*Reference{},
	}
	f := &r.Doc.Front
	for _, p := range []*document.Prose{f.Title, f.Subtitle, f.Date, f.Abstract} {
		r.numberProse(p, scope{aside: true})
	}
	r.numberProse(r.Doc.Body, scope{})
	for _, key := range f.NoCite {
		r.cite(key)
	}
	r.arrangeReferences()
}

// scope says where a node stands.
type scope struct {
	aside bool    // out of the run of sections: in a quote, a list or a callout
	float *Target // the numbered float around it
}

func (r *resolver) numberProse(p *document.Prose, s scope) {
	if p != nil {
		r.numberChildren(p, p.Root, s)
	}
}

func (r *resolver) numberChildren(p *document.Prose, parent ast.Node, s scope) {
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		r.numberNode(p, n, s)
	}
}

func (r *resolver) numberNode(p *document.Prose, n ast.Node, s scope) {
	a := r.attrs(n)
	if r.hides(n) {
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
		r.numberFormula(n)
	case *markdown.Float:
		r.numbered[n] = r.numberFloat(n.Of, a.ID, s)
		s = scope{aside: true, float: cmp.Or(s.float, r.numbered[n])}
	case *markdown.Fence:
		if c := r.cells[p.Cells[n]]; c != nil {
			r.numberCell(c, s)
		} else if code := p.Algorithms[n]; isAlgorithm(code) {
			r.numberAlgorithm(n, code)
		}
	case *markdown.Div:
		kind := r.kindOf(a.ID)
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

func (r *resolver) newTarget(kind, label, number string) *Target {
	names := r.Doc.Front.Crossref.Names(kind)
	return &Target{Label: label, Kind: kind, Prefix: names.InReference, CaptionPrefix: names.InCaption, Number: number}
}

// next gives a label the next number of its kind. An appendix and the
// supplement each count for themselves, but a custom kind has one count.
func (r *resolver) next(kind, label string) *Target {
	series := r.series()
	if r.Doc.Front.Crossref.IsCustom(kind) {
		series = ""
	}
	counter := [2]string{kind, series}
	r.counts[counter]++
	t := r.newTarget(kind, label, series+strconv.Itoa(r.counts[counter]))
	if label != "" {
		r.targets[label] = t
	}
	return t
}

// numberFloat returns nil for a float without a label of its kind.
func (r *resolver) numberFloat(kind, label string, s scope) *Target {
	own := r.kindOf(label)
	isCustom := r.Doc.Front.Crossref.IsCustom(own)
	if kind == "" || own != kind && !isCustom {
		return nil
	}
	if s.float == nil || s.float.Kind != own {
		return r.next(own, label)
	}
	r.parts[s.float]++
	t := r.newTarget(own, label, s.float.Number)
	t.Letter = strings.ToLower(letters(r.parts[s.float]))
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

func (r *resolver) numberCell(c *shownCell, s scope) {
	c.id = c.Label
	switch {
	case r.kindOf(c.Label) != "": // its float has that id
		c.id = r.ids.take("cell-" + c.Label)
	case c.Label == "" && c.name != "":
		c.id = r.ids.take(markdown.Label(c.name))
	}
	r.numberPieces(c.pieces, s)
	// If a cell has several floats, fig-x also names fig-x-1. If it has one,
	// fig-x-1 also names fig-x.
	whole, first := r.targets[c.Label], r.targets[c.Label+"-1"]
	switch {
	case r.kindOf(c.Label) == "":
	case whole == nil && first != nil && len(c.pieces) > 0:
		r.targets[c.Label] = first
	case whole != nil && !r.ids.has(c.Label+"-1"):
		r.targets[c.Label+"-1"] = whole
	}
}

func (r *resolver) numberPieces(pieces []*piece, s scope) {
	for _, p := range pieces {
		if p.figure != nil && r.article.Thumbnail == nil {
			r.article.Thumbnail = p.figure.Figure
		}
		r.numberProse(p.prose, s)
		p.target = r.numberFloat(p.kind, p.label, s)
		within := scope{aside: true, float: cmp.Or(s.float, p.target)}
		r.numberPieces(p.inner, within)
		r.numberProse(p.caption, within)
	}
}
