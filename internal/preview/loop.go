package preview

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/site"
)

const (
	// settle gathers the several events of one save.
	settle = 5 * time.Millisecond
	// grace is how long a file may be empty or missing in the middle of a save.
	grace = 200 * time.Millisecond
)

// loop turns changes to files into builds. Its methods run on one goroutine.
type loop struct {
	builder *build.Builder
	paths   []string
	pages   *pages
	watcher *watcher

	plan     *site.Plan
	planErr  string
	layout   *build.Layout
	jobs     map[build.Report]*job
	slots    chan struct{}
	outcomes chan outcome
	running  sync.WaitGroup
}

func newLoop(b *build.Builder, paths []string, pages *pages) (*loop, error) {
	w, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("cannot watch files: %w", err)
	}
	var said sync.Map
	fail := func(err error) {
		if _, again := said.LoadOrStore(err.Error(), true); !again {
			b.Console.Tell(nil, err)
		}
	}
	if len(paths) == 0 {
		paths = []string{build.DefaultFolder}
	}
	return &loop{
		builder: b, paths: paths, pages: pages, plan: new(site.Plan),
		watcher: &watcher{Watcher: w, fail: fail, folders: map[string]os.FileInfo{}},
		jobs:    map[build.Report]*job{}, slots: make(chan struct{}, site.Workers()), outcomes: make(chan outcome),
	}, nil
}

// run returns once ctx has ended and no build is left.
func (l *loop) run(ctx context.Context) {
	defer l.watcher.Close()
	defer l.running.Wait()
	changes := map[string]fsnotify.Op{}
	var due <-chan time.Time
	var last time.Time // of a change to something that a page is made from
	for {
		select {
		case <-ctx.Done():
			return
		case o := <-l.outcomes:
			l.finish(ctx, o)
		case err := <-l.watcher.Errors: // events may have been lost
			if !errors.Is(err, fsnotify.ErrEventOverflow) {
				l.watcher.fail(fmt.Errorf("watching files: %w", err))
			}
			l.rescan(ctx)
			l.start(ctx, l.jobsWhere(func(*job) bool { return true }))
		case e := <-l.watcher.Events:
			if l.matters(e.Name) && changes[e.Name] == 0 {
				last = time.Now()
			}
			if changes[e.Name] |= e.Op; due == nil {
				due = time.After(settle)
			}
		case <-due:
			if due = nil; time.Since(last) < grace && l.midSave(changes) {
				due = time.After(settle)
				continue
			}
			l.react(ctx, changes)
			clear(changes)
		}
	}
}

func (l *loop) jobsWhere(f func(*job) bool) (jobs []*job) {
	for _, r := range l.plan.Reports {
		if j := l.jobs[r]; f(j) {
			jobs = append(jobs, j)
		}
	}
	return jobs
}

func (l *loop) matters(path string) bool {
	return l.jobsWhere(func(j *job) bool { return j.touchedBy(key(path)) }) != nil
}

func (l *loop) midSave(changes map[string]fsnotify.Op) bool {
	for path := range changes {
		if info, err := os.Stat(path); (err != nil || !info.IsDir() && info.Size() == 0) && l.matters(path) {
			return true
		}
	}
	return false
}

func (l *loop) react(ctx context.Context, changes map[string]fsnotify.Op) {
	for _, op := range changes {
		if op.Has(fsnotify.Create | fsnotify.Remove | fsnotify.Rename) {
			l.rescan(ctx)
			break
		}
	}
	l.start(ctx, l.jobsWhere(func(j *job) bool {
		for path, op := range changes {
			// Indexers touch attributes all the time, but a chmod can also be the cure.
			if (op != fsnotify.Chmod || j.failed) && j.staleAfter(key(path)) {
				return true
			}
		}
		return false
	}))
}

// find lists the reports, and watches the places where more may appear.
func (l *loop) find() (plan *site.Plan, err error) {
	for fresh := true; fresh; {
		plan, err = site.Find(l.paths)
		fresh = false
		for _, path := range l.paths {
			_, added := l.watcher.file(path)
			fresh = fresh || added
		}
		for _, dir := range plan.Walked {
			_, added := l.watcher.folder(dir)
			fresh = fresh || added
		}
	}
	return plan, err
}

// rescan takes in reports that have come or gone.
func (l *loop) rescan(ctx context.Context) {
	plan, err := l.find()
	if slices.Equal(plan.Reports, l.plan.Reports) && fmt.Sprint(err) == l.planErr {
		return
	}
	l.builder.Console.Tell(nil, err)
	l.plan, l.planErr, l.layout = plan, fmt.Sprint(err), plan.Layout()
	l.pages.setPlan(plan, err)
	for r, j := range l.jobs {
		if !slices.Contains(plan.Reports, r) {
			j.stop()
			delete(l.jobs, r)
			l.pages.setGone(r)
		}
	}
	for _, r := range plan.Reports {
		if l.jobs[r] == nil {
			l.jobs[r] = &job{report: r}
		}
	}
	// Any page may link to the report that came or went, but no run need be lost.
	l.start(ctx, l.jobsWhere(func(j *job) bool {
		j.again = j.cancel != nil
		return !j.again
	}))
}

// stop cancels the build under way, and disowns its outcome.
func (j *job) stop() {
	if j.cancel != nil {
		j.cancel()
	}
	j.cancel, j.again = nil, false
	j.builds++
}

// start builds jobs afresh. Many at once take turns, but the report being edited
// never waits for another.
func (l *loop) start(ctx context.Context, jobs []*job) {
	for _, j := range jobs {
		j.stop()
		ctx, cancel := context.WithCancel(ctx)
		j.cancel = cancel
		l.pages.setBusy(j.report)
		number, layout := j.builds, l.layout
		l.running.Go(func() {
			if len(jobs) > cap(l.slots) {
				select {
				case l.slots <- struct{}{}:
					defer func() { <-l.slots }()
				case <-ctx.Done():
					return
				}
			}
			o := j.build(ctx, l.builder, layout, l.watcher)
			o.job, o.number = j, number
			select {
			case l.outcomes <- o:
			case <-ctx.Done():
			}
		})
	}
}

func (l *loop) finish(ctx context.Context, o outcome) {
	j := o.job
	if o.number != j.builds || ctx.Err() != nil {
		return
	}
	again := j.again || o.stale
	j.stop()
	j.failed = o.err != nil
	err := j.report.Locate(o.err)
	l.pages.publish(j.report, o.build.Page, err)
	var notes []string
	if err == nil {
		notes = []string{o.took}
	}
	l.builder.Tell(o.build, notes, err)
	if again {
		l.start(ctx, []*job{j})
	}
}
