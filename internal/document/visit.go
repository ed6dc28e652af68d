package document

import (
	"go/parser"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"

	"github.com/hopbook/hopbook/internal/document/markdown"
)

// Walk calls visit for root and each node under it, in reading order.
func Walk(root ast.Node, visit func(ast.Node)) {
	visit(root)
	for n := root.FirstChild(); n != nil; n = n.NextSibling() {
		Walk(n, visit)
	}
}

// visit gathers the code, labels and references of p.
func (l *loader) visit(p *Prose) { l.visitNode(p, p.Root) }

func (l *loader) visitNode(p *Prose, n ast.Node) {
	attrs, outer := markdown.AttrsOf(n), l.shownIn
	l.applyMetaConditions(attrs)
	l.shownIn &= shownIn(attrs)
	switch {
	case attrs.ID == "":
	case l.doc.HasOptionalID(p, n):
		l.defineOptional(attrs.ID, p.Pos(attrs.IDPos), n)
	default:
		l.define(attrs.ID, label{pos: p.Pos(attrs.IDPos)}, n)
	}
	l.checkAttrs(attrs, p, n)
	switch n := n.(type) {
	case *markdown.Fence:
		l.visitFence(p, n)
		l.visitListing(p, n)
	case *ast.Image:
		l.noteImage(p, n)
	case *markdown.Expr:
		l.addExpr(p, n)
	case *markdown.Math:
		l.checkMath(p, n)
	case *markdown.Ref:
		l.refs = append(l.refs, placedRef{ref: n, pos: p.Pos(n.Pos()), shownIn: l.shownIn})
	case *markdown.NoteRef:
		if n.Name != "" {
			l.noteRefs = append(l.noteRefs, placedRef{name: n.Name, pos: p.Pos(n.Pos())})
		}
	case *extast.Footnote:
		l.defineNote(markdown.Label(string(n.Ref)), p.Pos(n.Pos()))
	}
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		l.visitNode(p, child)
	}
	l.shownIn = outer
}

func (l *loader) checkAttrs(a markdown.Attrs, p *Prose, n ast.Node) {
	if a.Values == nil {
		return
	}
	if a.Optional {
		defer l.tolerate()()
	}
	pos := p.Pos(n.Pos())
	for _, key := range slices.Sorted(maps.Keys(a.Values)) {
		switch text := a.Values[key]; {
		case key == "layout-ncol":
			if k, err := strconv.Atoi(text); err != nil || k < 1 || k > MaxColumns {
				l.errorf(pos, "layout-ncol must be a whole number from 1 to %d, not %q", MaxColumns, text)
			}
		case (key == "layout" || key == "layout-nrow") && Columns(n) == 0:
			l.hintf(pos, "this %s has no effect: only columns of one width can be set, as with layout-ncol", key)
		case among("when-profile unless-profile when-meta unless-meta", key):
			l.errorf(pos, "%s cannot be tested here: write when-format or unless-format", key)
		case hasCode(text) && !l.printed && !markdown.IsTitle(n, key):
			l.errorf(pos, "%s cannot hold an inline expression; print the Markdown from a cell with output: asis", key)
		}
	}
}

func (l *loader) visitFence(p *Prose, f *markdown.Fence) {
	if isPseudocode(f) {
		l.visitPseudocode(p, f)
		return
	}
	if !f.Cell {
		l.noteForeignCell(p, f)
		switch _, hasOptions := optionText(f.Value); {
		case f.Lang != "go" || l.printed:
		case hasOptions:
			l.hintf(p.Pos(f.Pos()), "this code has a cell's options, but is only shown; "+
				"to run it, open the fence with ```{go}")
		case l.plainGo.Line == 0:
			l.plainGo = p.Pos(f.Pos())
		}
		return
	}
	restore := l.forCode(true)
	c := l.readCell(p, f)
	restore()
	p.Cells[f], l.hasCell = c, true
	if c.Label != "" {
		l.define(c.Label, label{pos: c.LabelPos, cell: c}, f)
	}
	for _, caption := range c.Captions() {
		l.visit(caption)
	}
}

func (l *loader) addExpr(p *Prose, e *markdown.Expr) {
	code := Code{Inline: true, Pos: p.Pos(e.Pos())}
	var lines []string
	for _, line := range e.Go {
		lines = append(lines, strings.TrimRight(string(line.Value(p.Source)), " \t\n"))
		code.Lines = append(code.Lines, p.Pos(line.Start))
	}
	code.Text = unescapeBars(e, strings.Join(lines, "\n"))
	e.Index = len(l.doc.Code)
	l.doc.Code = append(l.doc.Code, code)
}

// unescapeBars reads \| in a table as a bar, as GitHub does. Code that is Go
// as written stays so: its backslash may belong to a regular expression.
func unescapeBars(e *markdown.Expr, code string) string {
	if !strings.Contains(code, `\|`) {
		return code
	}
	if _, err := parser.ParseExpr(code); err == nil {
		return code
	}
	for n := e.Parent(); n != nil; n = n.Parent() {
		if n.Kind() == extast.KindTableCell {
			return strings.ReplaceAll(code, `\|`, "|")
		}
	}
	return code
}
