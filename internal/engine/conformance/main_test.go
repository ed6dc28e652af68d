package conformance

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/hopbook/hopbook/internal/engine"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/program"
	"github.com/hopbook/hopbook/internal/program/programtest"
)

func TestMain(m *testing.M) {
	engine.Child()
	os.Exit(m.Run())
}

// typeError is a report's failure to type-check.
type typeError struct{ error }

// run runs cells as a report, in an empty folder.
func run(t testing.TB, engineName string, cells ...string) ([]output.Cell, error) {
	t.Helper()
	// The fence is longer than any in a cell's raw strings.
	doc := programtest.Load(t, "``````{go}\n"+strings.Join(cells, "\n``````\n``````{go}\n")+"\n``````\n")
	prog, err := program.Build(doc)
	if err != nil {
		return nil, typeError{err}
	}
	result, err := engine.Run(t.Context(), doc, prog, engine.Options{
		Engine: engineName, Timeout: 2 * time.Minute, Files: host.Files{Dir: filepath.Dir(doc.Path)},
	})
	return result.Cells, err
}

func isRefusal(err error) bool {
	return err != nil && strings.Contains(err.Error(), "use --engine go") && !strings.Contains(err.Error(), "the interpreter cannot load")
}

func printed(cells ...output.Cell) string {
	var text strings.Builder
	for _, cell := range cells {
		for _, item := range cell.Items {
			text.WriteString(item.Text)
		}
	}
	return text.String()
}

// compare runs cells as one report on both engines. Each cell must print the
// same, and if it panics, do so with the same words at the same line.
func compare(t *testing.T, cells []string) {
	t.Helper()
	if !engine.HasToolchain() {
		t.Skip("no go command")
	}
	tolerant := make([]string, len(cells))
	for i, cell := range cells {
		tolerant[i] = "//| error: true\n" + cell
	}
	want, err := run(t, "go", tolerant...)
	if err != nil {
		t.Fatalf("compiled: %v", err)
	}
	got, err := run(t, "yaegi", tolerant...)
	if err != nil {
		t.Fatalf("interpreted: %v", err)
	}
	t.Logf("%d cells of %d lines printed %d", len(cells), strings.Count(strings.Join(cells, "\n"), "\n")+1, strings.Count(printed(want...), "\n"))
	for i := range cells {
		if reflect.DeepEqual(got[i], want[i]) {
			continue
		}
		gotLines, wantLines := describe(got[i]), describe(want[i])
		at := 0
		for at < min(len(gotLines), len(wantLines))-1 && gotLines[at] == wantLines[at] {
			at++
		}
		t.Errorf("%s\n\nline %d of the output:\ninterpreted: %s\ncompiled:    %s", cells[i], at+1, gotLines[at], wantLines[at])
	}
}

func describe(cell output.Cell) []string {
	text := printed(cell)
	for _, item := range cell.Items {
		if f := item.Failure; f != nil {
			text += fmt.Sprintf("panic at line %d of cell %d: %s", f.Line+1, f.Code, f.Message)
		}
	}
	return strings.Split(text, "\n")
}
