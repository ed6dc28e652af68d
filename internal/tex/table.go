package tex

import (
	"slices"
	"strconv"
	"strings"
)

// table is the body of an environment.
type table struct {
	layout
	rows  []tableRow
	below []tableRule // under the last row
}

type tableRow struct {
	cells []cell
	rules []tableRule // above it
	gap   float64     // more space below it
	tag   *tag

	labels     []*lineLabel
	lines      []int // its places in Formula.Lines
	unnumbered bool  // by \nonumber
}

type cell struct {
	atoms []*node
	span  int     // with \multicolumn,
	own   *column // which gives the cell a column of its own
}

// tableRule is a line across the columns first to last, counted from 0.
type tableRule struct {
	first, last int
	line        string // a style of CSS border
}

type tag struct {
	at     token
	text   []*node
	bare   bool
	owned  bool // by a row
	ofLine bool // it names one equation among several
	lifted bool // it is the formula's only tag, which the page shows
}

func (t *table) width() (columns int) {
	for _, r := range t.rows {
		columns = max(columns, r.width())
	}
	return columns
}

func (r tableRow) width() (columns int) {
	for _, c := range r.cells {
		columns += c.span
	}
	return columns
}

// tableRows reads the rows of t, and returns the token that ends them.
func (p *parser) tableRows(t *table) token {
	for {
		r := tableRow{rules: p.tableRules()}
		tagsBefore, labelsBefore := len(p.tags), len(p.labels)
		end := p.tableCells(t, &r)
		if t.holdsEquations() {
			p.claimLabels(&r, labelsBefore)
		}
		for _, tag := range p.tags[tagsBefore:] {
			if !tag.owned && r.tag != nil {
				fail(tag.at, `a second \tag on one line`)
			} else if !tag.owned {
				r.tag, tag.owned = tag, true
			}
		}
		if end.text == `\\` || end.text == `\cr` || end.text == `\newline` {
			r.gap = p.rowGap(end)
			t.rows = append(t.rows, r)
			continue
		}
		if len(r.cells) == 1 && len(r.cells[0].atoms) == 0 && r.tag == nil && r.labels == nil {
			t.below = r.rules // a last \\ starts no row
		} else {
			t.rows = append(t.rows, r)
		}
		p.cells += len(t.rows) * t.width()
		if p.cells > maxCells {
			fail(end, "the rows and columns of this formula make more than %d cells", maxCells)
		}
		p.addLines(t)
		return end
	}
}

func (p *parser) tableCells(t *table, r *tableRow) (end token) {
	for {
		r.cells = append(r.cells, p.cell())
		end = p.next()
		if end.text != "&" {
			return end
		}
		if r.width() >= maxColumns {
			fail(end, "a row may have at most %d columns", maxColumns)
		}
		if !t.repeats && r.width() >= len(t.columns) {
			fail(end, `this & starts column %d, but %s has only %d; is a \\ missing?`,
				r.width()+1, t.name, len(t.columns))
		}
	}
}

func (p *parser) cell() cell {
	if p.peek().text != `\multicolumn` {
		return cell{atoms: p.row(), span: 1}
	}
	t := p.next()
	span, err := strconv.Atoi(p.word(t))
	columns := p.columns(t)
	if err != nil || span < 1 || span > maxColumns || len(columns) != 1 {
		fail(t, `\multicolumn takes a number of columns, one alignment and its content: \multicolumn{2}{c}{x}`)
	}
	return cell{atoms: p.row(), span: span, own: &columns[0]}
}

// rowGap reads the [2pt] after \\. Brackets that hold no length are maths.
func (p *parser) rowGap(end token) float64 {
	if p.adjoins("*") {
		p.raw()
	}
	const longest = 24 // tokens
	var text strings.Builder
	for i := 1; i <= min(len(p.pending), longest); i++ {
		t := p.pending[len(p.pending)-i]
		if t.text != " " {
			text.WriteString(t.text)
		}
		if t.text == "]" {
			inside, opened := strings.CutPrefix(strings.TrimSuffix(text.String(), "]"), "[")
			if _, ok := parseLength(inside); opened && ok {
				p.pending = p.pending[:len(p.pending)-i]
				return length(end, inside)
			}
			break
		}
	}
	return 0
}

func (p *parser) tableRules() (rules []tableRule) {
	for {
		rule := tableRule{last: maxColumns, line: "solid"}
		t := p.next()
		switch t.text {
		case `\hline`, `\toprule`, `\midrule`, `\bottomrule`:
		case `\hdashline`:
			rule.line = "dashed"
		case `\cline`:
			from, to, _ := strings.Cut(p.word(t), "-")
			first, _ := strconv.Atoi(from)
			last, _ := strconv.Atoi(to)
			if first < 1 || last < first {
				fail(t, `\cline takes a range of columns, such as {2-3}`)
			}
			rule.first, rule.last = first-1, last-1
		default:
			p.push(t)
			return rules
		}
		if i := slices.Index(rules, rule); i >= 0 {
			rules[i].line = "double"
		} else if len(rules) < maxColumns {
			rules = append(rules, rule)
		}
	}
}

func (p *parser) tag(t token) *node {
	bare := p.accept("*")
	text := p.textArgument(face{}, t).kids
	p.tags = append(p.tags, &tag{at: t, bare: bare, text: text})
	return nil
}

func (p *parser) substack(t token) *node {
	brace := p.next()
	if brace.text != "{" {
		missingArgument(t)
	}
	body := &table{layout: layouts("subarray")}
	body.name = t.text
	p.push(p.tableRows(body))
	p.close(brace, "}")
	return &node{kind: tableNode, table: body}
}
