package lower_test

import (
	"strings"
	"testing"
)

func TestValuesOutliveChangesToTheirVariables(t *testing.T) {
	check(t,
		sample{`func f(a, b, c int) (int, int, int) { a, b, c = b, c, a; return c, b, a }
			fmt.Println(f(1, 2, 3))`, "1 3 2"},
		sample{`s, i := []int{0, 1, 2}, 0; i, s[i] = 2, 9; s, s[1] = nil, 7; fmt.Println(i, s)`, "2 []"},
		sample{`a := [3]int{1, 2, 3}; for i, v := range a { a[2] = 9; fmt.Print(i*v, " ") }`, "0 2 6"},
		sample{`type L struct{ next *L; n int }; p := &L{&L{nil, 2}, 1}; first := p; p, p.next = p.next, nil; fmt.Println(p.n, first.next)`, "2 <nil>"},
	)
}

func TestTemporariesAreReused(t *testing.T) {
	variables := func(statements int) int {
		core := rewrite(t, "x := 1.0\n"+strings.Repeat("x = x*x + math.Sin(x)/x\n", statements))
		return strings.Count(strings.Join(core.Files, ""), "var ")
	}
	if few, many := variables(2), variables(50); few != many {
		t.Errorf("2 statements have %d variables, and 50 have %d", few, many)
	}
}
