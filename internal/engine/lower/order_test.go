package lower_test

import (
	"testing"
)

func TestCallsComeBeforeReads(t *testing.T) {
	check(t,
		sample{`n := 1; bump := func() int { n++; return 0 }; fmt.Println(n, bump(), n+bump())`, "3 0 3"},
		sample{`n := 1; bump := func() int { n++; return n }; []int{n, bump(), n}`, "[2 2 2]"},
		sample{`s := []int{1}; grow := func() int { s = []int{5, 6}; return 1 }; s[0] += grow(); s`, "[6 6]"},
		sample{`p := [2]int{1, 1}; bump := func() int { p[0]++; return 0 }; fmt.Println(p, bump())`, "[2 1] 0"},
		sample{`n := 1; bump := func() bool { n++; return true }; fmt.Println(n, n > 0 && bump(), *new(n), map[int]int{n: n}, bump())`, "3 true 2 map[2:2] true"},
		sample{`n := 1; bump := func() int { n++; return 1 }; switch n { case bump(): default: fmt.Print("read late") }`, ""},
		sample{`a, on := [2]int{1, 2}, true; one := func(bool) int { return 1 }; for _, a[one(on && on)] = range a {}; a`, "[1 2]"},
		sample{`c, n := make(chan int, 1), 1; never := func() chan int { n++; return nil }; select { case c <- n: case <-never(): }; <-c`, "1"},
		sample{`n := 1; bump := func() int { n++; return 1 }; switch n { case bump(): fmt.Print("read first") }`, "read first"},
	)
}
