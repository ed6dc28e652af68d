package preview

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"slices"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/engine"
	"github.com/hopbook/hopbook/internal/output"
)

// job keeps one report's page up to date. Only the loop touches it.
type job struct {
	report build.Report
	params map[string]string // from -P, and then from the controls

	inputs *inputs            // of the latest build
	cancel context.CancelFunc // of the build under way; nil when idle
	builds int                // started so far
	again  bool               // build once more after this one

	// rewrites counts, by path, the runs in a row during which a file changed
	// that the cells may have written.
	rewrites map[string]int
}

// ownAfter is the count of rewrites at which a file is taken for the cells' own.
const ownAfter = 3

// stop cancels the build under way, and disowns its outcome.
func (j *job) stop() {
	if j.cancel != nil {
		j.cancel()
	}
	j.cancel, j.again = nil, false
	j.builds++
}

// edits returns the changes that call for a new build at once. What the running
// cells may be writing waits for their end, so that no file is left half written.
func (j *job) edits(named map[string]bool) []change {
	return slices.DeleteFunc(j.inputs.changes(named), func(c change) bool {
		return j.cancel != nil && c.writer != notTheCells
	})
}

// review sorts what changed during a build that has ended. It returns the files
// that the cells rewrote, and whether anything else changed.
func (j *job) review() (rewritten []string, edited bool) {
	before := j.rewrites
	j.rewrites = map[string]int{}
	for _, c := range j.inputs.finalChanges() {
		if c.writer == perhapsTheCells {
			j.rewrites[c.path] = before[c.path] + 1
		}
		if c.writer != theCells && j.rewrites[c.path] < ownAfter {
			edited = true
			continue
		}
		j.inputs.accept(c)
		if c.role != listing {
			rewritten = append(rewritten, filepath.Base(c.path))
		}
	}
	return rewritten, edited
}

// attempt is one build of a report, on a goroutine of its own.
type attempt struct {
	builder build.Builder // with the report's own parameters
	report  build.Report
	layout  *build.Layout
	inputs  *inputs
	earlier []input // of the build before, which are likely to be needed again
}

// outcome is the end of an attempt.
type outcome struct {
	job    *job
	number int
	build  *build.Build
	params map[string]string // those that were used
	err    error
	took   string
}

// run makes the page, and notes all that goes into it.
func (a *attempt) run(ctx context.Context) outcome {
	made, err := a.load(ctx)
	for _, dir := range build.TemplateFolders(a.report.Folder) {
		a.inputs.addFolder(dir, func(string) bool { return true })
	}
	err = errors.Join(err, ctx.Err())
	if err == nil {
		err = a.complete(ctx, made)
	}
	return outcome{build: made, params: a.builder.Params, err: err, took: made.Summary()}
}

// load reads the report, and again if it led to a file that was not noted first.
func (a *attempt) load(ctx context.Context) (made *build.Build, err error) {
	a.inputs.add(input{role: reportFile, path: a.report.Path})
	noted := map[string]bool{a.report.Path: true}
	note := func(paths []string) (fresh bool) {
		for _, path := range paths {
			if !noted[path] {
				a.inputs.add(input{role: sourceFile, path: path})
				noted[path], fresh = true, true
			}
		}
		return fresh
	}
	note(a.earlierPaths(sourceFile))
	for {
		made, err = a.builder.Load(a.report)
		paths := slices.Clone(made.Absent)
		for _, s := range made.Doc.Sources {
			paths = append(paths, s.Path)
		}
		fresh, dropped := note(paths), a.dropUnfitParams(made)
		if !fresh && !dropped || ctx.Err() != nil {
			a.inputs.keep(sourceFile, paths)
			return made, err
		}
	}
}

// dropUnfitParams forgets the values that an edit of the report has ruled out.
func (a *attempt) dropUnfitParams(made *build.Build) (dropped bool) {
	for _, c := range made.Doc.Controls {
		text, given := a.builder.Params[c.Name]
		_, err := c.Parse(text)
		if given && err != nil {
			a.builder.Params = maps.Clone(a.builder.Params)
			delete(a.builder.Params, c.Name)
			a.builder.Console.Say(a.report.Path + ": " + c.Name + " is back at its default: " + err.Error())
			dropped = true
		}
	}
	return dropped
}

func (a *attempt) earlierPaths(r role) (paths []string) {
	for _, in := range a.earlier {
		if in.role == r {
			paths = append(paths, in.path)
		}
	}
	return paths
}

func (a *attempt) complete(ctx context.Context, made *build.Build) error {
	writes := findWrites(made.Doc)
	a.inputs.setWrites(writes)
	seen := map[string]bool{}
	addData := func(read output.Read) {
		if seen[read.Name] {
			return
		}
		seen[read.Name] = true
		locate := func() string { return made.Files.Path(read.Name) }
		a.inputs.add(input{role: dataFile, path: locate(), locate: locate, used: read.SHA256})
	}
	made.OnRead = addData
	made.OnCode = func(code engine.Code) {
		writes.unnamed = writes.unnamed || len(code.Folders) > 0
		a.inputs.setWrites(writes)
		a.addCode(code, writes.names)
	}
	err := a.builder.Complete(ctx, made, a.layout)
	if made.Run != nil {
		for _, read := range made.Run.Reads { // results from the cache come with no call of OnRead
			addData(read)
		}
	}
	for _, path := range made.Images {
		a.inputs.add(input{role: imageFile, path: path})
	}
	return err
}

// sourceExtensions are those of the files that the go command builds.
var sourceExtensions = []string{".go", ".s", ".S", ".c", ".cc", ".cpp", ".cxx", ".h", ".hh", ".hpp", ".f", ".syso"}

// addCode notes the project's Go code. A new file counts if it is source, or like
// one that is embedded from its folder; a report's output beside them does not.
func (a *attempt) addCode(code engine.Code, written []string) {
	embedded := map[string][]string{}
	for _, path := range code.Files {
		a.inputs.add(input{role: sourceFile, path: path})
		embedded[filepath.Dir(path)] = append(embedded[filepath.Dir(path)], filepath.Ext(path))
	}
	for _, dir := range code.Folders {
		extensions := slices.Concat(sourceExtensions, embedded[dir])
		a.inputs.addFolder(dir, func(name string) bool {
			return slices.Contains(extensions, filepath.Ext(name)) && !slices.Contains(written, nameKey(name))
		})
	}
}
