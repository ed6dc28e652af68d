package hopbook

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"strings"
	"testing"
)

// The go engine compiles against Sources alone, so a file left out of it would
// fail only away from the checkout's tests.
func TestSourcesHoldAllThatTheLibrariesNeed(t *testing.T) {
	const module = "github.com/hopbook/hopbook/"
	queue, err := fs.Glob(Sources, "lib/*")
	if err != nil || len(queue) == 0 {
		t.Fatalf("no libraries are embedded: %v", err)
	}
	for seen := map[string]bool{}; len(queue) > 0; queue = queue[1:] {
		dir := queue[0]
		if seen[dir] {
			continue
		}
		seen[dir] = true
		entries, err := os.ReadDir(dir)
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range entries {
			name := path.Join(dir, e.Name())
			if path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
				continue
			}
			source, err := Sources.ReadFile(name)
			if err != nil {
				t.Error(err)
				continue
			}
			if strings.Contains(string(source), "\n//go:embed ") {
				t.Errorf("%s embeds files, which Sources does not hold", name)
			}
			file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
			if err != nil {
				t.Fatal(err)
			}
			for _, spec := range file.Imports {
				if dir, ok := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), module); ok {
					queue = append(queue, dir)
				}
			}
		}
	}
}
