package bib

import (
	"html"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// formatter writes one entry, and notes what is wrong with the fields it uses.
type formatter struct {
	Entry
	faults, hints diag.List
}

// field returns the first of the named fields that is not empty.
func (f *formatter) field(names ...string) field {
	for _, name := range names {
		v := f.fields[name]
		if v.unknown != "" {
			f.faultf(v.pos, "no @string defines %s; if it is text, write {%[1]s}", v.unknown)
		}
		if strings.TrimSpace(v.text) != "" {
			return v
		}
	}
	return field{}
}

func (f *formatter) text(names ...string) rich {
	v := f.field(names...)
	return f.convert(v.text, v.pos)
}

func (f *formatter) convert(src string, pos diag.Pos) rich {
	text, problem := convert(src)
	if problem != "" {
		f.hintf(pos, "%s", problem)
	}
	return text
}

// titled joins a title to its BibLaTeX subtitle.
func (f *formatter) titled(subtitle string, titles ...string) rich {
	title, sub := f.text(titles...), f.text(subtitle)
	if len(title) == 0 || len(sub) == 0 {
		return title
	}
	return slices.Concat(title, rich{{text: ": "}}, sub)
}

// reference sets out the authors, the title, where and when the work appeared,
// and its links.
func (f *formatter) reference() string {
	people := f.names("author").html()
	editors := ""
	if list := f.names("editor"); len(list.list) == 1 && !list.more {
		editors = list.html() + ", Ed."
	} else if len(list.list) > 0 {
		editors = list.html() + ", Eds."
	}
	title := f.titled("subtitle", "title")
	container := f.titled("booksubtitle", "booktitle", "eventtitle").styled(italic)
	whole := f.isWhole(container != "")
	if people == "" && whole {
		people, editors = editors, ""
	}
	details := f.details(container, editors)
	if v, dangling := f.fields["crossref"]; dangling && strings.TrimSpace(v.text) != "" && container == "" && f.field("journal", "journaltitle").text == "" {
		f.faultf(v.pos, "the bibliography has no entry %s to cross-refer to", strings.TrimSpace(v.text))
	}

	var body string
	if whole || len(title) == 0 {
		body = sentence(join(", ", people, title.styled(italic), details))
	} else {
		stop := ","
		if endsSentence(title.html()) {
			stop = ""
		} else if details == "" {
			stop = "."
		}
		body = join(" ", join(", ", people, "“"+title.html()+stop+"”"), sentence(details))
	}
	return join(" ", body, sentence(f.remark()), f.links())
}

// isWhole reports whether the title is that of a whole volume, set in italics.
func (f *formatter) isWhole(hasContainer bool) bool {
	switch f.kind {
	case "book", "mvbook", "proceedings", "mvproceedings", "collection", "mvcollection", "reference", "manual", "periodical", "standard":
		return true
	}
	return f.kind == "inbook" && !hasContainer
}

func (f *formatter) details(container, editors string) string {
	volume := prefixed("vol.\u00a0", f.text("volume").html())
	number := f.text("number", "issue").html()
	place := f.text("address", "location", "venue").html()
	if journal := f.titled("journalsubtitle", "journal", "journaltitle", "shortjournal"); len(journal) > 0 && (container == "" || f.kind == "article") {
		if arXivNumber(journal.plain()) != "" {
			journal = rich{{text: "arXiv preprint"}} // its number is among the links
		}
		return join(", ", journal.styled(italic), volume, prefixed("no.\u00a0", number), f.pages(), f.date(true))
	}
	switch {
	case f.isWhole(container != "") || container != "":
		// Zotero gives a book's length as its pages.
		pages := ""
		if f.isPart() || !f.isWhole(false) {
			container, pages = prefixed("in ", container), f.pages()
		} else {
			container = ""
		}
		meeting := f.kind == "inproceedings" || f.kind == "conference"
		return join(", ", container, f.edition(), editors, f.text("series").html(), volume, prefixed("no.\u00a0", number),
			join(": ", place, f.text("publisher", "organization", "institution").html()),
			f.date(meeting), prefixed("ch.\u00a0", f.text("chapter").html()), pages)
	case f.kind == "article":
		return join(", ", volume, prefixed("no.\u00a0", number), f.pages(), f.date(true))
	}
	how := ""
	if !isAddress(strings.TrimSpace(f.fields["howpublished"].text)) {
		how = f.text("howpublished").html()
	}
	if genre := f.genre(); genre != "" {
		number = join(" ", genre, number)
	}
	return join(", ", number, prefixed("version ", f.text("version").html()), how,
		f.text("school", "institution", "organization", "publisher").html(), place, f.date(true))
}

// genre names a thesis, a report or a patent. BibLaTeX's type may be a keyword.
func (f *formatter) genre() string {
	given := f.text("type")
	word := given.plain()
	if word == "" {
		word = f.kind
	}
	switch strings.ToLower(word) {
	case "phdthesis":
		return "Ph.D. dissertation"
	case "mastersthesis", "mathesis":
		return "Master’s thesis"
	case "thesis":
		return "Thesis"
	case "techreport", "report", "resreport":
		return "Tech. Rep."
	case "patent":
		return "Patent"
	case "patentus":
		return "U.S. Patent"
	case "unpublished":
		return "unpublished"
	}
	return given.html()
}

func (f *formatter) pages() string {
	pages := f.text("pages").plain()
	if pages == "" {
		return prefixed("Art. no.\u00a0", f.text("eid", "articleno").html())
	}
	pages = strings.TrimSpace(strings.TrimPrefix(strings.TrimPrefix(pages, "pp."), "p."))
	if parts := strings.FieldsFunc(pages, func(r rune) bool { return strings.ContainsRune("-‐–—−", r) }); len(parts) == 2 {
		pages = strings.Join(slices.Compact([]string{strings.TrimSpace(parts[0]), strings.TrimSpace(parts[1])}), "–")
	}
	if strings.ContainsAny(pages, "–,+") {
		return "pp.\u00a0" + html.EscapeString(pages)
	}
	return "p.\u00a0" + html.EscapeString(pages)
}

func (f *formatter) edition() string {
	text := f.text("edition").plain()
	if n, err := strconv.Atoi(text); err == nil {
		suffix := "th"
		if last := n % 10; last >= 1 && last <= 3 && n%100/10 != 1 {
			suffix = [...]string{"st", "nd", "rd"}[last-1]
		}
		text += suffix
	}
	if lower := strings.ToLower(text); text != "" && !strings.Contains(lower, "edition") && !strings.Contains(lower, "aufl") &&
		!strings.HasSuffix(strings.TrimSuffix(lower, "."), " ed") {
		text += " ed."
	}
	return html.EscapeString(text)
}

// remark is the note, less the housekeeping of Zotero's Extra field, which has
// lines such as "Publisher: IEEE" and "arXiv:1207.3451 [cs]".
func (f *formatter) remark() string {
	note := f.field("note", "addendum")
	kept := slices.DeleteFunc(strings.Split(note.text, "\n"), func(line string) bool {
		label, _, found := strings.Cut(strings.TrimSpace(line), ":")
		return arXivNumber(line) != "" || notedDOI(line) != "" ||
			found && slices.Contains(housekeeping, strings.ToLower(strings.TrimLeft(label, `\_`)))
	})
	return f.convert(strings.Join(kept, "\n"), note.pos).html()
}

var housekeeping = []string{
	"publisher", "conference name", "eprint", "issn", "isbn", "number", "place", "pmid", "pmcid", "oclc", "google-books-id",
	"series title", "citation key", "page version id", "cited by", "zscc", "ads bibcode", "event-place", "version", "num pages",
	"type", "original-date", "container-title", "publication title", "journal abbreviation", "library catalog", "tex.ids",
}

func join(separator string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), separator)
}

func prefixed(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}

func sentence(markup string) string {
	if markup == "" || endsSentence(markup) {
		return markup
	}
	return markup + "."
}

func endsSentence(markup string) bool {
	markup = strings.TrimSuffix(markup, "</i>")
	return markup != "" && strings.ContainsRune(".?!", rune(markup[len(markup)-1]))
}
