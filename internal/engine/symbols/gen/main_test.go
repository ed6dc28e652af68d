package main

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
)

func TestTablesAreFresh(t *testing.T) {
	files, err := generate()
	if err != nil {
		t.Fatal(err)
	}
	const advice = "run go generate ./internal/engine/symbols"
	for name, want := range files {
		got, _ := os.ReadFile(filepath.Join("../tables", name))
		if !bytes.Equal(bytes.ReplaceAll(got, []byte("\r\n"), []byte("\n")), want) {
			t.Errorf("%s is stale: %s", name, advice)
		}
	}
	if all, _ := filepath.Glob("../tables/*.go"); len(all) != len(files) {
		t.Errorf("%d files, want %d: %s", len(all), len(files), advice)
	}
}
