package page

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	extast "github.com/yuin/goldmark/extension/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/tex"
)

// table is one from a cell or from Markdown.
type table struct {
	text     [][]string // the header, then the rows
	classes  []string   // of each column's cells
	cell     func(row, column int)
	headless bool
}

func (r *renderer) table(t table) {
	const screenful = 60 // rows; a longer table scrolls under its header
	class := "scroll"
	if len(t.text) > screenful {
		class += " long"
	}
	const manyColumns = 9
	if len(t.classes) >= manyColumns {
		class += " dense"
	}
	r.writef(`<div class="%s"><table style="--least:%d">`+"\n", class, leastWidth(t.text))
	grouped := isGrouped(t.text[1:])
	for i, row := range t.text {
		open, end := "<td", "</td>"
		if i == 0 {
			if t.headless {
				continue
			}
			open, end = `<th scope="col"`, "</th>"
			r.write("<thead>")
		} else if i == 1 {
			r.write("<tbody>\n")
		}
		if grouped && i > 1 && row[0] != t.text[i-1][0] {
			r.write(`<tr class="new-group">`)
		} else {
			r.write("<tr>")
		}
		for j := range row {
			r.write(open)
			r.attribute("class", t.classes[j])
			r.write(">")
			t.cell(i, j)
			r.write(end)
		}
		if r.write("</tr>"); i == 0 {
			r.write("</thead>")
		}
		r.write("\n")
	}
	if len(t.text) > 1 {
		r.write("</tbody>")
	}
	r.write("</table></div>\n")
}

// isGrouped reports whether the first column parts the rows into runs of two
// or more, which a rule can then set apart.
func isGrouped(rows [][]string) bool {
	for i, row := range rows {
		same := func(j int) bool { return j >= 0 && j < len(rows) && len(row) > 1 && rows[j][0] == row[0] }
		if !same(i-1) && !same(i+1) {
			return false
		}
	}
	return true
}

// leastWidth returns about how many characters wide a table is with its text
// wrapped. Paper cannot scroll, so print sizes the type by it.
func leastWidth(rows [][]string) int {
	const padding = 2
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for j, text := range row {
			for word := range strings.FieldsSeq(text) {
				widths[j] = max(widths[j], utf8.RuneCountInString(word))
			}
		}
	}
	sum := 0
	for _, w := range widths {
		sum += w + padding
	}
	return sum
}

// wraps reports whether a column holds sentences, which need room on a phone.
func wraps(rows [][]string, column int) bool {
	const short = 24
	for _, row := range rows[1:] {
		if utf8.RuneCountInString(row[column]) > short {
			return true
		}
	}
	return false
}

func (r *renderer) computedTable(from *Table, cell diag.Pos) {
	header := make([]string, len(from.Columns))
	for j, c := range from.Columns {
		header[j] = c.Header
	}
	source := append([][]string{header}, from.Rows...)
	hasMaths := func(i, j int) bool { return i == 0 || from.Columns[j].Labels }
	t := table{classes: make([]string, len(header))}
	for i, row := range source {
		t.text = append(t.text, slices.Clone(row))
		for j := range row {
			if hasMaths(i, j) {
				t.text[i][j] = tex.Plain(row[j])
			}
		}
	}
	for j, c := range from.Columns {
		if c.Numeric {
			t.classes[j] = "right"
		} else if wraps(t.text, j) {
			t.classes[j] = "wordy"
		}
	}
	t.cell = func(i, j int) {
		if hasMaths(i, j) {
			r.write(string(r.typeset(source[i][j], cell)))
		} else {
			r.write(escape(source[i][j]))
		}
	}
	r.table(t)
	r.download(from.Name, from.CSV)
}

func (r *renderer) markdownTable(p *document.Prose, n *extast.Table) {
	var t table
	var cells [][]*extast.TableCell
	for row := n.FirstChild(); row != nil; row = row.NextSibling() {
		var nodes []*extast.TableCell
		var texts []string
		for c := row.FirstChild(); c != nil; c = c.NextSibling() {
			nodes, texts = append(nodes, c.(*extast.TableCell)), append(texts, r.plain(p, c))
		}
		cells, t.text = append(cells, nodes), append(t.text, texts)
	}
	for j, c := range cells[0] {
		var classes []string
		if c.Alignment == extast.AlignRight || c.Alignment == extast.AlignCenter {
			classes = append(classes, c.Alignment.String())
		}
		if wraps(t.text, j) {
			classes = append(classes, "wordy")
		}
		t.classes = append(t.classes, strings.Join(classes, " "))
	}
	t.cell = func(i, j int) { r.children(p, cells[i][j]) }
	data := t.text
	// Markdown cannot leave out the header, but it can leave it empty.
	if t.headless = len(cells) > 1 && !slices.ContainsFunc(cells[0], (*extast.TableCell).HasChildren); t.headless {
		data = data[1:]
	}
	content := func() {
		r.table(t)
		r.download(cmp.Or(fileName(markdown.AttrsOf(n.Parent()).ID), "table"), output.CSV(data))
	}
	if n.Parent().Kind() == markdown.KindFloat {
		content()
	} else {
		r.float(float{kind: markdown.Table, content: content})
	}
}
