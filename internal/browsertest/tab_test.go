package browsertest

import (
	"context"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/console"
	"github.com/hopbook/hopbook/internal/engine/cache"
	"github.com/hopbook/hopbook/internal/site"
)

// render writes the pages of paths to a new folder, and returns it.
func render(t *testing.T, paths ...string) string {
	t.Helper()
	plan, err := site.Find(paths)
	if err != nil {
		t.Fatal(err)
	}
	var said strings.Builder
	b := build.Builder{Console: console.New(&said, true), Cache: cache.Cache{Dir: t.TempDir(), Limit: 1 << 30}}
	out := t.TempDir()
	if err := site.Render(t.Context(), &b, plan, site.Target{Out: out}); err != nil {
		t.Fatalf("%v\n%s", err, &said)
	}
	return out
}

// browser records what its pages ask for and say.
type browser struct {
	ctx context.Context

	mu                 sync.Mutex
	requests, messages []string
}

func newBrowser(t *testing.T) *browser {
	b := &browser{ctx: New(t)}
	err := chromedp.Listen(b.ctx, func(event any) {
		b.mu.Lock()
		defer b.mu.Unlock()
		switch e := event.(type) {
		case *network.EventRequestWillBeSent:
			if !strings.HasPrefix(e.Request.URL, "data:") {
				b.requests = append(b.requests, e.Request.URL)
			}
		case *log.EventEntryAdded:
			b.messages = append(b.messages, e.Entry.Text)
		case *runtime.EventExceptionThrown:
			b.messages = append(b.messages, fmt.Sprint(e.ExceptionDetails.Text, e.ExceptionDetails.Exception))
		case *runtime.EventConsoleAPICalled:
			b.messages = append(b.messages, fmt.Sprint("console.", e.Type))
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// heard returns what has been recorded since the last call.
func (b *browser) heard() (requests, messages []string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	requests, messages, b.requests, b.messages = b.requests, b.messages, nil, nil
	return requests, messages
}

// tab is a browser in the hands of one test.
type tab struct {
	*testing.T
	*browser
}

// open shows a file in a light window of a laptop's width, and returns its URL.
func (t tab) open(path string) string {
	t.Helper()
	to := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	t.show(1280, "screen", "light")
	t.heard()
	t.do(chromedp.Navigate(to.String()))
	return to.String()
}

func (t tab) show(width int64, media, scheme string) {
	t.Helper()
	t.do(chromedp.EmulateViewport(width, 800))
	call(t, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Media: media, Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}},
	})
}

func (t tab) do(steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(t.ctx, steps...); err != nil {
		t.Fatal(err)
	}
}

func call[P, R any](t tab, command cdp.Command[P, R], params P) {
	t.Helper()
	if _, err := chromedp.Call(t.ctx, command, params); err != nil {
		t.Fatal(err)
	}
}

func callBrowser[P, R any](t tab, command cdp.Command[P, R], params P) {
	t.Helper()
	if _, err := chromedp.CallBrowser(t.ctx, command, params); err != nil {
		t.Fatal(err)
	}
}

func click(selector string) chromedp.Action[chromedp.Void] {
	return chromedp.Click(chromedp.CSS(selector))
}

// eval returns the value of a script, in which all(selector) is an array of elements.
func eval[T any](t tab, script string) T {
	t.Helper()
	const helpers = "const all = (s) => [...document.querySelectorAll(s)], one = (s) => document.querySelector(s);"
	value, err := chromedp.Run(t.ctx, chromedp.Evaluate[T]("{"+helpers+script+"}", chromedp.EvalAwaitPromise))
	if err != nil {
		t.Fatalf("%s: %v", script, err)
	}
	return value
}

func (t tab) want(condition string) {
	t.Helper()
	if !eval[bool](t, condition) {
		t.Errorf("not so: %s", condition)
	}
}
