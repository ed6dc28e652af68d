package document

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/hopbook/hopbook/internal/bib"
)

// Publication says where an article appeared, and on what terms. All of it is
// plain text, and may be "".
type Publication struct {
	Citable bool // the front matter has a citation or a doi
	Indexed bool // Citable, or it asks for Google Scholar's tags

	Type                       string // as in CSL: article-journal, paper-conference
	Title                      string // if it is to be cited by another than its own
	Container, Publisher, ISSN string
	Volume, Issue              string
	FirstPage, LastPage        string
	Issued                     string // a date, as written
	DOI, URL, PDFURL           string

	License, LicenseURL, Copyright string
}

const publicationKeys = "citation doi license copyright google-scholar"

func (l *loader) readPublication(settings value) {
	defer l.tolerate()() // Quarto knows more forms than these
	citation := settings.get("citation")
	citation.passOver("type title container-title publisher issn volume issue number page page-first page-last " +
		"issued doi url pdf-url")
	field := func(keys ...string) string { return citation.get(keys...).text() }
	p := Publication{
		Type: field("type"), Title: field("title"),
		Container: field("container-title"), Publisher: field("publisher"), ISSN: field("issn"),
		Volume: field("volume"), Issue: field("issue", "number"),
		Issued: joinFields(citation.get("issued"), "-", "year month day"),
		DOI:    bareDOI(cmp.Or(field("doi"), settings.get("doi").text())),
		URL:    field("url"), PDFURL: field("pdf-url"),
	}
	first, last, _ := strings.Cut(strings.ReplaceAll(field("page"), "–", "-"), "-")
	p.FirstPage = cmp.Or(field("page-first"), strings.TrimSpace(first))
	p.LastPage = cmp.Or(field("page-last"), strings.Trim(last, "- "))

	p.Citable = citation.isMap() || p.DOI != ""
	if !citation.absent() && !citation.isMap() {
		p.Citable = citation.bool()
	}
	p.Indexed = p.Citable || p.DOI != ""
	if scholar := settings.get("google-scholar"); !scholar.absent() {
		p.Indexed = scholar.bool()
	}
	p.License, p.LicenseURL = readLicense(settings.get("license"))
	p.Copyright = readCopyright(settings.get("copyright"))
	l.doc.Front.Publication = p
}

// bareDOI drops the "doi:" or "https://doi.org/" before a DOI.
func bareDOI(text string) string {
	if i := strings.Index(text, "10."); i > 0 && strings.Contains(strings.ToLower(text[:i]), "doi") {
		return text[i:]
	}
	return text
}

// readLicense reads a name, an address, or a map with text and url. A licence
// of Creative Commons gets its address.
func readLicense(v value) (name, address string) {
	items := v.items()
	if len(items) == 0 {
		return "", ""
	}
	for _, other := range items[1:] {
		other.errorf("only the first license is shown")
	}
	v = items[0]
	if v.isMap() {
		name, address = v.get("text", "type").text(), v.get("url", "link").text()
	} else {
		name = v.text()
		if strings.HasPrefix(name, "http") {
			address = name
		}
	}
	creativeCommons := regexp.MustCompile(`(?i)^CC[ -]?(0|BY(?:[ -](?:NC|SA|ND))*)(?:[ -](\d\.\d))?$`)
	switch m := creativeCommons.FindStringSubmatch(name); {
	case m == nil || address != "":
	case m[1] == "0":
		address = "https://creativecommons.org/publicdomain/zero/1.0/"
	default:
		terms := strings.ToLower(strings.ReplaceAll(m[1], " ", "-"))
		address = "https://creativecommons.org/licenses/" + terms + "/" + cmp.Or(m[2], "4.0") + "/"
	}
	return cmp.Or(name, address), address
}

func readCopyright(v value) string {
	if !v.isMap() {
		return v.text()
	}
	return cmp.Or(v.get("statement").text(), "© "+joinFields(v, " ", "year holder"))
}

// readCitationStyle reads citation-style, or else finds the nearer style to csl.
func (l *loader) readCitationStyle(style, csl value) {
	defer l.tolerate()()
	f := &l.doc.Front
	switch {
	case !style.absent():
		f.AuthorYear = style.text() == "author-year"
		if !f.AuthorYear && !among("numeric numbered numbers", style.text()) {
			style.want("numeric or author-year")
		}
		if !csl.absent() {
			l.hintf(csl.pos(), "csl has no effect here, since citation-style is given")
		}
	case !csl.absent():
		text := ""
		if !strings.Contains(csl.Value, "://") {
			text = l.find(csl.Value, csl.pos(), RoleSettings).text // if it is missing, its name must do
		}
		nearer := "numeric"
		f.AuthorYear = bib.StyleOfCSL(csl.Value, text) == bib.AuthorYear
		if f.AuthorYear {
			nearer = "author-year"
		}
		l.hintf(csl.pos(), `a CSL style is not followed in detail; "citation-style: %s" is used, which is nearer to %s`,
			nearer, csl.Value)
	}
}
