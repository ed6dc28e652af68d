package markdown

import (
	"fmt"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

const (
	maxDepth = 100 // of lists, quotes, divs, emphasis and links within each other

	// Any mark may send a parser to the end of its paragraph, so a paragraph
	// can cost its marks times its bytes. Ordinary ones stay within freeWork
	// for each byte; what the others cost beyond it is summed, up to maxWork.
	freeWork = 200
	maxWork  = 200_000_000

	maxTableCells      = 500_000 // in all tables; short rows are filled up, so a small file can hold many
	maxLinkDefinitions = 2000    // with no blank line between them
)

type limits struct {
	refused bool
	refusal Fault
	work    int64
	charged ast.Node // the last block added to work
	cells   int
}

// refuse gives up on the text. The parsers then pass over the rest quickly.
func (l *limits) refuse(offset int, format string, args ...any) {
	if !l.refused {
		l.refused, l.refusal = true, Fault{Offset: offset, Msg: fmt.Sprintf(format, args...), Fatal: true}
	}
}

func (l *limits) countCells(offset, cells int) {
	l.cells += cells
	if l.cells > maxTableCells {
		l.refuse(offset, "the tables have more than %d cells", maxTableCells)
	}
}

func (l *limits) refuseDepth(offset int) {
	l.refuse(offset, "this is nested more than %d levels deep", maxDepth)
}

func (l *limits) checkDepth(n ast.Node, depth int) {
	if depth > 2*maxDepth { // a level of a list is two nodes
		for n.Pos() < 0 && n.Parent() != nil {
			n = n.Parent()
		}
		l.refuseDepth(max(n.Pos(), 0))
	}
	for c := n.FirstChild(); c != nil && !l.refused; c = c.NextSibling() {
		l.checkDepth(c, depth+1)
	}
}

type limitedBlock struct{ parser.BlockParser }

func (p limitedBlock) Open(parent ast.Node, r text.Reader, pc parser.Context) (ast.Node, parser.State) {
	s := stateOf(pc)
	if len(pc.OpenedBlocks()) > maxDepth {
		depth := 0
		for n := parent; n != nil; n = n.Parent() {
			if n.Kind() != ast.KindListItem {
				depth++
			}
		}
		if _, at := r.Position(); depth > maxDepth+1 {
			s.refuseDepth(at.Start)
		}
	}
	if s.refused {
		return nil, parser.NoChildren
	}
	return p.BlockParser.Open(parent, r, pc)
}

func (p limitedBlock) Continue(n ast.Node, r text.Reader, pc parser.Context) parser.State {
	if stateOf(pc).refused {
		return parser.Close
	}
	return p.BlockParser.Continue(n, r, pc)
}

type limitedInline struct{ parser.InlineParser }

func (p limitedInline) Parse(parent ast.Node, r text.Reader, pc parser.Context) ast.Node {
	s := stateOf(pc)
	if s.charged != parent {
		s.charged = parent
		s.charge(ahead(parent, r))
	}
	if s.refused {
		return nil
	}
	return p.InlineParser.Parse(parent, r, pc)
}

func (p limitedInline) CloseBlock(parent ast.Node, r text.Reader, pc parser.Context) {
	if c, ok := p.InlineParser.(parser.CloseBlocker); ok {
		c.CloseBlock(parent, r, pc)
	}
}

func (l *limits) charge(src []byte, at int) {
	marks := 0
	for _, c := range src[at:] {
		switch c {
		case '[', ']', '<', '*', '_', '`', '$', '~', '^', '{', '@':
			marks++
		}
	}
	l.work += int64(max(marks-freeWork, 0)) * int64(len(src)-at)
	if l.work > maxWork {
		l.refuse(at, "this paragraph is too long to read: %d bytes with %d marks such as * and [; "+
			"break it up with blank lines",
			len(src)-at, marks)
	}
}

// linkDefinitions reads "[name]: url" lines, which takes goldmark a time
// quadratic in their number.
type linkDefinitions struct{}

func (linkDefinitions) Transform(p *ast.Paragraph, r text.Reader, pc parser.Context) {
	s, lines, count := stateOf(pc), p.Lines(), 0
	for i := range lines.Len() {
		if line := lines.At(i); hasPrefix(s.source, line.TrimLeftSpace(s.source).Start, "[") {
			count++
		}
	}
	if count > maxLinkDefinitions {
		s.refuse(p.Pos(), "more than %d lines in a row start with [; put blank lines between them", maxLinkDefinitions)
	}
	if count > 0 && !s.refused && !startsWithCitation(s.source, s.trim(lines.At(0))) {
		parser.LinkReferenceParagraphTransformer.Transform(p, r, pc)
	}
}
