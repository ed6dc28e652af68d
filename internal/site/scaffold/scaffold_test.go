package scaffold

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestWithNeeds(t *testing.T) {
	fsys := fstest.MapFS{}
	for name, text := range map[string]string{
		"a.md":           "bibliography: refs.bib\n{{< include parts/_one.md >}} See [b](b.md).",
		"parts/_one.md":  `{{< include _two.md >}} report.ReadTable("data/nodes.csv")`,
		"parts/_two.md":  "{{< include _one.md >}}",
		"refs.bib":       "",
		"data/nodes.csv": "",
		"b.md":           "unused.csv",
		"unused.csv":     "",
	} {
		fsys["r/"+name] = &fstest.MapFile{Data: []byte(text)}
	}
	files, err := withNeeds(fsys, "r/a.md")
	want := "[r/a.md r/data/nodes.csv r/parts/_one.md r/parts/_two.md r/refs.bib]"
	if got := fmt.Sprint(slices.Sorted(maps.Keys(files))); err != nil || got != want {
		t.Errorf("got %s, %v; want %s", got, err, want)
	}
}

func TestOneFileInTheWayStopsAll(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "b"), []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	// "b/c" is in the way only once it is tried.
	for _, blocked := range []string{"b", "b/c"} {
		_, err := write(dir, map[string][]byte{"a": nil, blocked: nil})
		entries, _ := os.ReadDir(dir)
		mine, _ := os.ReadFile(filepath.Join(dir, "b"))
		if err == nil || !strings.Contains(err.Error(), filepath.Join(dir, "b")) || len(entries) != 1 || string(mine) != "mine" {
			t.Errorf("%s: got %v, and the folder holds %v", blocked, err, entries)
		}
	}
}
