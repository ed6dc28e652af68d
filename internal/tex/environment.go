package tex

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// layout is how an environment sets its cells. Lengths are in em.
type layout struct {
	name        string
	columns     []column
	repeats     bool // the columns do, as often as a row needs
	padded      bool // the outer sides of the first and the last column are, too
	style       style
	stretch     float64 // the least height of a row, in lines
	rowGap      float64
	left, right string // delimiters
}

type column struct {
	align         string  // left, center or right
	before, after float64 // space
	leftLine      string  // a style of CSS border, or ""
	rightLine     string
	continues     bool // its first symbol is spaced as if an operand came before it
}

const environments = `aligned align alignat alignedat flalign split gathered gather
	multline multlined equation displaymath
	eqnarray cases dcases rcases drcases array darray subarray matrix pmatrix bmatrix
	Bmatrix vmatrix Vmatrix smallmatrix
	psmallmatrix bsmallmatrix`

// layouts returns the layout of an environment; it has no name if there is none.
func layouts(name string) layout {
	lines := layout{name: name, style: displayStyle, stretch: 1, rowGap: 0.3}
	centred := []column{{align: "center", before: 0.5, after: 0.5}}
	grid := layout{name: name, style: textStyle, stretch: 1, repeats: true, columns: centred}
	switch name {
	case "aligned", "align", "flalign", "split", "alignat", "alignedat":
		lines.repeats = true
		lines.columns = []column{{align: "right", before: 2}, {align: "left", continues: true}}
		if strings.HasSuffix(name, "at") {
			lines.columns[0].before = 0
		}
		return lines
	case "gathered", "gather", "multline", "multlined", "equation", "displaymath":
		lines.columns = []column{{align: "center"}}
		return lines
	case "eqnarray":
		lines.columns = []column{{align: "right"}, {align: "center", before: 1, after: 1}, {align: "left"}}
		return lines
	case "cases", "dcases", "rcases", "drcases":
		grid.columns, grid.stretch = []column{{align: "left", after: 1}}, 1.2
		grid.left = "{"
		if strings.HasSuffix(name, "rcases") {
			grid.left, grid.right = "", "}"
		}
	case "array", "darray":
		grid.repeats, grid.padded = false, true
	case "subarray":
		grid.repeats, grid.style, grid.stretch, grid.rowGap = false, scriptStyle, 0.6, 0.12
	case "smallmatrix", "psmallmatrix", "bsmallmatrix":
		grid.style, grid.stretch, grid.rowGap, grid.padded = scriptStyle, 0.6, 0.2, true
		grid.columns[0].before, grid.columns[0].after = 0.2, 0.2
	case "matrix", "pmatrix", "bmatrix", "Bmatrix", "vmatrix", "Vmatrix":
	default:
		return layout{}
	}
	if name[0] == 'd' {
		grid.style, grid.rowGap = displayStyle, 0.3
	}
	if i := strings.IndexByte("pbBvV", name[0]); i >= 0 {
		grid.left, grid.right = string([]rune("([{|‖")[i]), string([]rune(")]}|‖")[i])
	}
	return grid
}

// environment reads from \begin to its \end.
func (p *parser) environment(begin token) *node {
	name := p.word(begin)
	t := &table{layout: layouts(strings.TrimSuffix(name, "*"))}
	if t.name == "" {
		fail(begin, "unknown environment %.40q%s", name, diag.Suggest(name, strings.Fields(environments)))
	}
	p.used = append(p.used, name)
	begin.text = `\begin{` + name + "}"
	p.environmentOptions(begin, t)
	end := p.tableRows(t)
	if end.text == "" || end.text == "}" || end.text == `\right` {
		unclosed(begin, `\end{`+name+"}")
	}
	p.unexpected(end, `\end`)
	if closed := p.word(end); closed != name {
		fail(end, `\end{%.40s} does not match %s`, closed, begin.text)
	}
	if len(t.rows) > 1 && slices.Contains([]string{"align", "alignat", "flalign", "gather", "eqnarray"}, t.name) {
		for _, r := range t.rows {
			if r.tag != nil {
				r.tag.ofLine = true
			}
		}
	}
	n := &node{kind: tableNode, table: t}
	if t.left != "" || t.right != "" {
		return fenced(t.left, t.right, n)
	}
	return n
}

func (p *parser) environmentOptions(begin token, t *table) {
	switch t.name {
	case "array", "darray", "subarray":
		p.position("tbc")
		t.columns = p.columns(begin)
	case "aligned", "gathered":
		p.position("tbc")
	case "alignat", "alignedat":
		if _, err := strconv.Atoi(p.word(begin)); err != nil {
			fail(begin, "%s takes the number of pairs of columns, such as {2}", begin.text)
		}
	}
	if strings.HasSuffix(begin.text, "matrix*}") {
		t.columns[0].align = alignment(p.position("lcr"))
	}
	if m := p.macros.defined[`\arraystretch`]; m != nil && t.style == textStyle {
		factor, err := strconv.ParseFloat(p.spell(placed(m.body, begin)), 64)
		if valid := err == nil && factor >= 0 && factor <= 100; !valid {
			fail(begin, `\arraystretch must be a number from 0 to 100`)
		}
		t.stretch *= factor
	}
}

// position takes an option such as [t], if its letter is among letters.
func (p *parser) position(letters string) string {
	n := len(p.pending)
	if n < 3 || !p.adjoins("[") || p.pending[n-3].text != "]" || !strings.Contains(letters, p.pending[n-2].text) {
		return ""
	}
	letter := p.pending[n-2].text
	p.pending = p.pending[:n-3]
	return letter
}

func alignment(letter string) string {
	switch letter {
	case "l", "p":
		return "left"
	case "r":
		return "right"
	}
	return "center"
}

// columns reads a description of columns, such as {r|*{3}{c}@{}l}.
func (p *parser) columns(of token) (columns []column) {
	brace := p.next()
	if brace.text != "{" {
		fail(of, "%s needs its columns, such as {lcr}", of.text)
	}
	next := column{before: 0.5, after: 0.5}
	for t := p.next(); t.text != "}" || len(columns) == 0; t = p.next() {
		line := &next.leftLine
		if len(columns) > 0 {
			line = &columns[len(columns)-1].rightLine
		}
		switch t.text {
		case "l", "c", "r", "p":
			if t.text == "p" {
				p.rawArgument(t)
			}
			next.align = alignment(t.text)
			columns, next = append(columns, next), column{before: 0.5, after: 0.5}
		case "|":
			if *line == "" {
				*line = "solid"
			} else {
				*line = "double"
			}
		case ":":
			*line = "dashed"
		case "@":
			next.before = p.columnSpace(t)
			if len(columns) > 0 {
				columns[len(columns)-1].after = 0
			}
		case "*":
			p.repeatColumns(t)
		default:
			fail(t, "the columns of %s are written with l, c, r, |, :, @{} and *{n}{...}", of.text)
		}
		if len(columns) > maxColumns {
			fail(t, "a row may have at most %d columns", maxColumns)
		}
	}
	return columns
}

// columnSpace reads the argument of @, which replaces the space between columns.
func (p *parser) columnSpace(at token) (em float64) {
	for _, n := range p.argument(at).kids {
		if n.kind != spaceNode {
			fail(at, `@{...} between columns may hold only space, such as \quad`)
		}
		em += n.size
	}
	return max(em, 0)
}

func (p *parser) repeatColumns(star token) {
	count, err := strconv.Atoi(p.word(star))
	if err != nil || count < 0 || count > maxColumns {
		fail(star, "* repeats columns up to %d times, as in *{3}{c}", maxColumns)
	}
	tokens := p.rawArgument(star)
	p.spend(star, (count+1)*len(tokens))
	for range count {
		p.push(tokens...)
	}
}
