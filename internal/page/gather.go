package page

import (
	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// gather typesets the formulas, arranges each cell's outputs, and finds the
// footnotes and the ids that the author chose. Its order is that of
// document.Load, so the same macros apply.
func (r *renderer) gather() {
	r.gatherProse(r.Doc.Body)
	for _, p := range r.Doc.Front.Prose() {
		r.gatherProse(p)
	}
	for _, id := range r.rawIDs { // last, since one that is a label too is no fault
		r.ids.take(id)
	}
}

func (r *renderer) gatherProse(p *document.Prose) {
	document.Walk(p.Root, func(n ast.Node) {
		if a := markdown.AttrsOf(n); a.ID != "" {
			r.reserve(a.ID, p.Pos(a.IDPos))
		}
		switch n := n.(type) {
		case *markdown.Math:
			f, pos, err := p.Formula(n, &r.macros, r.value)
			if r.formulas[n] = f; err != nil {
				r.errorf(pos, "%v", err)
			}
		case *markdown.Raw:
			r.rawIDs = append(r.rawIDs, rawIDs(n)...)
		case *extast.Footnote:
			name := markdown.Label(string(n.Ref))
			if r.noteByName[name] != nil {
				r.errorf(p.Pos(n.Pos()), "duplicate footnote [^%s]: a cell prints one of the same name", name)
			}
			r.noteByName[name] = &note{prose: p, text: n}
		case *markdown.Fence:
			if c := p.Cells[n]; c != nil {
				for _, caption := range c.Captions() {
					r.gatherProse(caption)
				}
				r.arrange(c)
			}
		}
	})
}

// reserve keeps a label for the author's use. Only a label that comes of a
// cell's output can be a duplicate by now.
func (r *renderer) reserve(label string, pos diag.Pos) {
	if r.ids.take(label) != label {
		r.errorf(pos, "duplicate label %s: it is also the label of something that a cell shows", label)
	}
}

func (r *renderer) value(e *markdown.Expr) string { return clean(r.Run.Cells[e.Index].Value) }
