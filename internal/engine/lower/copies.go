package lower

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// The compiler hands some operands to the runtime by address: most that go into
// an interface, structs and arrays that are compared, and keys other than words
// and strings. One that has no address is copied on the spot, ahead of the
// statement's later calls. So is a variable that is kept in registers, and
// whether a captured variable is depends on what gets inlined.

// isCopiedEarly reports whether v needs an address and has none.
func (g *graph) isCopiedEarly(v ssa.Value) bool {
	load, ok := v.(*ssa.UnOp)
	addressable := ok && isLoad(load) && !g.isTemporary(root(load.X), "complit") && !g.converted[load.Pos()]
	return !addressable && g.needsAddress(v)
}

// isCompared reports whether v's copy waits for the other side of a comparison.
func (g *graph) isCompared(v ssa.Value) bool {
	_, ok := g.users[v][0].(*ssa.BinOp)
	return ok
}

func (g *graph) needsAddress(v ssa.Value) bool {
	t := v.Type().Underlying()
	return slices.ContainsFunc(g.users[v], func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.MakeInterface:
			return !isPlainWord(t) && !isStringOrSlice(t)
		case *ssa.BinOp:
			_, isStruct := t.(*types.Struct)
			_, isArray := t.(*types.Array)
			return isStruct || isArray
		case *ssa.Lookup:
			return user.Index == v && !isFastKey(t)
		case *ssa.MapUpdate:
			return user.Key == v && !isFastKey(t)
		}
		return false
	})
}

// components returns the underlying types of the scalars in t, and at most two
// for each array.
func components(t types.Type) []types.Type {
	var list []types.Type
	switch u := t.Underlying().(type) {
	case *types.Struct:
		for f := range u.Fields() {
			list = append(list, components(f.Type())...)
		}
		return list
	case *types.Array:
		return slices.Repeat(components(u.Elem()), int(min(u.Len(), 2)))
	}
	return []types.Type{t.Underlying()}
}

func isPlainWord(t types.Type) bool {
	return sizes.Sizeof(t) > 1 && sizes.Sizeof(t) == sizes.Alignof(t) && !isPointerShaped(t)
}

func isStringOrSlice(t types.Type) bool {
	parts := components(t)
	if len(parts) != 1 {
		return false
	}
	_, isSlice := parts[0].(*types.Slice)
	return isSlice || isBasic(parts[0], types.IsString)
}

func isPointerShaped(t types.Type) bool {
	parts := components(t)
	if len(parts) == 1 {
		switch parts[0].(type) {
		case *types.Pointer, *types.Map, *types.Chan, *types.Signature:
			return true
		}
	}
	return false
}

func isFastKey(t types.Type) bool {
	isFloat := func(t types.Type) bool { return isBasic(t, types.IsFloat|types.IsComplex) }
	hasFloat := slices.ContainsFunc(components(t), isFloat)
	return isBasic(t, types.IsString) || !hasFloat && (sizes.Sizeof(t) == 4 || sizes.Sizeof(t) == 8)
}

// fitsRegisters reports whether the compiler may keep a variable of type t out of memory.
func fitsRegisters(t types.Type) bool {
	const most = 4 // words, and fields
	switch u := t.Underlying().(type) {
	case *types.Array:
		return u.Len() <= 1 && fitsRegisters(u.Elem())
	case *types.Struct:
		for f := range u.Fields() {
			if !fitsRegisters(f.Type()) {
				return false
			}
		}
		return u.NumFields() <= most && sizes.Sizeof(t) <= most*sizes.Sizeof(types.Typ[types.Uintptr])
	}
	return true
}

// refuseOpenOrder refuses a statement whose result depends on the compiler's
// inlining. It must be called before order.
func (f *function) refuseOpenOrder() {
	var list []ssa.Instruction
	for _, b := range f.graph.fn.DomPreorder() {
		list = append(list, f.blocks[b.Index]...)
	}
	for i, in := range list {
		load, ok := in.(*ssa.UnOp)
		if !ok || !isLoad(load) || !f.needsAddress(load) && !f.isReceiver(load) {
			continue
		}
		variable := origin(root(load.X))
		if variable == nil || !fitsRegisters(elem(variable.Type())) || !isAssignedInLiteral(variable, variable) {
			continue
		}
		user := f.finalUser(load)
		for _, later := range list[i+1:] {
			if later == user {
				break
			}
			if call, ok := later.(*ssa.Call); ok && f.mayRunLiteral(call.Common()) {
				f.pos = call.Pos()
				f.refuse("Go leaves open whether %s is read before or after this call, which may change it: "+
					"give the call a statement of its own", variable.Comment)
			}
		}
	}
}

// isReceiver reports whether a method is called through the interface v, which
// the compiler may turn into an early assertion of its type.
func (g *graph) isReceiver(v ssa.Value) bool {
	return slices.ContainsFunc(g.users[v], func(user ssa.Instruction) bool {
		call, ok := user.(ssa.CallInstruction)
		return ok && call.Common().IsInvoke() && call.Common().Value == v
	})
}

// finalUser returns the instruction that v is held back for.
func (g *graph) finalUser(v ssa.Value) ssa.Instruction {
	user := g.users[v][0]
	for next := g.waitsFor(user); len(next) > 0; next = g.waitsFor(user) {
		user = next[0]
	}
	return user
}

// mayRunLiteral reports whether c calls or passes on a function that it does not name.
func (g *graph) mayRunLiteral(c *ssa.CallCommon) bool {
	return slices.ContainsFunc(append([]ssa.Value{c.Value}, c.Args...), func(v ssa.Value) bool {
		switch v.(type) {
		case *ssa.Function, *ssa.Builtin, *ssa.Const:
			return false
		}
		_, isFunc := v.Type().Underlying().(*types.Signature)
		return isFunc
	})
}

// origin returns the local variable at an address, through any closures, or nil.
func origin(address ssa.Value) *ssa.Alloc {
	free, ok := address.(*ssa.FreeVar)
	if !ok {
		alloc, _ := address.(*ssa.Alloc)
		return alloc
	}
	if uses := free.Parent().Referrers(); uses != nil {
		for _, in := range *uses {
			if closure, ok := in.(*ssa.MakeClosure); ok {
				return origin(closure.Bindings[slices.Index(free.Parent().FreeVars, free)])
			}
		}
	}
	return nil
}

// isAssignedInLiteral reports whether a function literal assigns to address,
// which is a variable's or that of a part of it.
func isAssignedInLiteral(variable *ssa.Alloc, address ssa.Value) bool {
	return slices.ContainsFunc(*address.Referrers(), func(in ssa.Instruction) bool {
		switch in := in.(type) {
		case *ssa.Store:
			return in.Addr == address && in.Parent() != variable.Parent()
		case *ssa.FieldAddr, *ssa.IndexAddr:
			return isAssignedInLiteral(variable, in.(ssa.Value))
		case *ssa.MakeClosure:
			return isAssignedInLiteral(variable, in.Fn.(*ssa.Function).FreeVars[slices.Index(in.Bindings, address)])
		}
		return false
	})
}
