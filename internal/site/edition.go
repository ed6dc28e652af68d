package site

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/site/outdir"
)

// A render writes only the targets that it is asked for. This file keeps the
// others from showing earlier numbers unremarked.

// edition tells one state of a report from another. It is part of the summary in
// the record of a page, a manuscript and a PDF.
type edition struct {
	Inputs  map[string]string `json:"inputs,omitempty"`  // name -> SHA-256
	Results string            `json:"results,omitempty"` // the SHA-256 of results.json
}

func editionOf(b *build.Build) edition {
	e := edition{Inputs: map[string]string{}, Results: digest(resultsOf(b).Encode())}
	for _, f := range b.Article.Provenance.Files {
		e.Inputs[f.Name] = f.SHA256
	}
	return e
}

func digest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// differs looks only at the inputs of both, since each format may have images of its own.
func (e edition) differs(other edition) bool {
	for name, sum := range e.Inputs {
		if otherSum, shared := other.Inputs[name]; shared && sum != otherSum {
			return true
		}
	}
	return e.Results != other.Results
}

// isOutdated reports whether a report's file in dir is of an edition other than now.
func isOutdated(dir outdir.Dir, name, ext string, now edition) bool {
	_, err := os.Stat(filepath.Join(dir.Path, name+ext))
	record, _ := dir.Record(name)
	var was edition
	return err == nil && json.Unmarshal(record.Summary, &was) == nil && was.Results != "" && was.differs(now)
}

// settleOutdated deals with the report's files that this render did not write.
// An outdated PDF is not left beside a new page, unless TeX has just failed.
func settleOutdated(made *build.Build, to Target, now edition) (notes []string) {
	name := made.Report.Name
	if made.Page != nil && made.PDFError == nil && isOutdated(to.pdfs(), name, ".pdf", now) {
		removed, remarks := to.pdfs().Remove(name)
		notes = remarks
		for _, file := range removed {
			const note = "%s: removed, since it was of an earlier state of the report; --to html,pdf writes both"
			notes = append(notes, fmt.Sprintf(note, filepath.Join(to.Out, file)))
		}
	}
	for _, kept := range []struct {
		dir         outdir.Dir
		ext, target string
	}{{to.pages(), ".html", "html"}, {to.manuscripts(), ".tex", "latex"}, {to.pdfs(), ".pdf", "pdf"}} {
		if isOutdated(kept.dir, name, kept.ext, now) {
			const note = "%s: kept, but it is of an earlier state of the report; --to %s writes it anew"
			notes = append(notes, fmt.Sprintf(note, filepath.Join(to.Out, name+kept.ext), kept.target))
		}
	}
	return notes
}
