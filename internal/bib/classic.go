package bib

import (
	"slices"
	"strings"
)

// Field is a field of an entry, with its TeX read.
type Field struct {
	Name   string
	Text   Text
	People []Person // of author and editor, in place of Text
	More   bool     // "and others"
}

// Classic returns the entry in the types and fields of BibTeX's standard styles,
// with its strings and cross-references resolved.
func (e Entry) Classic() (kind string, fields []Field) {
	w, _ := e.read()
	kind = e.classicKind(w)
	for i, people := range []names{w.authors, w.editors} {
		if len(people.list) > 0 {
			name := [...]string{"author", "editor"}[i]
			fields = append(fields, Field{Name: name, People: people.list, More: people.more})
		}
	}
	add := func(name string, text Text) {
		if len(text) > 0 {
			fields = append(fields, Field{Name: name, Text: text})
		}
	}
	if fields == nil {
		add("key", plain(w.shortNames(e.Key))) // to sort and to cite by
	}
	add("title", w.title)

	// What the styles do not show for this type goes in the note, not to be lost.
	const published = "book proceedings inproceedings incollection manual techreport phdthesis mastersthesis"
	var rest Text
	for _, f := range []struct {
		name, kinds string
		text, noted Text
	}{
		{"journal", "article", w.journal, w.journal},
		{"booktitle", "inproceedings incollection", w.container, w.container},
		{"edition", "book incollection manual", plain(strings.TrimSuffix(w.edition.Plain(), " ed.")), w.edition},
		{"series", "book proceedings inproceedings incollection", w.series, w.series},
		{"volume", "article book proceedings inproceedings incollection", w.volume, prefixed("vol. ", w.volume)},
		{"type", "techreport phdthesis mastersthesis", e.ownGenre(w), e.ownGenre(w)},
		{"number", "article techreport", w.number, prefixed("no. ", w.number)},
		{"chapter", "incollection", w.chapter, prefixed("ch. ", w.chapter)},
		{"pages", "article inproceedings incollection", first(plain(w.pages), w.articleID), w.numericPages()},
		{"howpublished", "misc", w.medium, w.medium},
		{publisherField(kind), published, w.publisher, w.publisher},
		{"address", published, w.place, w.place},
	} {
		if slices.Contains(strings.Fields(f.kinds), kind) {
			add(f.name, f.text)
		} else {
			rest = join(", ", rest, f.noted)
		}
	}
	add("month", plain(w.month))
	add("year", plain(w.year))
	rest = join(", ", rest, prefixed("translated by ", w.translators.inFull()), prefixed("version ", w.version),
		prefixed("accessed ", plain(w.accessed)))
	add("note", join(". ", rest, w.note))
	add("doi", plain(w.doi))
	if w.arXiv != "" {
		add("url", plain(arXivAddress(w.arXiv)))
	} else if w.doi == "" {
		add("url", plain(w.address))
	}
	return kind, fields
}

func (e Entry) classicKind(w work) string {
	switch genre := strings.ToLower(w.genre.Plain()); {
	case w.journal != nil:
		return "article"
	case w.container != nil && (e.kind == "inproceedings" || e.kind == "conference" || w.publisher == nil):
		return "inproceedings"
	case w.container != nil:
		return "incollection"
	case e.kind == "manual", e.kind == "proceedings":
		return e.kind
	case w.whole:
		return "book"
	case e.kind == "mastersthesis", e.kind == "thesis" && strings.HasPrefix(genre, "master"):
		return "mastersthesis"
	case e.kind == "phdthesis", e.kind == "thesis":
		return "phdthesis"
	case e.kind == "techreport", e.kind == "report":
		return "techreport"
	}
	return "misc"
}

// ownGenre returns the genre unless the type of the entry says as much.
func (e Entry) ownGenre(w work) Text {
	implied := slices.Contains([]string{"phdthesis", "mastersthesis", "techreport", "report"}, e.kind)
	if implied && e.fields["type"].text == "" {
		return nil
	}
	return w.genre
}

func publisherField(kind string) string {
	switch kind {
	case "phdthesis", "mastersthesis":
		return "school"
	case "techreport":
		return "institution"
	case "manual":
		return "organization"
	}
	return "publisher"
}
