package conformance

import (
	"strings"
	"testing"
)

// A panic that ends a goroutine ends the report, so these cannot be snippets.
func TestPanicInGoroutineNamesItsLine(t *testing.T) {
	const risky = "func risky(i int) float64 {\n\treturn []float64{1}[i]\n}\n"
	for _, start := range []string{
		"go risky(1); for { math.Sqrt(2); runtime.Gosched() }",
		"var wg sync.WaitGroup; wg.Go(func() { risky(1) }); wg.Wait()",
		"quad.Fixed(func(float64) float64 { return risky(1) }, 0, 1, 9, nil, 2)",
	} {
		_, err := run(t, "yaegi", risky+start)
		const want = "r.md:3:2: panic: runtime error: index out of range [1] with length 1"
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot %v, want %s", start, err, want)
		}
	}
}
