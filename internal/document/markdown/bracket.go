package markdown

import (
	"bytes"
	"path"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// KindSpan is the kind of a Span.
var KindSpan = ast.NewNodeKind("Span")

// Span is inline content in an element: [text]{.class}, H~2~O or x^2^.
type Span struct {
	inline
	Tag string
}

func (*Span) Kind() ast.NodeKind { return KindSpan }

// bracketMark stands for an opening mark until its closing mark is reached.
type bracketMark struct {
	inline
	segment text.Segment
}

var kindBracketMark = ast.NewNodeKind("bracketMark")

func (*bracketMark) Kind() ast.NodeKind { return kindBracketMark }

type openBracket struct {
	node       ast.Node // takes what lies between the marks
	mark       *bracketMark
	bottom     ast.Node // the last emphasis delimiter before the mark
	close, end int      // the extent of the closing mark
}

// open begins node at the mark of the given width under r.
func (s *state) open(r text.Reader, width int, node ast.Node, close, end int) ast.Node {
	_, at := r.Position()
	b := openBracket{node: node, mark: &bracketMark{segment: at.WithStop(at.Start + width)}, close: close, end: end}
	b.bottom = s.LastDelimiter()
	node.SetPos(at.Start)
	s.brackets = append(s.brackets, b)
	r.Advance(width)
	return b.mark
}

// close returns the finished node if r is at its closing mark, or nil.
func (s *state) close(parent ast.Node, r text.Reader) ast.Node {
	_, at := r.Position()
	for len(s.brackets) > 0 {
		b := s.brackets[len(s.brackets)-1]
		if b.close > at.Start {
			break
		}
		s.brackets = s.brackets[:len(s.brackets)-1]
		if b.close < at.Start || b.mark.Parent() != parent {
			continue // other markup took one of the marks
		}
		parser.ProcessDelimiters(b.bottom, s)
		for b.mark.NextSibling() != nil {
			b.node.AppendChild(b.node, b.mark.NextSibling())
		}
		parent.RemoveChild(parent, b.mark)
		advanceTo(r, b.end)
		return b.node
	}
	return nil
}

// bracketEnd returns the offset of the "]" that matches the "[" at src[at], or 0.
func bracketEnd(src []byte, at int) int {
	depth := 0
	for i := at; i < len(src) && depth <= maxDepth; i = skip(src, i) {
		switch src[i] {
		case '[':
			depth++
		case ']':
			depth--
			if depth == 0 {
				return i
			}
		}
	}
	return 0
}

// bracketParser reads what Pandoc writes in square brackets and CommonMark
// lacks: spans, citations, inline notes, and links to names with spaces.
type bracketParser struct{}

func (bracketParser) Trigger() []byte { return []byte{'[', ']', '!', '^'} }

func (bracketParser) Parse(parent ast.Node, r text.Reader, pc parser.Context) ast.Node {
	s := stateOf(pc)
	src, at := ahead(parent, r)
	if src[at] == ']' {
		return s.close(parent, r)
	}
	width := 1
	if src[at] != '[' {
		width = 2
	}
	if !hasPrefix(src, at+width-1, "[") {
		return nil
	}
	close := bracketEnd(src, at+width-1)
	if close == 0 {
		return nil
	}
	if src[at] == '^' {
		if hasPrefix(src, close+1, "(") || hasPrefix(src, close+1, "^") {
			return nil // a superscript
		}
		return s.open(r, width, &NoteRef{}, close, close+1)
	}
	if link, end := spacedLink(src, close+1); link != nil {
		if src[at] == '!' {
			return s.open(r, width, ast.NewImage(link), close, end)
		}
		return s.open(r, width, link, close, end)
	}
	if src[at] == '!' {
		if !s.isGroup(src, at+1, close) {
			return nil
		}
		r.Advance(1) // "Yes![@a]" is no image
		return ast.NewTextSegment(text.NewSegment(at, at+1))
	}
	if a, end := parseAttrs(src, close+1); end > 0 {
		span := &Span{Tag: "span"}
		setAttrs(span, a)
		return s.open(r, width, span, close, end)
	}
	if s.isGroup(src, at, close) {
		return s.open(r, width, &Group{}, close, close+1)
	}
	if hasPrefix(src, close+1, "{}") && close > at+1 { // a span with no attributes, unlike Go's []{}
		return s.open(r, width, &Span{}, close, close+len("]{}"))
	}
	return nil
}

// spacedLink reads "(my plot.png)" at src[at].
func spacedLink(src []byte, at int) (*ast.Link, int) {
	const longest = 500
	if !hasPrefix(src, at, "(") {
		return nil, 0
	}
	depth := 0
	for i := at; i < min(len(src), at+longest) && strings.IndexByte("\"<\n", src[i]) < 0; i++ {
		switch src[i] {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth > 0 {
			continue
		}
		name := bytes.TrimSpace(src[at+1 : i])
		file, _, _ := strings.Cut(strings.ToLower(string(name)), "#")
		extension := path.Ext(file)
		if !bytes.Contains(name, []byte(" ")) || !strings.Contains(fileTypes, extension+" ") || extension == "" {
			break
		}
		link := ast.NewLink()
		link.Destination = name
		return link, i + 1
	}
	return nil, 0
}

const fileTypes = ".png .jpg .jpeg .gif .svg .webp .avif .md .qmd .html .pdf .csv "

// scriptParser reads Pandoc's x^2^ and H~2~O, which hold no spaces.
type scriptParser struct{}

func (scriptParser) Trigger() []byte { return []byte{'^', '~'} }

func (scriptParser) Parse(parent ast.Node, r text.Reader, pc parser.Context) ast.Node {
	s := stateOf(pc)
	if n := s.close(parent, r); n != nil {
		return n
	}
	src, at := ahead(parent, r)
	mark, tag := src[at], "sup"
	if mark == '~' {
		tag = "sub"
	}
	// Ranges such as "~5-~7" and powers such as "x^2+y^2" are text.
	before := r.PrecendingCharacter()
	if run(src, at, mark) > 1 || before == rune(mark) || mark == '~' && (before == ' ' || before == '\n') {
		return nil
	}
	for i := at + 1; i < len(src) && !util.IsSpace(src[i]) && src[i] != '/'; i = skip(src, i) {
		if src[i] == mark {
			if run(src, i, mark) > 1 || i+1 < len(src) && util.IsNumeric(src[i+1]) {
				break
			}
			return s.open(r, 1, &Span{Tag: tag}, i, i+1)
		}
	}
	return nil
}

// strikeParser reads ~~text~~. A single tilde is a subscript, or means "about".
type strikeParser struct{ parser.InlineParser }

func (p strikeParser) Parse(parent ast.Node, r text.Reader, pc parser.Context) ast.Node {
	if src, at := ahead(parent, r); run(src, at, '~') != 2 {
		return nil
	}
	return p.InlineParser.Parse(parent, r, pc)
}
