package preview

import (
	"bytes"
	"crypto/rand"
	_ "embed"
	"errors"
	"fmt"
	"html"
	"html/template"
	"slices"
	"sync"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/page"
	"github.com/hopbook/hopbook/internal/site"
)

var (
	//go:embed live.js
	liveScript string
	//go:embed live.css
	liveStyle string
	//go:embed controls.js
	controlsScript string
	//go:embed controls.css
	controlsStyle string
	//go:embed live.html
	liveMarkup string
)

var liveTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("live").Parse(liveMarkup))
})

// view is what the browser gets for one page.
type view struct {
	html    []byte // the last good page; nil before there is one
	entry   page.Entry
	err     error // why html is out of date
	notice  string
	panel   *panel // nil if the report has no parameters
	busy    bool
	gone    bool // the report no longer exists
	version string
}

// pages holds the site. It is safe for concurrent use.
type pages struct {
	builder *build.Builder
	session string // keeps the versions of two servers apart
	token   string // is in each page, and must come back with a control's value

	mu      sync.Mutex
	plan    *site.Plan
	planErr error
	views   map[string]*view // by the page's path in the site
	clock   int
	changed chan struct{} // closed and replaced at each change
}

func newPages(b *build.Builder) *pages {
	return &pages{
		builder: b, session: rand.Text()[:8], token: rand.Text(),
		plan: new(site.Plan), views: map[string]*view{}, changed: make(chan struct{}),
	}
}

// change runs f under the lock, and wakes those who wait for news.
func (p *pages) change(f func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	f()
	close(p.changed)
	p.changed = make(chan struct{})
}

func (p *pages) now() string { return fmt.Sprint(p.session, "-", p.clock) }

func (p *pages) tick() string {
	p.clock++
	return p.now()
}

func (p *pages) setPlan(plan *site.Plan, err error) {
	p.change(func() {
		p.plan, p.planErr = plan, err
		p.tick()
		for _, r := range plan.Reports {
			if p.views[r.Page()] == nil {
				p.views[r.Page()] = &view{entry: r.Entry(new(page.Page)), version: p.now()}
			}
		}
	})
}

func (p *pages) setBusy(r build.Report) {
	p.change(func() { p.views[r.Page()].busy = true })
}

// setGone keeps the last good page, since the file may well come back.
func (p *pages) setGone(r build.Report) {
	p.change(func() {
		v := p.views[r.Page()]
		v.err, v.gone, v.busy, v.version = fmt.Errorf("%s: this file is gone", r.Path), true, false, p.tick()
	})
}

func (p *pages) setNotice(r build.Report, notice string) {
	p.change(func() {
		v := p.views[r.Page()]
		v.notice, v.version = notice, p.tick()
	})
}

// result is what a build leaves to show.
type result struct {
	page   *page.Page
	err    error
	notice string
	panel  *panel
}

func (p *pages) publish(r build.Report, made result) {
	p.change(func() {
		v := p.views[r.Page()]
		v.err, v.gone, v.busy, v.version = made.err, false, false, p.tick()
		v.notice = made.notice
		if made.err == nil {
			v.html, v.entry = made.page.HTML, r.Entry(made.page)
		}
		if made.err == nil || made.panel != nil { // a slip in the front matter hides the parameters
			v.panel = made.panel
		}
	})
}

// only returns the site's page if it has but one, and so needs no index.
func (p *pages) only() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.plan.Folders) == 0 && len(p.plan.Reports) == 1 {
		return p.plan.Reports[0].Page()
	}
	return ""
}

// state is what an open page needs to know.
type state struct {
	version string
	busy    bool
	first   bool // there is nothing to show yet
}

// state also returns a channel that is closed when it may have changed.
func (p *pages) state(name string) (state, <-chan struct{}) {
	p.mu.Lock()
	defer p.mu.Unlock()
	var s state
	if v := p.views[name]; p.isIndex(name) {
		s.version = p.now()
	} else if v != nil {
		s = state{v.version, v.busy, v.html == nil && v.err == nil}
	}
	return s, p.changed
}

func (p *pages) isIndex(name string) bool { return name == build.IndexPage && !p.plan.HasOwnIndex() }

func (p *pages) view(name string) (view, bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.isIndex(name) {
		return p.index(), true
	}
	if v := p.views[name]; v != nil {
		return *v, true
	}
	return view{}, false
}

func (p *pages) index() view {
	errs := []error{p.planErr}
	var entries []page.Entry
	for _, r := range p.plan.Reports {
		v := p.views[r.Page()]
		entries, errs = append(entries, v.entry), append(errs, v.err)
	}
	html, err := site.Index(p.plan, entries)
	return view{html: html, err: errors.Join(append(errs, err)...), version: p.now()}
}

// document returns the page with its controls, its error, and the script that
// keeps it up to date.
func (v view) document(token string) ([]byte, error) {
	doc := v.html
	if doc == nil {
		doc = []byte(`<!doctype html><html lang="en"><head><meta charset="utf-8">` +
			`<meta name="color-scheme" content="light dark"><link rel="icon" href="data:,">` +
			`<title>` + html.EscapeString(v.entry.Title) + `</title></head><body></body></html>`)
	}
	var live bytes.Buffer
	err := liveTemplate().Execute(&live, struct {
		Version, Token, Notice string
		Err                    error
		HasPage                bool
		Panel                  *panel
		Style                  template.CSS
		Script                 template.JS
	}{
		v.version, token, v.notice, v.err, v.html != nil, v.panel,
		template.CSS(liveStyle + controlsStyle), template.JS(liveScript + controlsScript),
	})
	at := bytes.LastIndex(doc, []byte("</body>"))
	if at < 0 { // the tag is optional, and a project may have its own template
		at = len(doc)
	}
	return slices.Concat(doc[:at], live.Bytes(), doc[at:]), err
}
