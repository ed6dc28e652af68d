package lower_test

import (
	"flag"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hopbook/hopbook/internal/engine"
	"github.com/hopbook/hopbook/internal/engine/lower"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/program"
	"github.com/hopbook/hopbook/internal/program/programtest"
)

var engineName = flag.String("engine", "yaegi", `"go" holds the expected outputs to the compiler`)

func TestMain(m *testing.M) {
	engine.Child()
	os.Exit(m.Run())
}

// run runs cells as a report. It returns what each printed or, failing that, the faults.
func run(t *testing.T, engineName string, cells ...string) (printed, faults []string) {
	t.Helper()
	doc := programtest.Load(t, programtest.Cells(cells...))
	prog, err := program.Build(doc)
	if err != nil {
		t.Fatal(err)
	}
	result, err := engine.Run(t.Context(), doc, prog, engine.Options{Engine: engineName, Timeout: 2 * time.Minute, Files: host.Files{Dir: filepath.Dir(doc.Path)}})
	for _, cell := range result.Cells {
		text := ""
		for _, item := range cell.Items {
			if text += item.Text; item.Failure != nil {
				text += "panic: " + item.Failure.Message
			}
		}
		printed = append(printed, strings.TrimSpace(text))
	}
	return printed, programtest.Headlines(doc, err)
}

// A sample is a cell, and what it prints.
type sample struct{ code, want string }

func check(t *testing.T, samples ...sample) {
	t.Helper()
	var cells []string
	for _, s := range samples {
		cells = append(cells, "//| error: true\n"+s.code)
	}
	printed, faults := run(t, *engineName, cells...)
	if faults != nil {
		t.Fatal(faults)
	}
	for i, s := range samples {
		if printed[i] != s.want {
			t.Errorf("%s\ngot  %s\nwant %s", s.code, printed[i], s.want)
		}
	}
}

func rewrite(t *testing.T, code string) *lower.Core {
	t.Helper()
	prog, err := program.Build(programtest.Load(t, programtest.Cells(code)))
	if err != nil {
		t.Fatal(err)
	}
	c := prog.Take()
	core, refusals := lower.Rewrite(c.Fset, c.File, c.Package, c.Info)
	if len(refusals) > 0 {
		t.Fatal(refusals)
	}
	return core
}

func uses(core *lower.Core, op lower.Op) bool {
	return slices.ContainsFunc(core.Helpers, func(h lower.Helper) bool { return h.Op == op })
}

func TestRewriteIsRepeatable(t *testing.T) {
	const code = "type T struct{ n int }\nfunc (t T) String() string { return \"t\" }\nslices.Sorted(maps.Keys(map[int]T{1: {}}))"
	if a, b := rewrite(t, code), rewrite(t, code); !reflect.DeepEqual(a, b) {
		t.Errorf("one program gave two cores:\n%v\n%v", a, b)
	}
}
