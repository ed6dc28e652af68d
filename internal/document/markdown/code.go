package markdown

import (
	"bytes"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// The kinds of Code and Expr.
var (
	KindCode = ast.NewNodeKind("Code")
	KindExpr = ast.NewNodeKind("Expr")
)

// Code is a code span.
type Code struct {
	inline
	Value string
}

// Expr is an inline expression: `{go} x`.
type Expr struct {
	inline
	Go    []text.Segment // its lines
	Index int            // among the report's code; for the caller to set
}

func (*Code) Kind() ast.NodeKind { return KindCode }
func (*Expr) Kind() ast.NodeKind { return KindExpr }

const exprMark = "{go}"

// exprStart returns where the Go starts in the code span at src[at], or 0 if
// the span is no inline expression.
func exprStart(src []byte, at int) int {
	n := run(src, at, '`')
	i := at + n
	if n > 1 && hasPrefix(src, i, " ") {
		i++
	}
	if n == 0 || !hasPrefix(src, i, exprMark) {
		return 0
	}
	// Some keyboards type a no-break space after a brace.
	rest := src[i+len(exprMark):]
	if code := bytes.TrimLeftFunc(rest, unicode.IsSpace); len(code) < len(rest) {
		return len(src) - len(code)
	}
	return 0
}

// expr returns the inline expression at src[at] and its end, or nil.
func (s *state) expr(parent ast.Node, src []byte, at int) (*Expr, int) {
	start := exprStart(src, at)
	if start == 0 || s.Printed {
		return nil, 0
	}
	end, closed := codeEnd(src, at)
	if !closed {
		s.fatalf(at, "this inline expression is not closed: end it with a backtick")
		return nil, 0
	}
	e := &Expr{Go: clip(parent, start, end-run(src, at, '`'))}
	if end-run(src, at, '`') <= start {
		s.errorf(at, "this inline expression is empty")
		return nil, 0
	}
	e.SetPos(at)
	return e, end
}

type codeParser struct{ parser.InlineParser }

func (p codeParser) Parse(parent ast.Node, r text.Reader, pc parser.Context) ast.Node {
	src, at := ahead(parent, r)
	e, end := stateOf(pc).expr(parent, src, at)
	if e != nil {
		stateOf(pc).checkDestination(src, at)
		a, stop := parseAttrs(src, end)
		if stop == 0 || KindOf(a.ID) != "" {
			advanceTo(r, end)
			return e
		}
		span := &Span{Tag: "span"} // `{go} x`{name=best}
		setAttrs(span, a)
		markAttrsOptional(span)
		span.AppendChild(span, e)
		advanceTo(r, stop)
		return span
	}
	n := p.InlineParser.Parse(parent, r, pc)
	if n.Kind() != ast.KindCodeSpan {
		return n
	}
	var b bytes.Buffer
	for c := n.FirstChild(); c != nil; c = c.NextSibling() {
		b.Write(c.(*ast.Text).Value(src))
	}
	value := unescapeShortcodes(strings.ReplaceAll(b.String(), "\n", " "))
	if parent.Kind() == extast.KindTableCell {
		value = strings.ReplaceAll(value, `\|`, "|")
	}
	stateOf(pc).checkCode(at, value)
	if rest, ok := strings.CutPrefix(value, "{"+exprMark+"} "); ok {
		value = exprMark + " " + rest
	}
	line, _ := r.PeekLine()
	if format, length := rawFormat(line); length > 0 {
		r.Advance(length)
		return newRaw(format, value)
	}
	return &Code{Value: value}
}
