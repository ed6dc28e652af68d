package bib

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// work is what an entry says, whichever of BibTeX's and BibLaTeX's fields say it.
// Every style shows all of it, so that none loses a field.
type work struct {
	authors, editors, translators names

	sponsor    Text // the body that stands for it if it names nobody
	title      Text
	shortTitle Text
	whole      bool // the title is that of a whole volume
	journal    Text // of an article
	container  Text // the book or the proceedings that hold a part
	genre      Text // "Tech. Rep."
	edition    Text
	series     Text
	volume     Text
	number     Text
	chapter    Text
	pages      string // with a dash in a range
	articleID  Text   // stands in for pages
	version    Text
	medium     Text // howpublished
	place      Text
	publisher  Text // with the school, the institution and the organisation
	year       string
	month      string
	accessed   string // of a work with no year
	note       Text
	locators
}

// reader reads the fields of one entry, and notes what is wrong with them.
type reader struct {
	Entry
	hints diag.List
}

// field returns the first of the named fields that is not empty.
func (r *reader) field(names ...string) field {
	for _, name := range names {
		v := r.fields[name]
		if v.unknown != "" {
			r.hintf(v.pos, "no @string defines %s, so it is shown as written; if it is text, write {%[1]s}", v.unknown)
		}
		if strings.Trim(v.text, "{} \t\n") != "" {
			return v
		}
	}
	return field{}
}

func (r *reader) text(names ...string) Text {
	v := r.field(names...)
	return r.convert(v.text, v.pos)
}

func (r *reader) convert(src string, pos diag.Pos) Text {
	text, problem := convert(src)
	if problem != "" {
		r.hintf(pos, "%s", problem)
	}
	return text
}

// titled reads BibLaTeX's title, subtitle and titleaddon, after a prefix such as "book".
func (r *reader) titled(prefix string, synonyms ...string) Text {
	title := r.text(append([]string{prefix + "title"}, synonyms...)...)
	if subtitle := r.text(prefix + "subtitle"); len(subtitle) > 0 {
		title = join(" ", stopped(title, ":"), subtitle)
	}
	if addition := r.text(prefix + "titleaddon"); len(addition) > 0 {
		title = join(" ", sentence(title), addition)
	}
	return title
}

// distinct lists the named fields, less any that an earlier one holds.
func (r *reader) distinct(separator string, names ...string) (list Text) {
	for _, name := range names {
		if text := r.text(name); !strings.Contains(list.Plain(), text.Plain()) {
			list = join(separator, list, text)
		}
	}
	return list
}

func (r *reader) work() work {
	w := work{
		authors: r.names("author"), editors: r.names("editor"), translators: r.names("translator"),
		title: r.titled(""), edition: r.edition(), series: r.series(),
		volume: r.text("volume"), number: r.text("number", "issue"), chapter: r.text("chapter"),
		pages: r.pages(), version: r.text("version"), place: r.text("address", "location", "venue"),
		publisher: r.distinct(", ", "school", "institution", "organization", "publisher"),
		note:      r.remark(), locators: r.locators(),
	}
	if r.kind == "periodical" {
		w.title = join(": ", w.title, r.titled("issue"))
	}
	r.readContainer(&w)
	if len(w.leaders().list) == 0 {
		w.sponsor, w.shortTitle = r.text("organization", "institution"), r.text("shorttitle", "title")
	}
	if w.pages == "" {
		w.articleID = r.text("eid", "articleno")
	}
	if !isAddress(strings.TrimSpace(r.fields["howpublished"].text)) {
		w.medium = r.text("howpublished")
	}
	if w.journal == nil && w.container == nil && !w.whole && r.kind != "article" {
		w.genre = r.genre()
	}
	w.year, w.month = r.date()
	if w.year == "" {
		w.accessed = r.text("urldate").Plain()
	}
	if w.whole && !r.isPart() && !strings.Contains(w.pages, "–") {
		w.pages = "" // Zotero gives a book's length as its pages
	}
	return w
}

// series spells out BibLaTeX's keywords and bare numbers for a journal's series.
func (r *reader) series() Text {
	series := r.text("series")
	switch name := series.Plain(); {
	case name == "newseries", name == "oldseries":
		return plain(name[:3] + " series")
	case r.kind == "article" && name != "" && strings.Trim(name, "0123456789") == "":
		return plain("series " + name)
	}
	return series
}

// readContainer finds what the work appeared in. The type of an entry is often
// wrong, so its fields count too.
func (r *reader) readContainer(w *work) {
	journal := r.titled("journal", "journal", "shortjournal")
	// Zotero escapes the backslash of a macro such as \apj.
	if macro, escaped := strings.CutPrefix(journal.Plain(), `\`); escaped && journals()[macro] != "" {
		journal = plain(journals()[macro])
	}
	if arXivNumber(journal.Plain()) != "" {
		journal = plain("arXiv preprint") // its number is among the links
	}
	book := first(r.titled("book"), r.titled("event"), r.titled("main"))
	w.whole = r.isWhole(book != nil)
	if main := r.titled("main"); main != nil && main.Plain() != book.Plain() { // the book is a volume of it
		w.series = join(", ", main, w.series)
	}
	if strings.EqualFold(book.Plain(), w.title.Plain()) && w.whole {
		book = nil
	}
	switch {
	case w.whole:
		w.series = join(", ", first(book, journal), w.series)
	case r.kind == "article" && journal != nil:
		// A journal is known by its name alone.
		w.journal, w.publisher, w.place, w.editors = journal, nil, nil, w.editors.unless(w.authors)
	case book != nil || r.isPart():
		w.container = first(book, journal)
	default:
		w.journal = journal
	}
	if v := r.fields["crossref"]; strings.TrimSpace(v.text) != "" && book == nil && journal == nil {
		r.hintf(v.pos, "the bibliography has no entry %s to cross-refer to", strings.TrimSpace(v.text))
	}
}

// isWhole reports whether the title is that of a whole volume.
func (e Entry) isWhole(hasContainer bool) bool {
	switch e.kind {
	case "book", "mvbook", "proceedings", "mvproceedings", "collection", "mvcollection", "reference", "manual",
		"periodical", "standard":
		return true
	}
	return e.kind == "inbook" && !hasContainer
}

// genre names a thesis, a report or a patent. BibLaTeX's type may be a keyword.
func (r *reader) genre() Text {
	given := r.text("type")
	switch strings.ToLower(first(given, plain(r.kind)).Plain()) {
	case "phdthesis":
		return plain("Ph.D. dissertation")
	case "mastersthesis", "mathesis":
		return plain("Master’s thesis")
	case "thesis":
		return plain("Thesis")
	case "techreport", "report", "resreport":
		return plain("Tech. Rep.")
	case "patent":
		return plain("Patent")
	case "patentus":
		return plain("U.S. Patent")
	case "unpublished":
		return plain("unpublished")
	}
	return given
}

func (r *reader) pages() string {
	pages := r.text("pages").Plain()
	pages = strings.TrimSpace(strings.TrimPrefix(strings.TrimPrefix(pages, "pp."), "p."))
	ends := strings.FieldsFunc(pages, func(r rune) bool { return strings.ContainsRune("-‐–—−", r) })
	if len(ends) == 2 {
		return strings.Join(slices.Compact([]string{strings.TrimSpace(ends[0]), strings.TrimSpace(ends[1])}), "–")
	}
	return pages
}

// edition gives "2nd ed.".
func (r *reader) edition() Text {
	text := r.text("edition").Plain()
	if n, err := strconv.Atoi(text); err == nil {
		suffix := "th"
		if last := n % 10; last >= 1 && last <= 3 && n%100/10 != 1 {
			suffix = [...]string{"st", "nd", "rd"}[last-1]
		}
		text += suffix
	}
	lower := strings.TrimSuffix(strings.ToLower(text), ".")
	named := strings.Contains(lower, "edition") || strings.Contains(lower, "aufl") || strings.HasSuffix(lower, " ed")
	if text != "" && !named {
		text += " ed."
	}
	return plain(text)
}

// remark is the note, less the housekeeping of Zotero's Extra field, which has
// lines such as "Publisher: IEEE" and "arXiv:1207.3451 [cs]".
func (r *reader) remark() Text {
	note := r.field("note")
	kept := slices.DeleteFunc(strings.Split(note.text, "\n"), func(line string) bool {
		label, _, found := strings.Cut(strings.TrimSpace(line), ":")
		return arXivNumber(line) != "" || notedDOI(line) != "" ||
			found && slices.Contains(housekeeping, strings.ToLower(strings.TrimLeft(label, `\_`)))
	})
	return join(" ", sentence(r.convert(strings.Join(kept, "\n"), note.pos)), sentence(r.text("addendum")))
}

var housekeeping = []string{
	"publisher", "conference name", "eprint", "issn", "isbn", "number", "place", "pmid", "pmcid", "oclc",
	"google-books-id", "series title", "citation key", "page version id", "cited by", "zscc", "ads bibcode",
	"event-place", "version", "num pages", "type", "original-date", "container-title", "publication title",
	"journal abbreviation", "library catalog", "tex.ids",
}
