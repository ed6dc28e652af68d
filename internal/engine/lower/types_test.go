package lower_test

import (
	"testing"
)

func TestCellTypesInCompiledCode(t *testing.T) {
	check(t,
		sample{`type T float64
			func (t T) String() string { return "warm" }
			fmt.Println(T(1), []T{1}, map[T]*T{1: nil})`, "warm [warm] map[warm:<nil>]"},
		sample{`type byLen []string
			func (b byLen) Len() int { return len(b) }
			func (b byLen) Less(i, j int) bool { return len(b[i]) < len(b[j]) }
			func (b byLen) Swap(i, j int) { b[i], b[j] = b[j], b[i] }
			s := byLen{"ccc", "a", "bb"}; sort.Sort(s); s`, "[a bb ccc]"},
		sample{`type P struct{}
			func (*P) String() string { return "pointer" }
			type Outer struct{ P }
			fmt.Println(P{}, &P{}, Outer{}, &Outer{})`, "{} pointer {{}} pointer"},
		sample{`type R struct{ A int; b int }; string(must(json.Marshal(R{1, 2})))`, `{"A":1}`},
	)
}
