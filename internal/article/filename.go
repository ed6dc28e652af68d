package article

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/hopbook/hopbook/internal/document/markdown"
)

// nameFiles names a cell's figures and tables after its label, and adds them
// to the Article.
func (r *resolver) nameFiles(c *shownCell) {
	figures, tables := c.all(markdown.Figure), c.all(markdown.Table)
	owner := markdown.Figure // which kind gets the label as it is
	if len(figures) == 0 || len(tables) > 0 && r.kindOf(c.Label) == markdown.Table {
		owner = markdown.Table
	}
	name := func(kind string, i, of, earlier int) string {
		base := fileName(c.Label)
		switch {
		case base == "":
			return r.takeFile(fmt.Sprint(strings.ToLower(kind), "-", earlier+1))
		case kind != owner:
			base += "-" + strings.ToLower(kind)
		}
		if of > 1 {
			base += "-" + strconv.Itoa(i+1)
		}
		return r.takeFile(base)
	}
	for i, p := range figures {
		p.figure.Name = name(markdown.Figure, i, len(figures), len(r.article.Figures))
		r.article.Figures = append(r.article.Figures, *p.figure)
	}
	for i, p := range tables {
		p.table.Name = name(markdown.Table, i, len(tables), len(r.article.Tables))
		r.article.Tables = append(r.article.Tables, *p.table)
	}
}

// takeFile returns a name that is free even where case is ignored.
func (r *resolver) takeFile(base string) string {
	folded := strings.ToLower(base)
	return base + strings.TrimPrefix(r.files.take(folded), folded)
}

// fileName returns a label as a name that every file system takes.
func fileName(label string) string {
	const longest = 200 // bytes; most allow 255
	name := strings.Map(func(c rune) rune {
		if unicode.In(c, unicode.Letter, unicode.Digit, unicode.Mark) || c == '_' || c == '.' {
			return c
		}
		return '-'
	}, label)
	name = strings.Trim(strings.ToValidUTF8(name[:min(len(name), longest)], ""), ".-")
	stem, _, _ := strings.Cut(strings.ToLower(name), ".")
	if len(stem) == 4 && unicode.IsDigit(rune(stem[3])) {
		stem = stem[:3] + "N"
	}
	if slices.Contains([]string{"con", "prn", "aux", "nul", "comN", "lptN"}, stem) { // Windows's devices
		return "_" + name
	}
	return name
}
