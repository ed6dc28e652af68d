package preview

import (
	"context"
	"fmt"
	"maps"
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
	// Polling takes at most one part in pollShare of the time.
	pollShare = 20
)

// pollEvery is how often the loop looks unasked, since a network drive gives no events.
var pollEvery = 500 * time.Millisecond

// loop turns changes to files and controls into builds. Its methods run on one
// goroutine.
type loop struct {
	builder  *build.Builder
	paths    []string
	pages    *pages
	watcher  *watcher
	settings chan setting

	plan     *site.Plan
	planErr  string
	layout   *build.Layout
	jobs     map[build.Report]*job
	slots    chan struct{}
	outcomes chan outcome
	running  sync.WaitGroup

	looked time.Time // when the files were last looked at
	// What has been heard since.
	named      map[string]bool // by nameKey
	moved      bool            // a file may have come or gone
	blankSince time.Time       // when a save seemed to begin
}

func newLoop(b *build.Builder, paths []string, pages *pages) *loop {
	if len(paths) == 0 {
		paths = []string{build.DefaultFolder}
	}
	return &loop{
		builder: b, paths: paths, pages: pages,
		watcher: newWatcher(b.Console.Say), settings: make(chan setting),
		plan: new(site.Plan), jobs: map[build.Report]*job{},
		slots: make(chan struct{}, site.Workers()), outcomes: make(chan outcome),
		named: map[string]bool{},
	}
}

// run returns once ctx has ended and no build is left.
func (l *loop) run(ctx context.Context) {
	defer l.watcher.close()
	defer l.running.Wait()
	poll := time.After(pollEvery)
	var due <-chan time.Time
	for {
		pending := false
		select {
		case <-ctx.Done():
			return
		case o := <-l.outcomes:
			pending = l.finish(ctx, o)
		case s := <-l.settings:
			l.set(ctx, s)
		case <-l.watcher.errors: //nolint:errcheck // whatever it is, events may have been lost
			l.moved, pending = true, true
		case e := <-l.watcher.events:
			l.named[nameKey(e.Name)] = true
			l.moved = l.moved || e.Has(fsnotify.Create|fsnotify.Remove|fsnotify.Rename)
			pending = true
		case <-poll:
			began := time.Now()
			l.moved = true
			pending = !l.react(ctx)
			poll = time.After(max(pollEvery, pollShare*time.Since(began)))
		case <-due:
			due = nil
			pending = !l.react(ctx)
		}
		if pending && due == nil {
			due = time.After(settle)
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

// react looks at the files, and builds the pages that are out of date. In the
// middle of a save it does nothing, and returns false.
func (l *loop) react(ctx context.Context) bool {
	began := time.Now()
	edits, blank := map[*job][]change{}, false
	for _, j := range l.jobs {
		if l.moved {
			j.inputs.watchAgain()
		}
		edits[j] = j.edits(l.named)
		blank = blank || slices.ContainsFunc(edits[j], change.blank)
	}
	clear(l.named)
	if blank && l.blankSince.IsZero() {
		l.blankSince = time.Now()
	}
	if blank && time.Since(l.blankSince) < grace {
		return false
	}
	l.blankSince = time.Time{}
	stale := l.cutChains(edits)
	l.looked = began
	if l.moved {
		l.moved = false
		l.rescan(ctx)
	}
	l.start(ctx, l.jobsWhere(func(j *job) bool {
		number, isStale := stale[j]
		return isStale && number == j.builds // rescan may have started it already
	}))
	return true
}

// find lists the reports, and watches the places where more may appear.
func (l *loop) find() (plan *site.Plan, err error) {
	for fresh := true; fresh; {
		plan, err = site.Find(l.paths)
		fresh = false
		for _, path := range l.paths {
			fresh = l.watcher.file(path) || fresh
		}
		for _, dir := range plan.Walked {
			fresh = l.watcher.folder(dir) || fresh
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
			l.jobs[r] = &job{report: r, params: l.builder.Params, inputs: newInputs(l.watcher)}
		}
	}
	// Any page may link to the report that came or went, but no run need be lost.
	l.start(ctx, l.jobsWhere(func(j *job) bool {
		j.again = j.cancel != nil
		return !j.again
	}))
}

// setting is a change that a page's controls ask for.
type setting struct {
	page  string
	set   map[string]string // as after -P
	unset []string
	done  chan struct{} // closed once the build has started
}

func (l *loop) set(ctx context.Context, s setting) {
	defer close(s.done)
	l.start(ctx, l.jobsWhere(func(j *job) bool {
		if j.report.Page() != s.page {
			return false
		}
		params := map[string]string{} // a new map, since builds share the old one
		maps.Copy(params, j.params)
		maps.Copy(params, s.set)
		for _, name := range s.unset {
			delete(params, name)
		}
		changed := !maps.Equal(params, j.params)
		j.params, j.chain = params, 0
		return changed
	}))
}

// start builds jobs afresh. Many at once take turns, but the report being edited
// never waits for another.
func (l *loop) start(ctx context.Context, jobs []*job) {
	for _, j := range jobs {
		j.stop()
		ctx, cancel := context.WithCancel(ctx)
		a := &attempt{
			builder: *l.builder, report: j.report, layout: l.layout,
			inputs: newInputs(l.watcher), earlier: j.inputs.all(), code: j.code,
		}
		a.builder.Params = j.params
		j.cancel, j.inputs, j.rewritten = cancel, a.inputs, nil
		l.pages.setBusy(j.report)
		number := j.builds
		l.running.Go(func() {
			if len(jobs) > cap(l.slots) {
				select {
				case l.slots <- struct{}{}:
					defer func() { <-l.slots }()
				case <-ctx.Done():
					return
				}
			}
			o := a.run(ctx)
			o.job, o.number = j, number
			select {
			case l.outcomes <- o:
			case <-ctx.Done():
			}
		})
	}
}

// finish publishes a build, and reports whether a file was edited during it.
func (l *loop) finish(ctx context.Context, o outcome) (edited bool) {
	j := o.job
	if o.number != j.builds || ctx.Err() != nil {
		return false
	}
	again := j.again
	j.stop()
	j.params, j.code = o.params, o.code
	edited = j.review()

	r := result{page: o.build.Page, err: j.report.Locate(o.err), panel: newPanel(o.build, l.builder.Engine)}
	var notes []string
	if r.err == nil {
		notes = append(notes, fmt.Sprintf("%s: updated (%s)", j.report.Path, o.took))
	}
	r.notice = j.notice()
	if r.notice != "" {
		notes = append(notes, j.report.Path+": "+r.notice)
	}
	l.pages.publish(j.report, r)
	l.builder.Tell(o.build, notes, r.err)
	l.builder.Console.Count()
	if again {
		l.start(ctx, []*job{j})
	}
	return edited
}
