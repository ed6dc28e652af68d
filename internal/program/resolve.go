package program

import (
	"go/ast"
	"go/token"
	"go/types"
	"strconv"
)

// define is a := statement or a var specification at the top of a cell.
type define struct {
	node   ast.Node     // an *ast.AssignStmt or an *ast.ValueSpec
	decl   *ast.GenDecl // around a ValueSpec
	lhs    []ast.Expr
	vars   []*binding // for each of lhs; nil for _
	fresh  []bool     // whether this declares it
	typ    ast.Expr
	values []ast.Expr
	moved  bool // its new variables stand at the package level
}

// resolver ties one cell's identifiers to the names that cells declare.
type resolver struct {
	*builder
	*cell
	own    map[string]*binding // declared by this cell so far
	scopes []map[string]bool   // of the blocks around the node being walked

	// In a declaration that moves to the package level, a name not found yet may
	// be declared further down the cell.
	moving  bool
	pending []mention
}

// mention is an identifier that no enclosing block declares.
type mention struct {
	*ast.Ident
	key, qualifies bool
}

// resolve walks c in reading order. Imports, functions and types are visible in
// their whole cell; variables and constants from their declaration on.
func (b *builder) resolve(c *cell) {
	r := &resolver{builder: b, cell: c, own: map[string]*binding{}}
	for _, decl := range c.imports {
		for _, spec := range decl.Specs {
			r.importSpec(spec.(*ast.ImportSpec))
		}
	}
	for _, f := range c.funcs {
		if f.Recv == nil {
			r.declare(f.Name, token.FUNC)
		}
	}
	for _, s := range c.stmts {
		if decl := genDecl(s); decl != nil && decl.Tok == token.TYPE {
			for _, spec := range decl.Specs {
				r.declare(spec.(*ast.TypeSpec).Name, token.TYPE)
			}
		}
	}

	funcs := c.funcs
	for _, s := range c.stmts {
		for ; len(funcs) > 0 && c.offset(funcs[0].Pos()) < c.offset(s.Pos()); funcs = funcs[1:] {
			r.moving = true
			r.funcDecl(funcs[0])
		}
		r.topStmt(s)
	}
	r.moving = true
	for _, f := range funcs {
		r.funcDecl(f)
	}
	for _, m := range r.pending {
		if d := r.own[m.Name]; d != nil {
			r.record(m, d)
		} else if !m.key {
			b.names.free[m.Name] = true
		}
	}
}

func unlabel(s ast.Stmt) ast.Stmt {
	for {
		l, ok := s.(*ast.LabeledStmt)
		if !ok {
			return s
		}
		s = l.Stmt
	}
}

func genDecl(s ast.Stmt) *ast.GenDecl {
	if d, ok := unlabel(s).(*ast.DeclStmt); ok {
		return d.Decl.(*ast.GenDecl)
	}
	return nil
}

func (r *resolver) importSpec(spec *ast.ImportSpec) {
	path, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
	name := packageName(path)
	if spec.Name != nil {
		name = spec.Name.Name
	}
	at := r.offset(spec.Path.Pos())
	if _, err := r.importer.Import(path); err != nil {
		r.errorf(r.cell, at, "cannot import %q: %v", path, err)
		r.names.broken[name] = true
		return
	}
	if name == "_" || name == "." {
		r.names.bare = append(r.names.bare, bareImport{name, path})
		return
	}
	d := r.names.importAs(name, path)
	if old := r.own[name]; old != nil && old != d {
		r.errorf(r.cell, at, "%s redeclared in this cell", name)
	}
	r.own[name], r.names.visible[name] = d, d
}

func (r *resolver) declare(id *ast.Ident, kind token.Token) *binding {
	if id.Name == "_" {
		return nil
	}
	d := &binding{name: id.Name, kind: kind, cell: r.cell, offset: r.offset(id.Pos())}
	if r.own[d.name] != nil {
		r.errorf(r.cell, d.offset, "%s redeclared in this cell", d.name)
	}
	r.own[d.name], r.names.visible[d.name] = d, d
	r.names.declared = append(r.names.declared, d)
	r.uses = append(r.uses, use{offset: d.offset, of: d})
	return d
}

func (r *resolver) topStmt(s ast.Stmt) {
	decl := genDecl(s)
	assign, _ := unlabel(s).(*ast.AssignStmt)
	r.moving = decl != nil && decl.Tok != token.VAR
	if decl == nil && (assign == nil || assign.Tok != token.DEFINE) {
		r.stmt(s, r.after(s))
		return
	}
	for l, ok := s.(*ast.LabeledStmt); ok; l, ok = l.Stmt.(*ast.LabeledStmt) {
		r.label(l)
	}
	if assign != nil {
		r.topDefine(&define{node: assign, lhs: assign.Lhs, values: assign.Rhs})
		return
	}
	for _, spec := range decl.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			r.typeSpec(spec)
		case *ast.ValueSpec:
			if decl.Tok == token.CONST {
				r.exprs(spec.Type)
				r.exprs(spec.Values...)
				for _, id := range spec.Names {
					r.declare(id, token.CONST)
				}
				continue
			}
			d := &define{node: spec, decl: decl, typ: spec.Type, values: spec.Values}
			for _, id := range spec.Names {
				d.lhs = append(d.lhs, id)
			}
			r.topDefine(d)
		}
	}
}

func (r *resolver) topDefine(d *define) {
	r.exprs(d.typ)
	r.exprs(d.values...)
	anyFresh, repeated := false, map[string]bool{}
	for _, e := range d.lhs {
		var v *binding
		fresh := false
		switch id, ok := e.(*ast.Ident); {
		case !ok:
			r.errorf(r.cell, r.offset(e.Pos()), "non-name %s on left side of :=", types.ExprString(e))
			anyFresh = true
		case id.Name == "_":
		case d.decl == nil && r.own[id.Name] != nil && !repeated[id.Name]:
			v = r.own[id.Name]
			r.record(mention{Ident: id}, v)
		default:
			v, fresh, anyFresh = r.declare(id, token.VAR), true, true
			r.keepers[v.offset] = r.after(d.node)
		}
		if v != nil {
			repeated[v.name] = true
		}
		d.vars, d.fresh = append(d.vars, v), append(d.fresh, fresh)
	}
	if assign, ok := d.node.(*ast.AssignStmt); ok && !anyFresh {
		r.errorf(r.cell, r.offset(assign.TokPos), "no new variables on left side of :=")
	}
	r.defines = append(r.defines, d)
}

// mention ties an identifier to what it means, if that is a cell's name or a package.
func (r *resolver) mention(m mention) {
	for _, scope := range r.scopes {
		if scope[m.Name] {
			return
		}
	}
	n := r.names
	switch d := n.visible[m.Name]; {
	case d != nil:
		r.record(m, d)
	case m.qualifies && implicit()[m.Name] != "":
		r.record(m, n.importAs(m.Name, implicit()[m.Name]))
	case r.moving && (m.key || !predeclared(m.Name)):
		r.pending = append(r.pending, m)
	default:
		n.free[m.Name] = true
	}
}

func predeclared(name string) bool {
	return name == "must" || name == "params" || types.Universe.Lookup(name) != nil
}

func (r *resolver) record(m mention, d *binding) {
	r.uses = append(r.uses, use{offset: r.offset(m.Pos()), of: d, key: m.key})
	d.used = d.used || !m.key
	d.shared = d.shared || r.moving || d.cell != r.cell
}
