package markdown

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// hold keeps a block open while a formula or an HTML comment in it is.
// CommonMark finds blocks first, so a line of TeX that starts with "-" would
// begin a list, and a cell in a comment that opens in mid-line would run.
type hold struct {
	block     ast.Node
	scanned   int  // the block has been searched up to here
	until     int  // the end of the last formula or comment found
	comment   bool // which of the two it is
	noComment bool // no "-->" is left in the source
}

// held reports whether the line at r lies in a formula or comment of block.
func (s *state) held(block ast.Node, r text.Reader) bool {
	_, isHTML := block.(*ast.HTMLBlock)
	if !isHTML && !ast.IsParagraph(block) || block.Lines().Len() == 0 {
		return false
	}
	h, lines := &s.hold, block.Lines()
	if h.block != block {
		*h = hold{block: block, scanned: lines.At(0).Start, noComment: h.noComment}
	}
	if isHTML && !isComment(block) && block.(*ast.HTMLBlock).HTMLBlockType < ast.HTMLBlockType6 {
		return false // these end at a closing mark of their own
	}
	h.scan(s.source, lines.At(lines.Len()-1).Stop, isHTML)
	_, at := r.Position()
	return at.Start < h.until
}

func isComment(n ast.Node) bool {
	b, ok := n.(*ast.HTMLBlock)
	return ok && b.HTMLBlockType == ast.HTMLBlockType2
}

// scan finds the formulas and comments that open before stop.
func (h *hold) scan(src []byte, stop int, isHTML bool) {
	for h.scanned < stop {
		h.scanned = h.step(src, stop, isHTML)
	}
}

// step passes over one token that starts before stop, and returns its end.
func (h *hold) step(src []byte, stop int, isHTML bool) int {
	const reach = 2000 // of a code span or a formula here, which keeps the search linear
	at := h.scanned
	switch c := src[at]; {
	case c == '<' && hasPrefix(src, at, "<!--") && !h.noComment:
		i := bytes.Index(src[at+2:], []byte("-->"))
		h.noComment = i < 0
		if i >= 0 {
			h.until, h.comment = at+2+i+3, true
			return h.until
		}
	case isHTML:
	case c == '`':
		end, _ := codeEnd(src[:paragraphEnd(src[:min(at+reach, len(src))], at)], at)
		return end
	case hasPrefix(src, at, "$$") || c == '\\' && environment(src, at) != "":
		if end := displayEnd(src, at); end > 0 {
			h.until, h.comment = end, false
			return end
		}
		return at + 2
	case c == '$':
		near := src[:min(at+reach, len(src))]
		if end := mathEnd(near[:lineEnd(near, at)], at); end > 0 {
			return end
		}
		if end := mathEnd(near[:wrappedEnd(near, at)], at); end > 0 {
			h.until, h.comment = end, false
			return end
		}
	case c == '\\':
		return min(at+2, stop)
	}
	return at + 1
}

// wrappedEnd returns how far a formula in a line of text may reach: to the end of
// its paragraph, and not into a div, a heading or a table.
func wrappedEnd(src []byte, at int) int {
	for {
		at = lineEnd(src, at)
		if at == len(src) || breaksParagraph(src, at+1) {
			return at
		}
		line := bytes.TrimLeft(src[at+1:], " \t")
		if hasPrefix(line, 0, ":::") || hasPrefix(line, 0, "#") || hasPrefix(line, 0, "| ") {
			return at
		}
		at++
	}
}

// paragraphEnd returns the offset of the next blank line or fence.
func paragraphEnd(src []byte, at int) int {
	for {
		at = lineEnd(src, at)
		if at == len(src) || breaksParagraph(src, at+1) {
			return at
		}
		at++
	}
}

// breaksParagraph reports whether the line at src[at] is blank or a fence. A > with
// none above it is a formula's, and no blank line of a quote.
func breaksParagraph(src []byte, at int) bool {
	line := bytes.TrimLeft(src[at:], " \t>")
	if len(line) > 0 && line[0] != '\n' {
		return hasPrefix(line, 0, "```")
	}
	return quoteDepth(src[at:]) <= quoteDepth(src[bytes.LastIndexByte(src[:at-1], '\n')+1:])
}

func quoteDepth(line []byte) int {
	margin := line[:len(line)-len(bytes.TrimLeft(line, " \t>-*+.0123456789"))]
	return bytes.Count(margin, []byte(">"))
}

type heldBlock struct{ parser.BlockParser }

func (p heldBlock) Open(parent ast.Node, r text.Reader, pc parser.Context) (ast.Node, parser.State) {
	s, last := stateOf(pc), pc.LastOpenedBlock().Node
	// A formula does not reach from one list item into the next.
	if ast.IsParagraph(last) && s.held(last, r) && (s.hold.comment || last.Parent() == parent) {
		return nil, parser.NoChildren
	}
	return p.BlockParser.Open(parent, r, pc)
}

func (p heldBlock) Continue(n ast.Node, r text.Reader, pc parser.Context) parser.State {
	s := stateOf(pc)
	if s.held(n, r) && s.hold.comment {
		// goldmark cannot read a paragraph that has a blank line.
		if line, segment := r.PeekLine(); !ast.IsParagraph(n) || !util.IsBlank(line) {
			n.Lines().Append(segment)
		}
		r.AdvanceToEOL()
		return parser.Continue | parser.NoChildren
	}
	if isComment(n) && !s.hold.noComment {
		return parser.Close
	}
	return p.BlockParser.Continue(n, r, pc)
}

// commentParser refuses a comment that opens in a block of one line, which
// cannot be held open.
type commentParser struct{}

func (commentParser) Trigger() []byte { return []byte{'<'} }

func (commentParser) Parse(parent ast.Node, r text.Reader, pc parser.Context) ast.Node {
	if src, at := ahead(parent, r); hasPrefix(src, at, "<!--") && !isProse(parent) {
		stateOf(pc).errorf(at, "a comment that opens in a heading, a title or a table's cell must close there too")
	}
	return nil
}
