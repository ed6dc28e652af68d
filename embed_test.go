package hopbook

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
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
			checkEmbedded(t, name, string(source))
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

// checkEmbedded checks that Sources holds the files that a source file embeds.
func checkEmbedded(t *testing.T, name, source string) {
	t.Helper()
	for line := range strings.Lines(source) {
		patterns, ok := strings.CutPrefix(line, "//go:embed ")
		if !ok {
			continue
		}
		for pattern := range strings.FieldsSeq(patterns) {
			pattern = path.Join(path.Dir(name), pattern)
			want, _ := fs.Glob(os.DirFS("."), pattern)
			if got, _ := fs.Glob(Sources, pattern); len(want) == 0 || !slices.Equal(got, want) {
				t.Errorf("%s embeds %q, of which Sources holds %q", name, want, got)
			}
		}
	}
}
