package page

import (
	"strings"
	"unicode/utf8"

	"github.com/hopbook/hopbook/internal/article"
)

func (w *writer) table(t *article.Table) {
	const (
		screenful   = 60 // rows; a longer table scrolls under its header
		manyColumns = 9
	)
	text := plainRows(t)
	class := "scroll"
	if len(text) > screenful {
		class += " long"
	}
	if len(t.Columns) >= manyColumns {
		class += " dense"
	}
	w.writef(`<div class="%s"><table style="--least:%d">`+"\n", class, leastWidth(text))
	classes := columnClasses(t, text)
	if t.Header != nil {
		w.write("<thead>")
		for _, row := range append([][]article.TableCell{t.Header}, t.Rows[:t.Subheaders]...) {
			w.write("<tr>")
			w.tableCells(row, classes, `<th scope="col"`, "</th>")
			w.write("</tr>")
		}
		w.write("</thead>\n")
	}
	if body := t.Rows[t.Subheaders:]; len(body) > 0 {
		w.tableBody(body, classes, isGrouped(text[1+t.Subheaders:]))
	}
	w.write("</table></div>\n")
	w.download(t.Name, t.CSV)
}

func (w *writer) tableBody(rows [][]article.TableCell, classes []string, grouped bool) {
	w.write("<tbody>\n")
	for i, row := range rows {
		if grouped && i > 0 && row[0].Plain != rows[i-1][0].Plain {
			w.write(`<tr class="new-group">`)
		} else {
			w.write("<tr>")
		}
		w.tableCells(row, classes, "<td", "</td>")
		w.write("</tr>\n")
	}
	w.write("</tbody>")
}

func (w *writer) tableCells(row []article.TableCell, classes []string, open, end string) {
	for j, cell := range row {
		if cell.Covered {
			continue
		}
		w.write(open)
		if cell.MoreRows > 0 {
			w.writef(` rowspan="%d"`, cell.MoreRows+1)
		}
		if cell.MoreColumns > 0 {
			w.writef(` colspan="%d"`, cell.MoreColumns+1)
		}
		w.attribute("class", classes[j])
		w.write(">")
		w.nodes(cell.Content)
		w.write(end)
	}
}

// plainRows returns the text of the header, even if there is none, and then of the rows.
func plainRows(t *article.Table) (text [][]string) {
	for _, row := range append([][]article.TableCell{t.Header}, t.Rows...) {
		texts := make([]string, len(t.Columns))
		for j, cell := range row {
			texts[j] = cell.Plain
		}
		text = append(text, texts)
	}
	return text
}

func columnClasses(t *article.Table, text [][]string) []string {
	classes := make([]string, len(t.Columns))
	for j, c := range t.Columns {
		if c.Align != "left" {
			classes[j] = c.Align
		}
		if !c.Numeric && wraps(text, j) {
			classes[j] = strings.TrimSpace(classes[j] + " wordy")
		}
	}
	return classes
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
