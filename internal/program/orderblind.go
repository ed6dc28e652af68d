package program

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A loop over a map is blind to its order if its passes commute: each only counts,
// keeps a least or greatest value, sets the entry of its own key, or collects
// what is sorted next. A sum of floats is not, as its last digits change.

// passes judges the body of one loop.
type passes struct {
	analysis
	loop  *ast.RangeStmt
	key   types.Object // nil if the loop does not name it
	block ast.Node     // that holds the loop

	updates  map[string]string // the one kind of update that each outer variable gets
	entries  map[string]bool   // the maps and slices in which a pass sets the entry of its own key
	updating map[ast.Node]bool // the uses of them that belong to an update
	exits    map[string]bool   // the ways in which the loop may stop early
	judging  map[ast.Node]bool // the functions that isPure is in the middle of
}

const setsConstant = "= "

func (p analysis) isOrderBlind(loop *ast.RangeStmt, key ast.Expr, stack []ast.Node) bool {
	l := &passes{
		analysis: p, loop: loop, block: stack[len(stack)-1], updates: map[string]string{}, entries: map[string]bool{},
		updating: map[ast.Node]bool{}, exits: map[string]bool{}, judging: map[ast.Node]bool{},
	}
	if id, ok := key.(*ast.Ident); ok {
		l.key = p.Info.ObjectOf(id)
	}
	if loop.Tok == token.ASSIGN || !l.commutes(loop.Body, true) || len(l.exits) > 1 {
		return false
	}
	for _, kind := range l.updates {
		// How many passes ran must not show.
		if len(l.exits) > 0 && !strings.HasPrefix(kind, setsConstant) {
			return false
		}
	}
	return l.hasPureCalls(loop.Body) && !l.readsUpdated()
}

// commutes judges a statement. direct says that a break in it would end the loop.
func (l *passes) commutes(s ast.Stmt, direct bool) bool {
	all := func(list []ast.Stmt, direct bool) bool {
		return !slices.ContainsFunc(list, func(s ast.Stmt) bool { return !l.commutes(s, direct) })
	}
	switch s := s.(type) {
	case nil, *ast.EmptyStmt, *ast.DeclStmt:
		return true
	case *ast.BlockStmt:
		return all(s.List, direct)
	case *ast.CaseClause:
		return all(s.Body, false)
	case *ast.IfStmt:
		return l.commutes(s.Init, direct) && (l.keepsExtreme(s) || all([]ast.Stmt{s.Body, s.Else}, direct))
	case *ast.ForStmt:
		return all([]ast.Stmt{s.Init, s.Post, s.Body}, false)
	case *ast.RangeStmt:
		return s.Tok != token.ASSIGN && l.commutes(s.Body, false)
	case *ast.SwitchStmt:
		return all([]ast.Stmt{s.Init, s.Body}, false)
	case *ast.TypeSwitchStmt:
		return all([]ast.Stmt{s.Init, s.Body}, false)
	case *ast.BranchStmt:
		if s.Tok == token.BREAK && direct {
			l.exits["break"] = true
		}
		return s.Label == nil
	case *ast.ReturnStmt:
		return l.returnsAlike(s)
	case *ast.IncDecStmt:
		return l.isInner(s.X) || l.update(s.X, "+")
	case *ast.ExprStmt:
		return l.callCommutes(s.X)
	case *ast.AssignStmt:
		for i := range s.Lhs {
			if !l.assigns(s, i) {
				return false
			}
		}
		return true
	}
	return false
}

// returnsAlike accepts a return of constants, and one of an error, which ends the work anyway.
func (l *passes) returnsAlike(s *ast.ReturnStmt) bool {
	text := "return"
	for _, e := range s.Results {
		if types.Identical(l.Info.TypeOf(e), errorType) && !l.Info.Types[e].IsNil() {
			return true
		}
		text += " " + types.ExprString(e)
	}
	l.exits[text] = true
	return !slices.ContainsFunc(s.Results, l.varies)
}

// varies reports whether e may differ between passes.
func (l *passes) varies(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		if id, ok := n.(*ast.Ident); ok && l.isInner(id) {
			return true
		}
	}
	return false
}

// isInner reports whether e is a variable of one pass, or a part of one.
func (l *passes) isInner(e ast.Expr) bool {
	id := rootIdent(e)
	obj := l.Info.ObjectOf(id)
	return id != nil && (id.Name == "_" || obj != nil && l.loop.Pos() <= obj.Pos() && obj.Pos() < l.loop.End())
}

// isOwnEntry reports whether e is m[key], or a part of that.
func (l *passes) isOwnEntry(e ast.Expr) bool { return l.ownEntry(e) != nil }

// ownEntry returns the m[key] that e is, or is a part of, or nil.
func (l *passes) ownEntry(e ast.Expr) *ast.IndexExpr {
	for n := range ast.Preorder(e) {
		if index, ok := n.(*ast.IndexExpr); ok && rootIdent(index) == rootIdent(e) && l.isKey(index.Index) {
			return index
		}
	}
	return nil
}

func (l *passes) isKey(e ast.Expr) bool {
	id, ok := ast.Unparen(e).(*ast.Ident)
	return ok && l.key != nil && l.Info.Uses[id] == l.key
}

// callCommutes accepts a call that acts on the pass's own data. hasPureCalls judges the rest.
func (l *passes) callCommutes(e ast.Expr) bool {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	if !ok {
		return false
	}
	switch name := l.calleeName(call); {
	case name == "delete":
		l.updating[call.Args[0]] = true
		return l.isKey(call.Args[1]) || l.update(call.Args[0], "delete")
	case name == "copy" || name == "clear" || matchesAny(sorters, name) ||
		strings.HasPrefix(name, gonumPath+"/floats."):
		return !slices.ContainsFunc(call.Args, func(arg ast.Expr) bool {
			isSource := name == "copy" && arg != call.Args[0]
			return !isSource && !l.isInner(arg) && !l.isOwnEntry(arg) && !isImmutable(l.Info.TypeOf(arg))
		})
	}
	return true
}

// assigns judges the assignment to s.Lhs[i].
func (l *passes) assigns(s *ast.AssignStmt, i int) bool {
	target := s.Lhs[i]
	if l.isInner(target) {
		return true
	}
	if entry := l.ownEntry(target); entry != nil {
		l.entries[types.ExprString(entry.X)] = true
		return true
	}
	if len(s.Lhs) != len(s.Rhs) {
		return false
	}
	value, isInteger := s.Rhs[i], isBasic(l.Info.TypeOf(target), types.IsInteger)
	switch s.Tok {
	case token.ADD_ASSIGN, token.SUB_ASSIGN:
		return (isInteger || !l.varies(value)) && l.update(target, "+")
	case token.MUL_ASSIGN, token.OR_ASSIGN, token.AND_ASSIGN, token.XOR_ASSIGN:
		return isInteger && l.update(target, s.Tok.String())
	case token.ASSIGN:
		return l.replaces(target, ast.Unparen(value))
	}
	return false
}

// replaces judges target = value.
func (l *passes) replaces(target, value ast.Expr) bool {
	isTarget := func(e ast.Expr) bool { return types.ExprString(e) == types.ExprString(target) }
	switch value := value.(type) {
	case *ast.BinaryExpr:
		isExact := isBasic(l.Info.TypeOf(target), types.IsInteger|types.IsBoolean)
		if isExact && isTarget(value.X) && slices.Contains([]token.Token{token.ADD, token.LAND, token.LOR}, value.Op) {
			return l.update(target, value.Op.String(), value.X)
		}
	case *ast.CallExpr:
		name, i := l.calleeName(value), slices.IndexFunc(value.Args, isTarget)
		switch {
		case i >= 0 && matchesAny("min max math.Min math.Max", name):
			return l.update(target, strings.ToLower(name[len(name)-len("max"):]), value.Args[i])
		case i == 0 && name == "append":
			key := l.keyIn(value.Args[len(value.Args)-1])
			return l.isSortedNext(target, key, l.loop, l.block) && l.update(target, "append", value.Args[0])
		}
	}
	return !l.varies(value) && l.update(target, setsConstant+types.ExprString(value))
}

// keyIn says where an appended element has the key.
func (l *passes) keyIn(element ast.Expr) sortKey {
	lit, ok := element.(*ast.CompositeLit)
	if !ok {
		return sortKey{isWhole: l.isKey(element)}
	}
	fields, ok := l.Info.TypeOf(lit).Underlying().(*types.Struct)
	for i, e := range lit.Elts {
		if pair, keyed := e.(*ast.KeyValueExpr); keyed && l.isKey(pair.Value) {
			return sortKey{field: types.ExprString(pair.Key)}
		}
		if ok && l.isKey(e) {
			return sortKey{field: fields.Field(i).Name()}
		}
	}
	return sortKey{}
}

// keepsExtreme accepts "if v > best { best = v }". With more in its body, such as
// the key, it is accepted only if the condition settles ties by the key.
func (l *passes) keepsExtreme(s *ast.IfStmt) bool {
	var targets, values []ast.Expr
	for _, statement := range s.Body.List {
		assign, ok := statement.(*ast.AssignStmt)
		if !ok || assign.Tok != token.ASSIGN || len(assign.Lhs) != len(assign.Rhs) {
			return false
		}
		targets, values = append(targets, assign.Lhs...), append(values, assign.Rhs...)
	}
	compared, hasKey := 0, false
	for i, target := range targets {
		if compares(s.Cond, target, values[i]) {
			compared++
			hasKey = hasKey || l.isKey(values[i])
		}
	}
	if s.Else != nil || compared == 0 || compared < len(targets) && !hasKey {
		return false
	}
	return !slices.ContainsFunc(targets, func(target ast.Expr) bool {
		return !l.update(target, types.ExprString(s.Cond), s.Cond)
	})
}

// compares reports whether cond has a < or its like between a and b.
func compares(cond, a, b ast.Expr) bool {
	for n := range ast.Preorder(cond) {
		binary, ok := n.(*ast.BinaryExpr)
		if !ok || !slices.Contains([]token.Token{token.LSS, token.GTR, token.LEQ, token.GEQ}, binary.Op) {
			continue
		}
		sides := []string{types.ExprString(binary.X), types.ExprString(binary.Y)}
		if slices.Contains(sides, types.ExprString(a)) && slices.Contains(sides, types.ExprString(b)) {
			return true
		}
	}
	return false
}

// update records an update of an outer variable, to which the uses belong, and
// reports whether all its updates are of that kind.
func (l *passes) update(target ast.Expr, kind string, uses ...ast.Expr) bool {
	for _, e := range append(uses, target) {
		l.updating[e] = true
	}
	for index, ok := target.(*ast.IndexExpr); ok; index, ok = target.(*ast.IndexExpr) {
		target = index.X
	}
	name := types.ExprString(target)
	if l.updates[name] == "" {
		l.updates[name] = kind
	}
	return l.updates[name] == kind
}

// readsUpdated reports whether a pass looks at what earlier passes have made.
func (l *passes) readsUpdated() (found bool) {
	ast.Inspect(l.loop.Body, func(n ast.Node) bool {
		e, isExpr := n.(ast.Expr)
		if !isExpr || l.updating[n] {
			return !l.updating[n]
		}
		found = found || l.updates[types.ExprString(e)] != "" || l.entries[types.ExprString(e)]
		index, isIndex := e.(*ast.IndexExpr)
		return !isIndex || !l.isKey(index.Index) || l.updates[types.ExprString(index.X)] != ""
	})
	return found
}
