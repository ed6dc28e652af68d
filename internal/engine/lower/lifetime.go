package lower

import (
	"math"

	"golang.org/x/tools/go/ssa"
)

// Each variable of a function costs yaegi an allocation in every call, and each
// assignment costs a step. So temporaries are reused, and a value that is in a
// variable already is read from there for as long as that cannot change.

const forever = math.MaxInt

// lifetimes tells how long the values of one block are needed.
type lifetimes struct {
	// until is the index of the last instruction whose code may mention a value,
	// or forever if that is in another block.
	until map[ssa.Value]int
	// How many of the first i instructions assign, and how many may write to memory.
	stores, writes []int
}

func (g *graph) lifetimes(block []ssa.Instruction) lifetimes {
	lt := lifetimes{until: map[ssa.Value]int{}, stores: make([]int, len(block)+1), writes: make([]int, len(block)+1)}
	index := make(map[ssa.Instruction]int, len(block))
	for i, in := range block {
		index[in] = i
		lt.stores[i+1], lt.writes[i+1] = lt.stores[i], lt.writes[i]
		switch in := in.(type) {
		case *ssa.Store, *ssa.Alloc:
			lt.stores[i+1]++
			lt.writes[i+1]++
		case *ssa.Call:
			if name := builtinName(in.Common()); name != "len" && name != "cap" {
				lt.writes[i+1]++
			}
		case *ssa.Send, *ssa.Select, *ssa.Go, *ssa.UnOp:
			if op, ok := in.(*ssa.UnOp); !ok || isReceive(op) {
				lt.writes[i+1]++ // other goroutines run
			}
		}
	}
	for i := len(block) - 1; i >= 0; i-- {
		v, ok := block[i].(ssa.Value)
		if !ok {
			continue
		}
		until := i
		for _, user := range g.users[v] {
			at, here := index[user]
			switch _, isPhi := user.(*ssa.Phi); {
			case !here || isPhi:
				at = forever
			case quotesOperands(user):
				at = lt.until[user.(ssa.Value)]
			}
			until = max(until, at)
		}
		lt.until[v] = until
	}
	return lt
}

// quotesOperands reports whether in may have no code, so that its users mention
// its operands.
func quotesOperands(in ssa.Instruction) bool {
	switch in.(type) {
	case *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Extract, *ssa.ChangeType:
		return true
	}
	return isLoad(in)
}

// isStable reports whether what the load at index i reads stays the same for as
// long as it is needed. No call can change a local variable.
func (lt lifetimes) isStable(load ssa.Value, i int, local bool) bool {
	counts, until := lt.writes, lt.until[load]
	if local {
		counts = lt.stores
	}
	return until != forever && until > i && counts[until] == counts[i]
}
