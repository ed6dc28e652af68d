package markdown

import (
	"bytes"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// KindFence is the kind of a Fence.
var KindFence = ast.NewNodeKind("Fence")

// Fence is a fenced block of code.
type Fence struct {
	block
	Cell  bool   // its info string is {go}; Lines holds the source
	Lang  string // if it is only shown
	Value string // likewise
}

func (*Fence) Kind() ast.NodeKind { return KindFence }
func (*Fence) IsRaw() bool        { return true }

// fenceParser notes which fences are closed. CommonMark lets the end of the
// file close one, which would run the rest of a report as Go.
type fenceParser struct{ parser.BlockParser }

func (p fenceParser) Continue(n ast.Node, r text.Reader, pc parser.Context) parser.State {
	next := p.BlockParser.Continue(n, r, pc)
	if s := stateOf(pc); next == parser.Close {
		if s.closed == nil {
			s.closed = map[ast.Node]bool{}
		}
		s.closed[n] = true
	}
	return next
}

// Close gives a listing its caption while that can still be read as Markdown.
func (p fenceParser) Close(n ast.Node, r text.Reader, pc parser.Context) {
	p.BlockParser.Close(n, r, pc)
	info := n.(*ast.FencedCodeBlock).Info
	if info == nil {
		return
	}
	src := r.Source()[:info.Segment.Stop]
	brace := info.Segment.Start + max(bytes.IndexByte(src[info.Segment.Start:], '{'), 0)
	if a, _ := parseAttrs(src, brace); a.Values["lst-cap"] != "" {
		caption := &Caption{}
		caption.Lines().Append(valueSegment(src, brace, "lst-cap"))
		n.AppendChild(n, caption)
	}
}

// listing makes a float of a fence that has a lst- label or a caption.
func listing(fence ast.Node, written *ast.FencedCodeBlock) ast.Node {
	a := AttrsOf(fence)
	if KindOf(a.ID) != Listing && !written.HasChildren() {
		return fence
	}
	f := &Float{Of: Listing}
	setAttrs(f, Attrs{ID: a.ID, IDPos: a.IDPos})
	a.ID = ""
	delete(a.Values, "lst-cap")
	setAttrs(fence, a)
	fence.SetPos(written.Pos())
	f.AppendChild(f, fence)
	return adopt(f, written)
}

func (s *state) fence(n *ast.FencedCodeBlock) ast.Node {
	f := &Fence{}
	f.SetLines(n.Lines())
	value := string(n.Lines().Value(s.source))
	if n.Info == nil {
		n.SetPos(n.Pos() + max(bytes.IndexAny(s.source[n.Pos():], "`~"), 0))
		f.Value = unescapeCode(value)
		return f
	}
	at := n.Info.Segment.Start
	info := s.source[:n.Info.Segment.Stop]
	marks := bytes.TrimRight(info[:at], " \t")
	marks = marks[len(bytes.TrimRight(marks, "`~")):]
	n.SetPos(bytes.LastIndex(info[:at], marks))

	brace := at + max(bytes.IndexByte(info[at:], '{'), 0)
	attrs, end := parseAttrs(info, brace)
	setAttrs(f, attrs)
	inner, braced := strings.CutPrefix(string(info[at:]), "{")
	inner = strings.TrimSpace(strings.TrimSuffix(inner, "}"))
	lang := inner[:strings.IndexAny(inner+" ", " \t,{")]
	switch {
	case !braced:
		f.Lang = string(unescape([]byte(lang)))
	case end > 0 && len(attrs.Classes) > 0:
		f.Lang = attrs.Classes[0]
	case strings.HasPrefix(inner, "="):
		return newRaw(inner[1:], value)
	case strings.HasPrefix(inner, "{"):
		f.Lang, value = "markdown", string(marks)+inner+"\n"+value+string(marks)+"\n"
	case strings.EqualFold(lang, "go") && !s.Printed:
		f.Cell = s.checkCell(n, marks, string(info[at:]))
		return f
	case end == 0:
		f.Lang = lang
		if !s.Printed && lang != "pseudocode" {
			s.hintf(at, "only {go} cells run, so this one has no output")
		}
	}
	f.Value = value
	if attrs.Values["shortcodes"] != "false" {
		f.Value = unescapeCode(value)
	}
	if !s.closed[n] && strings.Contains(value, "```{go}") {
		s.hintf(n.Pos(), "this fence is not closed, so the cells after it are shown and not run")
	}
	return f
}

func (s *state) checkCell(n *ast.FencedCodeBlock, marks []byte, info string) bool {
	if !strings.EqualFold(strings.Join(strings.Fields(info), ""), "{go}") {
		s.fatalf(n.Info.Segment.Start,
			"a cell opens with {go} alone; its options go on the lines below, as in //| echo: false")
	}
	closed := s.closed[n]
	// Without its own closing fence, a cell ends at that of the next one.
	for i := range n.Lines().Len() {
		line := n.Lines().At(i)
		closed = closed && !bytes.HasPrefix(bytes.TrimSpace(line.Value(s.source)), marks)
	}
	if !closed {
		s.fatalf(n.Pos(), "this cell is not closed: end it with a line of %s", marks)
	}
	return closed
}

// checkIndented points out a cell that its indentation has made plain code.
func (s *state) checkIndented(n *ast.CodeBlock) {
	if first := s.trim(n.Lines().At(0)); hasPrefix(s.source, first.Start, "```{go}") && !s.Printed {
		s.hintf(first.Start, "this cell is indented by four spaces or more, so it is shown and not run")
	}
}

// unescapeCode undoes Quarto's ways of showing a cell or a shortcode.
func unescapeCode(code string) string {
	if !strings.Contains(code, "{{") {
		return code
	}
	return unescapeShortcodes(strings.ReplaceAll(code, "`{{go}}", "`{go}"))
}
