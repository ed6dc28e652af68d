package document

import (
	"cmp"
	"path/filepath"
	"slices"

	"github.com/hopbook/hopbook/internal/bib"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/tex"
)

// maxErrors bounds a list that nobody would read to its end.
const maxErrors = 100

// Load reads the report at path and the files that it names, and finds every
// fault that can be found before it runs. params override the report's
// parameters; names that it does not declare are ignored.
//
// The error is a diag.List. Even then the Document is not nil, and its Sources
// say which files to watch.
func Load(path string, params map[string]string) (*Document, error) {
	l := newLoader(&Document{Path: path})
	l.load(params)
	l.doc.Hints = l.sorted(l.doc.Hints)
	return l.doc, l.sorted(l.errs).Err()
}

// loader holds what is needed only while a document is read.
type loader struct {
	doc  *Document
	dir  string // the report's folder
	errs diag.List

	files    map[string]*file // by path
	includes int

	namesakes map[string][]bib.Entry // entries whose key an earlier one has
	checked   map[string]bool        // keys of the entries checked

	unused     []value // settings that have no effect
	defaults   cellOptions
	macros     tex.Macros
	labels     map[string]label
	notes      map[string]*note
	refs       []placedRef
	noteRefs   []placedRef
	printers   []string // the source of each cell that prints Markdown
	plainGo    diag.Pos // of the first go fence that is only shown
	hasCell    bool
	brokenBib  bool // so a key that is not found may be no fault of its own
	printed    bool // the text is a cell's output
	overflowed bool // a limit was passed, and the text is incomplete
}

func newLoader(doc *Document) *loader {
	return &loader{
		doc: doc, dir: filepath.Dir(doc.Path), defaults: defaultOptions,
		files: map[string]*file{}, labels: map[string]label{}, notes: map[string]*note{},
		namesakes: map[string][]bib.Entry{}, checked: map[string]bool{},
	}
}

func (l *loader) load(params map[string]string) {
	report := l.readText(l.doc.Path, RoleReport)
	if report.err != nil {
		l.errorf(diag.Pos{File: l.doc.Path}, "cannot read the report: %v", report.err)
		return
	}
	front, body := l.splitFront(report)
	settings := l.parseYAML(front, "the front matter")
	l.readSettings(settings, params)

	var whole mapped
	if l.expand(&whole, body, []*file{report}); l.overflowed {
		return
	}
	l.doc.Body = l.parse(whole, markdown.Options{})
	l.readTitles(settings)

	l.visit(l.doc.Body)
	for _, p := range l.doc.Front.Prose() {
		l.visit(p)
	}
	l.checkRefs()
	l.checkNotes()
	l.noteProjectFiles()
	if l.plainGo.Line > 0 && !l.hasCell {
		l.hintf(l.plainGo, "this code is only shown; to run it, open the fence with ```{go}")
	}
}

// Printed reads the Markdown that a cell with "output: asis" printed. Nothing
// in it runs, and its faults are reported at the cell.
func (d *Document) Printed(cell *Cell, text string) (*Prose, diag.List) {
	scratch := *d
	scratch.Hints = nil
	l := newLoader(&scratch)
	l.printed = true
	m := mapped{text: []byte(text), places: []place{{0, cell.Pos}}, fixed: true}
	p := l.parse(m, markdown.Options{Printed: true})
	l.visit(p)
	for _, e := range l.errs {
		e.Msg = p.Context() + e.Msg
	}
	return p, l.errs
}

func (l *loader) errorf(pos diag.Pos, format string, args ...any) {
	switch {
	case len(l.errs) < maxErrors:
		l.errs = append(l.errs, l.doc.Errorf(pos, format, args...))
	case len(l.errs) == maxErrors:
		l.errs = append(l.errs, l.doc.Errorf(diag.Pos{File: l.doc.Path}, "too many errors; only the first %d are shown", maxErrors))
	}
}

func (l *loader) hintf(pos diag.Pos, format string, args ...any) {
	if len(l.doc.Hints) < maxErrors {
		l.doc.Hints = append(l.doc.Hints, l.doc.Errorf(pos, format, args...))
	}
}

// suggest is diag.Suggest, but spares the search once errors are dropped.
func (l *loader) suggest(word string, known func() []string) string {
	if len(l.errs) >= maxErrors {
		return ""
	}
	return diag.Suggest(word, known())
}

// sorted orders faults by place, and drops the repeats that come of including
// a file twice.
func (l *loader) sorted(list diag.List) diag.List {
	rank := func(e *diag.Error) int {
		if f := l.files[e.Pos.File]; f != nil && e.Pos.Line > 0 {
			return f.index
		}
		return len(l.doc.Sources)
	}
	slices.SortStableFunc(list, func(a, b *diag.Error) int {
		return cmp.Or(rank(a)-rank(b), a.Pos.Line-b.Pos.Line, a.Pos.Col-b.Pos.Col)
	})
	return slices.CompactFunc(list, func(a, b *diag.Error) bool { return *a == *b })
}
