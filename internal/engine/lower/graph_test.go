package lower_test

import (
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/engine/lower"
)

func TestVariablesNamedLikeTemporaries(t *testing.T) {
	check(t,
		sample{`varargs := [2]int{1, 2}; varargs[1] = 3; fmt.Println(varargs[:])`, "[1 3]"},
		sample{`rangeindex := 5; []int{1}[rangeindex]`, "panic: runtime error: index out of range [5] with length 1"},
	)
}

func TestVariadicArgumentsArePacked(t *testing.T) {
	if core := rewrite(t, "fmt.Println(1, 2)"); !uses(core, lower.OpPack) || uses(core, lower.OpNew) {
		t.Errorf("helpers: %v", core.Helpers)
	}
	check(t, sample{"len(append([]int{}, " + strings.Repeat("1, ", 300) + "))", "300"})
}

func TestLiteralCalledInPlaceIsNoClosure(t *testing.T) {
	if core := rewrite(t, "n := 1; func() { n++ }()"); uses(core, lower.OpClosure) {
		t.Errorf("helpers: %v", core.Helpers)
	}
}
