package program

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"strconv"
	"strings"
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
	within  *binding // the function or type being walked; for a method, its type
}

// mention is an identifier that no enclosing block declares.
type mention struct {
	*ast.Ident
	key, qualifies bool
	within         *binding
}

// resolve walks c in reading order. Imports, functions and types are visible in
// their whole cell, but see meaning; variables and constants from their
// declaration on.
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
			r.topFunc(funcs[0])
		}
		r.topStmt(s)
	}
	for _, f := range funcs {
		r.topFunc(f)
	}
	for _, m := range r.pending {
		if d := r.own[m.Name]; d != nil {
			r.record(m, d)
		} else {
			r.unresolved(m)
		}
	}
}

func (r *resolver) topFunc(f *ast.FuncDecl) {
	name := f.Name
	if f.Recv.NumFields() > 0 {
		name = firstIdent(f.Recv.List[0].Type, name)
	}
	r.moving, r.within = true, r.owner(name)
	r.funcDecl(f)
}

// firstIdent returns the first identifier in e, or else the fallback.
func firstIdent(e ast.Expr, fallback *ast.Ident) *ast.Ident {
	for n := range ast.Preorder(e) {
		if id, ok := n.(*ast.Ident); ok {
			return id
		}
	}
	return fallback
}

// owner returns the binding of a declared name, or a stand-in for one such as _.
func (r *resolver) owner(id *ast.Ident) *binding {
	return cmp.Or(r.names.visible[id.Name], &binding{})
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
	at := r.offset(spec.Path.Pos())
	pkg, err := r.importer.Import(path)
	name := packageName(path)
	if spec.Name != nil {
		name = spec.Name.Name
	} else if err == nil {
		name = pkg.Name()
	}
	if err != nil {
		r.errorf(r.cell, at, "cannot import %q: %v", path, err)
		// Its name is not known, but is a word of its path, as in go-yaml or yaml.v3.
		for _, word := range strings.FieldsFunc(path, func(r rune) bool { return strings.ContainsRune("/.-", r) }) {
			r.names.broken[word] = true
		}
		r.names.broken[name] = true
		return
	}
	if name == "." {
		for _, member := range pkg.Scope().Names() {
			if token.IsExported(member) {
				delete(r.names.visible, member)
			}
		}
	}
	if name == "_" || name == "." {
		r.names.bare = append(r.names.bare, importSpec{name, path})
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
	d := &binding{name: id.Name, kind: kind, cell: r.cell, offset: r.offset(id.Pos()), hides: r.names.visible[id.Name]}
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
	r.moving, r.within = decl != nil && decl.Tok != token.VAR, nil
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
	if decl.Tok == token.CONST {
		r.topConsts(decl)
		return
	}
	for _, spec := range decl.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			r.within = r.owner(spec.Name)
			r.typeSpec(spec)
		case *ast.ValueSpec:
			d := &define{node: spec, decl: decl, typ: spec.Type, values: spec.Values}
			for _, id := range spec.Names {
				d.lhs = append(d.lhs, id)
			}
			r.topDefine(d)
		}
	}
}

func (r *resolver) topConsts(decl *ast.GenDecl) {
	var repeated []use // by a specification with no values
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ValueSpec)
		if first := len(r.uses); len(spec.Values) > 0 {
			r.exprs(spec.Type)
			r.exprs(spec.Values...)
			repeated = r.uses[first:]
		}
		for _, u := range repeated {
			d := r.names.visible[u.of.name]
			if len(spec.Values) == 0 && d != nil && d.kind == token.CONST && d != u.of {
				r.errorf(r.cell, r.offset(spec.Pos()),
					"the repeated expression uses %s, which this group declares again: write it out", d.name)
			}
		}
		for _, id := range spec.Names {
			r.declare(id, token.CONST)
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
			v.define, r.keepers[v.offset] = d, r.after(d.node)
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
	m.within = r.within
	switch d := r.meaning(m); {
	case d != nil:
		r.record(m, d)
	case m.qualifies && implicit()[m.Name] != "":
		r.record(m, n.importAs(m.Name, implicit()[m.Name]))
	case r.moving && (m.key || !predeclared(m.Name)):
		r.pending = append(r.pending, m)
	default:
		r.unresolved(m)
	}
}

// meaning returns the visible binding of m. Above a type that is declared again,
// a statement means the old one, as in a block. Go has no such rule for functions.
func (r *resolver) meaning(m mention) *binding {
	d, at := r.names.visible[m.Name], r.offset(m.Pos())
	if d == nil || d.cell != r.cell || d.hides == nil || at > d.offset || m.within != nil {
		return d
	}
	if d.kind == token.FUNC && !m.key {
		r.errorf(r.cell, at, "%s could mean an earlier cell's or the function below: "+
			"move the function up, or this statement to a cell of its own", m.Name)
		return d
	}
	return d.hides
}

func (r *resolver) unresolved(m mention) {
	if m.key {
		r.names.keys[m.Name] = true
	} else {
		r.names.free[m.Name] = true
	}
}

func predeclared(name string) bool {
	return name == "must" || name == "params" || types.Universe.Lookup(name) != nil
}

func (r *resolver) record(m mention, d *binding) {
	r.uses = append(r.uses, use{offset: r.offset(m.Pos()), of: d, key: m.key, within: m.within})
	if m.within != nil {
		m.within.mentions = append(m.within.mentions, d)
	}
	d.used = d.used || !m.key
	d.shared = d.shared || r.moving || d.cell != r.cell
}
