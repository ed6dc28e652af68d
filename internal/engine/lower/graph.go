package lower

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// graph is a function's instructions, less those that need no code.
type graph struct {
	fn      *ssa.Function
	blocks  [][]ssa.Instruction
	readers map[ssa.Value][]ssa.Instruction // a cache for readersOf
	waits   map[ssa.Instruction]bool        // what order holds back
	users   map[ssa.Value][]ssa.Instruction
	// packs holds the elements of each variadic call's slice, which is made in
	// one step, not element by element.
	packs map[ssa.Value][]ssa.Value
	syntaxPositions
}

// mostPacked keeps a helper's parameters within what package reflect allows.
const mostPacked = 100

func newGraph(fn *ssa.Function, positions syntaxPositions) *graph {
	g := &graph{
		fn: fn, readers: map[ssa.Value][]ssa.Instruction{}, waits: map[ssa.Instruction]bool{},
		users: map[ssa.Value][]ssa.Instruction{}, packs: map[ssa.Value][]ssa.Value{}, syntaxPositions: positions,
	}
	dropped := map[ssa.Instruction]bool{}
	for _, b := range fn.Blocks {
		for _, in := range b.Instrs {
			if alloc, ok := in.(*ssa.Alloc); ok {
				g.simplify(alloc, dropped)
			}
		}
	}
	for _, b := range fn.Blocks {
		for _, in := range b.Instrs {
			if !dropped[in] {
				for _, v := range g.operands(in) {
					g.users[v] = append(g.users[v], in)
				}
			}
		}
	}
	for _, b := range fn.Blocks {
		g.blocks = append(g.blocks, slices.DeleteFunc(slices.Clone(b.Instrs), func(in ssa.Instruction) bool {
			return dropped[in] || g.isIdle(in)
		}))
	}
	return g
}

// simplify drops a variable that is never read, and the array of a pack.
func (g *graph) simplify(alloc *ssa.Alloc, dropped map[ssa.Instruction]bool) {
	users := *alloc.Referrers()
	unread := !slices.ContainsFunc(users, func(in ssa.Instruction) bool {
		store, ok := in.(*ssa.Store)
		return !ok || store.Val == alloc
	})
	packed := g.isTemporary(alloc, "varargs") && len(users) <= mostPacked
	if !unread && !packed {
		return
	}
	dropped[alloc] = true
	var elements []ssa.Value
	for _, in := range users {
		switch in := in.(type) {
		case *ssa.Store:
			dropped[in] = true
		case *ssa.IndexAddr:
			store := (*in.Referrers())[0].(*ssa.Store)
			elements = append(elements, store.Val)
			dropped[in], dropped[store] = true, true
		case *ssa.Slice:
			g.packs[in] = elements
		}
	}
}

// isTemporary reports whether v is storage that package ssa made for a purpose.
// Its comment says so, but that of a variable is the variable's name.
func (g *graph) isTemporary(v ssa.Value, purposes ...string) bool {
	alloc, ok := v.(*ssa.Alloc)
	return ok && slices.Contains(purposes, alloc.Comment) && !g.declared[alloc.Pos()]
}

// isIdle reports whether in has no effect, cannot panic, and is not used.
func (g *graph) isIdle(in ssa.Instruction) bool {
	switch in := in.(type) {
	case *ssa.RunDefers:
		return true // OpProtect runs them
	case *ssa.MakeClosure, *ssa.ChangeInterface, *ssa.MakeInterface, *ssa.Extract:
		return len(g.users[in.(ssa.Value)]) == 0
	case *ssa.Slice:
		return g.packs[in] != nil && len(g.users[in]) == 0
	}
	return false
}

// operands returns the values that the code for in reads.
func (g *graph) operands(in ssa.Instruction) []ssa.Value {
	var list []ssa.Value
	switch in := in.(type) {
	case ssa.CallInstruction:
		callee, args := g.call(in.Common())
		list = append([]ssa.Value{callee}, args...)
		if d, ok := in.(*ssa.Defer); ok && d.DeferStack != nil {
			list = append(list, d.DeferStack)
		}
		return list
	case *ssa.BinOp:
		return []ssa.Value{compared(in.X), compared(in.Y)}
	case *ssa.Slice:
		if elements := g.packs[in]; elements != nil {
			return elements
		}
	}
	for _, v := range in.Operands(nil) {
		if *v != nil {
			list = append(list, *v)
		}
	}
	return list
}

// call returns what c calls, and with what. A function literal is called
// directly, with the variables that it captures as its first arguments, and
// append takes the elements of a pack.
func (g *graph) call(c *ssa.CallCommon) (callee ssa.Value, args []ssa.Value) {
	if closure, ok := c.Value.(*ssa.MakeClosure); ok {
		return closure.Fn, slices.Concat(closure.Bindings, c.Args)
	}
	if g.appendsPack(c) {
		return c.Value, slices.Concat(c.Args[:1], g.packs[c.Args[1]])
	}
	return c.Value, c.Args
}

func (g *graph) appendsPack(c *ssa.CallCommon) bool {
	return builtinName(c) == "append" && g.packs[c.Args[1]] != nil
}

func builtinName(c *ssa.CallCommon) string {
	if b, ok := c.Value.(*ssa.Builtin); ok {
		return b.Name()
	}
	return ""
}

// compared undoes the conversion that package ssa puts on one of two interfaces
// to compare them, since it may be to the narrower one.
func compared(v ssa.Value) ssa.Value {
	if change, ok := v.(*ssa.ChangeInterface); ok {
		return change.X
	}
	return v
}

// root returns the variable or pointer that an address is a part of.
func root(address ssa.Value) ssa.Value {
	for {
		switch a := address.(type) {
		case *ssa.FieldAddr:
			address = a.X
		case *ssa.IndexAddr:
			if _, isSlice := a.X.Type().Underlying().(*types.Slice); isSlice {
				return a
			}
			address = a.X
		default:
			return address
		}
	}
}

func isLoad(in ssa.Instruction) bool {
	op, ok := in.(*ssa.UnOp)
	return ok && op.Op == token.MUL
}
