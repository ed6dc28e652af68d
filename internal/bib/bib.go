// Package bib reads BibTeX and BibLaTeX files, and sets out their entries for a
// numbered or an author-year reference list.
package bib

import (
	"fmt"
	"slices"

	"github.com/hopbook/hopbook/internal/diag"
)

// Entry is one reference.
type Entry struct {
	Key string
	Pos diag.Pos

	kind   string           // "article", in lower case
	fields map[string]field // by name in lower case
}

// field is a value with its strings expanded and its TeX still in place.
type field struct {
	text    string
	pos     diag.Pos
	unknown string // the first @string in it that has no definition
}

// Library gathers the entries of several files. As in BibTeX, a file may use
// the strings of those before it, and cross-refer to the entries of any. The
// zero value is ready.
type Library struct {
	entries  []Entry
	strings  map[string]field
	expanded int // bytes of @string text put into values
}

// Add reads one file, which textfile.Decode has made text of. The error is a
// diag.List; the entries that are sound are added all the same.
func (l *Library) Add(file, text string) error {
	if l.strings == nil {
		l.strings = map[string]field{}
	}
	p := parser{lib: l, file: file, text: text, mark: mark{line: 1}}
	p.parse()
	return p.errs.Err()
}

// Entries returns the entries in the order read, each with the fields that it
// inherits.
func (l *Library) Entries() []Entry {
	return inherit(l.entries)
}

// Parse reads a bibliography of one file.
func Parse(file, text string) ([]Entry, error) {
	var l Library
	err := l.Add(file, text)
	return l.Entries(), err
}

// HTML returns the entry as the content of an item of a numbered reference list.
func (e Entry) HTML() string { return Arrange([]Entry{e}, Numeric)[0].Text.HTML() }

// Authors names the entry in running text: "Shannon", "Cover and Thomas" or
// "Valenti et al.". It is plain text.
func (e Entry) Authors() string {
	w, _ := e.read()
	return w.shortNames(e.Key)
}

// ReadsAs reports whether a list would show the two entries alike.
func (e Entry) ReadsAs(other Entry) bool { return e.HTML() == other.HTML() }

// Check returns hints about what a list would leave out or show as written. They
// matter only if the entry is cited, for an exported library holds much that never is.
func (e Entry) Check() diag.List {
	_, hints := e.read()
	return hints
}

func (e Entry) read() (work, diag.List) {
	r := reader{Entry: e}
	w := r.work()
	if w.title == nil && len(w.leaders().list) == 0 && e.numeric(w) == nil {
		r.hintf(e.Pos, "it has no author, title or other field to show, so its key stands in")
		w.title = plain(e.Key)
	}
	return w, r.hints
}

// hintf keeps one remark for each field.
func (r *reader) hintf(pos diag.Pos, format string, args ...any) {
	if !slices.ContainsFunc(r.hints, func(e *diag.Error) bool { return e.Pos == pos }) {
		msg := "in the entry " + r.Key + ": " + fmt.Sprintf(format, args...)
		r.hints = append(r.hints, &diag.Error{Pos: pos, Msg: msg})
	}
}
