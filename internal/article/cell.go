package article

import (
	"cmp"
	"regexp"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/output"
)

func (r *resolver) fence(p *document.Prose, f *markdown.Fence) Node {
	if c := r.cells[p.Cells[f]]; c != nil {
		return r.cell(c)
	}
	if code := p.Algorithms[f]; isAlgorithm(code) {
		return r.algorithm(p, f, code)
	}
	a := r.attrs(f)
	if len(a.Classes) > 0 && a.Classes[0] == f.Lang {
		a.Classes = a.Classes[1:]
	}
	return &CodeBlock{At: at(p, f), Attrs: a, Lang: f.Lang, Code: f.Value}
}

func (r *resolver) cell(c *shownCell) *Cell {
	cell := &Cell{
		At: At{c.Pos}, ID: c.id, Code: c.Source, Lang: c.lang,
		Fold: c.Fold, Open: c.Open, Summary: c.Summary,
		Content: r.outputs(c, c.pieces),
	}
	if strings.HasPrefix(c.Source, "```") { // echo: fenced
		cell.Lang = "markdown"
	}
	if len(c.pieces) > 1 {
		cell.Columns = c.Columns
	}
	if c.Hidden == "" {
		cell.Scores = r.scores(c)
	}
	return cell
}

func (r *resolver) outputs(c *shownCell, pieces []*piece) (list []Node) {
	here := At{c.Pos}
	for _, p := range pieces {
		switch {
		case p.kind != "":
			list = append(list, &Float{
				At: here, Attrs: Attrs{ID: p.label}, Kind: p.kind, Target: p.target, Columns: p.columns,
				Content: r.outputs(c, p.inner), Caption: r.prose(p.caption),
			})
		case p.figure != nil:
			description := cmp.Or(r.plainText(p.alt), p.figure.Alt, "A figure")
			list = append(list, &Drawing{At: here, Figure: *p.figure, Description: description})
		case p.table != nil:
			list = append(list, r.computedTable(p.table, c.Pos))
		case p.code != "":
			list = append(list, &CodeBlock{At: here, Lang: c.lang, Code: p.code})
		case p.missing != nil:
			list = append(list, r.inPlace(p.missing.fault, ""))
		case p.prose != nil:
			list = append(list, r.prose(p.prose)...)
		case p.failure != nil:
			list = append(list, &Failure{At: here, Place: r.failurePlace(p.failure), Message: p.failure.Message})
		default:
			list = append(list, &Output{At: here, Text: printedText(p.text)})
		}
	}
	return list
}

// terminalCodes are the colours and cursor moves that a program may print.
var terminalCodes = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile("\x1b\\[[0-?]*[ -/]*[@-~]") })

func printedText(text string) string {
	text = strings.TrimRight(text, "\r\n")
	if strings.Contains(text, "\x1b") {
		text = terminalCodes().ReplaceAllString(text, "")
	}
	return Clean(text)
}

func (r *resolver) failurePlace(f *output.Failure) string {
	if f.Code < 0 || f.Code >= len(r.Doc.Code) {
		return ""
	}
	lines := r.Doc.Code[f.Code].Lines
	return r.place(lines[max(0, min(f.Line, len(lines)-1))])
}
