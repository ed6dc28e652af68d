package markdown

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/text"
)

// This file reads Pandoc's simple and multiline tables, whose columns are marked
// by runs of dashes.

// dashRun is the columns that a run of dashes fills, from start up to stop.
type dashRun struct{ start, stop int }

// dashRuns reads a line such as "----  ---", or returns nil. "- - -" is a rule.
func (s *state) dashRuns(line text.Segment) (runs []dashRun) {
	value := s.trimmed(line)
	if !bytes.HasPrefix(value, []byte("--")) || len(bytes.Trim(value, "- \t"+noBreakSpace)) > 0 {
		return nil
	}
	d := draw(s.source, line)
	for column := 0; column < d.width(); column++ {
		if n := run(s.source[:line.Stop], d[column], '-'); n > 0 {
			runs = append(runs, dashRun{column, column + n})
			column += n
		}
	}
	if runs[0].start >= codeIndent {
		return nil
	}
	return runs
}

// endsTable reports whether a line can follow a table, rather than be a row of it.
func (s *state) endsTable(line text.Segment) bool {
	at := s.trim(line).Start
	return len(s.trimmed(line)) == 0 || captionMark(s.source, at) > 0 || hasPrefix(s.source, at, ":::") ||
		hasPrefix(s.source, at, "```")
}

// simpleTable reads a header over runs of dashes, and then a row on each line.
func (s *state) simpleTable(ahead lineScanner) *drawnTable {
	header, _ := ahead.scan()
	rule, ok := ahead.scan()
	columns := s.dashRuns(rule)
	if !ok || len(columns) < 2 || s.dashRuns(header) != nil {
		return nil
	}
	rows, lines := [][]text.Segment{{header}}, 2
	for line, ok := ahead.scan(); ok && !s.endsTable(line); line, ok = ahead.scan() {
		lines++
		if s.dashRuns(line) != nil {
			break
		}
		rows = append(rows, []text.Segment{line})
	}
	if len(rows) == 1 {
		return nil
	}
	return s.cutColumns(rows, columns, 1, lines)
}

// ruledTable reads a table that starts and ends with dashes: a multiline table,
// whose rows are parted by blank lines, or a simple one without a header.
func (s *state) ruledTable(ahead lineScanner) *drawnTable {
	top, _ := ahead.scan()
	columns := s.dashRuns(top)
	if columns == nil {
		return nil
	}
	var header []text.Segment
	rows := [][]text.Segment{nil}
	for lines := 2; ; lines++ {
		line, ok := ahead.scan()
		last := &rows[len(rows)-1]
		runs := s.dashRuns(line)
		switch blank := len(s.trimmed(line)) == 0; {
		case !ok, s.endsTable(line) && (!blank || len(columns) < 2 || rows[0] == nil):
			return nil
		case blank && *last != nil:
			rows = append(rows, nil)
		case blank:
		case runs == nil:
			*last = append(*last, line)
		case rows[0] == nil:
			return nil
		case s.endsNext(ahead) && len(columns) > 1:
			return s.cutRuled(header, rows, columns, lines)
		case header == nil && len(rows) == 1 && len(runs) > 1:
			header, rows[0], columns = rows[0], nil, runs
		default:
			return nil
		}
	}
}

func (s *state) endsNext(ahead lineScanner) bool {
	line, ok := ahead.scan()
	return !ok || s.endsTable(line)
}

func (s *state) cutRuled(header []text.Segment, rows [][]text.Segment, columns []dashRun, lines int) *drawnTable {
	if len(rows) == 1 { // with no blank line, each line is a row
		all := rows[0]
		rows = nil
		for _, line := range all {
			rows = append(rows, []text.Segment{line})
		}
	} else if rows[len(rows)-1] == nil {
		rows = rows[:len(rows)-1]
	}
	if header == nil {
		return s.cutColumns(rows, columns, 0, lines)
	}
	return s.cutColumns(append([][]text.Segment{header}, rows...), columns, 1, lines)
}

// cutColumns cuts the lines of each row where the runs of dashes start.
func (s *state) cutColumns(rows [][]text.Segment, columns []dashRun, headers, lines int) *drawnTable {
	t := &drawnTable{headers: headers, unread: lines}
	s.countCells(rows[0][0].Start, lines*len(columns))
	if s.refused {
		return nil
	}
	for _, row := range rows {
		cells := make([]drawnCell, len(columns))
		for _, line := range row {
			for j, part := range s.cutLine(line, columns) {
				cells[j].span = cellSpan{1, 1}
				cutsCode := bytes.Count(part.Value(s.source), []byte("`"))%2 == 1
				if cutsCode || hasPrefix(s.source, line.Start, "    ") && line == rows[0][0] { // code to CommonMark
					s.optionalLines = append(s.optionalLines, line.Start)
				}
				if len(s.trimmed(part)) > 0 {
					cells[j].lines = append(cells[j].lines, unpadded(s.source, part))
				}
			}
		}
		t.rows = append(t.rows, cells)
	}
	first := draw(s.source, rows[0][0])
	for j, part := range cutParts(first, columns) {
		t.aligns = append(t.aligns, flushSide(first, unpadded(s.source, part), columns[j]))
	}
	return t
}

// flushSide aligns a column to the side on which the text of its first line meets
// the end of its dashes.
func flushSide(line drawnLine, solid text.Segment, dashes dashRun) extast.Alignment {
	if solid.Len() <= 0 {
		return extast.AlignNone
	}
	roomLeft := solid.Start > line.offset(dashes.start)
	roomRight := solid.Stop <= line.offset(dashes.stop-1)
	return alignment(roomRight, roomLeft)
}

func cutParts(d drawnLine, columns []dashRun) []text.Segment {
	parts := make([]text.Segment, len(columns))
	from := 0
	for j := range columns {
		to := d.width()
		if j+1 < len(columns) {
			to = columns[j+1].start
		}
		parts[j], from = d.slice(from, to), to
	}
	return parts
}

// cutLine is cutParts, but keeps whole a word that runs into the next column.
func (s *state) cutLine(line text.Segment, columns []dashRun) []text.Segment {
	parts := cutParts(draw(s.source, line), columns)
	for j := 1; j < len(parts); j++ {
		cut := max(parts[j].Start, parts[j-1].Stop)
		before, _ := utf8.DecodeLastRune(s.source[:cut])
		after, _ := utf8.DecodeRune(s.source[cut:])
		if cut > line.Start && !unicode.IsSpace(before) && !unicode.IsSpace(after) {
			s.hintf(cut, "this word crosses the start of a column, and is kept in the one before; "+
				"line it up with the dashes")
			cut = wordEnd(s.source, cut, "")
		}
		parts[j-1].Stop, parts[j] = cut, text.NewSegment(cut, max(parts[j].Stop, cut))
	}
	return parts
}
