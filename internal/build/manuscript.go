package build

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/latex"
	"github.com/hopbook/hopbook/internal/latex/pdflatex"
)

const installTeX = `%w, and a PDF needs it. Install TeX Live, MacTeX or MiKTeX; on Debian or Ubuntu:
    apt install texlive-latex-extra texlive-fonts-recommended texlive-publishers texlive-science lmodern
Without TeX, the HTML page prints well from a browser`

// mostRetries bounds how often a draft is typeset again without what TeX refused.
const mostRetries = 8

// writeManuscript makes the LaTeX and, if it is wanted, the PDF. A failure of
// TeX is left in build.PDFError, since all else can still be written.
func (b *Builder) writeManuscript(ctx context.Context, build *Build, a *article.Article) error {
	in := latex.Input{Article: a, Doc: build.Doc, Templates: Templates(build.Report.Folder)}
	in.Refused = map[diag.Pos]string{}
	for try := 0; ; try++ {
		m, err := latex.Write(in)
		if err != nil {
			return err
		}
		build.Manuscript = m
		result := new(pdflatex.Result)
		if b.To.PDF {
			result, build.PDFError = b.typeset(ctx, build)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if b.Draft && try < mostRetries && build.refuse(result.Errors, in.Refused) {
			continue
		}
		build.PDF = result.PDF
		build.Hints = append(build.Hints, m.Hints...)
		if result.Errors != nil {
			build.PDFError = build.locateAll(result.Errors, "TeX: ")
		} else {
			build.Hints = append(build.Hints, build.locateAll(result.Warnings, "")...)
		}
		return nil
	}
}

// typeset runs TeX. The Result is never nil.
func (b *Builder) typeset(ctx context.Context, build *Build) (*pdflatex.Result, error) {
	task := b.Console.Start(build.Report.Path)
	defer task.Finish()
	task.Set("running TeX", 0, 0)
	if b.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, b.Timeout)
		defer cancel()
	}
	m := build.Manuscript
	result, err := pdflatex.Compile(ctx, pdflatex.Job{
		Source: m.Source, Files: m.Files, BibFile: m.BibFile, BibStyle: m.BibStyle, Cited: m.Cited,
	})
	switch {
	case errors.Is(err, pdflatex.ErrMissing):
		err = fmt.Errorf(installTeX, err)
	case errors.Is(err, context.DeadlineExceeded):
		err = fmt.Errorf("TeX was stopped after %v; --timeout sets that limit", b.Timeout)
	}
	return cmp.Or(result, new(pdflatex.Result)), err
}

// refuse adds to refused the author's TeX that caused the errors, and reports
// whether it found any. After the first error, most others only follow from it.
func (b *Build) refuse(faults []pdflatex.Message, refused map[diag.Pos]string) (found bool) {
	for i, fault := range faults {
		if i > 0 && !strings.Contains(strings.ToLower(fault.Text), "undefined") {
			continue
		}
		suspects := b.Manuscript.Suspects(fault.Line)
		if suspects == nil && i == 0 {
			suspects = b.Manuscript.Preamble()
		}
		for _, pos := range suspects {
			if _, known := refused[pos]; !known {
				refused[pos], found = "TeX: "+fault.Text, true
				b.Marked = append(b.Marked, b.Doc.Errorf(pos, "%s", refused[pos]))
			}
		}
	}
	return found
}

// locateAll places what TeX said in the Markdown or, failing that, in the manuscript.
func (b *Build) locateAll(messages []pdflatex.Message, prefix string) (list diag.List) {
	const mostListed = 20
	for _, m := range messages[:min(len(messages), mostListed)] {
		pos, text := b.Manuscript.Place(m.Line), prefix+m.Text
		if pos.Line == 0 && m.Line > 0 {
			text += fmt.Sprintf(" (at line %d of %s.tex)", m.Line, b.Report.Name)
		}
		pos.File = cmp.Or(pos.File, b.Report.Path)
		list = append(list, b.Doc.Errorf(pos, "%s", text))
	}
	return list
}

// WriteFragments fills b.Fragments, once b is complete.
func (b *Build) WriteFragments() error {
	// A draft, since what is wrong only in a manuscript need not keep its values from being written.
	onPaper, err := article.Resolve(article.Input{Doc: b.Doc, Run: b.Run, Format: article.LaTeX, Draft: true})
	if err != nil {
		return err
	}
	files, hints, err := latex.Fragments(latex.Input{Article: b.Article, Doc: b.Doc}, onPaper)
	b.Fragments, b.Hints = files, append(b.Hints, hints...)
	return err
}
