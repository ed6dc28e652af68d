package generic

import (
	"cmp"
	"iter"
	"sort"
)

func CmpLess[T cmp.Ordered](x, y T) bool { return x < y || isNaN(x) && !isNaN(y) }

func isNaN[T cmp.Ordered](x T) bool { return x != x }

func CmpCompare[T cmp.Ordered](x, y T) int {
	switch {
	case x == y:
		return 0
	case CmpLess(x, y):
		return -1
	case CmpLess(y, x):
		return 1
	}
	return 0 // two NaNs
}

func CmpOr[T comparable](values ...T) (zero T) {
	for _, v := range values {
		if v != zero {
			return v
		}
	}
	return zero
}

// Packages sort and slices have the same algorithms, so equal elements end up in
// the same order.

func SlicesSort[S ~[]E, E cmp.Ordered](s S) {
	switch common := any([]E(s)).(type) {
	case []float64:
		sort.Float64s(common)
	case []int:
		sort.Ints(common)
	case []string:
		sort.Strings(common)
	default:
		sort.Slice(common, func(i, j int) bool { return CmpLess(s[i], s[j]) })
	}
}

func SlicesSortFunc[S ~[]E, E any](s S, compare func(a, b E) int) {
	sort.Slice([]E(s), func(i, j int) bool { return compare(s[i], s[j]) < 0 })
}

func SlicesSortStableFunc[S ~[]E, E any](s S, compare func(a, b E) int) {
	sort.SliceStable([]E(s), func(i, j int) bool { return compare(s[i], s[j]) < 0 })
}

func SlicesSorted[E cmp.Ordered](seq iter.Seq[E]) []E {
	s := SlicesCollect(seq)
	SlicesSort(s)
	return s
}

func SlicesSortedFunc[E any](seq iter.Seq[E], compare func(E, E) int) []E {
	s := SlicesCollect(seq)
	SlicesSortFunc(s, compare)
	return s
}

func SlicesSortedStableFunc[E any](seq iter.Seq[E], compare func(E, E) int) []E {
	s := SlicesCollect(seq)
	SlicesSortStableFunc(s, compare)
	return s
}

func SlicesIsSorted[S ~[]E, E cmp.Ordered](s S) bool { return SlicesIsSortedFunc(s, CmpCompare[E]) }

func SlicesIsSortedFunc[S ~[]E, E any](s S, compare func(a, b E) int) bool {
	i := len(s) - 1
	for i > 0 && compare(s[i], s[i-1]) >= 0 {
		i--
	}
	return i <= 0
}

func SlicesBinarySearch[S ~[]E, E cmp.Ordered](s S, target E) (int, bool) {
	return SlicesBinarySearchFunc(s, target, CmpCompare[E])
}

func SlicesBinarySearchFunc[S ~[]E, E, T any](s S, target T, compare func(E, T) int) (int, bool) {
	at := sort.Search(len(s), func(i int) bool { return compare(s[i], target) >= 0 })
	return at, at < len(s) && compare(s[at], target) == 0
}

func SlicesCompare[S ~[]E, E cmp.Ordered](a, b S) int { return SlicesCompareFunc(a, b, CmpCompare[E]) }

func SlicesCompareFunc[S1 ~[]E1, S2 ~[]E2, E1, E2 any](a S1, b S2, compare func(E1, E2) int) int {
	for i := range min(len(a), len(b)) {
		if c := compare(a[i], b[i]); c != 0 {
			return c
		}
	}
	return CmpCompare(len(a), len(b))
}

func first[S ~[]E, E any](s S, function string) E {
	if len(s) == 0 {
		panic("slices." + function + ": empty list")
	}
	return s[0]
}

func SlicesMax[S ~[]E, E cmp.Ordered](s S) E {
	best := first(s, "Max")
	for _, e := range s[1:] {
		best = max(best, e)
	}
	return best
}

func SlicesMin[S ~[]E, E cmp.Ordered](s S) E {
	best := first(s, "Min")
	for _, e := range s[1:] {
		best = min(best, e)
	}
	return best
}

func SlicesMaxFunc[S ~[]E, E any](s S, compare func(a, b E) int) E {
	best := first(s, "MaxFunc")
	for _, e := range s[1:] {
		if compare(e, best) > 0 {
			best = e
		}
	}
	return best
}

func SlicesMinFunc[S ~[]E, E any](s S, compare func(a, b E) int) E {
	best := first(s, "MinFunc")
	for _, e := range s[1:] {
		if compare(e, best) < 0 {
			best = e
		}
	}
	return best
}
