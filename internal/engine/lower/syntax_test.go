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

func TestOperandComesBeforeItsIndex(t *testing.T) {
	const say = "func say[T any](v T) T { fmt.Print(v, \" \"); return v }\n"
	check(t,
		sample{say + `say([2]int{7, 8})[say(1)]`, "[7 8] 1 8"},
		sample{say + `say([1][2]int{{7, 8}})[say(0)][say(1)]`, "[[7 8]] 0 1 8"},
		sample{say + `say("ab")[say(1)]`, "ab 1 98"},
		sample{say + `say("ab")[say(2)]`, "ab 2 panic: runtime error: index out of range [2] with length 2"},
		sample{say + `say(&[1][2]int{{7, 8}})[0][say(1)]`, "&[[7 8]] 1 8"},
	)
}
