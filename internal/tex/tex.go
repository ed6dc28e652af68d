// Package tex reads TeX maths, and writes it as MathML or as spans of text.
package tex

import "html"

// Error is a fault in a formula.
type Error struct {
	Offset int // in bytes
	Msg    string
}

func (e *Error) Error() string { return e.Msg }

// Macros holds the definitions made so far in a document. The zero value is ready.
type Macros struct{}

// Formula is parsed maths.
type Formula struct {
	Tag string // the text of \tag, if any
	src string
}

// Span is a run of text in one style.
type Span struct {
	Text         string
	Italic, Bold bool
	Scale        float64 // of the font size
	Rise         float64 // in em of the base size
	Stacked      bool    // starts where the previous span started
}

// Parse reads one formula. macros may be nil.
func Parse(src string, macros *Macros) (*Formula, error) { return &Formula{src: src}, nil }

// MathML returns a math element that shows the source.
func (f *Formula) MathML(display bool) string {
	open := "<math>"
	if display {
		open = `<math display="block">`
	}
	return open + "<mtext>" + html.EscapeString(f.src) + "</mtext></math>"
}

// Spans returns the formula for a plot label.
func (f *Formula) Spans() []Span { return []Span{{Text: f.src, Italic: true, Scale: 1}} }

// Plain returns the formula as plain text.
func (f *Formula) Plain() string { return f.src }
