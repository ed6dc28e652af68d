package markdown

import (
	"bytes"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/hopbook/hopbook/internal/tex"
)

// KindMath is the kind of a Math.
var KindMath = ast.NewNodeKind("Math")

// Math is a formula. Its children are its TeX, as ast.Text, its Exprs, and as Code
// the inline expressions of other languages.
type Math struct {
	inline
	Display  bool
	Optional bool // a fault in it is only a hint: see isOptional
}

func (*Math) Kind() ast.NodeKind { return KindMath }

// TeX returns the formula with value's TeX in place of each expression, and a
// function from an offset in that to the offset in source.
func (m *Math) TeX(source []byte, value func(*Expr) string) (string, func(int) int) {
	var b strings.Builder
	var ends []int
	for c := m.FirstChild(); c != nil; c = c.NextSibling() {
		switch c := c.(type) {
		case *Expr:
			b.WriteString(value(c))
		case *Code:
			b.WriteString(`{\texttt` + tex.Literal(c.Value) + "}")
		case *ast.Text:
			b.Write(c.Value(source))
		}
		ends = append(ends, b.Len())
	}
	return b.String(), func(offset int) int {
		c := m.FirstChild()
		ends := ends
		for len(ends) > 1 && offset >= ends[0] {
			c, ends = c.NextSibling(), ends[1:]
		}
		switch c := c.(type) {
		case *ast.Text:
			return c.Segment.Stop - max(ends[0]-offset, 0)
		case *Expr, *Code:
			return c.Pos()
		}
		return m.Pos()
	}
}

const noBreakSpace = "\u00a0"

// mathEnd returns the end of the formula that the "$" at src[at] opens, or 0.
// By Pandoc's rule, no space follows the opening sign or precedes the closing
// one, and no digit follows that: so prices are text.
func mathEnd(src []byte, at int) int {
	if hasPrefix(src, at, "$$") {
		return displayEnd(src, at)
	}
	endsOrSpaced := at+1 == len(src) || util.IsSpace(src[at+1]) || hasPrefix(src, at+1, noBreakSpace)
	if endsOrSpaced || src[at+1] == ')' { // "Cost ($)"
		return 0
	}
	for i := at + 1; i < len(src); {
		switch src[i] {
		case '\\':
			i = commandEnd(src, i)
		case '`':
			end, closed := codeEnd(src, i)
			if closed && !isExpr(src, i) {
				return 0 // code binds tighter
			}
			i = end
		case ':':
			if hasPrefix(src, i, "://") {
				return 0 // the other sign is in an address
			}
			i++
		case '$':
			price := i+1 < len(src) && (util.IsNumeric(src[i+1]) || exprStart(src, i+1) > 0)
			afterSpace := hasPrefix(src, i-2, noBreakSpace) || util.IsSpace(src[i-1]) && src[i-2] != '\\'
			if price && !isSymbol(src[at+1:i]) || isPriceRange(src, at, i) || afterSpace {
				return 0
			}
			return i + 1
		default:
			i++
		}
	}
	return 0
}

// isSymbol reports whether a formula starts as no price does, so that a number
// may follow it: 5$\pm$0.3.
func isSymbol(tex []byte) bool {
	isOperator := len(tex) == 1 && strings.IndexByte("<>=+-", tex[0]) >= 0
	return len(tex) > 0 && strings.IndexByte(`\^_`, tex[0]) >= 0 || isOperator
}

// isPriceRange reports whether the signs at open and close are those of 50$-60$.
func isPriceRange(src []byte, open, close int) bool {
	between := src[open+1 : close]
	return open > 0 && util.IsNumeric(src[open-1]) && util.IsNumeric(src[close-1]) &&
		!util.IsNumeric(between[0]) && len(bytes.Trim(between, "-–/0123456789.,")) == 0
}

// commandEnd passes over an escape, or over \text{...}, which may hold "$".
func commandEnd(src []byte, at int) int {
	if hasPrefix(src, at, `\text{`) {
		return max(groupEnd(src, at+len(`\text`)), at+2)
	}
	return at + 2
}

// groupEnd returns the end of the braces that open at src[at], or 0.
func groupEnd(src []byte, at int) int {
	const reach = 1000
	depth := 0
	for i := at; i < min(len(src), at+reach); i++ {
		switch src[i] {
		case '\\':
			i++
		case '{':
			depth++
		case '}':
			depth--
			if depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

var environments = []string{"equation", "align", "alignat", "flalign", "gather", "multline", "eqnarray"}

// environment returns the name of the display environment that begins at
// src[at], or "". As in LaTeX, these need no dollar signs.
func environment(src []byte, at int) string {
	if !hasPrefix(src, at, `\begin{`) {
		return ""
	}
	rest := src[at+len(`\begin{`):]
	name, _, ok := bytes.Cut(rest[:min(len(rest), 12)], []byte("}"))
	if !ok || !slices.Contains(environments, strings.TrimSuffix(string(name), "*")) {
		return ""
	}
	return string(name)
}

// displayEnd returns the end of the display formula at src[at], or 0 if the
// paragraph ends first.
func displayEnd(src []byte, at int) int {
	closer, name := "$$", environment(src, at)
	if name != "" {
		closer = `\end{` + name + "}"
	}
	for i := at + 2; i < len(src); i++ {
		switch {
		case hasPrefix(src, i, closer):
			return i + len(closer)
		case name != "" && environment(src, i) == name, src[i] == '\n' && breaksParagraph(src, i+1):
			return 0
		case src[i] == '\\' && !hasPrefix(src, i+1, "\n"):
			i++
		case src[i] == '`':
			end, closed := codeEnd(src[:lineEnd(src, i)], i)
			if closed && !isExpr(src, i) {
				return 0
			}
			i = end - 1
		}
	}
	return 0
}

type mathParser struct{}

func (mathParser) Trigger() []byte { return []byte{'$', '\\'} }

func (mathParser) Parse(parent ast.Node, r text.Reader, pc parser.Context) ast.Node {
	s := stateOf(pc)
	src, at := ahead(parent, r)
	m, end, marks := &Math{Display: true}, 0, 0
	switch {
	case hasPrefix(src, at, "$$"):
		end, marks = displayEnd(src, at), 2
		if end == 0 || util.IsBlank(src[at+2:end-2]) || src[at+2] == '$' {
			return s.strayDollars(parent, r)
		}
	case src[at] == '$':
		end, marks, m.Display = mathEnd(src, at), 1, false
	case environment(src, at) != "":
		end = displayEnd(src, at)
		if end == 0 && startsLine(parent, at) {
			s.unendedEnvironment(at, environment(src, at))
		}
	case startsLine(parent, at) && isDefinition(src, at):
		end, m.Display = lineEnd(src, at), false
	}
	if end == 0 {
		return nil
	}
	s.fillMath(m, parent, src[:end-marks], at+marks)
	m.Optional = isOptional(m, src, at, startsLine(parent, at))
	if m.Display {
		formula := src[:end-marks]
		next := len(src) - len(bytes.TrimLeft(src[end:], " \t\n"))
		if a, stop := parseAttrs(src, next); stop > 0 {
			setAttrs(m, a)
			end = stop
		}
		s.readLabels(m, formula, at)
		if m.Optional {
			markAttrsOptional(m)
		}
	}
	m.SetPos(at)
	advanceTo(r, end)
	return m
}

func (s *state) unendedEnvironment(at int, name string) {
	faultf := s.errorf
	if strings.HasPrefix(name, "flalign") {
		faultf = s.optionalf
	}
	faultf(at, `this \begin{%s} has no \end{%[1]s} in its paragraph: a formula holds no blank line`, name)
}

var blockStart = anyOf(`^\s*(>|([-+*]|\d+[.)]|:)\s)`)

// isOptional reports whether the formula at src[at] is one that reports may hold as
// plain text: a bare flalign, one with code of another language, or one in a line of text
// that wraps onto what looks like a list or a quote.
func isOptional(m *Math, src []byte, at int, opensLine bool) bool {
	for n := m.FirstChild(); n != nil; n = n.NextSibling() {
		t, isText := n.(*ast.Text)
		switch {
		case n.Kind() == KindCode:
			return true
		case !isText || n == m.FirstChild():
		case !m.Display && blockStart().Match(t.Value(src)):
			return true
		case m.Display && !opensLine && string(bytes.TrimSpace(t.Value(src))) == ">":
			return true
		}
	}
	return strings.HasPrefix(environment(src, at), "flalign")
}

// readLabels lets one \label{eq-x} name a formula that has no label yet. Several
// belong to its lines, which package tex finds.
func (s *state) readLabels(m *Math, src []byte, at int) {
	const command = `\label{`
	a := AttrsOf(m)
	count := bytes.Count(src[at:], []byte(command))
	for range count {
		at += bytes.Index(src[at:], []byte(command)) + len(command)
		name, _, _ := bytes.Cut(src[at:], []byte("}"))
		switch {
		case a.ID != "":
		case KindOf(string(name)) != Equation:
			s.hintf(at-len(command), `this \label has no effect; to number the formula, start the name with eq-`)
		case count == 1:
			a.ID, a.IDPos = Label(string(name)), at
			setAttrs(m, a)
		}
	}
}

func isDefinition(src []byte, at int) bool {
	commands := []string{`\newcommand`, `\renewcommand`, `\DeclareMathOperator`}
	return slices.ContainsFunc(commands, func(name string) bool {
		return hasPrefix(src, at, name+"{") || hasPrefix(src, at, name+"*") || hasPrefix(src, at, name+`\`)
	})
}

func startsLine(parent ast.Node, at int) bool {
	parts := clip(parent, at-1, at+1)
	return parts[len(parts)-1].Start == at
}

// strayDollars takes a run of signs that opens nothing as text.
func (s *state) strayDollars(parent ast.Node, r text.Reader) ast.Node {
	src, at := ahead(parent, r)
	n := run(src, at, '$')
	if n == 2 && parent.Kind() == ast.KindParagraph && startsLine(parent, at) && !s.Inline {
		s.strayed = !s.strayed
		if s.strayed {
			s.errorf(at, "this $$ has no partner in its paragraph: a formula ends with $$ and holds no blank line")
		} else { // the end of the same formula, perhaps with its label
			n = lineEnd(src, at) - at
		}
	}
	r.Advance(n)
	return ast.NewTextSegment(text.NewSegment(at, at+n))
}

func (s *state) fillMath(m *Math, parent ast.Node, src []byte, from int) {
	addTeX := func(to int) {
		for _, part := range clip(parent, from, to) {
			m.AppendChild(m, ast.NewRawTextSegment(part))
		}
	}
	for i := from; i < len(src); i++ {
		if src[i] != '`' {
			continue
		}
		e, end := s.expr(parent, src, i)
		if e != nil {
			addTeX(i)
			m.AppendChild(m, e)
			from, i = end, end-1
		} else if end, closed := codeEnd(src, i); closed && isExpr(src, i) && exprStart(src, i) == 0 {
			s.hintf(i, onlyGoRuns)
			addTeX(i)
			code := &Code{Value: string(src[i+1 : end-1])}
			code.SetPos(i)
			m.AppendChild(m, code)
			from, i = end, end-1
		}
	}
	addTeX(len(src))
}
