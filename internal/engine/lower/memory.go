package lower

import (
	"fmt"
	"go/types"

	"golang.org/x/tools/go/ssa"
)

// place is what an address points to, as an expression that can be assigned.
type place struct {
	operand
	// base is the expression to select or index. Where it can, it is a pointer,
	// as yaegi sets aside room in each call for whatever is dereferenced.
	base    string
	pointer string // that base converts, if it does
	// addressable is what to apply & to. Yaegi refuses that on an index through a pointer.
	addressable string

	local   bool // no pointer to it exists
	checked bool // reaching it cannot panic
}

func inPlace(x operand, local bool) place {
	return place{operand: x, base: x.text, addressable: x.text, local: local, checked: true}
}

// variablePlace returns the variable of the core that address points to, if any.
func (f *function) variablePlace(address ssa.Value) (place, bool) {
	if g, ok := address.(*ssa.Global); ok && g.Pkg.Pkg == f.pkg {
		shape := f.shape(elem(g.Type()))
		if f.globals[g] == "" {
			f.globals[g] = fmt.Sprint("g", len(f.globals))
			fmt.Fprintf(&f.vars, "var %s %s\n", f.globals[g], f.spell(shape))
		}
		return inPlace(operand{f.globals[g], shape, variable}, false), true
	}
	p, ok := f.places[address]
	return p, ok && p.form == variable
}

func (f *function) place(address ssa.Value) place {
	if p, ok := f.variablePlace(address); ok || p.text != "" {
		return p
	}
	p := f.pointee(f.value(address), f.shape(elem(address.Type())))
	switch address.(type) {
	case *ssa.Alloc, *ssa.FreeVar, *ssa.Global:
		p.checked = true
	}
	return p
}

func (f *function) pointee(pointer operand, shape int) place {
	pointer = f.notConstant(pointer)
	base := fmt.Sprintf("(*%s)(%s)", f.spell(shape), pointer.text)
	return place{operand: operand{"(*" + base + ")", shape, compound}, base: base, pointer: pointer.text}
}

// reach returns the place at address, ready to be read or assigned.
func (f *function) reach(address ssa.Value) place {
	p := f.place(address)
	if !p.checked {
		f.mayPanic()
	}
	return p
}

// memory writes the instructions on variables and their parts.
func (f *function) memory(in ssa.Instruction) bool {
	switch in := in.(type) {
	case *ssa.Alloc:
		f.allocate(in)
	case *ssa.Store:
		if isBlankField(in.Addr) {
			break // it stays zero, whatever a literal gives it
		}
		if p, v := f.reach(in.Addr), f.value(in.Val); p.text != v.text || p.form != variable {
			f.printf("%s = %s", p.text, v.text)
		}
	case *ssa.FieldAddr:
		f.fieldAddress(in)
	case *ssa.IndexAddr:
		f.indexAddress(in)
	case *ssa.Field:
		field := fmt.Sprintf("%s.F%d", f.notConstant(f.value(in.X)).text, in.Field)
		f.set(in, operand{field, f.shape(in.Type()), compound})
	case *ssa.Index:
		x := f.notConstant(f.value(in.X))
		f.result(in, "%s[%s]", x.text, f.checkedIndex(in.Index, in.X.Type(), x).text)
	case *ssa.UnOp:
		if !isLoad(in) {
			return false
		}
		f.load(in)
	default:
		return false
	}
	return true
}

func isBlankField(address ssa.Value) bool {
	field, ok := address.(*ssa.FieldAddr)
	return ok && elem(field.X.Type()).Underlying().(*types.Struct).Field(field.Field).Name() == "_"
}

func (f *function) allocate(in *ssa.Alloc) {
	shape := f.shape(elem(in.Type()))
	switch first := f.firstStore(in); {
	case f.values[in] != nil: // a result that protect made
	case in.Heap:
		f.set(in, f.help1(Helper{Op: OpNew, Elem: shape}, pointerShape))
	case first != nil && f.isSpill(first):
		f.places[in] = inPlace(f.value(first.Val), true)
	default:
		f.places[in] = inPlace(f.local(shape), true)
		if first == nil && in.Block().Index > 0 { // the first block runs once, on zeroed variables
			f.printf("%s = %s", f.places[in].text, f.zero(shape).text)
		}
	}
}

// firstStore returns the store that sets all of a new variable before any other use.
func (f *function) firstStore(in *ssa.Alloc) *ssa.Store {
	for _, user := range f.users[in] {
		if user.Block() == in.Block() {
			if store, ok := user.(*ssa.Store); ok && store.Addr == in {
				return store
			}
			break
		}
	}
	return nil
}

// isSpill reports whether store copies a parameter that can serve as the variable.
func (f *function) isSpill(store *ssa.Store) bool {
	_, ok := store.Val.(*ssa.Parameter)
	return ok && len(f.users[store.Val]) == 1 && f.value(store.Val).form == variable
}

func (f *function) load(in *ssa.UnOp) {
	p := f.reach(in.X)
	if f.isStable(in, f.index, p.local) && (p.form == variable || p.checked && f.isReadOnce(in)) {
		f.set(in, p.operand)
	} else {
		f.result(in, "%s", p.text)
	}
}

// isReadOnce reports whether one plain operation is all that uses v.
func (f *function) isReadOnce(v ssa.Value) bool {
	if len(f.users[v]) != 1 {
		return false
	}
	switch f.users[v][0].(type) {
	case *ssa.BinOp, *ssa.Store, *ssa.Call, *ssa.Convert:
		return true
	}
	return false
}
