// Package bib reads BibTeX and BibLaTeX files, and formats their entries for a
// numbered reference list in the style of the IEEE.
package bib

import (
	"fmt"
	"strings"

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

// HTML returns the entry as the content of an item of a reference list.
func (e Entry) HTML() string {
	f := formatter{Entry: e}
	return f.reference()
}

// Authors names the entry in running text: "Shannon", "Cover and Thomas" or
// "Valenti et al.". It is plain text.
func (e Entry) Authors() string {
	f := formatter{Entry: e}
	people := f.names("author")
	if len(people.list) == 0 {
		people = f.names("editor")
	}
	switch n := len(people.list); {
	case n > 2 || n > 0 && people.more:
		return people.list[0].family + " et al."
	case n == 2:
		return people.list[0].family + " and " + people.list[1].family
	case n == 1:
		return people.list[0].family
	}
	if name := f.text("organization", "institution", "shorttitle", "title").plain(); name != "" {
		return name
	}
	return e.Key
}

// Check returns what is wrong with the entry as a list would show it: faults
// that lose some of it, and hints about what is shown as written. They matter
// only if it is cited, for an exported library holds much that never is.
func (e Entry) Check() (faults, hints diag.List) {
	f := formatter{Entry: e}
	if strings.TrimSpace(f.reference()) == "" && len(f.faults) == 0 {
		f.faultf(e.Pos, "it has no author, title or other field to show")
	}
	return f.faults, f.hints
}

func (f *formatter) faultf(pos diag.Pos, format string, args ...any) {
	f.faults = f.note(f.faults, pos, fmt.Sprintf(format, args...))
}

func (f *formatter) hintf(pos diag.Pos, format string, args ...any) {
	f.hints = f.note(f.hints, pos, fmt.Sprintf(format, args...))
}

// note keeps one remark for each field.
func (f *formatter) note(list diag.List, pos diag.Pos, msg string) diag.List {
	for _, e := range list {
		if e.Pos == pos {
			return list
		}
	}
	return append(list, &diag.Error{Pos: pos, Msg: "in the entry " + f.Key + ": " + msg})
}
