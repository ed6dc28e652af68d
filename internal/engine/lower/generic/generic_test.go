package generic

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

type list = []float64

// outcome describes f's result or panic, and what it left in its own copy of s.
func outcome(s list, f func(list) any) (text string) {
	s = append(make(list, 0, cap(s)), s...)
	defer func() { text += fmt.Sprint(recover() != nil, s[:cap(s)]) }()
	return fmt.Sprintf("%#v", f(s))
}

func pair[A, B any](a A, b B) any { return fmt.Sprint(a, b) }

// The oracle is the standard library.
func TestSlicesMatchTheOriginals(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	draw := func(most int) list {
		s := make(list, r.IntN(most), most+r.IntN(most))
		for i := range s {
			s[i] = list{0, math.Copysign(0, -1), 1, 1.5, 2, 2.5, -3, math.NaN()}[r.IntN(8)]
		}
		return s
	}
	coarse := func(a, b float64) int { return cmp.Compare(math.Floor(a), math.Floor(b)) }
	alike := func(a, b float64) bool { return coarse(a, b) == 0 }
	big := func(x float64) bool { return x > 1 }
	for trial := range 400 {
		s, u, i, j := draw(4+trial%2*60), draw(4), r.IntN(6)-1, r.IntN(6)
		for name, f := range map[string][2]func(list) any{
			"Sort":        {func(s list) any { SlicesSort(s); return nil }, func(s list) any { slices.Sort(s); return nil }},
			"SortFunc":    {func(s list) any { SlicesSortFunc(s, coarse); return nil }, func(s list) any { slices.SortFunc(s, coarse); return nil }},
			"SortStable":  {func(s list) any { SlicesSortStableFunc(s, coarse); return nil }, func(s list) any { slices.SortStableFunc(s, coarse); return nil }},
			"IsSorted":    {func(s list) any { return SlicesIsSorted(s) }, func(s list) any { return slices.IsSorted(s) }},
			"Search":      {func(s list) any { return pair(SlicesBinarySearch(s, 1)) }, func(s list) any { return pair(slices.BinarySearch(s, 1)) }},
			"Compare":     {func(s list) any { return pair(SlicesCompare(s, u), SlicesEqual(s, u)) }, func(s list) any { return pair(slices.Compare(s, u), slices.Equal(s, u)) }},
			"Extremes":    {func(s list) any { return pair(SlicesMin(s), SlicesMax(s)) }, func(s list) any { return pair(slices.Min(s), slices.Max(s)) }},
			"ExtremeFunc": {func(s list) any { return pair(SlicesMinFunc(s, coarse), SlicesMaxFunc(s, coarse)) }, func(s list) any { return pair(slices.MinFunc(s, coarse), slices.MaxFunc(s, coarse)) }},
			"Index":       {func(s list) any { return pair(SlicesIndex(s, 0), SlicesIndexFunc(s, big)) }, func(s list) any { return pair(slices.Index(s, 0), slices.IndexFunc(s, big)) }},
			"Compact":     {func(s list) any { return SlicesCompact(s) }, func(s list) any { return slices.Compact(s) }},
			"CompactFunc": {func(s list) any { return SlicesCompactFunc(s, alike) }, func(s list) any { return slices.CompactFunc(s, alike) }},
			"Delete":      {func(s list) any { return SlicesDelete(s, i, j) }, func(s list) any { return slices.Delete(s, i, j) }},
			"DeleteFunc":  {func(s list) any { return SlicesDeleteFunc(s, big) }, func(s list) any { return slices.DeleteFunc(s, big) }},
			"Insert":      {func(s list) any { return SlicesInsert(s, i, u...) }, func(s list) any { return slices.Insert(s, i, u...) }},
			"Replace":     {func(s list) any { return SlicesReplace(s, i, j, u...) }, func(s list) any { return slices.Replace(s, i, j, u...) }},
			"Reverse":     {func(s list) any { SlicesReverse(s); return nil }, func(s list) any { slices.Reverse(s); return nil }},
			"Repeat":      {func(s list) any { return SlicesRepeat(s, i) }, func(s list) any { return slices.Repeat(s, i) }},
			"Grow":        {func(s list) any { return cap(SlicesGrow(s, 9*i)) }, func(s list) any { return cap(slices.Grow(s, 9*i)) }},
			"Concat":      {func(s list) any { return SlicesConcat(s, u) }, func(s list) any { return slices.Concat(s, u) }},
			"Chunk":       {func(s list) any { return SlicesCollect(SlicesChunk(s, i)) }, func(s list) any { return slices.Collect(slices.Chunk(s, i)) }},
			"Maps":        {func(s list) any { return MapsClone(MapsCollect(SlicesBackward(s))) }, func(s list) any { return maps.Clone(maps.Collect(slices.Backward(s))) }},
		} {
			if got, want := outcome(s, f[0]), outcome(s, f[1]); got != want {
				t.Fatalf("%s on %v, %v, %d, %d:\ngot  %s\nwant %s", name, s, u, i, j, got, want)
			}
		}
	}
}

func TestPullMatchesTheOriginal(t *testing.T) {
	trace := func(pull func(iter.Seq[int]) (func() (int, bool), func()), pulls int) (events []any) {
		defer func() { events = append(events, recover()) }()
		next, stop := pull(func(yield func(int) bool) {
			defer func() { events = append(events, "left") }()
			if yield(1) && yield(2) && pulls == 4 {
				panic("broken")
			}
		})
		for range pulls {
			v := pair(next())
			events = append(events, v)
		}
		stop()
		stop()
		return append(events, pair(next()))
	}
	for pulls := range 6 {
		if got, want := trace(IterPull[int], pulls), trace(iter.Pull[int], pulls); !slices.Equal(got, want) {
			t.Errorf("%d pulls: got %v, want %v", pulls, got, want)
		}
	}
}
