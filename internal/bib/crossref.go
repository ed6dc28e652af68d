package bib

import (
	"maps"
	"slices"
	"strings"
)

// inherited are the fields that a part takes from the whole that its crossref
// or xdata names. The whole's title, author and DOI are its own.
const inherited = "editor booktitle booksubtitle journal journaltitle eventtitle series volume number edition " +
	"publisher organization institution school address location venue date year month"

// inherit returns the entries with what each lacks taken from its parents.
func inherit(entries []Entry) []Entry {
	const generations = 4 // a chapter, its book, its series; and an end to cycles
	byKey := make(map[string]Entry, len(entries))
	for _, e := range slices.Backward(entries) {
		byKey[strings.ToLower(e.Key)] = e
	}
	var out []Entry
	for _, e := range entries {
		if e.kind == "xdata" {
			continue
		}
		for child, n := e, 0; n < generations; n++ {
			link, ok := child.fields["crossref"]
			if !ok {
				link = child.fields["xdata"]
			}
			key := strings.TrimSpace(link.text)
			if key == "" {
				break
			}
			e.fields = maps.Clone(e.fields)
			delete(e.fields, "crossref")
			parent, ok := byKey[strings.ToLower(key)]
			if !ok {
				e.fields["crossref"] = link // only a dangling one stays
				break
			}
			e.takeFrom(parent)
			child = parent
		}
		out = append(out, e)
	}
	return out
}

func (e Entry) takeFrom(parent Entry) {
	take := func(name, from string) {
		if v, ok := parent.fields[from]; ok && e.fields[name].text == "" {
			e.fields[name] = v
		}
	}
	dated := e.fields["year"].text != ""
	for name := range strings.FieldsSeq(inherited) {
		if name != "date" || !dated {
			take(name, name)
		}
	}
	switch {
	case e.kind == "article":
		take("journal", "title")
	case e.isPart():
		take("booktitle", "title")
	}
	if strings.HasSuffix(parent.kind, "book") {
		take("author", "author")
	}
}

// isPart reports whether the entry is a part of a book or of proceedings.
func (e Entry) isPart() bool {
	switch e.kind {
	case "inproceedings", "conference", "incollection", "inbook", "inreference", "bookinbook":
		return true
	}
	return false
}
