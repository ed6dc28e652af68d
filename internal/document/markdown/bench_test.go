package markdown

import (
	"fmt"
	"strings"
	"testing"
)

func BenchmarkParse(b *testing.B) {
	const section = "# A {#sec-a}\n\nSome *text*, $x^2$, `{go} y`, @fig-a and [@b, p. 5].[^n]\n\n" +
		"::: callout-note\n- ```{go}\n  z\n  ```\n:::\n\n| a | $|b|$ |\n|---|---|\n| 1 | 2 |\n\n: Caption\n\n$$\na\n$$\n\n"
	for _, copies := range []int{100, 1000} {
		src := strings.Repeat(section, copies)
		b.Run(fmt.Sprint(copies), func(b *testing.B) {
			b.SetBytes(int64(len(src)))
			for b.Loop() {
				Parse(src, Options{})
			}
		})
	}
}
