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
	w.write(`<span class="scroll">`, m.Formula.MathML(true), "</span>")
	if m.Target != nil {
		number := m.Target.Number
		if !m.Formula.BareTag {
			number = "(" + number + ")"
		}
		w.write(`<span class="number">`, escape(number), "</span>")
	}
	w.write("</span>")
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
