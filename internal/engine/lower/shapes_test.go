package lower_test

import (
	"reflect"
	"testing"
)

func TestShapesPassToCompiledCode(t *testing.T) {
	check(t,
		sample{`type Tree struct{ kids []Tree; n int }; t := Tree{[]Tree{{nil, 1}}, 2}; t.kids[0].kids = append(t.kids[0].kids, Tree{n: 3}); t`, "{[{[{[] 3}] 1}] 2}"},
		sample{`r := image.Rect(0, 0, 4, 4).Intersect(image.Rectangle{image.Pt(1, 2), image.Pt(9, 9)}); fmt.Println(r.Min.Y, r.Size())`, "2 (3,2)"},
		sample{`d := time.Date(2000, 1, 2, 0, 0, 0, 0, time.UTC); y, m, day := d.AddDate(1, 1, 1).Date(); fmt.Println(y, m, day)`, "2001 February 3"},
	)
}

func TestTypesOfOneLayoutShareAShape(t *testing.T) {
	structs := func(code string) (n int) {
		for _, s := range rewrite(t, code).Shapes {
			if s.Kind == reflect.Struct {
				n++
			}
		}
		return n
	}
	const first = "type A struct{ x float64; p *int }\nfunc f(A) {}\nf(A{})\n"
	if one, two := structs(first), structs(first+"type B struct{ y vg.Length; m map[int]int }\nfunc g(B) {}\ng(B{})"); one != two {
		t.Errorf("one type has %d struct shapes, and two alike have %d", one, two)
	}
}
