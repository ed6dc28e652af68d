package site

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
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

// The LaTeX and the PDF have records of their own, so that a render of one kind
// leaves the others alone.
func (t Target) manuscripts() outdir.Dir { return outdir.Dir{Path: t.Out, Kind: "latex"} }
func (t Target) pdfs() outdir.Dir        { return outdir.Dir{Path: t.Out, Kind: "pdf"} }

// edition tells one state of a report and its results from another.
func edition(b *build.Build) []byte {
	h := sha256.New()
	for _, source := range b.Doc.Sources {
		fmt.Fprintln(h, source.Name, source.SHA256)
	}
	h.Write(resultsOf(b).Encode())
	return fmt.Appendf(nil, `"%x"`, h.Sum(nil))
}

func manuscriptUpdate(b *build.Build, dir outdir.Dir) outdir.Update {
	name := b.Report.Name
	files := map[string][]byte{name + ".tex": b.Manuscript.Source}
	for file, data := range b.Manuscript.Files {
		files[path.Join(path.Dir(name), file)] = data
	}
	return outdir.Update{
		Dir: dir, Name: name, Source: sourceOf(b.Report, dir), Summary: edition(b), Files: files,
		Ours: func([]byte) bool {
			source, _ := os.ReadFile(filepath.Join(dir.Path, name+".tex"))
			return bytes.Contains(source[:min(len(source), 512)], []byte(latex.Mark))
		},
	}
}

func pdfUpdate(b *build.Build, dir outdir.Dir) outdir.Update {
	return outdir.Update{
		Dir: dir, Name: b.Report.Name, Source: sourceOf(b.Report, dir), Summary: edition(b),
		Files: map[string][]byte{b.Report.Name + ".pdf": b.PDF},
		Ours:  isOurPDF,
	}
}

// isOurPDF also knows one that latexmk made of our LaTeX. hyperref writes the
// name of the creator as it is, or in UTF-16 with octal escapes.
func isOurPDF(pdf []byte) bool {
	return bytes.Contains(pdf, []byte(`/Creator(Hopbook)`)) ||
		bytes.Contains(pdf, []byte(`/Creator(\376\377\000H\000o\000p\000b\000o\000o\000k)`))
}

// outdatedNote says that a file which this render did not write shows an earlier
// state of the report, and so perhaps other numbers.
func outdatedNote(b *build.Build, dir outdir.Dir, ext string) []string {
	record, _ := dir.Record(b.Report.Name)
	file := filepath.Join(dir.Path, b.Report.Name+ext)
	var was string
	if _, err := os.Stat(file); err != nil || json.Unmarshal(record.Summary, &was) != nil {
		return nil
	}
	if `"`+was+`"` == string(edition(b)) {
		return nil
	}
	return []string{fmt.Sprintf("%s: kept, but it is of an earlier state of the report; --to %s writes it anew", file, dir.Kind)}
}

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
	text, err := readText(file)
	switch {
	case computed == nil && err != nil:
		return nil
	case computed == nil:
		return diag.List{{Pos: diag.Pos{File: file}, Msg: "the report no longer makes this file; run render --formats tex to remove it"}}
	case os.IsNotExist(err):
		return diag.List{{Pos: diag.Pos{File: file}, Msg: "this file is missing; run render --formats tex to write it"}}
	case err != nil:
		return diag.List{{Pos: diag.Pos{File: file}, Msg: err.Error()}}
	}
	return b.comparison(file, "the file has", "now").Text(results.NewBlock("", text), results.NewBlock("", string(computed)))
}

func readText(file string) (string, error) {
	data, err := os.ReadFile(file)
	if err != nil {
		return "", err
	}
	return textfile.Decode(data)
}
