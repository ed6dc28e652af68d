package markdown

import (
	"bytes"
	"slices"
	"unicode/utf8"

	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/text"
)

// grid is the lines of a grid table.
type grid struct {
	src   []byte
	lines []drawnLine
}

// box is the rules around a cell, by line and column.
type box struct{ top, left, bottom, right int }

func isGridRule(line []byte) bool {
	return len(line) > 2 && line[0] == '+' && line[len(line)-1] == '+' && len(bytes.Trim(line, "+-=:")) == 0 &&
		bytes.ContainsAny(line, "-=")
}

// gridTable reads a table that is drawn with +, - and |, or returns nil.
func (s *state) gridTable(ahead lineScanner) *drawnTable {
	if !isGridRule(s.trimmed(ahead.first)) {
		return nil
	}
	g := grid{src: s.source}
	ruled := 0 // lines up to the last rule
	for line, ok := ahead.scan(); ok; line, ok = ahead.scan() {
		value := s.trimmed(line)
		if len(value) == 0 || value[0] != '+' && value[0] != '|' {
			break
		}
		g.lines = append(g.lines, draw(s.source, s.trim(line)))
		if isGridRule(value) {
			ruled = len(g.lines)
		}
	}
	if ruled < 3 || ruled < len(g.lines) {
		return nil
	}
	t := g.traced()
	if t == nil {
		t = g.splitAtBars()
	}
	if t == nil {
		return nil
	}
	t.blocks, t.unread = true, ruled
	s.countCells(ahead.first.Start, len(t.rows)*len(t.aligns))
	return t
}

func (g grid) at(line, column int) byte {
	if column >= g.lines[line].width() {
		return 0
	}
	return g.src[g.lines[line][column]]
}

func (g grid) text(line int) []byte {
	d := g.lines[line]
	return g.src[d[0]:d[d.width()]]
}

// traced follows the rules around each cell, so that one may span others. It
// returns nil unless the cells fill the table.
func (g grid) traced() *drawnTable {
	last, right := len(g.lines)-1, g.lines[0].width()-1
	if slices.ContainsFunc(g.lines, func(d drawnLine) bool { return d.width() != right+1 }) {
		return nil
	}
	var boxes []box
	ys, xs := []int{last}, []int{right}
	filled := make([]int, right) // the line down to which each column is in a box
	for top := range last {
		for left := 0; left < right; left++ {
			if filled[left] != top {
				continue
			}
			b, closed := g.trace(top, left)
			if !closed {
				return nil
			}
			for x := b.left; x < b.right; x++ {
				if filled[x] != top {
					return nil
				}
				filled[x] = b.bottom
			}
			boxes, ys, xs = append(boxes, b), append(ys, top), append(xs, left)
		}
	}
	slices.Sort(ys)
	slices.Sort(xs)
	ys, xs = slices.Compact(ys), slices.Compact(xs)

	t := &drawnTable{rows: make([][]drawnCell, len(ys)-1)}
	for i := range t.rows {
		t.rows[i] = make([]drawnCell, len(xs)-1)
	}
	index := func(list []int, value int) int {
		i, _ := slices.BinarySearch(list, value)
		return i
	}
	for _, b := range boxes {
		var lines []text.Segment
		for _, d := range g.lines[b.top+1 : b.bottom] {
			lines = append(lines, d.slice(b.left+1, b.right))
		}
		i, j := index(ys, b.top), index(xs, b.left)
		t.rows[i][j] = drawnCell{dedent(g.src, lines), cellSpan{index(ys, b.bottom) - i, index(xs, b.right) - j}}
	}
	head := g.headRule()
	t.headers = index(ys, head)
	for j := range len(xs) - 1 {
		t.aligns = append(t.aligns, alignment(g.at(head, xs[j]+1) == ':', g.at(head, xs[j+1]-1) == ':'))
	}
	return t
}

// trace finds the smallest box that has its top left corner at the given place.
func (g grid) trace(top, left int) (b box, closed bool) {
	isRule := func(line, from, to int) bool {
		d := g.lines[line]
		return len(bytes.Trim(g.src[d[from]:d[to]], "+-=:")) == 0
	}
	isSide := func(line, column int) bool { return g.at(line, column) == '|' || g.at(line, column) == '+' }
	for right := left + 1; right < g.lines[top].width() && isRule(top, right-1, right); right++ {
		if g.at(top, right) != '+' {
			continue
		}
		for bottom := top + 1; bottom < len(g.lines) && isSide(bottom, left) && isSide(bottom, right); bottom++ {
			if g.at(bottom, left) == '+' && g.at(bottom, right) == '+' && isRule(bottom, left, right) {
				return box{top, left, bottom, right}, true
			}
		}
	}
	return box{}, false
}

// headRule returns the line of = signs under the header, or 0 if there is none.
// Two such lines at the end enclose a foot instead.
func (g grid) headRule() int {
	var double []int
	for i := 1; i < len(g.lines); i++ {
		if isGridRule(g.text(i)) && bytes.Contains(g.text(i), []byte("=")) {
			double = append(double, i)
		}
	}
	if len(double) == 0 || len(double) == 2 && double[1] == len(g.lines)-1 {
		return 0
	}
	return double[0]
}

// splitAtBars reads a table whose bars are out of line, as after an edit. It
// returns nil unless each line has a bar for each column.
func (g grid) splitAtBars() *drawnTable {
	head := g.headRule()
	t := &drawnTable{}
	for rule := range bytes.SplitSeq(bytes.Trim(g.text(head), "+"), []byte("+")) {
		t.aligns = append(t.aligns, alignment(bytes.HasPrefix(rule, []byte(":")), bytes.HasSuffix(rule, []byte(":"))))
	}
	row := make([]drawnCell, len(t.aligns))
	for i := 1; i < len(g.lines); i++ {
		if isGridRule(g.text(i)) {
			for j := range row {
				row[j] = drawnCell{dedent(g.src, row[j].lines), cellSpan{1, 1}}
			}
			t.rows, row = append(t.rows, row), make([]drawnCell, len(t.aligns))
			if i == head {
				t.headers = len(t.rows)
			}
			continue
		}
		cells := splitRow(g.src, g.lines[i].slice(0, g.lines[i].width()), len(row))
		if len(cells) != len(row) || g.at(i, 0) != '|' {
			return nil
		}
		for j, cell := range cells {
			for cell.Len() > 0 && g.src[cell.Start-1] == ' ' {
				cell.Start-- // indentation counts in a list
			}
			row[j].lines = append(row[j].lines, cell)
		}
	}
	return t
}

// dedent takes from lines the spaces that pad them, and the empty ones at the end.
func dedent(src []byte, lines []text.Segment) []text.Segment {
	indent, used := len(src), 0
	for i, line := range lines {
		if solid := unpadded(src, line); solid.Len() > 0 {
			indent, used = min(indent, utf8.RuneCount(src[line.Start:solid.Start])), i+1
			lines[i].Stop = solid.Stop
		} else {
			lines[i].Stop = line.Start
		}
	}
	for i := range lines[:used] {
		for range indent {
			_, size := utf8.DecodeRune(src[lines[i].Start:lines[i].Stop])
			lines[i].Start += size
		}
	}
	return lines[:used]
}

func alignment(left, right bool) extast.Alignment {
	switch {
	case left && right:
		return extast.AlignCenter
	case left:
		return extast.AlignLeft
	case right:
		return extast.AlignRight
	}
	return extast.AlignNone
}
