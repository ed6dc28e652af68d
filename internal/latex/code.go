package latex

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/hopbook/hopbook/internal/article"
)

// shownCode returns a cell's code, unless it is folded away.
func shownCode(c *article.Cell) string {
	if c.Fold && !c.Open {
		return ""
	}
	return c.Code
}

func (w *writer) cell(c *article.Cell) string {
	code, content := lines(w.anchor(c.ID), w.verbatim("code", shownCode(c))), ""
	if c.Columns > 1 {
		content = w.columns(c.Content, evenShares(c.Columns))
	} else {
		content = w.blocks(c.Content)
	}
	if shownCode(c) == "" { // a count of claims would stand with nothing to belong to; the ledger has them
		return paragraphs(code, content)
	}
	return paragraphs(code, content, w.scores(c.Scores))
}

func (w *writer) codeBlock(c *article.CodeBlock) string {
	name := ""
	if file := c.Attrs.Values["filename"]; file != "" {
		name = `\noindent{\footnotesize` + w.code(file) + `}\nopagebreak`
	}
	return lines(w.anchor(c.Attrs.ID), name, w.verbatim("code", c.Code))
}

// verbatim returns text in one of the template's environments, code or printed.
func (w *writer) verbatim(name, text string) string {
	if strings.TrimSpace(text) == "" {
		return ""
	}
	rows := w.plainLines(text)
	text = strings.Join(rows, "\n")
	if w.argument || strings.Contains(text, `\end{`+name+"}") {
		for i, row := range rows {
			rows[i] = `\mbox{}` + strings.ReplaceAll(w.text(row), " ", `\ `)
		}
		return `{\par\raggedright\small\ttfamily ` + strings.Join(rows, "\\\\\n") + `\par}`
	}
	w.needs["fvextra"] = true
	w.declareCharacters(text)
	return `\begin{` + name + "}\n" + text + "\n" + `\end{` + name + "}"
}

// plainLines cuts text into lines that TeX can read: with no tab or control
// character, and short enough to be measured.
func (w *writer) plainLines(text string) (rows []string) {
	const tab, longest = 4, 1000
	for line := range strings.Lines(norm.NFC.String(strings.ToValidUTF8(text, "\ufffd"))) {
		var row []rune
		for _, r := range strings.TrimRight(line, "\r\n") {
			switch {
			case len(row) >= longest:
				rows, row = append(rows, string(row)), []rune{r}
			case r == '\t':
				row = append(row, []rune(strings.Repeat(" ", tab-len(row)%tab))...)
			case unicode.IsControl(r):
				row = append(row, ' ')
			default:
				row = append(row, r)
			}
		}
		rows = append(rows, withoutControls(string(row)))
	}
	return rows
}

// pseudocode sets the steps as a list, so that it needs neither of the rival
// packages for algorithms, and clashes with neither.
func (w *writer) pseudocode(p *article.Pseudocode) string {
	w.needs["steps"] = true
	w.nested = true
	var steps []string
	for _, step := range p.Steps {
		number := ""
		if step.Number > 0 {
			number = fmt.Sprint(step.Number, ":")
		}
		text := strings.TrimSpace(w.inlines(step.Content))
		steps = append(steps, fmt.Sprintf(`\algostep{%s}{%d} %s`, number, step.Indent, text))
	}
	return environment("algosteps", "", lines(steps...))
}
