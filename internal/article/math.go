package article

import (
	"cmp"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/tex"
)

// formula is a markdown.Math once it is read.
type formula struct {
	document.Formula
	fault      *Fault
	definition *Definition // if it only defines macros
	lines      []*Target   // as in Math
}

// gatherFormula reads hidden formulas too: that is where Quarto's users put macros.
func (r *resolver) gatherFormula(p *document.Prose, m *markdown.Math) {
	f := &formula{Formula: p.Formula(m, r.macros, r.value)}
	r.formulas[m] = f
	label := markdown.AttrsOf(m).ID
	switch {
	case f.Err == nil && f.Empty() && f.Tag == "" && label == "":
		f.definition = &Definition{At: at(p, m), TeX: f.TeX}
		r.article.Macros = append(r.article.Macros, f.definition)
	case f.Err == nil, r.inHidden:
	case r.Format == LaTeX && r.Doc.Front.LaTeX.Header != nil: // it may load a package, so TeX judges
	default:
		f.fault = r.faultf(f.Optional, f.ErrPos, "%v", f.Err)
	}
	r.hintAtHeader(f.Formula.Formula, p.Pos(m.Pos()))
	for i, line := range f.LineLabels {
		if line.Name == label {
			f.LineLabels[i].Name = "" // the formula's own id, which is not yet settled
		} else {
			r.reserveOptional(line.Name, line.Pos, func(id string) { f.LineLabels[i].Name = id })
		}
	}
}

// hintAtHeader says if f, which may be nil, differs from the manuscript's formula.
func (r *resolver) hintAtHeader(f *tex.Formula, pos diag.Pos) {
	if f != nil && f.HeaderErr != nil && r.Format == HTML {
		r.hintf(pos, "this formula is set without the header's macros, since with them it has a fault: %v", f.HeaderErr)
	}
}

func (r *resolver) numberFormula(m *markdown.Math) {
	f, label := r.formulas[m], r.attrs(m).ID
	if f.LineLabels != nil {
		f.lines = make([]*Target, len(f.Lines))
	}
	for _, line := range f.LineLabels {
		name := cmp.Or(line.Name, r.attrs(m).ID)
		f.lines[line.Line] = r.numberEquation(name, f.Lines[line.Line].Tag)
		if name == label {
			label = ""
		}
	}
	switch {
	case f.LineLabels != nil && label == "":
	case f.Formula.Formula == nil:
		r.numbered[m] = r.numberEquation(label, "")
	default:
		r.numbered[m] = r.numberEquation(label, f.Tag)
	}
}

// numberEquation returns nil for one with no eq- label and no \tag.
func (r *resolver) numberEquation(label, tag string) *Target {
	switch {
	case tag != "": // as in LaTeX, it uses up no number
		t := r.newTarget(markdown.Equation, label, tag)
		if label != "" {
			r.targets[label] = t
		}
		return t
	case markdown.KindOf(label) == markdown.Equation:
		return r.next(markdown.Equation, label)
	}
	return nil
}

func (r *resolver) math(p *document.Prose, m *markdown.Math) Node {
	f, a := r.formulas[m], r.attrs(m)
	switch {
	case f.fault != nil && !r.Draft:
		return &Code{Attrs: Attrs{ID: a.ID}, Text: f.TeX}
	case f.fault != nil: // the span is for references to lead to
		return &Span{At: at(p, m), Attrs: Attrs{ID: a.ID}, Content: []Node{r.inPlace(f.fault, f.TeX)}}
	case f.definition != nil:
		return f.definition
	case f.lines != nil && r.numbered[m] == nil && markdown.KindOf(a.ID) == markdown.Equation:
		a.ID = "" // a line has it
	}
	return &Math{
		At: at(p, m), Attrs: a, TeX: f.TeX, Formula: f.Formula.Formula,
		Display: m.Display, Target: r.numbered[m], Lines: f.lines,
	}
}

// typeset returns text from a cell, with its maths between $ signs read.
func (r *resolver) typeset(text string, cell diag.Pos) (list []Node) {
	for _, part := range tex.Split(Clean(text)) {
		if !part.Math {
			list = append(list, &Value{Text: part.Text})
			continue
		}
		f, err := tex.Parse(part.Text, r.macros)
		if err != nil {
			list = append(list, r.inPlace(r.errorf(cell, "in %q: %v", text, err), part.Text))
			continue
		}
		r.hintAtHeader(f, cell)
		list = append(list, &Math{At: At{cell}, TeX: part.Text, Formula: f})
	}
	return list
}
