package preview

import (
	"context"
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/engine"
	"github.com/hopbook/hopbook/internal/output"
)

// attempt is one build of a report, on a goroutine of its own.
type attempt struct {
	builder build.Builder // with the report's own parameters
	report  build.Report
	layout  *build.Layout
	inputs  *inputs

	// What the build before read is likely to be needed again, and can be noted ahead.
	earlier []input
	code    engine.Code // becomes this build's
}

// outcome is the end of an attempt.
type outcome struct {
	job    *job
	number int
	build  *build.Build
	params map[string]string // those that were used
	code   engine.Code
	err    error
	took   string
}

// run makes the page, and notes all that goes into it.
func (a *attempt) run(ctx context.Context) outcome {
	a.addProjectMarkers()
	made, err := a.load(ctx)
	for _, dir := range build.TemplateFolders(a.report.Folder) {
		a.inputs.add(input{role: listing, path: dir, list: filesIn})
		for _, path := range filesIn(dir) {
			a.inputs.add(input{role: sourceFile, path: path})
		}
	}
	err = errors.Join(err, ctx.Err())
	if err == nil {
		err = a.complete(ctx, made)
	}
	return outcome{build: made, params: a.builder.Params, code: a.code, err: err, took: made.Summary()}
}

// markerNames are the files that take effect by appearing in a folder above a report.
var markerNames = []string{"_quarto.yml", "_quarto.yaml", "_metadata.yaml", "go.mod", "go.work"}

// addProjectMarkers notes every place for such a file. The stages name only the
// files that exist, and the likeliest places for a new one.
func (a *attempt) addProjectMarkers() {
	for dir := build.Absolute(a.report.Path); dir != filepath.Dir(dir); {
		dir = filepath.Dir(dir)
		for _, name := range markerNames {
			a.inputs.add(input{role: marker, path: filepath.Join(dir, name)})
		}
	}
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
	a.inputs.setWrites(findWrites(made, engine.Code{}))
	addData := func(read output.Read) {
		locate := func() string { return made.Files.Path(read.Name) }
		a.inputs.add(input{role: dataFile, path: locate(), locate: locate, used: read.SHA256})
	}
	made.OnRead = addData
	began := time.Now()
	a.inputs.addCode(a.code, time.Time{})
	a.code = engine.Code{}
	made.OnCode = func(code engine.Code) {
		a.code = code
		a.inputs.addCode(code, began)
		a.inputs.setWrites(findWrites(made, code))
	}
	var ran time.Time
	made.OnRan = func() {
		ran = time.Now()
		for _, path := range a.earlierPaths(imageFile) {
			a.inputs.add(input{role: imageFile, path: path})
		}
	}

	err := a.builder.Complete(ctx, made, a.layout)

	if made.Run != nil {
		for _, read := range made.Run.Reads { // results from the cache come with no call of OnRead
			addData(read)
		}
	}
	a.addImages(made.Images, ran)
	return err
}

// addImages notes the images that were read after the cells had ended at ran. One
// that the build before did not have is noted late, so its time has to show
// whether it was edited in between.
func (a *attempt) addImages(paths []string, ran time.Time) {
	for _, path := range paths {
		a.inputs.add(input{role: imageFile, path: path, readAfter: ran})
	}
	a.inputs.keep(imageFile, paths)
}
