package program

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A variable at the package level exists, as zero, before its declaration in
// the cell has run. This file keeps that zero from passing for a result: where
// a variable may be reached too early, each read first tests a flag.

// guardUnset gives a flag to each variable that needs one.
func (b *builder) guardUnset() {
	reached := map[*binding]bool{}
	for _, c := range b.cells {
		var reach func(d *binding, from int)
		reach = func(d *binding, from int) {
			if reached[d] {
				return // an earlier statement was the greater risk
			}
			reached[d] = true
			if d.define != nil && (d.cell.index > c.index || d.cell == c && c.span(d.define.node).to > from) {
				b.guard(d)
			}
			for _, next := range d.mentions {
				reach(next, from)
			}
		}
		for _, u := range c.uses {
			if u.within == nil && !u.declares(c) {
				reach(u.of, u.offset)
			}
		}
		exit := c.firstExit()
		for _, d := range c.defines {
			for i, v := range d.vars {
				if d.fresh[i] && c.span(d.node).to > exit {
					b.guard(v)
				}
			}
		}
		b.refuseJumps(c)
	}
	for _, c := range b.cells {
		for _, u := range c.uses {
			if end, ok := c.assigned[u.offset]; ok && u.of.flag != "" {
				c.additions = append(c.additions, insert(end, "; "+u.of.flag+" = true"))
			}
		}
	}
}

func (b *builder) guard(v *binding) {
	if !v.shared || len(v.define.values) == 0 || v.flag != "" {
		return
	}
	v.flag = b.names.invent(v.name + "IsSet")
	if b.names.guard == "" {
		b.names.guard = b.names.invent("declared")
	}
}

// ownStatements calls visit for what c runs itself, outside function literals.
func (c *cell) ownStatements(visit func(ast.Node)) {
	for _, s := range c.stmts {
		ast.Inspect(s, func(n ast.Node) bool {
			visit(n)
			_, isFunc := n.(*ast.FuncLit)
			return !isFunc
		})
	}
}

// firstExit returns the offset from which c may stop while the report goes on.
func (c *cell) firstExit() int {
	if c.Options.Error {
		return 0
	}
	exit := len(c.Text)
	c.ownStatements(func(n ast.Node) {
		switch n.(type) {
		case *ast.ReturnStmt, *ast.DeferStmt: // a deferred call may recover
			exit = min(exit, c.offset(n.Pos()))
		}
	})
	return exit
}

// refuseJumps refuses a goto over the declaration of a moved variable, which
// would skip it, or fail to make a new variable.
func (b *builder) refuseJumps(c *cell) {
	labels := map[string]int{}
	var jumps []*ast.BranchStmt
	c.ownStatements(func(n ast.Node) {
		switch n := n.(type) {
		case *ast.LabeledStmt:
			labels[n.Label.Name] = c.offset(n.Pos())
		case *ast.BranchStmt:
			if n.Tok == token.GOTO {
				jumps = append(jumps, n)
			}
		}
	})
	for _, jump := range jumps {
		from, to := c.offset(jump.Pos()), labels[jump.Label.Name]
		for _, d := range c.defines {
			if at := c.offset(d.node.Pos()); d.moved && min(from, to) < at && at < max(from, to) {
				b.errorf(c, from, "goto %s jumps over the declaration of %s, "+
					"which other cells or functions use: declare it further up",
					jump.Label.Name, types.ExprString(d.lhs[slices.Index(d.fresh, true)]))
			}
		}
	}
}

// spelling returns how u is written in the program.
func (w *writer) spelling(u use) string {
	v := u.of
	inOrder := u.within == nil && v.cell == w.cell
	_, isTarget := w.assigned[u.offset]
	if v.flag == "" || inOrder || isTarget || w.isLength(u) {
		return v.spelling
	}
	return fmt.Sprintf("(*%s(&%s, %s, %q))", w.names.guard, v.spelling, v.flag, v.name)
}

// isLength reports whether u only gives the length of an array, which must stay
// a constant.
func (w *writer) isLength(u use) bool {
	before := w.Text[:u.offset]
	return u.of.isArray && (strings.HasSuffix(before, "len(") || strings.HasSuffix(before, "cap(")) &&
		strings.HasPrefix(w.Text[u.offset+len(u.of.name):], ")")
}

// flags declares the flags of the cell's variables, and returns the edits that set them.
func (w *writer) flags() []edit {
	var edits []edit
	for _, d := range w.defines {
		for i, v := range d.vars {
			if d.fresh[i] && v.flag != "" {
				fmt.Fprintf(w, "\nvar %s bool\n", v.flag)
				edits = append(edits, insert(w.offset(d.node.End()), "; "+v.flag+" = true"))
			}
		}
	}
	return edits
}

const guardSource = `
func %s[T any](v *T, isSet bool, name string) *T {
if !isSet {
panic(name + " has no value: its declaration has not run")
}
return v
}
`
