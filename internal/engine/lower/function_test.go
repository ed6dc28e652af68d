package lower_test

import (
	"testing"
)

func TestControlFlow(t *testing.T) {
	check(t,
		sample{`for _, x := range []int{-1, 0, 2} { switch { case x < 0, x > 1: fmt.Print("out "); default: fmt.Print("in ") } }`, "out in out"},
		sample{`func f(a, b bool) { if a || b { fmt.Print("x") } }
			f(false, false); f(true, false); f(false, true)`, "xx"},
		sample{`rows: for i := range 3 { for j := range 3 { if j > i { continue rows }; if i == 2 { break rows }; fmt.Print(i, j, ";") } }`, "0 0;1 0;1 1;"},
		sample{`n := 0
			again: n++; if n < 3 { goto again }; n`, "3"},
		sample{`switch n := 1; n { default: fmt.Print("d"); case 1: fallthrough; case 2: fmt.Print("two") }`, "two"},
		sample{`func find() int { for i := range slices.Values([]int{1, 2}) { for range 2 { if i == 2 { return i } } }; return 0 }
			find()`, "2"},
	)
}
