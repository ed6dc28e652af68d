package lower_test

import "testing"

func TestOperandsWithNoAddressAreCopiedEarly(t *testing.T) {
	const bump = "var n int\nfunc bump() int { n++; return 0 }\n"
	check(t,
		sample{bump + `fmt.Println(n+1, n == 0, byte(n), [2]int{n}, &struct{ n int }{n}, bump())`, "2 true 0 [0 0] &{0} 0"},
		sample{bump + `fmt.Println(&[3]int{n, bump(), n}, [2]int{n, bump()}, bump())`, "&[1 0 1] [2 0] 0"},
		sample{`v := struct{ b [1]byte; on bool }{}; p := &v; set := func() int { p.b[0], p.on = 1, true; return 0 }; fmt.Println(byte(p.b[0]), bool(p.on), p.on, set())`, "0 false true 0"},
		sample{bump + `map[float64]int{0: 7}[float64(n)] + map[int]int{0: 100}[n] + bump()`, "7"},
		sample{`ok := false; set := func() { ok = true }; set(); fmt.Println(ok, math.Abs(-1))`, "true 1"},
	)
}

func TestOrderThatDependsOnInliningIsRefused(t *testing.T) {
	for _, code := range []string{
		`v := false; find := func() int { v = true; return 1 }; fmt.Println(v, find())`,
		`v := image.Pt(0, 0); fmt.Println(v, sort.Search(2, func(i int) bool { v.X++; return true }))`,
		`var v io.Writer = os.Stdout; v.Write(func() []byte { v = io.Discard; return nil }())`,
	} {
		refused(t, code, "leaves open whether v is read before or after this call")
	}
}
