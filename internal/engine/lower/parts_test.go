package lower_test

import (
	"testing"
)

func TestParts(t *testing.T) {
	check(t,
		sample{`type P struct{ x int }; a := &[2]P{}; i := 1; p := &a[i]; p.x++; a[i].x += 2; *a`, "[{0} {3}]"},
		sample{`type P struct{ x, y int }; var p *P; q := &p.y; fmt.Println("reached", q)`, "panic: runtime error: invalid memory address or nil pointer dereference"},
		sample{`type G struct{ n int; v [3][500]int }; g, rows := &G{}, make([][500]int, 2); g.v[2][499]++; rows[1] = g.v[2]; fmt.Println(rows[1][499], g.v[1][499])`, "1 0"},
		sample{`a, i := [2]int{}, 2; a[i] = 1`, "panic: runtime error: index out of range [2] with length 2"},
		sample{`i := uint(0); "ab"[i-1]`, "panic: runtime error: index out of range [18446744073709551615] with length 2"},
	)
}

// Memory statistics cover the whole process, and the interpreter allocates its
// ballast at some time after the first collection. What a call costs shows in
// every round, so the cheapest round counts.
func TestCallDoesNotCostAsMuchAsAGrid(t *testing.T) {
	check(t, sample{`type Grid struct{ v [1000][1000]float64 }
		func (g *Grid) at(i, j int) float64 { return g.v[i][j] }
		g := new(Grid)
		var rounds []uint64
		for range 5 {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for i := range 100 { g.at(i, i) }
			runtime.ReadMemStats(&after)
			rounds = append(rounds, after.TotalAlloc-before.TotalAlloc)
		}
		slices.Min(rounds) < 500_000`, "true"})
}
