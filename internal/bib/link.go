package bib

import (
	"cmp"
	"html"
	"net/url"
	"strings"
)

// links gives the DOI and the arXiv number as links, or else the URL.
func (f *formatter) links() string {
	address := unescape(f.field("url").text)
	if how := strings.TrimSpace(f.fields["howpublished"].text); address == "" && isAddress(how) {
		address = unescape(how)
	}
	var links []string
	given := f.field("doi")
	doi := doiOf(unescape(given.text))
	if doi == "" && strings.Trim(given.text, "{} ") != "" {
		f.hintf(given.pos, "%s is no DOI, which starts with 10. and holds a slash, and is left out", strings.TrimSpace(given.text))
	}
	for line := range strings.Lines(f.fields["note"].text) {
		doi = cmp.Or(doi, notedDOI(line))
	}
	if doi == "" && strings.Contains(address, "doi.org/") {
		doi = doiOf(address)
	}
	if doi != "" {
		links = append(links, "doi:\u00a0"+link("https://doi.org"+(&url.URL{Path: "/" + doi}).EscapedPath(), doi))
	}
	if id := f.arXiv(); id != "" {
		links = append(links, "arXiv:\u00a0"+link("https://arxiv.org"+(&url.URL{Path: "/abs/" + id}).EscapedPath(), id))
	}
	switch {
	case len(links) > 0:
		return strings.Join(links, ". ") + "."
	case strings.HasPrefix(address, "www."):
		return link("https://"+address, address)
	case isAddress(address):
		return link(address, address)
	}
	return html.EscapeString(address) // never a javascript: link
}

// arXiv finds the number of a preprint where BibLaTeX, Zotero's note or Google
// Scholar's "journal" has it.
func (f *formatter) arXiv() string {
	if id := unescape(f.field("eprint").text); id != "" && strings.EqualFold(f.text("eprinttype", "archiveprefix").plain(), "arxiv") {
		return strings.TrimPrefix(id, "arXiv:")
	}
	for line := range strings.Lines(f.fields["note"].text + "\n" + f.fields["journal"].text) {
		if id := arXivNumber(line); id != "" {
			return id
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

func link(address, text string) string {
	return `<a href="` + html.EscapeString(address) + `">` + html.EscapeString(text) + "</a>"
}

// isAddress reports whether text is one web address, bare or in \url.
func isAddress(text string) bool {
	scheme, _, ok := strings.Cut(strings.ToLower(strings.TrimPrefix(text, `\url{`)), "://")
	return ok && (scheme == "https" || scheme == "http" || scheme == "ftp") && !strings.Contains(text, " ")
}

// doiOf finds the DOI in "10.1/x", "doi:10.1/x" or "https://doi.org/10.1%2Fx".
func doiOf(text string) string {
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
			`\url{`, "", `\textunderscore`, "_", `\textasciitilde`, "~", `$\sim$`, "~", `\textless`, "<", `\textgreater`, ">",
			`$<$`, "<", `$>$`, ">", `\`, "", "{", "", "}", "",
		).Replace(text)
	}
	return strings.Join(strings.Fields(text), "")
}
