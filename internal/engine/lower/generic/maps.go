package generic

import "iter"

func MapsAll[M ~map[K]V, K comparable, V any](m M) iter.Seq2[K, V] {
	return func(yield func(K, V) bool) {
		for k, v := range m {
			if !yield(k, v) {
				break
			}
		}
	}
}

func MapsKeys[M ~map[K]V, K comparable, V any](m M) iter.Seq[K] {
	return func(yield func(K) bool) {
		for k := range m {
			if !yield(k) {
				break
			}
		}
	}
}

func MapsValues[M ~map[K]V, K comparable, V any](m M) iter.Seq[V] {
	return func(yield func(V) bool) {
		for _, v := range m {
			if !yield(v) {
				break
			}
		}
	}
}

func MapsInsert[M ~map[K]V, K comparable, V any](m M, seq iter.Seq2[K, V]) {
	seq(func(k K, v V) bool {
		m[k] = v
		return true
	})
}

func MapsCollect[K comparable, V any](seq iter.Seq2[K, V]) map[K]V {
	m := map[K]V{}
	MapsInsert(m, seq)
	return m
}

func MapsCopy[M1 ~map[K]V, M2 ~map[K]V, K comparable, V any](to M1, from M2) {
	MapsInsert(to, MapsAll(from))
}

func MapsClone[M ~map[K]V, K comparable, V any](m M) M {
	if m == nil {
		return nil
	}
	return MapsCollect(MapsAll(m))
}

func MapsDeleteFunc[M ~map[K]V, K comparable, V any](m M, del func(K, V) bool) {
	for k, v := range MapsAll(m) {
		if del(k, v) {
			delete(m, k)
		}
	}
}

func MapsEqual[M1, M2 ~map[K]V, K, V comparable](a M1, b M2) bool {
	return MapsEqualFunc(a, b, func(x, y V) bool { return x == y })
}

func MapsEqualFunc[M1 ~map[K]V1, M2 ~map[K]V2, K comparable, V1, V2 any](a M1, b M2, eq func(V1, V2) bool) bool {
	same := len(a) == len(b)
	for k, x := range a {
		if !same {
			break
		}
		y, found := b[k]
		same = found && eq(x, y)
	}
	return same
}
