package lower_test

import (
	"testing"
)

func TestArithmetic(t *testing.T) {
	check(t,
		sample{`a, b := int8(-128), uint8(200); fmt.Println(a/-1, -a, a%3, b+b, -b, ^b, a>>9, b<<1)`, "-128 -128 -2 144 56 55 -1 144"},
		sample{`n := 65; fmt.Println(1<<n, uint64(1)<<(n-2), -8>>n)`, "0 9223372036854775808 -1"},
		sample{`n := -1; 1 << n`, "panic: runtime error: negative shift amount"},
		sample{`x := 0.0; fmt.Println(1/x, 1/-x, x/0, min(x, -x), max(1, x/x))`, "+Inf -Inf NaN -0 NaN"},
		sample{`n := int64(1<<60 + 1<<36 + 1); int64(float32(n)) - 1<<60`, "137438953472"},
		sample{`z := complex64(1 + 2i); fmt.Println(z*z, -z, real(z), complex(imag(z), 1) == 2+1i)`, "(-3+4i) (-1-2i) 1 true"},
		sample{`n, s := 0x110000, "é"; fmt.Println(string(rune(n)) == "\ufffd", []byte(s), []rune(s), min(s, "z"))`, "true [195 169] [233] z"},
		sample{`type V [2]int; type S struct{ n int }; fmt.Println(V{1} == [2]int{1}, struct{ n int }{} != S{}, any(V{}) == [2]int{})`, "true false false"},
		sample{`type P struct{ x float64 }; a := P{math.NaN()}; fmt.Println(a == a, any(1) == any(1.0), []int{} == nil)`, "false false false"},
	)
}
