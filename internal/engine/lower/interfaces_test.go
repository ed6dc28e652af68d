package lower_test

import (
	"testing"
)

func TestInterfaces(t *testing.T) {
	check(t,
		sample{`p := [2]int{1, 2}; var v any = p; p[0] = 9; v`, "[1 2]"},
		sample{`type E struct{}
			func (*E) Error() string { return "e" }
			var p *E; var err error = p; fmt.Println(err == nil, err == p, any(error(nil)) == nil)`, "false true true"},
		sample{`type N int
			for _, v := range []any{N(1), 1, nil, io.EOF} { switch v.(type) { case int, nil: fmt.Print("a"); case N: fmt.Print("n"); case error: fmt.Print("e") } }`, "naae"},
		sample{`var rw io.ReadWriter = &bytes.Buffer{}; var w io.Writer = rw; _, ok := w.(io.Closer); fmt.Println(w == rw, ok)`, "true false"},
		sample{`var s fmt.Stringer = time.Second; s.(time.Month)`, "panic: interface conversion: fmt.Stringer is time.Duration, not time.Month"},
	)
}
