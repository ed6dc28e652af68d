package markdown

import (
	"bytes"
	"html"
	"regexp"
	"strings"
	"sync"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

// The kinds of Raw, ImageSource and PageBreak.
var (
	KindRaw         = ast.NewNodeKind("Raw")
	KindImageSource = ast.NewNodeKind("ImageSource")
	KindPageBreak   = ast.NewNodeKind("PageBreak")
)

// The formats of a Raw that a writer takes.
const (
	HTML  = "html"
	LaTeX = "latex"
)

// Raw is markup that the author wrote for one format. Its children are the markup
// itself, as strings, and the Exprs and ImageSources between those.
type Raw struct {
	block
	Format   string // HTML, LaTeX, or another of Pandoc's names
	From, To int    // its extent in the source, if it was written without {=format}
}

// PageBreak starts a new sheet of paper.
type PageBreak struct{ inline }

// ImageSource is the src attribute of an <img> tag.
type ImageSource struct {
	inline
	URL string
}

func (*Raw) Kind() ast.NodeKind         { return KindRaw }
func (*ImageSource) Kind() ast.NodeKind { return KindImageSource }

func (*PageBreak) Kind() ast.NodeKind { return KindPageBreak }

// newRaw returns the markup that was marked {=format}.
func newRaw(format, markup string) *Raw {
	format = strings.ToLower(format)
	switch format {
	case "html4", "html5":
		format = HTML
	case "tex":
		format = LaTeX
	}
	return addMarkup(&Raw{Format: format}, markup)
}

// rawFormat reads the {=format} at the start of src, and returns its length or 0.
func rawFormat(src []byte) (format string, length int) {
	const longest = 30
	inner, _, closed := bytes.Cut(src[:min(len(src), longest)], []byte("}"))
	attribute, braced := strings.CutPrefix(string(inner), "{")
	format, marked := strings.CutPrefix(strings.TrimSpace(attribute), "=")
	if !closed || !braced || !marked || !isKey(format) {
		return "", 0
	}
	return format, len(inner) + 1
}

func addMarkup(r *Raw, markup string) *Raw {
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
	if n.HTMLBlockType >= ast.HTMLBlockType6 || isComment(n) && !bytes.HasSuffix(bytes.TrimSpace(last), []byte("-->")) {
		s.checkUnread(lines)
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
	r := &Raw{Format: HTML, From: lines[0].Start, To: lines[len(lines)-1].Stop}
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
				s.fatalf(base+from,
					"this cell is part of the HTML above it, and cannot run: put a blank line before it")
			}
			if child != nil {
				child.SetPos(base + from)
				addMarkup(r, string(value[done:from])).AppendChild(r, child)
				done = m[1]
			}
		}
		addMarkup(r, string(value[done:]))
	}
	return r
}
