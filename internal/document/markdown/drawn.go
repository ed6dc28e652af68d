package markdown

import (
	"bytes"
	"sort"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"golang.org/x/text/width"
)

// This file has what Pandoc's grid, simple and multiline tables share. They are
// drawn: where a character stands decides its cell. A cell's text is then not in
// one piece, so it is copied to the end of the source and parsed there.

// drawnTable is such a table before its cells are parsed.
type drawnTable struct {
	block
	aligns  []extast.Alignment
	rows    [][]drawnCell
	headers int  // how many of the rows are
	blocks  bool // the cells may hold lists and paragraphs
	unread  int  // lines of the source that the parser has yet to pass
}

// drawnCell is a cell, or if it spans no rows the place of one that another covers.
type drawnCell struct {
	lines []text.Segment
	span  cellSpan
}

type cellSpan struct{ rows, columns int }

var kindDrawnTable = ast.NewNodeKind("drawnTable")

func (*drawnTable) Kind() ast.NodeKind { return kindDrawnTable }

const spanKey = "span"

// CellSpan returns how many rows and columns a table's cell covers. An empty cell
// stands in each place that another covers, and spans none.
func CellSpan(cell ast.Node) (rows, columns int) {
	if v, ok := cell.AttributeString(spanKey); ok {
		return v.(cellSpan).rows, v.(cellSpan).columns
	}
	return 1, 1
}

// drawnTableParser is registered twice, since goldmark tries a parser with no
// trigger only after those for rules and lists.
type drawnTableParser struct{ trigger []byte }

func (p drawnTableParser) Trigger() []byte                           { return p.trigger }
func (drawnTableParser) CanInterruptParagraph() bool                 { return false }
func (drawnTableParser) CanAcceptIndentedLine() bool                 { return true }
func (drawnTableParser) Close(ast.Node, text.Reader, parser.Context) {}

func (p drawnTableParser) Open(_ ast.Node, r text.Reader, pc parser.Context) (ast.Node, parser.State) {
	const maxNesting = 4 // each level copies its text
	s := stateOf(pc)
	if s.cellDepth >= maxNesting {
		return nil, parser.NoChildren
	}
	lines := linesAhead(s.source, r)
	var t *drawnTable
	switch {
	case p.trigger == nil:
		t = s.simpleTable(lines)
	case pc.BlockIndent() >= codeIndent:
	case s.source[s.trim(lines.first).Start] == '+':
		t = s.gridTable(lines)
	default:
		t = s.ruledTable(lines)
	}
	if t == nil {
		return nil, parser.NoChildren
	}
	t.unread--
	r.AdvanceToEOL()
	return t, parser.NoChildren
}

func (drawnTableParser) Continue(n ast.Node, r text.Reader, _ parser.Context) parser.State {
	return passLine(&n.(*drawnTable).unread, r)
}

// passLine passes over one of the lines of a block that was read ahead.
func passLine(unread *int, r text.Reader) parser.State {
	if *unread == 0 {
		return parser.Close
	}
	*unread--
	r.AdvanceToEOL()
	return parser.Continue | parser.NoChildren
}

const codeIndent = 4

// lineScanner reads ahead in the quote or the list item that a block opens in.
type lineScanner struct {
	src    []byte
	first  text.Segment
	margin []byte // what stands before first on its line
	next   int
}

func linesAhead(src []byte, r text.Reader) lineScanner {
	_, at := r.Position()
	margin := src[bytes.LastIndexByte(src[:at.Start], '\n')+1 : at.Start]
	first := text.NewSegment(at.Start, lineEnd(src, at.Start))
	return lineScanner{src: src, first: first, margin: margin, next: at.Start}
}

// scan returns the next line without its margin and its newline.
func (l *lineScanner) scan() (line text.Segment, ok bool) {
	if l.next >= len(l.src) {
		return line, false
	}
	line = text.NewSegment(l.next, lineEnd(l.src, l.next))
	l.next = line.Stop + 1
	if line == l.first {
		return line, true
	}
	for i, c := range l.margin {
		switch {
		case line.Len() == 0:
			return line, bytes.IndexByte(l.margin[i:], '>') < 0
		case c == '>' && l.src[line.Start] != '>', c != '>' && l.src[line.Start] != ' ' && l.src[line.Start] != '\t':
			return line, false
		}
		line.Start++
	}
	return line, true
}

// drawnLine has for each column of a line the offset of the character there, and
// last the line's end. A tab or a wide character fills several columns.
type drawnLine []int

func draw(src []byte, line text.Segment) drawnLine {
	const tabStop = 4
	d := make(drawnLine, 0, line.Len()+1)
	for at := line.Start; at < line.Stop; {
		r, size := utf8.DecodeRune(src[at:])
		columns := 1
		switch {
		case r == '\t':
			columns = tabStop - len(d)%tabStop
		case r < utf8.RuneSelf:
		case unicode.In(r, unicode.Mn, unicode.Cf):
			columns = 0
		case width.LookupRune(r).Kind() == width.EastAsianWide, width.LookupRune(r).Kind() == width.EastAsianFullwidth:
			columns = 2
		}
		for range columns {
			d = append(d, at)
		}
		at += size
	}
	return append(d, line.Stop)
}

func (d drawnLine) width() int { return len(d) - 1 }

func (d drawnLine) offset(column int) int { return d[min(column, d.width())] }

// slice returns the text from one column up to another.
func (d drawnLine) slice(from, to int) text.Segment {
	return text.NewSegment(d.offset(from), d.offset(to))
}

// unpadded is trim, but takes the no-break spaces of text copied from a web page too.
func unpadded(src []byte, part text.Segment) text.Segment {
	rest := bytes.TrimLeftFunc(src[part.Start:part.Stop], unicode.IsSpace)
	start := part.Stop - len(rest)
	return text.NewSegment(start, start+len(bytes.TrimRightFunc(rest, unicode.IsSpace)))
}

// table parses the cells of t. If t has no header, it gets an empty one.
func (s *state) table(t *drawnTable) ast.Node {
	if t.headers == 0 {
		empty := make([]drawnCell, len(t.aligns))
		for i := range empty {
			empty[i].span = cellSpan{1, 1}
		}
		t.rows, t.headers = append([][]drawnCell{empty}, t.rows...), 1
	}
	table := extast.NewTable()
	for i, cells := range t.rows {
		row := extast.NewTableRow(t.aligns)
		for j, c := range cells {
			cell := extast.NewTableCell()
			cell.Alignment = t.aligns[j]
			if c.span != (cellSpan{1, 1}) {
				cell.SetAttributeString(spanKey, c.span)
			}
			row.AppendChild(row, adopt(cell, s.parseCell(c.lines, t.blocks)))
		}
		if i < t.headers {
			table.AppendChild(table, extast.NewTableHeader(row))
		} else {
			table.AppendChild(table, row)
		}
	}
	return table
}

// parseCell returns a node whose children are the content of a cell: inline
// nodes if it is one paragraph, and otherwise blocks.
func (s *state) parseCell(lines []text.Segment, blocks bool) ast.Node {
	start := len(s.source)
	for _, line := range lines {
		s.copies = append(s.copies, copied{at: len(s.source), from: origin(s.copies, line.Start)})
		s.source = append(append(s.source, line.Value(s.source)...), '\n')
	}
	if start == len(s.source) || s.refused {
		return ast.NewDocument()
	}
	r := text.NewReader(s.source)
	r.SetPosition(-1, text.NewSegment(start, start))
	r.AdvanceLine()
	s.cellDepth++
	root := s.parse(r, !blocks)
	s.cellDepth--
	if only := root.FirstChild(); root.ChildCount() == 1 && isProse(only) {
		return only
	}
	return root
}

// copied says that the line at an offset is a copy of the text at another.
type copied struct{ at, from int }

// Origin returns where the text at an offset into Source was written. That is the
// offset itself, but for the cells of grid, simple and multiline tables.
func (t *Text) Origin(offset int) int { return origin(t.copies, offset) }

func origin(copies []copied, offset int) int {
	i := sort.Search(len(copies), func(i int) bool { return copies[i].at > offset })
	if i == 0 {
		return offset
	}
	return copies[i-1].from + offset - copies[i-1].at
}
