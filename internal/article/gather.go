package article

import (
	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/tex"
)

// gathered is what the first pass finds.
type gathered struct {
	macros     *tex.Macros
	formulas   map[*markdown.Math]*formula
	cells      map[*document.Cell]*shownCell
	cellOf     map[int]*shownCell // by index in the document's Code
	noteByName map[string]*note
	images     *document.ImageReader
	pictures   map[ast.Node]picture
	renamed    map[ast.Node]string // the id of each labelled node, which differs if the label is a duplicate
	labelledAt map[string]diag.Pos
	optional   []optionalLabel

	inHidden bool     // the node being gathered is not for this format
	looseIDs []string // in raw HTML and hidden content, where one may repeat a label
}

// optionalLabel gives way to any other of its name, so it is reserved last.
type optionalLabel struct {
	name string
	pos  diag.Pos
	set  func(id string)
}

// gather parses the formulas, reads the images, arranges each cell's outputs,
// and finds the footnotes and the ids that the author chose. Its order is that
// of document.Load, so the same macros apply.
func (r *resolver) gather() {
	r.gatherProse(r.Doc.Body)
	for _, p := range r.Doc.Front.Prose() {
		r.gatherProse(p)
	}
	for _, label := range r.optional {
		label.set(r.takeOptional(label.name, label.pos))
	}
	for _, id := range r.looseIDs {
		r.ids.take(id)
	}
}

func (r *resolver) gatherProse(p *document.Prose) { r.gatherNode(p, p.Root) }

func (r *resolver) gatherNode(p *document.Prose, n ast.Node) {
	if !r.inHidden && r.hides(n) {
		r.inHidden = true
		defer func() { r.inHidden = false }()
	}
	a := markdown.AttrsOf(n)
	switch {
	case a.ID == "":
	case r.Doc.HasOptionalID(p, n):
		r.reserveOptional(a.ID, p.Pos(a.IDPos), func(id string) { r.renamed[n] = id })
	default:
		r.renamed[n] = r.reserve(a.ID, p.Pos(a.IDPos))
	}
	switch n := n.(type) {
	case *markdown.Math:
		r.gatherFormula(p, n)
	case *ast.Image:
		r.gatherImage(p, n, markdown.Destination(n.Destination))
	case *markdown.ImageSource:
		r.gatherImage(p, n, n.URL)
	case *markdown.Raw:
		r.looseIDs = append(r.looseIDs, rawIDs(n)...)
	case *extast.Footnote:
		r.gatherNote(p, n)
	case *markdown.Fence:
		if c := p.Cells[n]; c != nil {
			for _, caption := range c.Captions() {
				r.gatherProse(caption)
			}
			r.arrange(c, p.Foreign[c])
			r.addListing(r.cells[c], p.Listings[c])
		} else if code := p.Algorithms[n]; isAlgorithm(code) {
			r.gatherAlgorithm(n, code)
		}
	}
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		r.gatherNode(p, child)
	}
}

func (r *resolver) gatherNote(p *document.Prose, n *extast.Footnote) {
	name := markdown.Label(string(n.Ref))
	if r.noteByName[name] != nil {
		r.errorf(p.Pos(n.Pos()), "duplicate footnote [^%s]: a cell prints one of the same name", name)
		return
	}
	r.noteByName[name] = &note{prose: p, text: n}
}

// reserve keeps a label for the author's use, and returns it. A duplicate gets
// another of the same kind, so that a draft's references lead to the first.
func (r *resolver) reserve(label string, pos diag.Pos) string {
	switch {
	case r.inHidden:
		r.looseIDs = append(r.looseIDs, label)
		return label
	case r.ids.has(label) && r.kindOf(label) == "":
		label += "-again"
	case r.ids.has(label):
		r.errorf(pos, "duplicate label %s: it is also the label of something that a cell shows", label)
		label += "-again"
	}
	r.labelledAt[label] = pos
	return r.ids.take(label)
}

// reserveOptional is reserve for a label that gives way to any other. It calls
// set with the id, by the end of gather.
func (r *resolver) reserveOptional(label string, pos diag.Pos, set func(id string)) {
	if r.inHidden {
		set(r.reserve(label, pos))
		return
	}
	r.optional = append(r.optional, optionalLabel{label, pos, set})
}

func (r *resolver) takeOptional(label string, pos diag.Pos) string {
	if r.ids.has(label) {
		const format = "duplicate label %s; it stands for what is at %v, so rename this one"
		r.faultf(true, pos, format, label, r.labelledAt[label])
		return r.ids.take(label + "-again")
	}
	return r.reserve(label, pos)
}

// attrs returns the attributes of n, with the id that it ended up with.
func (r *resolver) attrs(n ast.Node) Attrs {
	a := markdown.AttrsOf(n)
	if id, ok := r.renamed[n]; ok {
		a.ID = id
	}
	return a
}

func (r *resolver) value(e *markdown.Expr) string { return Clean(r.Run.Cells[e.Index].Value) }
