package lower_test

import "testing"

func TestDeclarationOfSeveralVariables(t *testing.T) {
	check(t,
		sample{`n := 1; bump := func() int { n++; return 0 }; var a, b = n, bump(); fmt.Println(a, b)`, "2 0"},
		sample{`for range 2 { var ( a, _, b float32 = 1, 2, 3; v, w any = a, nil; z int ); z++; fmt.Printf("%T %v %v %v;", v, b/2, w, z) }`, "float32 1.5 <nil> 1;float32 1.5 <nil> 1;"},
	)
}

func TestRangeOverIndicesLeavesTheArrayAlone(t *testing.T) {
	const nilPanic = "panic: runtime error: invalid memory address or nil pointer dereference"
	check(t,
		sample{`var p *struct{ a [2]int }; for i := range p.a { fmt.Print(i) }`, "01"},
		sample{`var last any; for last = range [3]bool{} {}; for range [0]int{} { last = nil }; last`, "2"},
		sample{`f := func() *[2]int { return nil }; for range *f() {}`, nilPanic},
		sample{`var p *[2]int; &*p == nil`, nilPanic},
	)
}
