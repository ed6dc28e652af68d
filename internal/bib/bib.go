// Package bib reads BibTeX files and formats their entries.
package bib

import (
	"html"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// Entry is one reference.
type Entry struct {
	Key string
	Pos diag.Pos
}

// Parse finds the keys of the entries in text.
func Parse(file, text string) ([]Entry, error) {
	var entries []Entry
	for i, line := range strings.Split(text, "\n") {
		if _, rest, ok := strings.Cut(line, "{"); ok && strings.HasPrefix(line, "@") {
			key, _, _ := strings.Cut(rest, ",")
			entries = append(entries, Entry{Key: key, Pos: diag.Pos{File: file, Line: i + 1, Col: 1}})
		}
	}
	return entries, nil
}

// HTML returns the entry as an item of a reference list.
func (e Entry) HTML() string { return html.EscapeString(e.Key) }

// Authors names the entry in running text.
func (e Entry) Authors() string { return e.Key }
