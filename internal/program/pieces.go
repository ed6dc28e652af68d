package program

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"go/ast"
	"go/scanner"
	"go/token"
	"go/types"
	"slices"

	"github.com/hopbook/hopbook/internal/keep"
)

// This file cuts the report into pieces. Their code and their links come from the
// author's text, not from the program, whose form changes with what other cells
// do: a variable moves once a later cell uses it, and a name may be spelled anew.

// reportPieces is the state of addReport.
type reportPieces struct {
	*graph
	inCell  map[*cell][]*piece  // the pieces with code in each
	fields  map[place]string    // the field that a use of a struct variable selects
	values  map[string]ast.Expr // what a variable's declaration gives it, by its spelling
	globals map[string]int      // as in keep.Variable
}

// addReport adds the report's pieces, and returns its uses of the Packages' variables.
func (g *graph) addReport() (variables []site) {
	r := &reportPieces{
		graph: g, inCell: map[*cell][]*piece{}, fields: map[place]string{},
		values: map[string]ast.Expr{}, globals: map[string]int{},
	}
	for i, spelling := range g.b.exposed.globals {
		r.globals[spelling] = i + 1
	}
	for _, c := range g.b.cells {
		r.cut(c)
	}
	r.addMethods()
	r.findChanges()
	r.addVariables()
	for _, decl := range g.report.File.Decls {
		g.walkUses(g.report, decl, r.piecesAt, func(s site) {
			r.useInReport(s)
			if g.useOwn(s) {
				variables = append(variables, s)
			}
		})
	}
	for _, c := range g.b.cells {
		r.linkNames(c)
	}
	if !g.Repeatable { // or there are none
		g.report.noteFindings(r.piecesAt, true)
	}
	return variables
}

func (g *graph) inReport(spelling string) *piece {
	return g.piece(pieceName{path: "main", name: spelling})
}

func (r *reportPieces) setCode(p *piece, c *cell, code ...span) {
	p.cell, p.code = c, code
	r.inCell[c] = append(r.inCell[c], p)
}

// cut makes pieces of c's functions, types and constants, and one of the rest.
func (r *reportPieces) cut(c *cell) {
	var moved []span
	declare := func(n ast.Node) {
		moved = append(moved, c.span(n))
		for _, u := range c.uses {
			if u.declares(c) && c.span(n).contains(u.offset) {
				r.setCode(r.inReport(u.of.spelling), c, c.span(n))
			}
		}
	}
	for _, decl := range c.imports {
		declare(decl)
	}
	for _, f := range c.funcs {
		declare(f)
	}
	for _, s := range c.stmts {
		switch decl := genDecl(s); {
		case decl == nil:
		case decl.Tok == token.CONST: // as a whole, since one may repeat another
			declare(decl)
		case decl.Tok == token.TYPE:
			for _, spec := range decl.Specs {
				declare(spec)
			}
		}
	}
	slices.SortFunc(moved, func(a, b span) int { return a.from - b.from })
	rest := []span{{0, len(c.Text) + 1}} // what displays a value may stand at the very end
	for _, s := range moved {
		rest = append(rest[:len(rest)-1], span{rest[len(rest)-1].from, s.from}, span{s.to, len(c.Text) + 1})
	}
	r.cells = append(r.cells, r.inReport(c.fn.spelling))
	r.setCode(r.inReport(c.fn.spelling), c, rest...)
}

func (r *reportPieces) addMethods() {
	for _, decl := range r.report.File.Decls {
		f, ok := decl.(*ast.FuncDecl)
		if !ok || f.Recv == nil {
			continue
		}
		name, _ := nameOfPiece(r.report.Info.Defs[f.Name])
		at := r.b.placeOf(f.Name.Pos())
		for _, written := range at.cell.funcs {
			if at.cell.span(written).contains(at.offset) {
				r.setCode(r.piece(name), at.cell, at.cell.span(written))
			}
		}
		r.addMethod(r.piece(name))
	}
}

// findChanges finds the value that each variable is declared with, and what may change it.
func (r *reportPieces) findChanges() {
	ast.PreorderStack(r.report.File, nil, func(n ast.Node, stack []ast.Node) bool {
		id, _ := n.(*ast.Ident)
		v, ok := r.report.Info.Uses[id].(*types.Var)
		if !ok || v.Parent() != r.report.Package.Scope() || r.b.placeOf(id.Pos()).cell == nil {
			return true
		}
		assign, ok := stack[len(stack)-1].(*ast.AssignStmt)
		switch {
		case ok && r.b.placeOf(id.Pos()) == r.b.placeOf(v.Pos()) && len(assign.Lhs) == len(assign.Rhs):
			r.values[v.Name()] = assign.Rhs[slices.Index(assign.Lhs, ast.Expr(id))]
		case r.report.accessOf(id, stack) != reads:
			r.changed[pieceName{path: "main", name: v.Name()}] = id.Pos()
		}
		return true
	})
}

func (r *reportPieces) addVariables() {
	for _, c := range r.b.cells {
		for _, v := range c.variables() {
			if !v.shared {
				continue
			}
			p := r.addVariable(v.spelling, v.name, c.index)
			if v.flag != "" {
				p.uses = append(p.uses, r.addVariable(v.flag, "the state of "+v.name, c.index))
			}
			if holds(r.b.draftType(v), isFunc) && r.isFixed(v.spelling) {
				p.variable.Fixed = true
				r.setCode(p, c, c.span(v.define.node))
			}
		}
	}
	r.addVariable("params", "params", -1)
}

func (r *reportPieces) addVariable(spelling, name string, cell int) *piece {
	p := r.inReport(spelling)
	p.variable = &keep.Variable{Name: name, Global: r.globals[spelling] - 1, Cell: cell}
	return p
}

// isFixed reports whether a variable is as closures.go describes.
func (r *reportPieces) isFixed(spelling string) bool {
	_, changed := r.changed[pieceName{path: "main", name: spelling}]
	return !changed && r.report.isFixedValue(r.values[spelling], func(v *types.Var) bool {
		earlier := r.named[pieceName{path: "main", name: v.Name()}]
		return v.Pkg() == r.report.Package && earlier != nil && earlier.variable != nil && earlier.variable.Fixed
	})
}

// piecesAt returns the pieces whose code holds a position of the program.
func (r *reportPieces) piecesAt(pos token.Pos) []*piece { return r.piecesHolding(r.b.placeOf(pos)) }

func (r *reportPieces) piecesHolding(at place) []*piece {
	var list []*piece
	for _, p := range r.inCell[at.cell] {
		if p.holdsOffset(min(at.offset, len(at.cell.Text))) {
			list = append(list, p)
		}
	}
	return list
}

func (p *piece) holdsOffset(offset int) bool {
	return slices.ContainsFunc(p.code, func(s span) bool { return s.contains(offset) })
}

// useInReport handles what only types can tell: methods, fields and params.
func (r *reportPieces) useInReport(s site) {
	name, ok := nameOfPiece(s.obj)
	if !ok || name.path != "main" {
		return
	}
	if name.member != "" {
		s.link(r.piece(name))
		return
	}
	field := ""
	if sel, ok := s.stack[len(s.stack)-1].(*ast.SelectorExpr); ok {
		selection := s.in.Info.Selections[sel]
		isOwnField := selection != nil && selection.Kind() == types.FieldVal && len(selection.Index()) == 1
		if isOwnField && !isPointer(s.obj.Type()) {
			field = sel.Sel.Name
			r.fields[r.b.placeOf(s.id.Pos())] = field
		}
	}
	if name.name == "params" {
		s.link(r.fieldOf(r.inReport("params"), field))
	}
}

// fieldOf returns the piece for one field of a variable, so that the others may change.
func (r *reportPieces) fieldOf(whole *piece, field string) *piece {
	if field == "" || whole.variable == nil || whole.variable.Fixed {
		return whole
	}
	p := r.piece(pieceName{"main", whole.name, field})
	if p.variable == nil {
		v := *whole.variable
		v.Field = field
		p.variable, p.uses = &v, slices.Clone(whole.uses)
	}
	return p
}

// linkNames links the pieces in c to what they name.
func (r *reportPieces) linkNames(c *cell) {
	for _, u := range c.usesInOrder() {
		if u.of.kind == token.IMPORT || u.declares(c) {
			continue
		}
		at := place{c, u.offset}
		for _, p := range r.piecesHolding(at) {
			isOwn := u.of.kind == token.VAR && u.of.cell == c && p == r.cells[c.index]
			if !isOwn && (u.of.kind != token.VAR || u.of.shared) {
				p.uses = append(p.uses, r.fieldOf(r.inReport(u.of.spelling), r.fields[at]))
			}
		}
	}
}

func (c *cell) usesInOrder() []use {
	uses := slices.DeleteFunc(slices.Clone(c.uses), func(u use) bool { return u.key })
	slices.SortFunc(uses, func(a, b use) int { return cmp.Compare(a.offset, b.offset) })
	return uses
}

// digest returns a hash of a piece's tokens, and of what its names stand for.
func (g *graph) digest(p *piece) string {
	if pkg := g.source(p.path); pkg != nil {
		return pkg.Digest
	}
	if p.cell == nil {
		return ""
	}
	h := sha256.New()
	fmt.Fprintln(h, p.cell.Inline, g.b.library.Language, g.registrations())
	if _, isType := g.report.Package.Scope().Lookup(p.name).(*types.TypeName); isType {
		fmt.Fprintln(h, p.name) // %T shows its spelling
	}
	var tokens []byte
	for _, code := range p.code {
		text := p.cell.Text[code.from:min(code.to, len(p.cell.Text))]
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile("", -1, len(text)), []byte(text), nil, 0)
		for _, tok, lit := s.Scan(); tok != token.EOF; _, tok, lit = s.Scan() {
			if tok == token.SEMICOLON {
				lit = "" // written or not
			}
			tokens = binary.AppendUvarint(append(tokens, byte(tok)), uint64(len(lit)))
			tokens = append(tokens, lit...)
		}
	}
	h.Write(tokens)
	for _, u := range p.cell.usesInOrder() {
		if p.holdsOffset(u.offset) {
			fmt.Fprintln(h, u.of.name, u.of.kind, u.of.path, u.of.cell == p.cell && u.of.kind == token.VAR)
		}
	}
	return hex.EncodeToString(h.Sum(nil))
}

// registrations returns the imports that act on code which does not name them.
func (g *graph) registrations() []importSpec {
	list := slices.Clone(g.b.names.bare)
	for _, d := range g.b.names.imports {
		if d.used && matchesAny("image/gif image/jpeg image/png", d.path) {
			list = append(list, importSpec{path: d.path})
		}
	}
	return list
}
