package latex

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
)

// grid is a table with its cells written.
type grid struct {
	columns []gridColumn
	rows    [][]gridCell
	head    int // how many of the rows are the header
}

type gridColumn struct {
	align   string // l, c or r
	numeric bool
}

type gridCell struct {
	text           string
	width, longest float64 // in em: on one line, and of the longest word
	wraps          bool    // it needs a column of paragraphs
	columns        int     // that it spans; 0 if another cell covers it
	startsGroup    bool    // its row has a rule above it
	headsGroup     bool    // its row has space above it, and no page break below
}

// gridOf writes the cells of a table.
func (w *writer) gridOf(t *article.Table) grid {
	var g grid
	for _, c := range t.Columns {
		align := "l"
		if c.Align != "" {
			align = c.Align[:1]
		}
		g.columns = append(g.columns, gridColumn{align, c.Numeric})
	}
	rows := t.Rows
	if len(t.Header) > 0 {
		rows, g.head = slices.Insert(slices.Clone(rows), 0, t.Header), 1+t.Subheaders
	}
	for _, row := range rows {
		cells := make([]gridCell, len(g.columns))
		for i, c := range row[:min(len(row), len(cells))] {
			if !c.Covered {
				cells[i] = w.gridCell(c.Content)
				cells[i].columns = 1 + c.MoreColumns
			}
		}
		g.rows = append(g.rows, cells)
	}
	return g
}

func (w *writer) gridCell(content []article.Node) gridCell {
	defer w.enter()()
	w.nested, w.boxed, w.argument = true, true, true
	content = pairTags(unwrapped(content))
	plain := plainText(content)
	c := gridCell{columns: 1, width: emWidth(plain)}
	for word := range strings.FieldsSeq(plain) {
		c.longest = max(c.longest, min(emWidth(word), 0.55*longestWord))
	}
	walk(content, func(n article.Node) {
		switch n := n.(type) {
		case *article.Math:
			c.wraps = c.wraps || n.Target != nil || n.Lines != nil
			if n.Formula != nil {
				c.longest = max(c.longest, min(n.Formula.Width(), 12))
			}
		case *article.Image:
			c.wraps, c.width, c.longest = true, max(c.width, 12), max(c.longest, 6)
		default:
			c.wraps = c.wraps || isBlock(n) || isLineBreak(n)
		}
	})
	c.width = max(c.width, c.longest)
	w.oneLine = !c.wraps
	if c.wraps {
		c.text = w.blocks(content)
		if strings.Contains(c.text, `\item`) { // a list would start with an empty line
			c.text = environment("minipage", `[t]{\linewidth}\raggedright`, c.text)
		}
	} else {
		c.text = strings.TrimSpace(w.inlines(content))
	}
	return c
}

// emWidth estimates the width of text in Latin Modern, erring on the wide side.
func emWidth(text string) (em float64) {
	for _, r := range text {
		switch {
		case strings.ContainsRune(" .,:;!'|il", r):
			em += 0.31
		case strings.ContainsRune("fjrst()-I", r):
			em += 0.39
		case 'a' <= r && r <= 'z' && r != 'm' && r != 'w' || '0' <= r && r <= '9':
			em += 0.52
		default:
			em += 0.79
		}
	}
	return em
}

// table returns a table in the form that fits the paper. f is the float around
// it, or nil.
func (w *writer) table(t *article.Table, f *article.Float) string {
	fr := frame{name: "table", floats: !w.nested}
	if f != nil {
		fr = w.frameOf(f)
	}
	return w.setGrid(w.gridOf(t), fr)
}

func (w *writer) setGrid(g grid, fr frame) string {
	if len(g.columns) == 0 {
		return fr.around(`\mbox{}`)
	}
	width := w.width
	fit, ok := g.fit(width, w.paper.fontSize, normalSize, footnoteSize)
	if fr.floats && w.width < w.paper.text && (!ok || fit.isCramped()) {
		width, fr.across = w.paper.text, true
	}
	var parts []string
	for _, part := range g.split(width, w.paper.fontSize) {
		fit, _ = part.fit(width, w.paper.fontSize, normalSize, scriptSize)
		pages := part.pages(fit, tallestShare*w.paper.height)
		if len(pages) > 1 && !w.nested && w.width == w.paper.text && !w.paper.twoColumns() {
			// Without the barrier, an earlier float could land in the middle of it.
			parts = append(parts, lines(`\FloatBarrier`, fr.step, w.longTable(part, fit, fr)))
		} else {
			parts = append(parts, w.tabulars(pages, fit, fr))
		}
		fr = fr.continued()
	}
	return paragraphs(parts...)
}

// tabulars returns a float for each page of a table.
func (w *writer) tabulars(pages []grid, fit fit, fr frame) string {
	var texts []string
	for _, page := range pages {
		text := w.tabular(page, fit.specification(page))
		if fit.tight {
			w.needs["adjustbox"] = true
			text = environment("adjustbox", `{max width=\linewidth}`, text)
		}
		texts = append(texts, lines(fit.settings(), text))
	}
	fr.floats = fr.floats && (fr.counted || fr.across)
	return fr.around(texts...)
}

func (w *writer) tabular(g grid, specification string) string {
	return environment("tabular", "{"+specification+"}",
		lines(`\toprule`, w.tableHead(g), w.rows(g, g.head, len(g.rows)), `\bottomrule`))
}

// longTable returns a table that breaks across pages, with its header on each.
func (w *writer) longTable(g grid, fit fit, fr frame) string {
	w.needs["longtable"] = true
	head, first, after := lines(`\toprule`, w.tableHead(g)), "", ""
	if caption := fr.captionLine(); fr.caption != "" || fr.counted {
		first = lines(caption+` \\`, head, `\endfirsthead`)
	}
	if !fr.counted || fr.resumes {
		after = `\addtocounter{table}{-1}` // longtable counts even a table with no number
	}
	table := environment("longtable", "{"+fit.specification(g)+"}",
		lines(first, head, `\endhead`, `\bottomrule`, `\endfoot`, w.rows(g, g.head, len(g.rows))))
	if fr.resumes && fr.counted {
		return lines(after, `\begingroup`+fit.settings(), table, `\endgroup`)
	}
	return lines(`\begingroup`+fit.settings(), table, `\endgroup`+after)
}

func (w *writer) tableHead(g grid) string {
	if g.head == 0 {
		return ""
	}
	return lines(w.rows(g, 0, g.head), `\midrule`)
}

func (w *writer) rows(g grid, from, to int) string {
	var b strings.Builder
	for _, row := range g.rows[from:to] {
		var cells []string
		for i := 0; i < len(row); i += max(row[i].columns, 1) {
			cells = append(cells, w.spanned(row[i], len(row)))
		}
		text := strings.TrimSpace(strings.Join(cells, " & ")) + ` \\`
		if row[0].startsGroup {
			text = lines(`\midrule`, text)
		} else if row[0].headsGroup {
			text = lines(`\addlinespace`, text+"*")
		}
		b.WriteString(text + "\n")
	}
	return strings.TrimSuffix(b.String(), "\n")
}

// spanned returns a cell. One that spans rows stands in the first of them.
func (w *writer) spanned(c gridCell, columns int) string {
	if c.columns <= 1 {
		return c.text
	}
	share := float64(c.columns) / float64(columns)
	column := "c"
	if c.columns == columns {
		column = "@{}l@{}"
	}
	if c.wraps || c.width*w.paper.fontSize > share*w.width {
		column = fmt.Sprintf(`@{}>{\raggedright\arraybackslash}p{%s}@{}`, ofLine(0.95*share))
	}
	return fmt.Sprintf(`\multicolumn{%d}{%s}{%s}`, c.columns, column, c.text)
}
