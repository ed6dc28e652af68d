package tex

import (
	"slices"
	"strconv"
	"strings"
)

// A row of a table is at least as tall as TeX's strut.
const strutHeight, strutDepth = 0.84, 0.36

func (w *markup) table(t *table) {
	w.put("<mtable", styleAttributes(t.style), ">")
	width := t.width()
	for i, r := range t.rows {
		w.put("<mtr>")
		cells := r.cells
		tagged := r.tag != nil && !r.tag.lifted
		if tagged || t.padded || len(r.rules) > 0 || i == len(t.rows)-1 && len(t.below) > 0 {
			// Lines and tags need every cell.
			cells = slices.Concat(cells, slices.Repeat([]cell{{span: 1}}, width-r.width()))
		}
		at := 0
		for _, c := range cells {
			w.cell(t, i, at, width, c)
			at += c.span
		}
		if tagged {
			w.put(`<mtd columnalign="right" style="padding:0 0 0 2em">`)
			w.node(r.tag.shown(), textStyle)
			w.put("</mtd>")
		}
		w.put("</mtr>")
	}
	w.put("</mtable>")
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
	if col.continues {
		w.items(spaced(append([]*node{row()}, c.atoms...), t.style)[1:], t.style)
	} else {
		w.items(spaced(c.atoms, t.style), t.style)
	}
	w.put("</mrow></mtd>")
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
