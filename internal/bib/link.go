package bib

import (
	"cmp"
	"net/url"
	"strings"
)

// locators say where a work is to be found.
type locators struct{ doi, arXiv, address string }

func (r *reader) locators() locators {
	l := locators{address: unescape(r.field("url").text), arXiv: r.arXiv()}
	if how := strings.TrimSpace(r.fields["howpublished"].text); l.address == "" && isAddress(how) {
		l.address = unescape(how)
	}
	given := r.field("doi")
	l.doi = doiOf(unescape(given.text))
	if l.doi == "" && given.text != "" {
		r.hintf(given.pos, "%s is no DOI, which starts with 10. and holds a slash, and is left out",
			strings.TrimSpace(given.text))
	}
	for line := range strings.Lines(r.fields["note"].text) {
		l.doi = cmp.Or(l.doi, notedDOI(line))
	}
	if l.doi == "" && strings.Contains(l.address, "doi.org/") {
		l.doi = doiOf(l.address)
	}
	return l
}

// links gives the DOI and the arXiv number as links, or else the URL.
func (l locators) links() Text {
	var links Text
	if l.doi != "" {
		address := "https://doi.org" + (&url.URL{Path: "/" + l.doi}).EscapedPath()
		links = between("doi:\u00a0", Text{{Text: l.doi, URL: address}}, ".")
	}
	if l.arXiv != "" {
		links = join(" ", links, between("arXiv:\u00a0", Text{{Text: l.arXiv, URL: arXivAddress(l.arXiv)}}, "."))
	}
	switch {
	case links != nil:
		return links
	case strings.HasPrefix(l.address, "www."):
		return Text{{Text: l.address, URL: "https://" + l.address}}
	case isAddress(l.address):
		return Text{{Text: l.address, URL: l.address}}
	}
	return plain(l.address) // never a javascript: link
}

func arXivAddress(number string) string {
	return "https://arxiv.org" + (&url.URL{Path: "/abs/" + number}).EscapedPath()
}

// arXiv finds the number of a preprint where BibLaTeX, Zotero's note or Google
// Scholar's "journal" has it.
func (r *reader) arXiv() string {
	id := unescape(r.field("eprint").text)
	if id != "" && strings.EqualFold(r.text("eprinttype", "archiveprefix").Plain(), "arxiv") {
		return strings.TrimPrefix(id, "arXiv:")
	}
	for _, name := range []string{"note", "journal", "journaltitle", "eprint"} {
		for line := range strings.Lines(r.fields[name].text) {
			if id := arXivNumber(line); id != "" {
				return id
			}
		}
	}
	return ""
}

// arXivNumber reads "arXiv:1207.3451 [cs]" or "arXiv preprint arXiv:1207.3451".
func arXivNumber(line string) string {
	rest, found := strings.CutPrefix(strings.TrimPrefix(strings.TrimSpace(line), "arXiv preprint "), "arXiv:")
	id, subjects, _ := strings.Cut(strings.TrimSpace(rest), " ")
	if !found || subjects != "" && subjects[0] != '[' {
		return ""
	}
	return id
}

// isAddress reports whether text is one web address, bare or in \url.
func isAddress(text string) bool {
	scheme, _, ok := strings.Cut(strings.ToLower(strings.TrimPrefix(text, `\url{`)), "://")
	return ok && (scheme == "https" || scheme == "http" || scheme == "ftp") && !strings.Contains(text, " ")
}

// doiOf finds the DOI in "10.1/x", "doi:10.1/x" or "https://doi.org/10.1%2Fx".
func doiOf(text string) string {
	if short := strings.TrimPrefix(text, "https://doi.org/"); strings.HasPrefix(short, "10/") {
		return short // a shortDOI
	}
	start := strings.Index(text, "10.")
	if start < 0 {
		return ""
	}
	doi := text[start:]
	if decoded, err := url.PathUnescape(doi); err == nil {
		doi = decoded
	}
	if !strings.Contains(doi, "/") {
		return ""
	}
	return doi
}

// notedDOI reads "DOI: 10.1/x", which Zotero puts in the note of a book or a chapter.
func notedDOI(line string) string {
	label, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
	if !strings.EqualFold(label, "doi") || len(strings.Fields(rest)) != 1 {
		return ""
	}
	return strings.TrimSuffix(doiOf(unescape(rest)), ".")
}

// unescape undoes what exporters do to an address to get it through TeX.
func unescape(text string) string {
	if strings.ContainsAny(text, `\{`) {
		text = strings.NewReplacer(
			`\url{`, "", `\textunderscore`, "_", `\textasciitilde`, "~", `$\sim$`, "~",
			`\textless`, "<", `\textgreater`, ">",
			`$<$`, "<", `$>$`, ">", `\`, "", "{", "", "}", "",
		).Replace(text)
	}
	return strings.Join(strings.Fields(text), "")
}
