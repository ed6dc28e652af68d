package lower_test

import (
	"testing"
)

func TestConstants(t *testing.T) {
	check(t,
		sample{`x := 3.0; fmt.Println(x*(1/2), x*(1/2.0), 1<<70>>68, 'a'+1)`, "0 1.5 4 98"},
		sample{`fmt.Println(uint64(math.MaxUint64), math.MinInt64, 1/math.Copysign(0, -0.0), -1e-400)`, "18446744073709551615 -9223372036854775808 +Inf 0"},
		sample{`const c = 1 + 0x1p-24 + 0x1p-60; fmt.Println(float32(c) > 1, complex64(0.1i))`, "true (0+0.1i)"},
		sample{`const ( a = 1 << (10 * iota); b; c ); fmt.Printf("%d %q", c, "\xff\x00")`, `1048576 "\xff\x00"`},
	)
}
