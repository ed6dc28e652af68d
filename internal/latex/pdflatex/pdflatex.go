// Package pdflatex makes a PDF with the TeX that is on the PATH. The same files
// give the same bytes, since each run starts in an empty folder.
package pdflatex

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/subprocess"
)

// ErrMissing is the cause when TeX is not installed.
var ErrMissing = errors.New("is not on the PATH")

// Job is a manuscript.
type Job struct {
	Source []byte
	Files  map[string][]byte // what Source reads, by slash-separated path

	// What Source will ask of BibTeX, if that is known. It saves a pass.
	BibFile, BibStyle string
	Cited             []string
}

// Result is what TeX made of a Job.
type Result struct {
	PDF      []byte // nil if there are Errors
	Errors   []Message
	Warnings []Message
	Passes   int
}

// jobName stands for the report's, which TeX might misread.
const jobName = "manuscript"

// mostPasses ends a manuscript whose references never settle.
const mostPasses = 6

// firstLine keeps the time, the folder and chance out of the PDF.
const firstLine = `\pdfinfoomitdate=1 \pdftrailerid{}\pdfsuppressptexinfo=-1 \pdfsetrandomseed 1 ` +
	`\input{` + jobName + `.tex}`

func find(program string) error {
	if _, err := exec.LookPath(program); err != nil {
		return fmt.Errorf("%s %w", program, ErrMissing)
	}
	return nil
}

// Compile runs TeX until the references have settled. A fault in the manuscript
// is in the Result; the error is for a TeX that could not be run.
func Compile(ctx context.Context, job Job) (*Result, error) {
	dir, err := os.MkdirTemp("", "hopbook-tex-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	r := &run{Job: job, dir: dir}
	err = r.writeFiles()
	if err != nil {
		return nil, err
	}
	return r.passes(ctx)
}

type run struct {
	Job
	dir string
}

func (r *run) write(name string, data []byte) error {
	path := filepath.Join(r.dir, filepath.FromSlash(name))
	err := os.MkdirAll(filepath.Dir(path), 0o777)
	if err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}

// read returns the job's file with that extension, or nil if there is none.
func (r *run) read(ext string) []byte {
	data, _ := os.ReadFile(filepath.Join(r.dir, jobName+ext))
	return data
}

func (r *run) writeFiles() error {
	for name, data := range r.Files {
		err := r.write(name, data)
		if err != nil {
			return err
		}
	}
	return r.write(jobName+".tex", r.Source)
}

func (r *run) passes(ctx context.Context) (*Result, error) {
	err := r.bibTeXInAdvance(ctx)
	if err != nil {
		return nil, err
	}
	result := new(Result)
	var before string
	for {
		result.Passes++
		first := result.Passes == 1
		log, err := r.typeset(ctx, first)
		if err != nil {
			return nil, err
		}
		result.Errors, result.Warnings = readLog(log)
		r.placeMissingFile(result.Errors)
		if result.Errors == nil && bytes.Contains(r.read(".aux"), []byte(`\bibdata{`)) {
			result.Errors, err = r.bibTeX(ctx)
		}
		if err != nil || result.Errors != nil {
			return result, err
		}
		after := r.state()
		if !first && after == before && !asksForRerun(log) {
			break
		}
		if result.Passes == mostPasses {
			text := fmt.Sprintf("the references had not settled after %d passes, so a number may be wrong", mostPasses)
			result.Warnings = append(result.Warnings, Message{Text: text})
			break
		}
		before = after
	}
	result.PDF = r.read(".pdf")
	if len(result.PDF) == 0 {
		result.Errors = []Message{{Text: "there is nothing to print, so TeX made no pages"}}
	}
	return result, nil
}

// typeset runs one pass, and returns its log. The first only gathers labels, and
// is quicker for writing no PDF.
func (r *run) typeset(ctx context.Context, first bool) (string, error) {
	args := []string{"-interaction=batchmode", "-no-shell-escape", "-file-line-error", "-jobname=" + jobName}
	if first {
		args = append(args, "-draftmode")
	}
	_ = os.Remove(filepath.Join(r.dir, jobName+".log")) // so that an old one is not taken for this pass's
	out, failed, err := r.execute(ctx, "pdflatex", append(args, firstLine)...)
	if err != nil {
		return "", err
	}
	log := string(r.read(".log"))
	if failed {
		if faults, _ := readLog(log); faults == nil {
			return "", fmt.Errorf("pdflatex failed: %s", lastLines(log+out, 5))
		}
	}
	return log, nil
}

// placeMissingFile finds the line that asks for a damaged image, of which TeX
// gives none, or for a package that is not installed. There TeX's line is past
// it, since it has read ahead for an optional date.
func (r *run) placeMissingFile(faults []Message) {
	for i, fault := range faults {
		if image := patterns().image.FindStringSubmatch(fault.Text); image != nil {
			faults[i].Line = r.lineOf(regexp.QuoteMeta("{" + image[1] + "}"))
		}
		found := patterns().missing.FindStringSubmatch(fault.Text)
		if found == nil {
			continue
		}
		name := regexp.QuoteMeta(strings.TrimSuffix(found[1], filepath.Ext(found[1])))
		faults[i].Line = r.lineOf(`\\(usepackage|RequirePackage|documentclass).*[{, ]` + name + `[}, ]`)
		faults[i].Text += "; install the TeX package that has it, or put the file beside the report"
	}
}

// lineOf returns the first line of the source that matches a pattern, or 0.
func (r *run) lineOf(pattern string) int {
	at := regexp.MustCompile(pattern).FindIndex(r.Source)
	if at == nil {
		return 0
	}
	return 1 + bytes.Count(r.Source[:at[0]], []byte("\n"))
}

// bibTeXInAdvance gives the first pass a reference list. It may be a wrong one,
// as under a template that has its own style; the next run of BibTeX mends that.
func (r *run) bibTeXInAdvance(ctx context.Context) error {
	if len(r.Cited) == 0 {
		return nil
	}
	aux := fmt.Sprintf("\\citation{%s}\n\\bibstyle{%s}\n\\bibdata{%s}\n",
		strings.Join(r.Cited, "}\n\\citation{"), r.BibStyle, r.BibFile)
	err := r.write(jobName+".aux", []byte(aux))
	if err != nil {
		return err
	}
	faults, err := r.bibTeX(ctx)
	if faults != nil {
		_ = os.Remove(filepath.Join(r.dir, jobName+".bbl"))
	}
	if err != nil {
		return err
	}
	return os.Remove(filepath.Join(r.dir, jobName+".aux"))
}

func (r *run) bibTeX(ctx context.Context) ([]Message, error) {
	out, failed, err := r.execute(ctx, "bibtex", "-terse", jobName)
	if err != nil || !failed {
		return nil, err
	}
	return []Message{{Text: "BibTeX failed: " + lastLines(out, 8)}}, nil
}

// execute runs a program, and says whether its exit status was a failure.
func (r *run) execute(ctx context.Context, program string, args ...string) (out string, failed bool, err error) {
	err = find(program)
	if err != nil {
		return "", false, err
	}
	cmd := subprocess.Command(ctx, program, args...)
	cmd.Dir = r.dir
	cmd.Env = append(os.Environ(), "max_print_line=100000") // or the log wraps at 79 columns
	var output strings.Builder
	cmd.Stdout, cmd.Stderr = &output, &output
	err = cmd.Run()
	if ctx.Err() != nil {
		return "", false, ctx.Err()
	}
	if _, exited := errors.AsType[*exec.ExitError](err); exited {
		return output.String(), true, nil
	}
	return output.String(), false, err
}

var labelPage = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?m)^(\\newlabel\{[^{}]*\}\{\{.*?\})\{\w+\}`)
})

var listedEntry = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?m)^\\(@writefile|gdef ?\\@abspage@last|BKM@entry).*\n`)
})

var showsPages = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`pageref|\\[vV]ref|backref|PreviousTotalPages`)
})

// state returns what one pass hands to the next. When two passes agree on it,
// a third would change nothing. LaTeX's own test is stricter: it asks for
// another pass whenever a label has moved to another page, even if no page
// number is printed.
func (r *run) state() string {
	aux := listedEntry().ReplaceAll(r.read(".aux"), nil)
	if !r.mayShowPages() {
		aux = labelPage().ReplaceAll(aux, []byte("$1"))
	}
	parts := [][]byte{aux, r.read(".bbl"), r.read(".toc"), r.read(".lof"), r.read(".lot"), r.read(".out")}
	return string(bytes.Join(parts, []byte{0}))
}

// mayShowPages is false only for classes that are known not to print the page
// of a label, as others do for an article's last page.
func (r *run) mayShowPages() bool {
	plain := regexp.MustCompile(`(?m)^\\documentclass(\[.*\])?\{(article|IEEEtran|elsarticle)\}`)
	if !plain.Match(r.Source) || showsPages().Match(r.Source) {
		return true
	}
	for name := range r.Files {
		if ext := filepath.Ext(name); ext == ".tex" || ext == ".sty" || ext == ".cls" {
			return true
		}
	}
	return false
}

func lastLines(text string, n int) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	return strings.Join(lines[max(0, len(lines)-n):], "\n")
}
