package lower_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/engine/forge"
)

// refused checks that the second line of a cell is refused, before anything runs.
func refused(t *testing.T, code, reason string) {
	t.Helper()
	printed, faults := run(t, "yaegi", "os.Exit(3)\n"+code)
	if printed != nil || !slices.ContainsFunc(faults, func(fault string) bool {
		return strings.HasPrefix(fault, "r.md:3:") && strings.Contains(fault, reason) && strings.Contains(fault, "--engine go")
	}) {
		t.Errorf("%s\ngot %q, want %q at line 3", code, faults, reason)
	}
}

func TestRefusals(t *testing.T) {
	for code, reason := range map[string]string{
		`runtime.Caller(0)`:                                                     "runtime.Caller would show the interpreter's calls",
		`log.SetFlags(log.Lshortfile)`:                                          "log.Lshortfile would show",
		`import "unsafe"; n := 1; _ = unsafe.Pointer(&n)`:                       "does not run unsafe.Pointer",
		`import "encoding/gob"; gob.Register(1)`:                                "package encoding/gob is not built into",
		`import "unique"; _ = unique.Make(1)`:                                   "the generic unique.Make is not built into",
		`import "sync/atomic"; new(atomic.Pointer[int]).Load()`:                 "is not built into",
		`catch := func() { recover() }; defer catch()`:                          "recover only in a function that a defer statement names",
		`import "go/ast"; type E struct{ ast.Expr }; ast.Expr(E{})`:             "private method exprNode",
		"func f(" + strings.Repeat("_ int, ", 125) + ") {}; fmt.Sprint(any(f))": "124 parameters",
	} {
		refused(t, code, reason)
	}
}

func TestUnknownRuntime(t *testing.T) {
	supported, canDispatch := forge.Supported, forge.CanDispatch
	defer func() { forge.Supported, forge.CanDispatch = supported, canDispatch }()

	forge.Supported = func() bool { return false }
	refused(t, "type T int; fmt.Println(T(1))", "cannot put a cell's type in an interface")
	printed, faults := run(t, "yaegi", `type P struct{ x int }
		func (p P) twice() int { return 2 * p.x }
		fmt.Println(P{2}.twice(), io.EOF.Error(), slices.Sorted(maps.Keys(map[int]struct{ a int }{1: {}})))`)
	if !slices.Equal(printed, []string{"4 EOF [1]"}) {
		t.Errorf("got %q, %q", printed, faults)
	}

	forge.CanDispatch = func() bool { return false }
	refused(t, "io.EOF.Error()", "cannot call a method through an interface")
}
