package article

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/hopbook/hopbook/internal/bib"
	"github.com/hopbook/hopbook/internal/document"
)

// SelfCitation says how to cite the article itself.
type SelfCitation struct {
	Title  string
	Date   []int // the year, month and day, as far as they are known
	BibTeX string
	Text   bib.Text // as the article's own reference list would have it
}

// selfCitation returns nil unless the front matter asks for one.
func (r *resolver) selfCitation() *SelfCitation {
	front := &r.Doc.Front
	p := front.Publication
	if !p.Citable && !p.Indexed {
		return nil
	}
	c := &SelfCitation{
		Title: cmp.Or(p.Title, r.article.PlainTitle, r.article.Name),
		Date:  parseDate(cmp.Or(p.Issued, r.plainText(front.Date))),
	}
	c.BibTeX = c.bibTeX(front)
	if entries, _ := bib.Parse("", c.BibTeX); len(entries) == 1 { // every field is escaped, so it is read
		c.Text = bib.Arrange(entries, r.citationStyle())[0].Text
	}
	return c
}

// parseDate returns the year alone of a date whose order of day and month is in doubt.
func parseDate(text string) []int {
	withDay := []string{"2006-1-2", "2006/1/2", "January 2, 2006", "Jan 2, 2006", "2 January 2006", "2 Jan 2006"}
	for _, layout := range withDay {
		if t, err := time.Parse(layout, text); err == nil {
			return []int{t.Year(), int(t.Month()), t.Day()}
		}
	}
	for _, layout := range []string{"2006-1", "January 2006", "Jan 2006"} {
		if t, err := time.Parse(layout, text); err == nil {
			return []int{t.Year(), int(t.Month())}
		}
	}
	if t, err := time.Parse("2006", regexp.MustCompile(`\b[12]\d{3}\b`).FindString(text)); err == nil {
		return []int{t.Year()}
	}
	return nil
}

// entryType returns the BibTeX type for one of CSL's, and the fields that hold
// its container and its publisher.
func entryType(p document.Publication) (kind, container, publisher string) {
	switch {
	case p.Type == "paper-conference":
		return "inproceedings", "booktitle", "publisher"
	case p.Type == "chapter":
		return "incollection", "booktitle", "publisher"
	case p.Type == "book":
		return "book", "series", "publisher"
	case p.Type == "report":
		return "techreport", "series", "institution"
	case p.Type == "thesis":
		return "phdthesis", "series", "school"
	case p.Container != "" && (p.Type == "" || strings.HasPrefix(p.Type, "article")):
		return "article", "journal", "publisher"
	}
	return "misc", "howpublished", "publisher"
}

func (c *SelfCitation) bibTeX(front *document.Front) string {
	p := front.Publication
	kind, container, publisher := entryType(p)
	var names []string
	for _, a := range front.Authors {
		if literal, ok := strings.CutPrefix(a.BibName, "{"); ok {
			names = append(names, "{"+escapeBibTeX(strings.TrimSuffix(literal, "}"))+"}")
		} else {
			names = append(names, escapeBibTeX(a.BibName))
		}
	}
	var b strings.Builder
	fmt.Fprintf(&b, "@%s{%s,\n", kind, c.key(front.Authors))
	field := func(name, text string) {
		if text != "" {
			fmt.Fprintf(&b, "  %s = {%s},\n", name, text)
		}
	}
	field("author", strings.Join(names, " and "))
	field("title", "{"+escapeBibTeX(c.Title)+"}") // the braces keep its capitals
	field(container, escapeBibTeX(p.Container))
	field(publisher, escapeBibTeX(p.Publisher))
	field("volume", escapeBibTeX(p.Volume))
	field("number", escapeBibTeX(p.Issue))
	field("pages", escapeBibTeX(strings.Trim(p.FirstPage+"--"+p.LastPage, "-")))
	for i, name := range []string{"year", "month"}[:min(len(c.Date), 2)] {
		field(name, fmt.Sprint(c.Date[i]))
	}
	field("issn", escapeBibTeX(p.ISSN))
	verbatim := strings.NewReplacer("{", "%7B", "}", "%7D", `\`, "%5C")
	field("doi", verbatim.Replace(p.DOI))
	field("url", verbatim.Replace(p.URL))
	return b.String() + "}"
}

// key returns the first author's family name and the year, in ASCII: shannon1948.
func (c *SelfCitation) key(authors []document.Author) string {
	word := ""
	if len(authors) > 0 {
		family, _, _ := strings.Cut(authors[0].BibName, ",")
		word = family[strings.LastIndexByte(family, ' ')+1:]
	}
	key := strings.Map(func(c rune) rune {
		if c > unicode.MaxASCII || !unicode.IsLetter(c) {
			return -1
		}
		return unicode.ToLower(c)
	}, norm.NFD.String(word))
	key = cmp.Or(key, "report")
	if c.Date != nil {
		key += fmt.Sprint(c.Date[0])
	}
	return key
}

func escapeBibTeX(text string) string {
	return strings.NewReplacer(
		`\`, `\textbackslash{}`, "{", `\textbraceleft{}`, "}", `\textbraceright{}`,
		"^", `\textasciicircum{}`, "~", `\textasciitilde{}`,
		"&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`,
	).Replace(text)
}
