package document

import (
	"errors"
	"regexp"
	"sync"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/tex"
)

// Formula is a markdown.Math once it is read.
type Formula struct {
	*tex.Formula        // nil if it has a fault
	TeX          string // with the values of its inline expressions in place
	LineLabels   []LineLabel
	Err          error
	ErrPos       diag.Pos
	Optional     bool // Err is only a hint
}

// LineLabel is the eq- label of Lines[Line] of a formula.
type LineLabel struct {
	Name string
	Line int
	Pos  diag.Pos
}

// Formula reads m with the given values of its inline expressions.
func (p *Prose) Formula(m *markdown.Math, macros *tex.Macros, value func(*markdown.Expr) string) Formula {
	source, locate := m.TeX(p.Source, func(e *markdown.Expr) string { return tex.Literal(value(e)) })
	f := Formula{TeX: source, ErrPos: p.Pos(m.Pos())}
	f.Formula, f.Err = tex.Parse(source, macros)
	if e, ok := errors.AsType[*tex.Error](f.Err); ok {
		f.ErrPos = p.Pos(locate(e.Offset))
		f.Optional = m.Optional || p.hasShortcodeIn(m.Pos(), locate(len(source)))
	}
	if f.Err != nil || !m.Display {
		return f
	}
	for i, line := range f.Lines {
		if markdown.KindOf(line.Label) == markdown.Equation {
			f.LineLabels = append(f.LineLabels, LineLabel{line.Label, i, p.Pos(locate(line.Offset))})
		}
	}
	return f
}

// checkMath finds the labels and faults of a formula before its values are known.
func (l *loader) checkMath(p *Prose, m *markdown.Math) {
	if l.printed {
		return // which macros apply is known only to the article
	}
	f := p.Formula(m, l.macros, func(*markdown.Expr) string { return "0" })
	for _, line := range f.LineLabels {
		if line.Name != markdown.AttrsOf(m).ID {
			l.defineOptional(line.Name, line.Pos, m)
		}
	}
	switch {
	case f.Err == nil:
	case l.shownIn != allFormats, l.doc.Front.LaTeX.Header != nil: // it depends on the format, so the article judges
	case f.Optional:
		l.optionalf(f.ErrPos, "%v", f.Err)
	default:
		l.errorf(f.ErrPos, "%v", f.Err)
	}
	l.hasBadMath = l.hasBadMath || f.Err != nil
}

var definitionStart = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?m)^[ \t]*\\((new|renew|provide)command|DeclareMathOperator|def)\b`)
})

// HeaderMacros returns the macros that the manuscript's header defines, so that
// a formula means the same in every format. What is no maths is passed over.
func (d *Document) HeaderMacros() *tex.Macros {
	macros := new(tex.Macros)
	for _, header := range d.Front.LaTeX.Header {
		end := 0
		for _, match := range definitionStart().FindAllStringIndex(header, -1) {
			if start := match[0]; start >= end {
				end = definitionEnd(header, start)
				_, _ = tex.Parse(header[start:end], macros)
			}
		}
	}
	macros.MarkAsHeader()
	return macros
}

// definitionEnd returns the end of the first line from start on that leaves no brace open.
func definitionEnd(text string, start int) int {
	depth := 0
	for i := start; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '{':
			depth++
		case '}':
			depth--
		case '\n':
			if depth <= 0 {
				return i
			}
		}
	}
	return len(text)
}
