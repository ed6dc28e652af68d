// Package site turns reports into a static site and a folder of figures, and
// checks them against what that folder records.
package site

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/engine"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/page"
	"github.com/hopbook/hopbook/internal/program"
	"github.com/hopbook/hopbook/internal/site/cache"
	"github.com/hopbook/hopbook/internal/site/console"
)

// The engines.
const (
	Interpreter = "yaegi"
	Compiler    = "go"
)

// ErrFailed says that a report failed or differed. The console has the details.
var ErrFailed = errors.New("a report failed")

// Builder makes the pages of reports. It is safe for concurrent use.
type Builder struct {
	Params   map[string]string
	Engine   string // "" leaves the choice to each report
	Timeout  time.Duration
	PDF, PNG bool
	Cache    cache.Cache
	Console  *console.Console
}

// Build is a report on its way to a page. After a failure it holds what was
// known by then.
type Build struct {
	Report Report
	Doc    *document.Document
	Files  host.Files
	Absent []string // -P values that would be data files if they existed
	Run    *output.Run
	Page   *page.Page
	Images []string // the paths of those in printed Markdown, missing ones too
	Cached bool
	Notes  []string
	OnRead func(output.Read) // the caller's to set: hears of data files while the cells run

	program *program.Program
}

// Load reads a report. The Build is never nil.
func (b *Builder) Load(r Report) (*Build, error) {
	doc, err := document.Load(r.Path, b.Params)
	build := &Build{Report: r, Doc: doc}
	build.Files, build.Absent = dataFiles(doc)
	build.note(doc.Hints)
	return build, err
}

func (b *Build) note(hints diag.List) {
	for _, hint := range hints {
		b.Notes = append(b.Notes, hint.Error())
	}
}

// noteInlineOutput says where an inline expression made output that has no place in the page.
func (b *Build) noteInlineOutput() {
	for i, code := range b.Doc.Code {
		if code.Inline && slices.ContainsFunc(b.Run.Cells[i].Items, func(item output.Item) bool { return item.Claim == nil }) {
			b.Notes = append(b.Notes, fmt.Sprintf("%s: an inline expression gives only its value; to see what it prints or shows, call it in a cell", code.Pos))
		}
	}
}

// Complete runs a loaded report, unless the cache has its results, and makes
// its page.
func (b *Builder) Complete(ctx context.Context, build *Build, layout *Layout) (err error) {
	if err := b.results(ctx, build); err != nil {
		return err
	}
	build.noteInlineOutput()
	links, home := layout.from(build.Report)
	build.Page, err = page.Render(page.Input{
		Doc: build.Doc, Run: build.Run,
		Templates: Templates(build.Report.Folder), Versions: versions(),
		Links: links, Home: home,
		OnImage: func(path string) { build.Images = append(build.Images, path) },
	})
	if err == nil {
		build.note(build.Page.Hints)
	}
	return err
}

func (b *Builder) engineFor(doc *document.Document) string {
	return cmp.Or(b.Engine, doc.Engine, Interpreter)
}

func (b *Builder) results(ctx context.Context, build *Build) (err error) {
	doc := build.Doc
	if len(doc.Code) == 0 {
		build.Run = new(output.Run)
		return nil
	}
	key := cache.KeyOf(doc, cache.Setup{Engine: b.engineFor(doc), Given: build.Files.Given, PDF: b.PDF, PNG: b.PNG})
	if build.Run = b.Cache.Get(key, build.Files); build.Run != nil {
		build.Cached = true
		return nil
	}
	task := b.Console.Start(build.Report.Path)
	defer task.Finish()
	if build.program == nil {
		if build.program, err = program.Build(doc); err != nil {
			return err
		}
		for _, use := range build.program.Outside {
			build.Notes = append(build.Notes, fmt.Sprintf("%s: not cached: %s", use.Pos, use.Msg))
		}
	}
	if b.engineFor(doc) == Compiler {
		task.Set("compiling", 0, 0)
	}
	build.Run, err = engine.Run(ctx, doc, build.program, engine.Options{
		Engine: b.engineFor(doc), Timeout: b.Timeout, Files: build.Files, PDF: b.PDF, PNG: b.PNG,
		Progress: showProgress(task, doc), Read: build.OnRead,
	})
	if err == nil && len(build.program.Outside) == 0 {
		b.Cache.Put(key, build.Run)
		if name := cache.Changed(build.Run, build.Files); name != "" {
			build.Notes = append(build.Notes, fmt.Sprintf("%s: %s has changed since a cell read it; render again to use it as it is now", doc.Path, name))
		}
	}
	return err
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
		step := fmt.Sprintf("cell %d/%d (%s)", numbers[e.Code], cells, cmp.Or(code.Options.Label, fmt.Sprint("line ", code.Pos.Line)))
		if code.Inline {
			step = fmt.Sprintf("inline value (line %d)", code.Pos.Line)
		}
		task.Set(step, e.Done, e.Total)
	}
}

// TemplateFolders returns where the project of a folder of reports may keep its
// own templates, in order of preference.
func TemplateFolders(folder string) []string {
	const name = "templates"
	if filepath.Base(absolute(folder)) == DefaultFolder {
		folder = filepath.Join(folder, "..")
	}
	return slices.Compact([]string{filepath.Join(folder, name), name})
}

// Templates returns the first of TemplateFolders that exists, or "".
func Templates(folder string) string {
	for _, dir := range TemplateFolders(folder) {
		if info, err := os.Stat(dir); err == nil && info.IsDir() {
			return dir
		}
	}
	return ""
}

// Export returns a report as a Go program.
func (b *Builder) Export(path string) ([]byte, error) {
	if info, err := os.Stat(path); err != nil {
		return nil, WrongCall("%s: %w", path, errors.Unwrap(err))
	} else if info.IsDir() {
		return nil, WrongCall("%s is a folder; name one report", path)
	}
	if err := b.CheckParams([]Report{{Path: path}}); err != nil {
		return nil, err
	}
	doc, err := document.Load(path, b.Params)
	if err != nil {
		return nil, err
	}
	prog, err := program.Build(doc)
	if err != nil {
		return nil, err
	}
	return prog.Export()
}

// Workers is how many reports run at once: never one, so that a slow report
// does not hold up the rest.
func Workers() int { return max(runtime.GOMAXPROCS(0), 2) }

// forEach does work on the reports in parallel, tells the user how each went,
// and returns how many failed.
func (b *Builder) forEach(ctx context.Context, reports []Report, work func(Report) (notes []string, err error)) (failed int) {
	var wg sync.WaitGroup
	var mu sync.Mutex
	slots := make(chan struct{}, Workers())
	for _, r := range reports {
		if slots <- struct{}{}; ctx.Err() != nil {
			break
		}
		wg.Go(func() {
			defer func() { <-slots }()
			notes, err := work(r)
			if err != nil && ctx.Err() != nil {
				return // the interruption is no fault of the report's
			}
			b.Console.Tell(notes, r.Locate(err))
			if err != nil {
				mu.Lock()
				defer mu.Unlock()
				failed++
			}
		})
	}
	wg.Wait()
	return failed
}

// Locate returns err with the report as the place of each fault that has none.
func (r Report) Locate(err error) error {
	var list diag.List
	for _, e := range diag.From(err) {
		if e.Pos.File == "" {
			e = &diag.Error{Pos: diag.Pos{File: r.Path}, Msg: e.Msg}
		}
		list = append(list, e)
	}
	return list.Err()
}

// Summary says how long a build took since start.
func (b *Build) Summary(start time.Time) string {
	took := fmt.Sprintf("%.2f s", time.Since(start).Seconds())
	if b.Cached {
		return took + ", cached"
	}
	return took
}
