package lower_test

import (
	"testing"
)

func TestDefers(t *testing.T) {
	check(t,
		sample{`for i := range 3 { x := i; defer fmt.Print(x); x = 9 }`, "210"},
		sample{`func f() (n int) { defer func() { n *= 2 }(); return 4 }
			func g() int { n := 4; defer func() { n *= 2 }(); return n }
			fmt.Println(f(), g())`, "8 4"},
		sample{`func f() (err any) { defer func() { err = recover() }(); defer func() { panic(2) }(); panic(1) }
			f()`, "2"},
		sample{`func inner() { fmt.Println(recover()) }
			defer func() { inner() }(); panic("kept")`, "<nil>\npanic: kept"},
		sample{`type guard struct{}
			func (guard) catch() { fmt.Println(recover()) }
			defer (&guard{}).catch(); panic("caught")`, "caught"},
		sample{`for i := range slices.Values([]int{1, 2}) { defer fmt.Print(i) }; fmt.Print("end")`, "end21"},
	)
}
