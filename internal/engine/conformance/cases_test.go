package conformance

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// sections splits a file at the lines that start with "=== ", and drops its preface.
func sections(t *testing.T, path string) []string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.ReplaceAll(string(data), "\r\n", "\n"), "\n=== ")[1:]
}

// TestReferenceCases allows no refusal, as none is needed.
func TestReferenceCases(t *testing.T) {
	for _, section := range sections(t, "testdata/cells.txt") {
		name, rest, _ := strings.Cut(section, "\n")
		code, verdict, _ := strings.Cut(rest, "\n>>> ")
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			cells, err := run(t, "yaegi", strings.Split(code, "\n---\n")...)
			want, valid := strings.CutPrefix(verdict, "prints\n")
			if _, rejected := errors.AsType[typeError](err); !valid {
				if !rejected {
					t.Fatalf("got %v, want a type error", err)
				}
			} else if got := printed(cells...); err != nil || strings.TrimSpace(got) != strings.TrimSpace(want) {
				t.Errorf("got %q, %v; want %q", got, err, want)
			}
		})
	}
}

func TestSnippets(t *testing.T) {
	paths, err := filepath.Glob("testdata/snippets/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatal("no snippets: ", err)
	}
	var cells []string
	for _, path := range paths {
		for _, section := range sections(t, path) {
			cells = append(cells, "// "+section)
		}
	}
	compare(t, cells)
}
