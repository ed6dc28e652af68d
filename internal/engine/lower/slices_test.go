package lower_test

import (
	"testing"
)

func TestSlices(t *testing.T) {
	check(t,
		sample{`s := make([]int, 2, 4); t := append(s, 1); u := append(s[:1:1], 7); t[0] = 5; fmt.Println(s, s[:3], u, cap(s[1:]), s[4:4] == nil)`, "[5 0] [5 0 1] [0 7] 3 false"},
		sample{`s := []int{1, 2, 3}; fmt.Println(copy(s[1:], s), s); clear(s[:1]); s`, "2 [1 1 2]\n[0 1 2]"},
		sample{`b := append([]byte(nil), "abc"...); copy(b, "x"); fmt.Println(string(b)[:2], append([]int(nil)) == nil)`, "xb true"},
		sample{`s := []int{1, 2}; a, p := [2]int(s), (*[1]int)(s); p[0] = 9; fmt.Println(a, s)`, "[1 2] [9 2]"},
		sample{`s, i := []int{1}, 2; s[i:]`, "panic: runtime error: slice bounds out of range [2:1]"},
		sample{`n := 1; make([]int, 2, n)`, "panic: runtime error: makeslice: cap out of range"},
	)
}

func TestLargeShapeCostsNothingUntilUsed(t *testing.T) {
	check(t, sample{"if len(os.Args) < 0 { fmt.Println(make([]float64, 1<<40)) }; 1", "1"})
}
