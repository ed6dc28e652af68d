package page

import (
	"html/template"
	"strings"
	"unicode/utf8"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/tex"
)

// math writes spans only, since a display formula stands within its paragraph.
func (r *renderer) math(m *markdown.Math) {
	f, t, a := r.formulas[m], r.numbered[m], markdown.AttrsOf(m)
	switch {
	case !m.Display:
		r.inlineMath(f)
	case t == nil && a.ID == "" && strings.TrimSpace(f.Plain()) == "": // it only defines macros
	default:
		r.open("span", a, "equation")
		r.write(`<span class="scroll">`, f.MathML(true), "</span>")
		if t != nil {
			r.write(`<span class="number">(`, escape(t.number), ")</span>")
		}
		r.write("</span>")
	}
}

func (r *renderer) inlineMath(f *tex.Formula) {
	// Browsers do not break a formula, so one that may be wider than a phone scrolls.
	const fits = 16
	if utf8.RuneCountInString(f.Plain()) <= fits {
		r.write(f.MathML(false))
		return
	}
	r.write(`<span class="long-math">`, f.MathML(false), "</span>")
}

// typeset returns text from a cell, with its maths between $ signs set.
func (r *renderer) typeset(text string, cell diag.Pos) template.HTML {
	return r.capture(func() {
		for _, part := range tex.Split(clean(text)) {
			if !part.Math {
				r.write(escape(part.Text))
			} else if f, err := tex.Parse(part.Text, &r.macros); err != nil {
				r.errorf(cell, "in %q: %v", text, err)
			} else {
				r.inlineMath(f)
			}
		}
	})
}
