package page

import (
	"html/template"
	"strings"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/util"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/tex"
)

// math writes spans only, since a display formula stands within its paragraph.
func (r *renderer) math(m *markdown.Math) {
	f, t, a := r.formulas[m], r.numbered[m], markdown.AttrsOf(m)
	switch {
	case r.isUnseen(m):
	case !m.Display:
		r.inlineMath(f)
	default:
		r.open("span", a, "equation")
		r.write(`<span class="scroll">`, f.MathML(true), "</span>")
		if t != nil {
			number := t.number
			if !f.BareTag {
				number = "(" + number + ")"
			}
			r.write(`<span class="number">`, escape(number), "</span>")
		}
		r.write("</span>")
	}
}

// isUnseen reports whether m only defines macros.
func (r *renderer) isUnseen(m *markdown.Math) bool {
	return r.numbered[m] == nil && markdown.AttrsOf(m).ID == "" && r.formulas[m].Empty()
}

// onlyDefines reports whether a paragraph holds macros and nothing to show.
func (r *renderer) onlyDefines(p *document.Prose, paragraph ast.Node) (defines bool) {
	for n := paragraph.FirstChild(); n != nil; n = n.NextSibling() {
		if m, ok := n.(*markdown.Math); ok && r.isUnseen(m) {
			defines = true
		} else if text, ok := n.(*ast.Text); !ok || !util.IsBlank(text.Value(p.Source)) {
			return false
		}
	}
	return defines
}

// inlineMath writes each part that a line cannot break in a span. The style
// sheet ties that to the punctuation beside it, and scrolls it if it may be
// wider than a phone.
func (r *renderer) inlineMath(f *tex.Formula) {
	const fits = 16 // characters
	class := "math"
	if before, _ := utf8.DecodeLastRune(r.out.Bytes()); strings.ContainsRune("([‘“"+nbsp, before) {
		class = "math tied"
	}
	for i, part := range strings.Split(f.MathML(false), "<wbr>") {
		if i > 0 {
			r.write("<wbr>")
			class = "math"
		}
		if utf8.RuneCountInString(stripTags(part)) > fits {
			part = `<span class="long-math">` + part + "</span>"
		}
		r.write(`<span class="`, class, `">`, part, "</span>")
	}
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
