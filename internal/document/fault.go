package document

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hopbook/hopbook/internal/diag"
)

// maxErrors bounds a list that nobody would read to its end.
const maxErrors = 100

// faultLog holds the errors found while a document is read.
type faultLog struct {
	errs  diag.List // all of them, as far as most
	most  int
	draft bool

	hinted map[string]int // how often each hint has been given

	// A draft survives the faults of its prose, but not these.
	stops    diag.List // the text cannot be read
	codeErrs diag.List // the cells would not run as their author meant
	inCode   bool      // what is being read decides how cells run

	lenient bool // the report can do without what is being read, so a fault in it is a hint
	muted   bool // what is being read is not ours to judge
}

// errorf reports a fault. One in a project's settings is only a hint, since
// those files serve other tools too, but a draft marks those of their prose.
func (l *loader) errorf(pos diag.Pos, format string, args ...any) {
	switch {
	case l.muted:
	case l.lenient, l.isSettings(pos.File) && l.doc.Body == nil:
		l.hintf(pos, format, args...)
	case l.doc.IsOptional(pos):
		l.optionalf(pos, format, args...)
	case l.inCode:
		l.addError(&l.codeErrs, pos, format, args)
		l.addError(&l.errs, pos, format, args)
	default:
		l.addError(&l.errs, pos, format, args)
	}
}

// stopf reports a fault that not even a draft survives.
func (l *loader) stopf(pos diag.Pos, format string, args ...any) {
	if !l.muted {
		l.addError(&l.stops, pos, format, args)
		l.addError(&l.errs, pos, format, args)
	}
}

func (l *loader) addError(list *diag.List, pos diag.Pos, format string, args []any) {
	switch {
	case len(*list) < l.most:
		*list = append(*list, l.doc.Errorf(pos, format, args...))
	case len(*list) == l.most:
		const format = "too many errors; only the first %d are shown"
		*list = append(*list, l.doc.Errorf(diag.Pos{File: l.doc.Path}, format, l.most))
	}
}

// forCode says whether what is read next decides how cells run, until the
// function that it returns is called.
func (l *loader) forCode(decides bool) (restore func()) {
	was := l.inCode
	l.inCode = decides
	return func() { l.inCode = was }
}

// tolerate makes hints of faults until the function that it returns is called.
func (l *loader) tolerate() (restore func()) {
	was := l.lenient
	l.lenient = true
	return func() { l.lenient = was }
}

// mute drops faults and hints until the function that it returns is called.
func (l *loader) mute() (restore func()) {
	was := l.muted
	l.muted = true
	return func() { l.muted = was }
}

func (l *loader) hintf(pos diag.Pos, format string, args ...any) {
	if l.muted || len(l.hinted) >= maxErrors {
		return
	}
	// A hint that comes often must not crowd out the others.
	message := fmt.Sprintf(format, args...)
	l.hinted[message]++
	if l.hinted[message] <= maxErrors {
		l.doc.Hints = append(l.doc.Hints, l.doc.Errorf(pos, "%s", message))
	}
}

func (l *loader) isSettings(path string) bool {
	f := l.files[path]
	return f != nil && l.doc.Sources[f.index].Role == RoleSettings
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
