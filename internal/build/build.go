// Package build makes one report: it loads the document, runs or restores its
// cells, and writes the page or the manuscript. It touches no output folder.
package build

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"slices"
	"time"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/console"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/engine"
	"github.com/hopbook/hopbook/internal/engine/cache"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/latex"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/page"
)

// Builder makes the pages of reports. It is safe for concurrent use.
type Builder struct {
	Params   map[string]string
	Engine   string // "" leaves the choice to each report
	Timeout  time.Duration
	To       Targets
	PDF, PNG bool // also draw each figure in these formats
	TeX      bool // also write tables and named values for \input
	Draft    bool // mark the faults of the prose in the output, and do not fail on them
	Cache    cache.Cache
	Console  *console.Console
}

// Targets says what a report is written as. With none set it is a page.
type Targets struct{ HTML, LaTeX, PDF bool }

// Page reports whether an HTML page is wanted.
func (t Targets) Page() bool { return t.HTML || !t.Manuscript() }

// Manuscript reports whether LaTeX is wanted, for itself or for a PDF.
func (t Targets) Manuscript() bool { return t.LaTeX || t.PDF }

// Build is a report on its way to a page. After a failure it holds what was
// known by then.
type Build struct {
	Report Report
	Doc    *document.Document
	Files  host.Files
	Absent []string // -P values that would be data files if they existed
	engine.Result
	Article *article.Article // as the page has it, unless only a manuscript needed one
	Page    *page.Page
	Images  []string  // the paths of those that the text shows, missing ones too
	Hints   diag.List // of every stage
	Marked  diag.List // the faults that a draft shows

	Manuscript *latex.Manuscript
	PDF        []byte
	PDFError   error             // why a PDF that was wanted is missing, though all else is complete
	Fragments  map[string][]byte // by file name

	// The caller may set these, to hear of inputs before the cells have ended.
	OnRead func(output.Read) // a data file was read
	OnCode func(engine.Code) // the project's own Go code was found
	OnRan  func()            // the cells have ended, and the images are yet to be read

	start time.Time
}

// Load reads a report. The Build is never nil.
func (b *Builder) Load(r Report) (*Build, error) {
	start := time.Now()
	load := document.Load
	if b.Draft {
		load = document.LoadDraft
	}
	doc, err := load(r.Path, b.Params)
	build := &Build{Report: r, Doc: doc, Hints: slices.Clone(doc.Hints), start: start}
	build.Files, build.Absent = dataFiles(doc)
	return build, err
}

// Make loads a report and completes it. The Build is never nil.
func (b *Builder) Make(ctx context.Context, r Report, layout *Layout) (*Build, error) {
	build, err := b.Load(r)
	if err != nil {
		return build, err
	}
	return build, b.Complete(ctx, build, layout)
}

// Complete runs a loaded report, unless the cache has its results, and writes
// it for each target.
func (b *Builder) Complete(ctx context.Context, build *Build, layout *Layout) error {
	err := b.evaluate(ctx, build)
	if err != nil {
		return err
	}
	if build.OnRan != nil {
		build.OnRan()
	}
	var manuscript *article.Article
	if b.To.Manuscript() {
		manuscript, err = b.resolve(build, layout, article.LaTeX)
	}
	build.Article = manuscript
	if err == nil && (b.To.Page() || b.TeX) {
		build.Article, err = b.resolve(build, layout, article.HTML)
	}
	if err == nil && b.TeX {
		err = build.WriteFragments()
	}
	if err == nil && manuscript != nil {
		err = b.writeManuscript(ctx, build, manuscript)
	}
	if err == nil && b.To.Page() {
		err = build.writePage(layout)
	}
	return err
}

func (b *Builder) resolve(build *Build, layout *Layout, format article.Format) (*article.Article, error) {
	links, home := layout.from(build.Report)
	a, err := article.Resolve(article.Input{
		Doc: build.Doc, Run: build.Run, Format: format, Versions: build.versions(), Draft: b.Draft,
		Links: links, Home: home,
		OnImage: func(path string) { build.Images = append(build.Images, path) },
	})
	if err != nil {
		return nil, err
	}
	build.Hints = append(build.Hints, a.Hints...)
	build.Marked = append(build.Marked, a.Errors()...).Distinct()
	return a, nil
}

func (b *Build) writePage(layout *Layout) error {
	in := page.Input{Article: b.Article, Templates: Templates(b.Report.Folder)}
	_, in.Home = layout.from(b.Report)
	if b.PDF != nil {
		in.PDF = relativeURL(path.Dir(b.Report.Page()), b.Report.Name+".pdf")
	}
	var err error
	b.Page, err = page.Render(in)
	if err != nil {
		return err
	}
	b.Hints = append(b.Hints, b.Page.Hints...)
	return nil
}

// evaluate gets the results of the cells.
func (b *Builder) evaluate(ctx context.Context, build *Build) error {
	task := b.Console.Start(build.Report.Path)
	defer task.Finish()
	var rooms map[int]output.Room
	if b.To.Manuscript() {
		rooms = latex.Rooms(build.Doc)
	}
	var hints diag.List
	var err error
	build.Result, hints, err = engine.Evaluate(ctx, build.Doc, engine.Request{
		Options: engine.Options{
			Engine:  cmp.Or(b.Engine, build.Doc.Engine),
			Timeout: b.Timeout, Files: build.Files, PDF: b.PDF, PNG: b.PNG, Rooms: rooms, Cache: b.Cache,
			Progress: showProgress(task, build.Doc), Read: build.OnRead,
		},
		Compiling: func(why string) {
			task.Set("compiling", 0, 0)
			if why != "" {
				b.Console.Say(why)
			}
		},
		FoundCode: build.OnCode,
	})
	build.Hints = append(build.Hints, hints...)
	if err == nil {
		build.addCellHints()
	}
	return err
}

// addCellHints takes in what the libraries said while the cells ran, and says
// where an inline expression made output that has no place in the page.
func (b *Build) addCellHints() {
	isShown := func(item output.Item) bool { return item.Claim == nil }
	for i, code := range b.Doc.Code {
		cell := b.Run.Cells[i]
		for _, hint := range cell.Hints {
			b.Hints = append(b.Hints, &diag.Error{Pos: code.Pos, Msg: hint})
		}
		if code.Inline && slices.ContainsFunc(cell.Items, isShown) {
			const hint = "an inline expression gives only its value; to see what it prints or shows, call it in a cell"
			b.Hints = append(b.Hints, &diag.Error{Pos: code.Pos, Msg: hint})
		}
	}
}

// Tell prints the build's hints and what a draft marks, then notes, then the
// faults in err.
func (b *Builder) Tell(build *Build, notes []string, err error) {
	b.Console.ReportDraft(build.Hints, build.Marked, notes, build.Report.Locate(err))
}

func showProgress(task *console.Task, doc *document.Document) func(engine.Event) {
	numbers, cells := make([]int, len(doc.Code)), 0
	for i, code := range doc.Code {
		if !code.Inline {
			cells++
		}
		numbers[i] = cells
	}
	return func(e engine.Event) {
		code := doc.Code[e.Code]
		name := cmp.Or(code.Options.Label, fmt.Sprint("line ", code.Pos.Line))
		step := fmt.Sprintf("cell %d/%d (%s)", numbers[e.Code], cells, name)
		if code.Inline {
			step = fmt.Sprintf("inline value (line %d)", code.Pos.Line)
		}
		task.Set(step, e.Done, e.Total)
	}
}

// Summary says how long the build has taken.
func (b *Build) Summary() string {
	took := fmt.Sprintf("%.2f s", time.Since(b.start).Seconds())
	if b.Cached {
		took += ", cached"
	}
	switch kept := len(b.Kept); {
	case kept == 1:
		took += ", 1 cell kept"
	case kept > 1:
		took += fmt.Sprintf(", %d cells kept", kept)
	}
	if len(b.Marked) > 0 {
		took += fmt.Sprintf(", a draft with %d marked", len(b.Marked))
	}
	return took
}
