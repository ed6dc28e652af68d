package lower_test

import (
	"testing"
)

func TestVariables(t *testing.T) {
	check(t,
		sample{`for range 2 { var n int; var a [2]int; n++; a[1]++; fmt.Print(n, a) }`, "1 [0 1]1 [0 1]"},
		sample{`var ps []*int; for i := range 2 { ps = append(ps, &i) }; fmt.Println(*ps[0], *ps[1])`, "0 1"},
		sample{`func change(a [2]int) { a[0] = 9 }
			a := [2]int{1, 2}; b := a; b[1] = 7; change(a); a`, "[1 2]"},
		sample{`type P struct{ x, y int }; p := P{1, 2}; p = P{p.y, p.x}; q := &p; *q = P{x: q.y}; p`, "{1 0}"},
		sample{`struct{ a, _, c int }{1, 2, 3}`, "{1 0 3}"},
		sample{`old := os.Args; os.Args = nil; fmt.Println(len(os.Args)); os.Args = old`, "0"},
	)
}
