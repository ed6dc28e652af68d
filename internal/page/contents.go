package page

import "html/template"

// contents is the table of contents.
type contents struct {
	Title   string
	Entries []*contentsEntry
}

type contentsEntry struct {
	ID, Number string
	Text       template.HTML
	Entries    []*contentsEntry
	depth      int
}

// contents returns nil if the report wants none, or has no sections.
func (w *writer) contents(citeThis *citeThis) *contents {
	a := w.article
	if !a.Settings.TOC || len(a.Headings) == 0 {
		return nil
	}
	root := &contentsEntry{}
	path := []*contentsEntry{root}
	for _, h := range a.Headings {
		for path[len(path)-1].depth >= h.Depth {
			path = path[:len(path)-1]
		}
		e := &contentsEntry{ID: h.Target.Label, Number: h.Target.Number, depth: h.Depth, Text: w.bareHTML(h.Content)}
		parent := path[len(path)-1]
		parent.Entries, path = append(parent.Entries, e), append(path, e)
	}
	add := func(id string, text template.HTML) {
		if id != "" {
			root.Entries = append(root.Entries, &contentsEntry{ID: id, Text: text})
		}
	}
	add(a.NotesID, "Notes")
	add(a.ReferencesID, "References")
	if citeThis != nil {
		add(citeThis.ID, template.HTML(citeThis.Heading))
	}
	if a.Claims != nil {
		add(a.Claims.LedgerID, "Ledger of claims")
	}
	add(a.Provenance.ID, "Provenance")
	return &contents{Title: a.Settings.TOCTitle, Entries: root.Entries}
}
