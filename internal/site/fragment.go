package site

import (
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/latex"
	"github.com/hopbook/hopbook/internal/site/outdir"
	"github.com/hopbook/hopbook/internal/site/results"
	"github.com/hopbook/hopbook/internal/textfile"
)

// compareFragments checks the files of --formats tex, if any were written.
func (b checker) compareFragments(made *build.Build, figures outdir.Dir) diag.List {
	dir := filepath.Join(figures.Path, made.Report.Name)
	written := map[string]bool{}
	record, _ := figures.Record(made.Report.Name)
	for file := range record.Files {
		if path.Ext(file) == ".tex" {
			written[path.Base(file)] = true
		}
	}
	entries, _ := os.ReadDir(dir) // a missing folder has been reported
	for _, e := range entries {
		if filepath.Ext(e.Name()) != ".tex" {
			continue
		}
		if text, _ := readText(filepath.Join(dir, e.Name())); strings.HasPrefix(text, latex.Mark) {
			written[e.Name()] = true
		}
	}
	if len(written) == 0 {
		return nil
	}
	faults := diag.From(made.WriteFragments())
	for name := range made.Fragments {
		written[name] = true
	}
	for _, name := range slices.Sorted(maps.Keys(written)) {
		faults = append(faults, b.compareFragment(filepath.Join(dir, name), made.Fragments[name])...)
	}
	return faults
}

func (b checker) compareFragment(file string, computed []byte) diag.List {
	fault := func(message string) diag.List { return diag.List{{Pos: diag.Pos{File: file}, Msg: message}} }
	text, err := readText(file)
	switch {
	case computed == nil && err != nil:
		return nil
	case computed == nil:
		return fault("the report no longer makes this file; run render --formats tex to remove it")
	case os.IsNotExist(err):
		return fault("this file is missing; run render --formats tex to write it")
	case err != nil:
		return fault(err.Error())
	}
	old, now := results.NewBlock("", text), results.NewBlock("", string(computed))
	return b.comparison(file, "the file has", "now").Text(old, now)
}

func readText(file string) (string, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return "", err
	}
	return textfile.Decode(data)
}
