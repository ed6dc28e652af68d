package markdown

import (
	"bytes"
	"html"
	"regexp"
	"sync"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

// The kinds of Raw and ImageSource.
var (
	KindRaw         = ast.NewNodeKind("Raw")
	KindImageSource = ast.NewNodeKind("ImageSource")
)

// Raw is HTML that the author wrote. Its children are the HTML itself, as
// strings, and the Exprs and ImageSources between those.
type Raw struct {
	block
	From, To int // its extent in the source, if it was written as plain HTML
}

// ImageSource is the src attribute of an <img> tag.
type ImageSource struct {
	inline
	URL string
}

func (*Raw) Kind() ast.NodeKind         { return KindRaw }
func (*ImageSource) Kind() ast.NodeKind { return KindImageSource }

func adoptHTML(r *Raw, markup string) *Raw {
	s := ast.NewString([]byte(markup))
	s.SetCode(true)
	r.AppendChild(r, s)
	return r
}

func (s *state) htmlBlock(n *ast.HTMLBlock) ast.Node {
	lines := n.Lines().Sliced(0, n.Lines().Len())
	if n.HasClosure() {
		lines = append(lines, n.ClosureLine)
	}
	last := bytes.ToLower(lines[len(lines)-1].Value(s.source))
	// Left open, these would swallow the rest of the page.
	switch n.HTMLBlockType {
	case ast.HTMLBlockType1:
		if !bytes.Contains(last, []byte("</")) {
			s.errorf(n.Pos(), "this HTML element is not closed")
		}
	case ast.HTMLBlockType2:
		if bytes.LastIndex(last, []byte("-->")) <= bytes.LastIndex(last, []byte("<!--")) {
			s.errorf(n.Pos(), "this comment is not closed: end it with -->")
		}
	}
	return s.raw(lines, n.HTMLBlockType != ast.HTMLBlockType1)
}

var rawToken = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile("(?i)<!--|-->|<img\\b|>|```+\\{go\\}|`\\{go\\}\\s+([^`]+)`|" +
		`(?:^|\s)src\s*=\s*("[^"]*"|'[^']*'|[^\s"'>]+)`)
})

// raw makes a Raw of lines. If it is live, that is, no script or style sheet,
// its inline expressions and images outside comments become nodes.
func (s *state) raw(lines []text.Segment, live bool) *Raw {
	r := &Raw{From: lines[0].Start, To: lines[len(lines)-1].Stop}
	const longestAlt = 2000 // keeps the counting of quotes linear
	var comment, img bool
	for _, line := range lines {
		value, done, tag := line.Value(s.source), 0, 0
		base := line.Start - line.Padding
		var tokens [][]int
		if live {
			tokens = rawToken().FindAllSubmatchIndex(value, -1)
		}
		for _, m := range tokens {
			var child ast.Node
			from := m[0]
			switch token := string(bytes.ToLower(value[m[0]:m[1]])); {
			case token == "<!--" || token == "-->":
				comment = token == "<!--"
			case comment:
			case token == "<img":
				img, tag = true, m[0]
			case token == ">":
				img = img && bytes.Count(value[tag:m[0]], []byte(`"`))%2 == 1 && m[0]-tag < longestAlt
			case m[4] >= 0 && img:
				from = m[4]
				child = &ImageSource{URL: html.UnescapeString(string(bytes.Trim(value[m[4]:m[5]], `"'`)))}
			case s.Printed:
			case m[2] >= 0:
				child = &Expr{Go: []text.Segment{text.NewSegment(base+m[2], base+m[3])}}
			case m[4] < 0:
				s.errorf(base+from, "this cell is part of the HTML above it, and cannot run: put a blank line before it")
			}
			if child != nil {
				child.SetPos(base + from)
				adoptHTML(r, string(value[done:from])).AppendChild(r, child)
				done = m[1]
			}
		}
		adoptHTML(r, string(value[done:]))
	}
	return r
}
