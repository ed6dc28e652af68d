package lower_test

import (
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/engine/lower"
)

func TestRecursion(t *testing.T) {
	check(t,
		sample{`func sum(n int, x float64) (float64, int) { if n == 0 { return x, 0 }; s, k := sum(n-1, x); return s + 1, k + 1 }
			fmt.Println(sum(100_000, 0.5))`, "100000.5 100000"},
		sample{`func even(n int) bool { return n == 0 || odd(n-1) }
			func odd(n int) bool { return n != 0 && even(n-1) }
			fmt.Println(even(1001), odd(1001))`, "false true"},
		sample{`func fall(n int) { if n == 0 { panic("bottom") }; fall(n - 1) }
			fall(5000)`, "panic: bottom"},
	)
}

func TestOnlyRecursionIsCounted(t *testing.T) {
	if core := rewrite(t, "func f() {}\nfunc g() { f(); f() }\ng(); f()"); uses(core, lower.OpDeepCall) {
		t.Errorf("helpers: %v", core.Helpers)
	}
}

func TestEndlessRecursion(t *testing.T) {
	_, faults := run(t, "yaegi", "func f(n int) int { return f(n+1) + 1 }", "f(0)")
	if len(faults) != 1 || !strings.HasPrefix(faults[0], "r.md:4:1: stack overflow: calls nest deeper than the interpreter's limit") {
		t.Errorf("got %q", faults)
	}
}
