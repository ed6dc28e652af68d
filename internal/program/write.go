package program

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"path/filepath"
	"slices"
	"sort"
	"strings"
)

// form is a way of writing the program out.
type form int

const (
	draftForm  form = iota // only for the type checker, to learn from
	finalForm              // to run
	plainForm              // finalForm without what keeping cells takes
	exportForm             // to read: plainForm without line directives
)

// edit replaces a span of a cell's text.
type edit struct {
	span
	text string
}

func insert(at int, text string) edit { return edit{span{at, at}, text} }

// writer copies cells into the program, changing only what it must, so that
// comments survive and every token keeps its position.
type writer struct {
	*builder
	form form
	strings.Builder

	*cell
	renames []edit // of the cell being written, in order
}

func (b *builder) write(f form) string {
	w := &writer{builder: b, form: f}
	for _, c := range b.cells {
		w.writeCell(c)
	}
	w.generated()
	w.WriteString("\nfunc main() {\n")
	w.exposeGlobals()
	for _, c := range b.cells {
		run := "Run"
		if c.Options.Error {
			run = "Try"
		}
		fmt.Fprintf(w, "%s.%s(%s)\n", b.names.qualifier(cellPath), run, c.fn.spelling)
	}
	w.WriteString("}\n")
	body := w.prelude() + w.String() // before the imports, which it may add to

	w.Reset()
	fmt.Fprintf(w, "// This program computes the results of the report %q.\npackage main\n\n",
		filepath.Base(b.doc.Path))
	w.importDecl()
	return w.String() + body
}

func (w *writer) writeCell(c *cell) {
	w.cell, w.renames = c, nil
	for _, u := range c.uses {
		if spelling := w.spelling(u); !u.key && spelling != u.of.name {
			w.renames = append(w.renames, edit{span{u.offset, u.offset + len(u.of.name)}, spelling})
		}
	}
	sortEdits(w.renames)

	if w.form == exportForm {
		fmt.Fprintf(w, "\n// %s, line %d\n", filepath.Base(c.Pos.File), c.Pos.Line)
	}
	edits := slices.Clone(c.additions)
	for _, decl := range c.imports {
		edits = append(edits, edit{span: c.span(decl)})
	}
	move := func(n ast.Node) {
		s := c.span(n)
		s.from = c.commentAbove(s.from)
		w.WriteString("\n")
		w.copy(s, c.additions...)
		w.WriteString("\n")
		edits = append(edits, edit{span: s})
	}
	for _, s := range c.stmts {
		if decl := genDecl(s); decl != nil && decl.Tok != token.VAR {
			move(decl)
		}
	}
	edits = append(edits, w.variables()...)
	edits = append(edits, w.flags()...)
	for _, f := range c.funcs {
		move(f)
	}
	if w.form != draftForm {
		edits = append(edits, w.displayEdits()...)
	}
	fmt.Fprintf(w, "\nfunc %s() {\n", c.fn.spelling)
	w.copy(span{0, len(strings.TrimRight(c.Text, " \t\n"))}, edits...)
	w.exposeLocals()
	w.WriteString("\n}\n")
}

// commentAbove returns the start of the // lines directly over offset.
func (c *cell) commentAbove(offset int) int {
	line, col := c.lineCol(offset)
	for ; col == 1 && line > 1; line-- {
		above := c.Text[c.starts[line-2]:offset]
		if !strings.HasPrefix(above, "//") || strings.Contains(above, "`") || strings.Contains(above, "*/") {
			break // the latter two may end a raw string or a block comment
		}
		offset = c.starts[line-2]
	}
	return offset
}

// copy writes a span of the cell with its names respelled and edits applied. An
// edit outside the span, or within a replaced one, is dropped.
func (w *writer) copy(s span, edits ...edit) {
	index := func(offset int) int {
		return sort.Search(len(w.renames), func(i int) bool { return w.renames[i].from >= offset })
	}
	edits = slices.Concat(edits, w.renames[index(s.from):index(s.to)])
	sortEdits(edits)
	at := s.from
	w.position(at)
	for _, e := range edits {
		if e.from < at || e.to > s.to {
			continue
		}
		w.WriteString(w.Text[at:e.from])
		w.WriteString(e.text)
		at = e.to
		w.position(at)
	}
	w.WriteString(w.Text[at:s.to])
}

// sortEdits orders edits by place: insertions first, then the widest.
func sortEdits(edits []edit) {
	slices.SortStableFunc(edits, func(a, b edit) int {
		if a.from == b.from && (a.to == a.from || b.to == b.from) {
			return a.to - b.to
		}
		return cmp.Or(a.from-b.from, b.to-a.to)
	})
}

// position says that the next byte stands at offset in the cell.
func (w *writer) position(offset int) {
	if w.form != exportForm {
		line, col := w.lineCol(offset)
		fmt.Fprintf(w, " /*line %s%d:%d:%d*/", filePrefix, w.index, line, col)
	}
}

// generated says that what follows comes from no cell.
func (w *writer) generated() {
	if w.form != exportForm {
		w.WriteString("\n//line generated:1:1\n")
	}
}
