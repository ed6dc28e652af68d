package lower_test

import (
	"go/token"
	"go/types"
	"io/fs"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/engine/lower/generic"
	"github.com/hopbook/hopbook/internal/program/typedata"
)

func TestGenerics(t *testing.T) {
	check(t,
		sample{`func half[T int | float64](x T) T { return x / 2 }
			fmt.Println(half(3), half(3.0))`, "1 1.5"},
		sample{`type S []float64; s := S{2, math.NaN(), 1}; slices.Sort(s); fmt.Printf("%T %[1]v", slices.Clone(s))`, "main.S [NaN 1 2]"},
		sample{`s := []string{"b", "a"}; slices.SortFunc(s, cmp.Compare); largest := slices.Max[[]string]; fmt.Println(s, largest(s))`, "[a b] b"},
		sample{`var keys iter.Seq[int] = maps.Keys(map[int]bool{2: true, 1: true}); _, ok := any(keys).(iter.Seq[int]); fmt.Println(slices.Sorted(keys), ok)`, "[1 2] true"},
	)
}

func TestEveryGenericFunctionHasAStandIn(t *testing.T) {
	var source string
	names, _ := fs.Glob(generic.Source, "*.go")
	for _, name := range names {
		text, _ := generic.Source.ReadFile(name)
		source += string(text)
	}
	for _, path := range []string{"cmp", "errors", "iter", "maps", "math/rand/v2", "reflect", "slices", "sync"} {
		pkg, err := typedata.Importer(token.NewFileSet()).Import(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range pkg.Scope().Names() {
			fn, ok := pkg.Scope().Lookup(name).(*types.Func)
			standIn := "func " + strings.ToUpper(pkg.Name()[:1]) + pkg.Name()[1:] + name + "["
			if ok && fn.Exported() && fn.Signature().TypeParams().Len() > 0 && !strings.Contains(source, standIn) {
				t.Errorf("%s.%s has no stand-in", path, name)
			}
		}
	}
}
