package tex

import (
	"html"
	"slices"
	"strconv"
	"strings"
)

// A row of a table is at least as tall as TeX's strut.
const strutHeight, strutDepth = 0.84, 0.36

func (w *markup) table(t *table) {
	w.put("<mtable", styleAttributes(t.style), ">")
	width, margin := t.width(), w.hasMargin(t)
	for i, r := range t.rows {
		w.put("<mtr>")
		if t == w.wide {
			w.put(`<mtd class="tex-side"></mtd>`)
		}
		cells := r.cells
		if margin || t.padded || len(r.rules) > 0 || i == len(t.rows)-1 && len(t.below) > 0 {
			// Lines and tags need every cell.
			cells = slices.Concat(cells, slices.Repeat([]cell{{span: 1}}, width-r.width()))
		}
		at := 0
		for _, c := range cells {
			w.cell(t, i, at, width, c)
			at += c.span
		}
		if t == w.wide {
			w.put(`<mtd class="tex-side"></mtd>`)
		}
		if margin {
			w.lineNumber(r)
		}
		w.put("</mtr>")
	}
	w.put("</mtable>")
}

// hasMargin reports whether a row of t has a number or a tag beside it.
func (w *markup) hasMargin(t *table) bool {
	return slices.ContainsFunc(t.rows, func(r tableRow) bool {
		return r.tag != nil && !r.tag.lifted || len(w.numbered(r)) > 0
	})
}

// numbered returns the numbers that stand beside r.
func (w *markup) numbered(r tableRow) (numbers []Number) {
	for _, i := range r.lines {
		if i < len(w.numbers) && w.numbers[i].Text != "" {
			numbers = append(numbers, w.numbers[i])
		}
	}
	return numbers
}

func (w *markup) lineNumber(r tableRow) {
	w.put(`<mtd columnalign="right" style="padding:0 0 0 1em"><mrow>`)
	numbers := w.numbered(r)
	for _, number := range numbers {
		w.put(`<mtext class="tex-number"`)
		if number.ID != "" {
			w.put(` id="`, html.EscapeString(number.ID), `"`)
		}
		w.put(">", html.EscapeString(number.Text), "</mtext>")
	}
	if len(numbers) == 0 && r.tag != nil && !r.tag.lifted {
		w.node(r.tag.shown(), textStyle)
	}
	w.put("</mrow></mtd>")
}

func (t *tag) shown() *node {
	if t.bare {
		return row(t.text...)
	}
	return row(&node{kind: textNode, text: "("}, row(t.text...), &node{kind: textNode, text: ")"})
}

// column returns the column of the cell c, which starts at column at of row i.
func (t *table) column(i, at, width int, c cell) column {
	col := t.columns[at%len(t.columns)]
	if c.own != nil {
		col = *c.own
	}
	if at == 0 && !t.padded {
		col.before = 0
	}
	if at+c.span == width && !t.padded {
		col.after = 0
	}
	if strings.HasPrefix(t.name, "multline") && len(t.rows) > 1 {
		switch i {
		case 0:
			col.align, col.after = "left", 2
		case len(t.rows) - 1:
			col.align, col.before = "right", 2
		}
	}
	if t.name == "subarray" {
		col.before, col.after = 0, 0
	}
	return col
}

func (w *markup) cell(t *table, i, at, width int, c cell) {
	col, r := t.column(i, at, width, c), t.rows[i]
	w.put("<mtd")
	if c.span > 1 {
		w.put(` columnspan="`, strconv.Itoa(c.span), `"`)
	}
	if col.align != "center" {
		w.put(` columnalign="`, col.align, `"`)
	}
	var below float64
	if i < len(t.rows)-1 {
		below = max(0, t.rowGap+r.gap)
	}
	w.put(` style="padding:0 `, em(col.after), " ", em(below), " ", em(col.before))
	w.border("left", col.leftLine)
	w.border("right", col.rightLine)
	w.border("top", lineAt(r.rules, at))
	if i == len(t.rows)-1 {
		w.border("bottom", lineAt(t.below, at))
	}
	w.put(`"><mrow>`)
	if at == 0 {
		w.put(`<mspace height="`, em(strutHeight*t.stretch), `" depth="`, em(strutDepth*t.stretch), `"></mspace>`)
	}
	items := cellItems(c, col, at+c.span < r.width(), t.style)
	w.items(items, t.style)
	if len(items) == 1 && items[0].kind == operatorNode {
		// An operator that is alone in a row would leave its spaces to the cell, which drops them.
		w.put("<mi></mi>")
	}
	w.put("</mrow></mtd>")
}

// cellItems spaces the atoms of a cell. In a column that continues the one before
// it, an operand is taken to come first. If the cell is only an operator, as in
// a &=& b, one is taken to follow too.
func cellItems(c cell, col column, hasNext bool, s style) []item {
	switch {
	case !col.continues:
		return spaced(c.atoms, s)
	case hasNext && c.isOperator():
		return spaced([]*node{row(), c.atoms[0], row()}, s)[1:2]
	}
	return spaced(append([]*node{row()}, c.atoms...), s)[1:]
}

func (c cell) isOperator() bool {
	return len(c.atoms) == 1 && (c.atoms[0].class == rel || c.atoms[0].class == bin)
}

func lineAt(rules []tableRule, column int) string {
	for _, r := range rules {
		if r.first <= column && column <= r.last {
			return r.line
		}
	}
	return ""
}

func (w *markup) border(side, line string) {
	if line == "double" {
		w.put(";border-", side, ":3px double")
	} else if line != "" {
		w.put(";border-", side, ":1px ", line)
	}
}
