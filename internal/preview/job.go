package preview

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/engine/cache"
	"github.com/hopbook/hopbook/internal/output"
)

// job keeps one report's page up to date.
type job struct {
	report build.Report

	// Only the loop touches these.
	cancel context.CancelFunc // of the build under way; nil when idle
	builds int                // started so far
	again  bool               // build once more after this one
	failed bool

	mu            sync.Mutex
	sources, data []input
}

// input is something that a page is made from.
type input struct {
	name   string // as the watcher reports it
	folder bool   // any file directly in it counts
	path   string // of a data file, which counts only if it no longer has this sum
	sum    string
}

// touchedBy reports whether a change at name can change the page.
func (j *job) touchedBy(name string) bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.ContainsFunc(slices.Concat(j.sources, j.data), func(in input) bool {
		scratch := strings.HasPrefix(filepath.Base(name), ".") // an editor's swap file
		return within(in.name, name) || in.folder && filepath.Dir(name) == in.name && !scratch
	})
}

// staleAfter is like touchedBy, but passes over a data file that was written
// again with the same content, perhaps by the report itself.
func (j *job) staleAfter(name string) bool {
	if !j.touchedBy(name) {
		return false
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	is := func(in input) bool { return in.name == name }
	i := slices.IndexFunc(j.data, is)
	return i < 0 || slices.ContainsFunc(j.sources, is) || j.data[i].changed()
}

func (in input) changed() bool {
	sum, ok := cache.Hash(in.path)
	return ok && sum != in.sum
}

// outcome is the end of a build.
type outcome struct {
	job    *job
	number int
	build  *build.Build
	err    error
	stale  bool // a data file changed after it was read
	took   string
}

// build makes the page, and watches all that went into it.
func (j *job) build(ctx context.Context, b *build.Builder, layout *build.Layout, w *watcher) (o outcome) {
	// What was read before it was watched may have changed in between.
	for fresh := true; fresh && ctx.Err() == nil; {
		o.build, o.err = b.Load(j.report)
		fresh = j.watchSources(ctx, o.build, w)
	}
	if o.err = errors.Join(o.err, ctx.Err()); o.err != nil {
		return o
	}
	run, abandon := context.WithCancel(ctx)
	defer abandon()
	o.build.OnRead = func(read output.Read) {
		data := watchData(w, o.build.Files.Path(read.Name), read.SHA256)
		if j.addData(ctx, data); slices.ContainsFunc(data, input.changed) {
			abandon() // it was edited before it was watched
		}
	}
	if o.err = b.Complete(run, o.build, layout); run.Err() != nil && ctx.Err() == nil {
		return j.build(ctx, b, layout, w)
	}
	o.took = fmt.Sprintf("%s: updated (%s)", j.report.Path, o.build.Summary())
	if o.build.Run == nil {
		return o
	}
	var data []input
	for _, read := range o.build.Run.Reads {
		data = append(data, watchData(w, o.build.Files.Path(read.Name), read.SHA256)...)
	}
	for _, image := range o.build.Images {
		sum, _ := cache.Hash(image)
		data = append(data, watchData(w, image, sum)...)
	}
	j.replace(ctx, &j.data, data)
	o.stale = slices.ContainsFunc(data, input.changed)
	return o
}

func watchData(w *watcher, path, sum string) (data []input) {
	names, _ := w.file(path)
	for _, name := range names {
		data = append(data, input{name: name, path: path, sum: sum})
	}
	return data
}

// addData takes in a file that the run under way has read, so that an edit of
// it cancels that run.
func (j *job) addData(ctx context.Context, read []input) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if ctx.Err() == nil {
		j.data = append(slices.DeleteFunc(j.data, func(in input) bool {
			return slices.ContainsFunc(read, func(r input) bool { return r.name == in.name })
		}), read...)
	}
}

// watchSources reports whether any of them was not being watched before.
func (j *job) watchSources(ctx context.Context, made *build.Build, w *watcher) (fresh bool) {
	var sources []input
	paths := append([]string{j.report.Path}, made.Absent...)
	for _, s := range made.Doc.Sources {
		paths = append(paths, s.Path)
	}
	for _, path := range paths {
		names, added := w.file(path)
		fresh = fresh || added
		for _, name := range names {
			sources = append(sources, input{name: name})
		}
	}
	for _, dir := range build.TemplateFolders(j.report.Folder) {
		name, _ := w.folder(dir) // not read yet
		sources = append(sources, input{name: name, folder: true})
	}
	return !j.replace(ctx, &j.sources, sources) || fresh
}

// replace sets a list of inputs, unless a later build has taken over. It reports
// whether the list had them all before.
func (j *job) replace(ctx context.Context, list *[]input, now []input) (known bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	known = !slices.ContainsFunc(now, func(in input) bool { return !slices.Contains(*list, in) })
	if ctx.Err() == nil {
		*list = now
	}
	return known
}
