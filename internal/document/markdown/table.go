package markdown

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// tableParser reads GitHub's tables. Unlike goldmark's, it does not split a
// cell at a bar in maths or code, and it stops at a caption.
type tableParser struct{}

func (tableParser) Transform(p *ast.Paragraph, _ text.Reader, pc parser.Context) {
	s, lines := stateOf(pc), p.Lines()
	if lines.Len() < 2 {
		return
	}
	h := hold{scanned: lines.At(0).Start, noComment: s.hold.noComment}
	for i := 1; i < lines.Len() && !s.refused; i++ {
		aligns := alignments(s.source, lines.At(i))
		if aligns == nil {
			continue
		}
		header := lines.At(i - 1)
		h.scan(s.source, header.Start, false)
		if header.Start < h.until {
			continue // part of a formula or a comment
		}
		columns := len(splitRow(s.source, header, len(aligns)))
		if columns != len(aligns) && (columns < 2 || isGridRule(s.trimmed(lines.At(i)))) {
			continue
		}
		end := i + 1
		for end < lines.Len() && captionMark(s.source, s.trim(lines.At(end)).Start) == 0 {
			end++
		}
		for _, line := range lines.Sliced(i-1, end) {
			if columns != len(aligns) && bytes.Contains(line.Value(s.source), []byte("<!--")) { // text to GitHub
				s.optionalLines = append(s.optionalLines, line.Start)
			}
		}
		aligns = fitColumns(s.source, aligns, columns, lines.Sliced(i+1, end))
		table := extast.NewTable()
		table.SetPos(lines.At(i - 1).Start)
		table.AppendChild(table, extast.NewTableHeader(s.row(lines.At(i-1), aligns)))
		for j := i + 1; j < end && !s.refused; j++ {
			table.AppendChild(table, s.row(lines.At(j), aligns))
		}
		parent := p.Parent()
		parent.InsertAfter(parent, p, table)
		if end < lines.Len() {
			caption := ast.NewParagraph()
			caption.SetPos(lines.At(end).Start)
			caption.Lines().AppendAll(lines.Sliced(end, lines.Len()))
			parent.InsertAfter(parent, table, caption)
			parser.NewParagraphParser().Close(caption, text.NewReader(s.source), pc)
		}
		lines.SetSliced(0, i-1)
		if lines.Len() == 0 {
			table.SetBlankPreviousLines(p.HasBlankPreviousLines())
			parent.RemoveChild(parent, p)
		}
		return
	}
}

// fitColumns lets the row of dashes have more or fewer cells than the header, as
// Pandoc does. It drops only columns that no row reaches.
func fitColumns(src []byte, aligns []extast.Alignment, columns int, rows []text.Segment) []extast.Alignment {
	for _, row := range rows {
		if columns < len(aligns) {
			columns = max(columns, min(len(splitRow(src, row, columns)), len(aligns)))
		}
	}
	for len(aligns) < columns {
		aligns = append(aligns, extast.AlignNone)
	}
	return aligns[:columns]
}

func (s *state) trimmed(line text.Segment) []byte {
	return bytes.TrimSpace(s.source[line.Start:line.Stop])
}

func (s *state) trim(line text.Segment) text.Segment { return trim(s.source, line) }

func trim(src []byte, line text.Segment) text.Segment {
	line = line.TrimLeftSpace(src)
	return line.TrimRightSpace(src)
}

// alignments reads a row such as |:--|--:|, or Org mode's |--+--|, or returns nil.
func alignments(src []byte, line text.Segment) []extast.Alignment {
	row := bytes.TrimSpace(src[line.Start:line.Stop])
	if len(bytes.Trim(row, "|+:- \t")) > 0 || !bytes.ContainsAny(row, "|+") {
		return nil
	}
	row = bytes.TrimSuffix(bytes.TrimPrefix(row, []byte("|")), []byte("|"))
	var aligns []extast.Alignment
	for cell := range bytes.SplitSeq(bytes.ReplaceAll(row, []byte("+"), []byte("|")), []byte("|")) {
		dashes, left := bytes.CutPrefix(bytes.TrimSpace(cell), []byte(":"))
		dashes, right := bytes.CutSuffix(dashes, []byte(":"))
		if len(dashes) == 0 || run(dashes, 0, '-') < len(dashes) {
			return nil
		}
		aligns = append(aligns, alignment(left, right))
	}
	return aligns
}

// splitRow splits a row that should have the given number of cells. The count
// settles whether |5$|US$| is two prices or holds a formula.
func splitRow(src []byte, line text.Segment, columns int) []text.Segment {
	const longest = 64 << 10 // looking for closing marks is quadratic
	plain := split(src, line, false)
	if line.Len() > longest {
		return plain
	}
	if careful := split(src, line, true); len(careful) >= columns || len(plain) != columns {
		return careful
	}
	return plain
}

func split(src []byte, line text.Segment, careful bool) []text.Segment {
	line = trim(src, line)
	src = src[:line.Stop]
	var cells []text.Segment
	start := line.Start
	if hasPrefix(src, start, "|") {
		start++
	}
	for i := start; i < len(src); {
		switch {
		case src[i] == '|':
			cells = append(cells, trim(src, text.NewSegment(start, i)))
			i++
			start = i
		case careful || src[i] == '\\':
			i = skip(src, i)
		default:
			i++
		}
	}
	if start < len(src) {
		cells = append(cells, trim(src, text.NewSegment(start, len(src))))
	}
	return cells
}

func (s *state) row(line text.Segment, aligns []extast.Alignment) *extast.TableRow {
	s.countCells(line.Start, len(aligns))
	row := extast.NewTableRow(aligns)
	cells := splitRow(s.source, line, len(aligns))
	for i, align := range aligns {
		cell := extast.NewTableCell()
		cell.Alignment = align
		if i < len(cells) {
			cell.Lines().Append(cells[i])
		}
		row.AppendChild(row, cell)
	}
	if len(cells) > len(aligns) {
		extra := cells[len(aligns)].Start
		s.hintf(extra, `this row has %d cells and the header %d, so the rest is not shown; write \| for a bar`,
			len(cells), len(aligns))
	}
	return row
}
