package engine

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/engine/cache"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/program"
)

// editor renders one report again and again, with a cache that takes every cell for slow.
type editor struct {
	t    *testing.T
	dir  string
	opts Options
}

func newEditor(t *testing.T, opts Options) *editor {
	eager := defaultLimits
	eager.slow, eager.noted = 0, 0
	dir := t.TempDir()
	opts.limits, opts.Files = &eager, host.Files{Dir: dir}
	opts.Cache = cache.Cache{Dir: t.TempDir(), Limit: 256 << 20}
	return &editor{t, dir, opts}
}

func (e *editor) write(name, text string) string {
	e.t.Helper()
	path := filepath.Join(e.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		e.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		e.t.Fatal(err)
	}
	return path
}

func (e *editor) load(markdown string) *document.Document {
	e.t.Helper()
	doc, err := document.Load(e.write("r.md", markdown), nil)
	if err != nil {
		e.t.Fatalf("%v\n%s", err, markdown)
	}
	return doc
}

// rendering is what a run gave.
type rendering struct {
	results  string         // all that reaches the page
	notes    map[int]string // why a cell was not kept
	restored []int
}

func (e *editor) renderWith(markdown string, opts Options) rendering {
	e.t.Helper()
	doc := e.load(markdown)
	prog, err := program.Build(doc)
	if err != nil {
		e.t.Fatalf("%v\n%s", err, markdown)
	}
	var restored []int
	opts.Restored = func(code int) { restored = append(restored, code) }
	notes := map[int]string{}
	opts.NotKept = func(code int, why string) { notes[code] = why }
	run, err := Run(e.t.Context(), doc, prog, opts)
	if err != nil {
		e.t.Fatalf("%v\n%s", err, markdown)
	}
	return renderingOf(run, restored, notes)
}

func renderingOf(run *output.Run, restored []int, notes map[int]string) rendering {
	results, _ := json.Marshal(run)
	return rendering{string(results), notes, restored}
}

func (e *editor) render(markdown string) rendering {
	e.t.Helper()
	return e.renderWith(markdown, e.opts)
}

// check renders with the cache, and requires the results of a run without it.
func (e *editor) check(markdown string) rendering {
	e.t.Helper()
	uncached := e.opts
	uncached.Cache = cache.Cache{}
	got, want := e.render(markdown), e.renderWith(markdown, uncached)
	if got.results != want.results {
		e.t.Fatalf("with the cells %v restored, got\n%s\nwant\n%s\nfrom\n%s",
			got.restored, got.results, want.results, markdown)
	}
	return got
}

// evaluate renders as the command does, with the whole report's cache too.
func (e *editor) evaluate(markdown string) (Result, rendering, string) {
	e.t.Helper()
	doc := e.load(markdown)
	result, hints, err := Evaluate(e.t.Context(), doc, Request{Options: e.opts})
	if err != nil {
		e.t.Fatal(err)
	}
	notes := map[int]string{}
	hints = slices.DeleteFunc(hints, func(hint *diag.Error) bool {
		why, isNote := strings.CutPrefix(hint.Msg, notKept)
		if isNote {
			notes[slices.IndexFunc(doc.Code, func(c document.Code) bool { return c.Pos == hint.Pos })] = why
		}
		return isNote
	})
	return result, renderingOf(result.Run, result.Kept, notes), hints.Error()
}
