package markdown

import (
	"bytes"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"

	"github.com/hopbook/hopbook/internal/diag"
)

// The kinds of Div and Title.
var (
	KindDiv   = ast.NewNodeKind("Div")
	KindTitle = ast.NewNodeKind("Title")
)

// Div is a block between lines of colons.
type Div struct {
	block
	Callout string // "note", "tip" and so on, if it is one
	closed  bool
}

// Title heads a callout or a theorem, as its first child.
type Title struct{ block }

func (*Div) Kind() ast.NodeKind   { return KindDiv }
func (*Title) Kind() ast.NodeKind { return KindTitle }

var callouts = []string{"callout-note", "callout-tip", "callout-warning", "callout-caution", "callout-important"}

type divParser struct{}

func (divParser) Trigger() []byte             { return []byte{':'} }
func (divParser) CanInterruptParagraph() bool { return true }
func (divParser) CanAcceptIndentedLine() bool { return false }

func (divParser) Open(_ ast.Node, r text.Reader, pc parser.Context) (ast.Node, parser.State) {
	s := stateOf(pc)
	_, line := r.PeekLine()
	src, at := s.source[:line.Stop], line.TrimLeftSpace(s.source).Start
	colons := run(src, at, ':')
	if colons < 3 {
		return nil, parser.NoChildren
	}
	src = src[:at+len(bytes.TrimRight(src[at:], ": \t\n"))]
	if len(src) == at {
		s.hintf(at, "this ::: closes nothing, so it is shown as text")
		return nil, parser.NoChildren
	}
	start := len(src) - len(bytes.TrimLeft(src[at+colons:], " \t"))
	attrs, end := parseAttrs(src, start)
	switch {
	case end == len(src), string(src[start:]) == "{}":
	case isKey(string(src[start:])):
		attrs.Classes = []string{string(src[start:])}
	default:
		s.errorf(start, `cannot read this div's attributes; write them as in ::: {.callout-note title="Text"}`)
	}
	d := &Div{}
	setAttrs(d, attrs)
	if title := titleSegment(src, start, attrs); title.Len() > 0 {
		t := &Title{}
		t.Lines().Append(title)
		d.AppendChild(d, t)
	}
	r.AdvanceToEOL()
	return d, parser.HasChildren
}

// titleSegment finds the title in the source, to be read as Markdown there.
func titleSegment(src []byte, at int, a Attrs) text.Segment {
	for _, key := range []string{"title", "name"} {
		if a.Values[key] != "" && titled(a) {
			return valueSegment(src, at, key)
		}
	}
	return text.Segment{}
}

// IsTitle reports whether the attribute key of n is read as Markdown.
func IsTitle(n ast.Node, key string) bool {
	return n.Kind() == KindDiv && titled(AttrsOf(n)) && (key == "title" || key == "name")
}

func titled(a Attrs) bool {
	kind := KindOf(a.ID)
	return kind != "" && kind != Figure && kind != Table && kind != Listing && kind != Section ||
		slices.ContainsFunc(a.Classes, func(c string) bool {
			return strings.HasPrefix(c, "callout") || c == "proof" || c == "remark" || c == "solution"
		})
}

func (divParser) Continue(n ast.Node, r text.Reader, pc parser.Context) parser.State {
	line, _ := r.PeekLine()
	line = bytes.TrimSpace(line)
	if len(line) < 3 || run(line, 0, ':') < len(line) || !stateOf(pc).innermost(n, r) {
		return parser.Continue | parser.HasChildren
	}
	n.(*Div).closed = true
	r.AdvanceToEOL()
	return parser.Close
}

// innermost reports whether no block within div has a claim on a line of colons.
func (s *state) innermost(div ast.Node, r text.Reader) bool {
	for _, b := range slices.Backward(s.OpenedBlocks()) {
		switch n := b.Node.(type) {
		case *Div:
			return n == div
		case *ast.FencedCodeBlock:
			return false
		}
		if s.held(b.Node, r) {
			return false
		}
	}
	return false
}

func (divParser) Close(n ast.Node, _ text.Reader, pc parser.Context) {
	if !n.(*Div).closed {
		stateOf(pc).errorf(n.Pos(), "this div is not closed: end it with a line of :::")
	}
}

func (s *state) div(d *Div) ast.Node {
	a := AttrsOf(d)
	if kind := KindOf(a.ID); kind == Figure || kind == Table || kind == Listing {
		return divFloat(d, kind)
	}
	for _, class := range a.Classes {
		switch {
		case slices.Contains(callouts, class):
			d.Callout = strings.TrimPrefix(class, "callout-")
		case class == "callout" && d.Callout == "":
			d.Callout = "note"
		case strings.HasPrefix(class, "callout-"):
			s.errorf(d.Pos(), "unknown callout %s%s (there are note, tip, warning, caution and important)",
				class, diag.Suggest(class, callouts))
		case strings.HasPrefix(class, "cal") && diag.Suggest(class, callouts) != "":
			s.hintf(d.Pos(), "%s is no callout%s", class, diag.Suggest(class, callouts))
		}
	}
	if h, ok := d.FirstChild().(*ast.Heading); ok && titled(a) {
		title := adopt(&Title{}, h)
		setAttrs(title, AttrsOf(h))
		d.ReplaceChild(d, h, title)
	}
	return d
}
