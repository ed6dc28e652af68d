package lower_test

import (
	"testing"
)

func TestTypeNames(t *testing.T) {
	check(t,
		sample{`type T struct{}; fmt.Printf("%T %T %T", T{}, map[string][]*T{}, func(T, ...byte) (rune, error) { return 0, nil })`, "main.T map[string][]*main.T func(main.T, ...uint8) (int32, error)"},
		sample{`type G[A, B any] struct{}; fmt.Printf("%T", G[*big.Int, []any]{})`, "main.G[*math/big.Int,[]interface {}]"},
		sample{`fmt.Printf("%T %T", struct{ io.Reader; n int "tag" }{}, new(interface{ b(); A() int }))`, `struct { io.Reader; n int "tag" } *interface { A() int; main.b() }`},
	)
}
