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

func TestOneProjectTakesEveryTemplateOnce(t *testing.T) {
	dir := t.TempDir()
	for _, template := range Templates() {
		if _, err := Create(dir, template); err != nil {
			t.Errorf("%s: %v", template, err)
		}
		if _, err := Create(dir, template); err == nil || !strings.Contains(err.Error(), ".md exists already") {
			t.Errorf("%s again: got %v", template, err)
		}
	}
}

func TestAnEditedSharedFileIsInTheWay(t *testing.T) {
	dir := t.TempDir()
	bib := filepath.Join(dir, "reports", "references.bib")
	if err := writeNew(bib, []byte("mine")); err != nil {
		t.Fatal(err)
	}
	_, err := Create(dir, "design")
	if mine, _ := os.ReadFile(bib); err == nil || !strings.Contains(err.Error(), bib) || string(mine) != "mine" {
		t.Errorf("got %v, and the file holds %q", err, mine)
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
