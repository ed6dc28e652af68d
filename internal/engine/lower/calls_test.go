package lower_test

import (
	"testing"
)

func TestCalls(t *testing.T) {
	check(t,
		sample{`func inv(x float64) float64 { return 1 / x }
			inv(math.Copysign(0, -1))`, "-Inf"},
		sample{`func sum(xs ...int) (s int) { for _, x := range xs { s += x }; return }
			fmt.Println(sum(1, 2), sum(1, 2), sum(), sum([]int{4}...))`, "3 3 0 4"},
		sample{`func twice(n int) int { return 2 * n }
			a, b := 1, 2; a, b = twice(b), twice(a); fmt.Println(a, b)`, "4 2"},
		sample{`type C struct{ n int }
			func (c C) get() int { return c.n }
			c := C{1}; f := c.get; c.n = 2; fmt.Println(f(), C.get(c), (*C).get(&c))`, "1 2 2"},
		sample{`var b strings.Builder; write, f := b.WriteString, math.Hypot; write("a"); fmt.Println(b.String(), f(3, 4))`, "a 5"},
		sample{`var fs []func() int
			for i := 0; i < 3; i++ { fs = append(fs, func() int { i += 10; return i }) }
			fmt.Println(fs[0](), fs[0](), fs[2]())`, "10 20 12"},
	)
}
