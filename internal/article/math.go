package article

import (
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/tex"
)

// formula is the TeX of a markdown.Math, and what it was read as.
type formula struct {
	source     string
	parsed     *tex.Formula // nil if it has a fault
	fault      *Fault
	definition *Definition // if it only defines macros
}

// gatherFormula reads hidden formulas too: that is where Quarto's users put macros.
func (r *resolver) gatherFormula(p *document.Prose, m *markdown.Math) {
	var f formula
	f.source, _ = m.TeX(p.Source, func(e *markdown.Expr) string { return tex.Literal(r.value(e)) })
	parsed, pos, err := p.Formula(m, r.macros, r.value)
	switch {
	case err != nil && r.inHidden:
	case err != nil:
		f.fault = r.errorf(pos, "%v", err)
	case parsed.Empty() && parsed.Tag == "" && markdown.AttrsOf(m).ID == "":
		f.definition = &Definition{At: At{pos}, TeX: f.source}
		r.article.Macros = append(r.article.Macros, f.definition)
	}
	f.parsed = parsed
	r.formulas[m] = f
}

func (r *resolver) math(p *document.Prose, m *markdown.Math) Node {
	f := r.formulas[m]
	switch {
	case f.fault != nil:
		return r.inPlace(f.fault, f.source)
	case f.definition != nil:
		return f.definition
	}
	return &Math{
		At: at(p, m), Attrs: markdown.AttrsOf(m), TeX: f.source, Formula: f.parsed,
		Display: m.Display, Target: r.numbered[m],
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
		list = append(list, &Math{At: At{cell}, TeX: part.Text, Formula: f})
	}
	return list
}
