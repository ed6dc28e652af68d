package program

import (
	"go/ast"
	"go/token"
)

// This file walks code by the scope rules of the Go specification, to find the
// identifiers that no inner block declares. go/types cannot do it: the names
// must be settled before there is a program to check.

func (r *resolver) push() { r.scopes = append(r.scopes, map[string]bool{}) }
func (r *resolver) pop()  { r.scopes = r.scopes[:len(r.scopes)-1] }

// local declares names in the innermost block. keeper says where "_ = name" can
// stand if one proves unused.
func (r *resolver) local(keeper edit, names ...ast.Expr) {
	for _, e := range names {
		if id, ok := e.(*ast.Ident); ok {
			r.scopes[len(r.scopes)-1][id.Name] = true
			r.keepers[r.offset(id.Pos())] = keeper
		}
	}
}

func (r *resolver) after(n ast.Node) edit { return insert(r.offset(n.End()), "; _ = "+keptName) }

func (r *resolver) inside(opener token.Pos) edit {
	return insert(r.offset(opener)+1, " _ = "+keptName+";")
}

func (r *resolver) insideFirstCase(body *ast.BlockStmt) edit {
	if len(body.List) == 0 {
		return insert(r.offset(body.Lbrace)+1, "default: _ = "+keptName+";")
	}
	return r.inside(body.List[0].(*ast.CaseClause).Colon)
}

func (r *resolver) label(l *ast.LabeledStmt) {
	from := r.offset(l.Pos())
	r.keepers[from] = edit{span: span{from, r.offset(l.Colon) + 1}}
}

func (r *resolver) block(list []ast.Stmt) {
	r.push()
	for _, s := range list {
		r.stmt(s, r.after(s))
	}
	r.pop()
}

func (r *resolver) stmt(s ast.Stmt, keeper edit) {
	switch s := s.(type) {
	case nil, *ast.BranchStmt:
	case *ast.LabeledStmt:
		r.label(s)
		r.stmt(s.Stmt, keeper)
	case *ast.BlockStmt:
		r.block(s.List)
	case *ast.AssignStmt:
		r.exprs(s.Rhs...)
		r.targets(s.Tok, keeper, s.Lhs...)
		// In the head of an if, for or switch, no statement can follow it.
		if end := r.offset(s.End()); s.Tok == token.ASSIGN && keeper.from == end {
			for _, lhs := range s.Lhs {
				if id, ok := lhs.(*ast.Ident); ok {
					r.assigned[r.offset(id.Pos())] = end
				}
			}
		}
	case *ast.DeclStmt:
		r.localDecl(s.Decl.(*ast.GenDecl), keeper)
	case *ast.IfStmt, *ast.ForStmt, *ast.RangeStmt, *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.CommClause:
		r.push()
		r.compound(s)
		r.pop()
	case *ast.SelectStmt:
		r.block(s.Body.List)
	case *ast.CaseClause:
		r.exprs(s.List...)
		r.block(s.Body)
	default:
		ast.Inspect(s, r.visit)
	}
}

// compound walks a statement that is a block of its own.
func (r *resolver) compound(s ast.Stmt) {
	switch s := s.(type) {
	case *ast.IfStmt:
		r.stmt(s.Init, r.inside(s.Body.Lbrace))
		r.exprs(s.Cond)
		r.block(s.Body.List)
		r.stmt(s.Else, edit{})
	case *ast.ForStmt:
		r.stmt(s.Init, r.inside(s.Body.Lbrace))
		r.exprs(s.Cond)
		r.stmt(s.Post, edit{})
		r.block(s.Body.List)
	case *ast.RangeStmt:
		r.exprs(s.X)
		r.targets(s.Tok, r.inside(s.Body.Lbrace), s.Key, s.Value)
		r.block(s.Body.List)
	case *ast.SwitchStmt:
		r.stmt(s.Init, r.insideFirstCase(s.Body))
		r.exprs(s.Tag)
		r.block(s.Body.List)
	case *ast.TypeSwitchStmt:
		r.stmt(s.Init, r.insideFirstCase(s.Body))
		for _, clause := range s.Body.List {
			r.exprs(clause.(*ast.CaseClause).List...)
		}
		r.stmt(s.Assign, r.insideFirstCase(s.Body))
		for _, clause := range s.Body.List {
			r.block(clause.(*ast.CaseClause).Body)
		}
	case *ast.CommClause:
		r.stmt(s.Comm, r.inside(s.Colon))
		r.block(s.Body)
	}
}

func (r *resolver) targets(tok token.Token, keeper edit, lhs ...ast.Expr) {
	if tok == token.DEFINE {
		r.local(keeper, lhs...)
	} else {
		r.exprs(lhs...)
	}
}

func (r *resolver) localDecl(decl *ast.GenDecl, keeper edit) {
	for _, spec := range decl.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			r.local(keeper, spec.Name)
			r.typeSpec(spec)
		case *ast.ValueSpec:
			r.exprs(spec.Type)
			r.exprs(spec.Values...)
			for _, id := range spec.Names {
				r.local(keeper, id)
			}
		}
	}
}

func (r *resolver) typeSpec(spec *ast.TypeSpec) {
	r.push()
	r.fieldNames(spec.TypeParams)
	r.fieldTypes(spec.TypeParams)
	r.exprs(spec.Type)
	r.pop()
}

func (r *resolver) funcDecl(f *ast.FuncDecl) {
	r.push()
	if f.Recv != nil && len(f.Recv.List) > 0 {
		recv := ast.Unparen(f.Recv.List[0].Type)
		if star, ok := recv.(*ast.StarExpr); ok {
			recv = ast.Unparen(star.X)
		}
		switch recv := recv.(type) { // a receiver declares its type parameters
		case *ast.IndexExpr:
			r.local(edit{}, recv.Index)
		case *ast.IndexListExpr:
			r.local(edit{}, recv.Indices...)
		}
	}
	r.function(f.Recv, f.Type, f.Body)
	r.pop()
}

func (r *resolver) function(recv *ast.FieldList, typ *ast.FuncType, body *ast.BlockStmt) {
	r.push()
	r.fieldNames(typ.TypeParams)
	r.fieldTypes(recv, typ.TypeParams, typ.Params, typ.Results)
	r.fieldNames(recv, typ.Params, typ.Results)
	r.block(body.List)
	r.pop()
}

func (r *resolver) fieldNames(lists ...*ast.FieldList) {
	eachField(lists, func(f *ast.Field) {
		for _, id := range f.Names {
			r.local(edit{}, id)
		}
	})
}

func (r *resolver) fieldTypes(lists ...*ast.FieldList) {
	eachField(lists, func(f *ast.Field) { r.exprs(f.Type) })
}

func eachField(lists []*ast.FieldList, do func(*ast.Field)) {
	for _, list := range lists {
		if list != nil {
			for _, f := range list.List {
				do(f)
			}
		}
	}
}

func (r *resolver) exprs(list ...ast.Expr) {
	for _, e := range list {
		if e != nil {
			ast.Inspect(e, r.visit)
		}
	}
}

func (r *resolver) visit(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.Ident:
		r.mention(mention{Ident: n})
	case *ast.SelectorExpr:
		if id, ok := n.X.(*ast.Ident); ok {
			r.mention(mention{Ident: id, qualifies: true})
		} else {
			r.exprs(n.X)
		}
	case *ast.KeyValueExpr:
		if id, ok := n.Key.(*ast.Ident); ok {
			r.mention(mention{Ident: id, key: true})
		} else {
			r.exprs(n.Key)
		}
		r.exprs(n.Value)
	case *ast.Field:
		r.exprs(n.Type)
	case *ast.FuncLit:
		r.function(nil, n.Type, n.Body)
	default:
		return true
	}
	return false
}
