package page

import (
	"strings"
	"unicode/utf8"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/tex"
)

// math writes spans only, since a display formula stands within its paragraph.
func (w *writer) math(m *article.Math) {
	if !m.Display {
		w.inlineMath(m.Formula)
		return
	}
	w.open("span", m.Attrs, "equation")
	numbers := make([]tex.Number, len(m.Formula.Lines))
	for i, t := range m.Lines {
		if t != nil {
			numbers[i].Text = equationNumber(t, m.Formula.Lines[i].BareTag)
		}
		if t != nil && !w.bare {
			numbers[i].ID = t.Label
		}
	}
	w.write(`<span class="scroll">`, m.Formula.NumberedMathML(numbers), "</span>")
	if m.Target != nil {
		w.write(`<span class="number">`, escape(equationNumber(m.Target, m.Formula.BareTag)), "</span>")
	}
	w.write("</span>")
}

func equationNumber(t *article.Target, bare bool) string {
	if bare {
		return t.Number
	}
	return "(" + t.Number + ")"
}

// inlineMath writes each part that a line cannot break in a span. The style
// sheet ties that to the punctuation beside it, and scrolls it if it may be
// wider than a phone.
func (w *writer) inlineMath(f *tex.Formula) {
	const fits = 16 // characters
	class := "math"
	if before, _ := utf8.DecodeLastRune(w.out.Bytes()); strings.ContainsRune("([‘“"+nbsp, before) {
		class = "math tied"
	}
	for i, part := range strings.Split(f.MathML(false), "<wbr>") {
		if i > 0 {
			w.write("<wbr>")
			class = "math"
		}
		if utf8.RuneCountInString(stripTags(part)) > fits {
			part = `<span class="long-math">` + part + "</span>"
		}
		w.write(`<span class="`, class, `">`, part, "</span>")
	}
}
