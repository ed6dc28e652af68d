package latex

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
)

func (w *writer) plainCell(text string) gridCell {
	return w.gridCell([]article.Node{&article.Value{Text: text}})
}

func (w *writer) plainRow(texts ...string) (row []gridCell) {
	for _, text := range texts {
		row = append(row, w.plainCell(text))
	}
	return row
}

func columnsOf(aligns string) (columns []gridColumn) {
	for _, align := range aligns {
		columns = append(columns, gridColumn{align: string(align)})
	}
	return columns
}

// scores says how the claims of a cell came out.
func (w *writer) scores(scores []article.Score) string {
	var parts []string
	for _, score := range scores {
		parts = append(parts, joinFull([]string{w.phrase(score.Case), score.Tally.String()}, ": "))
	}
	if parts == nil {
		return ""
	}
	return `\noindent{\small\itshape ` + strings.Join(parts, "; ") + `.\par}`
}

// scoreboard counts the claims that hold in each group. Cases may exclude each
// other, so nothing adds them up.
func (w *writer) scoreboard(claims *article.Claims) string {
	var tables []string
	for _, board := range claims.Boards() {
		tables = append(tables, w.board(board, claims.Tally))
	}
	return strings.Join(tables, "\n\\par\\medskip\n")
}

// board sets one table of the scoreboard. It shows total only if it has no cases.
func (w *writer) board(board article.Board, total article.Tally) string {
	defer w.enter()()
	w.nested = true
	score := func(t article.Tally) gridCell { return w.plainCell(fmt.Sprint(t.Holds, " of ", t.Total)) }
	g := grid{head: 1, columns: columnsOf("l" + strings.Repeat("c", max(len(board.Cases), 1)))}
	header, totals := w.plainRow("Claims that hold"), w.plainRow("In all")
	for _, c := range board.Cases {
		header, totals = append(header, w.gridCell(c.Name)), append(totals, score(c.Tally))
	}
	if board.Cases == nil {
		header = append(header, score(total))
	}
	g.rows = append(g.rows, header)
	var apart [][]gridCell // rows of no case, which the totals leave out
	for _, r := range board.Rows {
		if r.Name == nil {
			continue
		}
		row := make([]gridCell, len(g.columns))
		row[0] = w.gridCell(r.Name)
		for i, group := range r.Groups {
			row[i+1] = w.plainCell("")
			if group != nil {
				row[i+1] = score(group.Tally)
			}
		}
		if len(r.Groups) == 1 {
			row[1].columns = len(g.columns) - 1
		}
		if len(r.Groups) < len(board.Cases) {
			row[0].startsGroup = apart == nil
			apart = append(apart, row)
		} else {
			g.rows = append(g.rows, row)
		}
	}
	if board.Cases != nil {
		totals[0].startsGroup = true
		g.rows = append(g.rows, totals)
		g.rows = append(g.rows, apart...)
	} else if len(g.rows) == 1 {
		g.head = 0
	}
	return w.setGrid(g, frame{name: "table"})
}

// ledger lists every claim, across the whole page.
func (w *writer) ledger(claims *article.Claims) string {
	defer w.enter()()
	w.width = w.paper.text
	g := grid{head: 1, columns: columnsOf("lrrrrl")}
	g.rows = append(g.rows, w.plainRow("Claim", "Source", "Computed", "Deviation", "Tolerance", "Verdict"))
	for _, group := range claims.Groups {
		if group.Name != nil {
			title := make([]gridCell, len(g.columns))
			title[0] = w.gridCell(append(slices.Clone(group.Name), &article.Text{Text: ": " + group.Tally.String()}))
			title[0].text = `\bfseries\boldmath ` + w.anchor(group.ID) + title[0].text
			title[0].columns, title[0].headsGroup = len(g.columns), true
			g.rows = append(g.rows, title)
		}
		for _, c := range group.Claims {
			row := w.plainRow(c.Stated, c.Computed, c.Deviation, c.Tolerance, c.Verdict())
			row = slices.Insert(row, 0, w.gridCell(c.Content))
			row[0].text = `\hangindent=1em ` + row[0].text
			if c.Tolerance == "" {
				row[2].columns, row[3].columns, row[4].columns = 3, 0, 0
			}
			if !c.Holds {
				row[5].text = `\emph{` + row[5].text + "}"
			}
			g.rows = append(g.rows, row)
		}
	}
	fit, _ := g.fit(w.width, w.paper.fontSize, footnoteSize, scriptSize)
	return lines(w.anchor(claims.LedgerID), w.longTable(g, fit, frame{name: "table"}))
}

// provenance lists what made the report.
func (w *writer) provenance(p article.Provenance, template []article.File) string {
	var files, params, versions []string
	for _, f := range slices.Concat(p.Files, template) {
		sum := "could not be read"
		if half := len(f.SHA256) / 2; half > 0 {
			sum = `\texttt{` + f.SHA256[:half] + `\allowbreak{}` + f.SHA256[half:] + "}"
		}
		files = append(files, w.line(f.Name)+" ("+f.Role+`)\newline`+"\n"+sum)
	}
	for _, param := range p.Params {
		text := w.code(param.Name) + " = " + w.code(param.Value)
		if param.Given {
			text += " (set with -P)"
		}
		params = append(params, text)
	}
	for _, v := range p.Versions {
		versions = append(versions, w.line(v.Name+" "+v.Version))
	}
	topic := func(name string, items []string, separator string) string {
		if items == nil {
			return ""
		}
		return `\smallskip\noindent\textbf{` + name + `}\newline` + "\n" + strings.Join(items, separator)
	}
	return lines(w.anchor(p.ID), paragraphs(topic("Files and their SHA-256", files, "\\newline\n"),
		topic("Parameters", params, ";\n"), topic("Software", versions, ";\n")))
}

// publication says how to cite the article, and on what terms it may be used.
func (w *writer) publication() string {
	p := w.Article.Settings.Publication
	citation, licence := "", w.line(p.License)
	if self := w.Article.SelfCitation; self != nil && p.Citable {
		citation = "Please cite this as: " + w.richText(self.Text, w.line)
	}
	if licence != "" && p.LicenseURL != "" {
		licence = `\href{` + escapeURL(p.LicenseURL) + "}{" + licence + "}"
	}
	if licence != "" {
		licence = "Licence: " + licence
	}
	return paragraphs(citation, w.line(p.Copyright), licence)
}

// draftBanner lists the faults of a draft.
func (w *writer) draftBanner() string {
	const mostListed = 20
	var items []string
	for _, f := range w.Article.Faults[:min(len(w.Article.Faults), mostListed)] {
		message, _, _ := strings.Cut(f.Message, "\n")
		items = append(items, w.line(f.Place+": "+message))
	}
	total := len(w.Article.Faults) + len(w.Refused)
	if total == 0 {
		return ""
	}
	w.needs["xcolor"] = true
	heading := fmt.Sprintf(`\textbf{Draft, with %d marked in red.}`, total)
	return strings.Join(slices.Insert(items, 0, heading), "\\par\n")
}
