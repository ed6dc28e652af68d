package program

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"sort"
	"strings"

	"github.com/hopbook/hopbook/internal/document"
)

// cell is a parsed cell or inline expression, and what is learnt about it.
type cell struct {
	index int
	document.Code
	starts []int // the offset of each line of Text

	imports []*ast.GenDecl
	funcs   []*ast.FuncDecl
	stmts   []ast.Stmt
	offset  func(token.Pos) int // in Text

	uses      []use
	defines   []*define
	keepers   map[int]edit // by the offset of a name: the edit that excuses it if it is unused
	assigned  map[int]int  // by the offset of a name that a statement assigns: where that ends
	additions []edit       // the keepers in use, and what sets flags
	display   display
	fn        *binding // the function that runs the cell
}

func newCell(index int, code document.Code) cell {
	c := cell{index: index, Code: code, starts: []int{0}, keepers: map[int]edit{}, assigned: map[int]int{}}
	for i := range len(code.Text) {
		if code.Text[i] == '\n' {
			c.starts = append(c.starts, i+1)
		}
	}
	return c
}

// span is a range of offsets in a cell's text.
type span struct{ from, to int }

func (c *cell) span(n ast.Node) span { return span{c.offset(n.Pos()), c.offset(n.End())} }

// lineCol returns the line and column of offset, both from 1.
func (c *cell) lineCol(offset int) (line, col int) {
	line = sort.SearchInts(c.starts, offset+1)
	return line, offset - c.starts[line-1] + 1
}

// last returns the expression that ends the cell, or nil.
func (c *cell) last() ast.Expr { return lastExpr(c.stmts) }

func lastExpr(stmts []ast.Stmt) ast.Expr {
	for i := len(stmts) - 1; i >= 0; i-- {
		switch s := stmts[i].(type) {
		case *ast.EmptyStmt:
		case *ast.ExprStmt:
			return s.X
		default:
			return nil
		}
	}
	return nil
}

// parse reads code. Go's grammar has no place for both imports or functions and
// statements, so the former are parsed apart and blanked out of the rest. A
// cell with a syntax error is returned empty, so the others are still checked.
func (b *builder) parse(index int, code document.Code) *cell {
	empty := newCell(index, code)
	c := empty
	faults := len(b.errs)
	words := b.scan(&c)
	if len(b.errs) == faults {
		b.parseParts(&c, declarations(words, len(c.Text)))
	}
	if len(b.errs) == faults && c.Inline && (len(c.stmts) != 1 || c.last() == nil || len(c.funcs)+len(c.imports) > 0) {
		b.errorf(&c, 0, "inline code must be one Go expression; statements go in a cell")
	}
	if len(b.errs) == faults {
		return &c
	}
	for _, w := range words {
		b.names.broken[w.text] = true
	}
	empty.Text = ""
	return &empty
}

func (b *builder) parseParts(c *cell, decls []span) {
	fset := token.NewFileSet()
	shifts := map[*token.File]int{}
	c.offset = func(pos token.Pos) int {
		f := fset.File(pos)
		return f.Offset(pos) + shifts[f]
	}
	parse := func(head, text, tail string, at int) ast.Decl {
		file, err := parser.ParseFile(fset, "", head+text+tail, parser.SkipObjectResolution)
		if list, ok := errors.AsType[scanner.ErrorList](err); ok {
			// Later errors mostly follow from the first.
			offset := min(max(list[0].Pos.Offset-len(head), 0), len(strings.TrimRight(text, " \t\n")))
			b.errorf(c, at+offset, "syntax error: %s", list[0].Msg)
			return nil
		}
		shifts[fset.File(file.Pos())] = at - len(head)
		return file.Decls[0]
	}

	rest := []byte(c.Text)
	for _, s := range decls {
		switch d := parse("package p;", c.Text[s.from:s.to], "", s.from).(type) {
		case *ast.GenDecl:
			c.imports = append(c.imports, d)
		case *ast.FuncDecl:
			if d.Body == nil {
				b.errorf(c, c.offset(d.Name.Pos()), "missing function body")
			}
			c.funcs = append(c.funcs, d)
		}
		for i := s.from; i < s.to; i++ {
			rest[i] = ' '
		}
	}
	if body, ok := parse("package p;func _(){", string(rest), "\n}", 0).(*ast.FuncDecl); ok {
		c.stmts = body.Body.List
	}
}
