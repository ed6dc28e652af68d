package page

import (
	"cmp"
	"fmt"
	"html/template"
	"net/url"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
)

// metaTag is a <meta> element of the head.
type metaTag struct{ Name, Content string }

// scholarTags returns the Highwire Press tags, which Google Scholar and Zotero
// read. pdf is the URL of a PDF made beside the page, or "".
func scholarTags(a *article.Article, pdf string) (tags []metaTag) {
	p := a.Settings.Publication
	if !p.Indexed {
		return nil
	}
	add := func(name, content string) {
		if content != "" {
			tags = append(tags, metaTag{"citation_" + name, content})
		}
	}
	add("title", a.SelfCitation.Title)
	for _, author := range a.Settings.Authors {
		add("author", strings.Trim(author.BibName, "{}"))
		for _, place := range author.Affiliations {
			add("author_institution", place)
		}
		add("author_orcid", author.ORCID)
	}
	var date []string
	for _, part := range a.SelfCitation.Date {
		date = append(date, fmt.Sprintf("%02d", part))
	}
	add("publication_date", strings.Join(date, "/"))
	container := map[string]string{"paper-conference": "conference_title", "chapter": "inbook_title"}
	add(cmp.Or(container[p.Type], "journal_title"), p.Container)
	publisher := map[string]string{"report": "technical_report_institution", "thesis": "dissertation_institution"}
	add(cmp.Or(publisher[p.Type], "publisher"), p.Publisher)
	add("issn", p.ISSN)
	add("volume", p.Volume)
	add("issue", p.Issue)
	add("firstpage", p.FirstPage)
	add("lastpage", p.LastPage)
	add("doi", p.DOI)
	add("fulltext_html_url", p.URL)
	add("pdf_url", cmp.Or(p.PDFURL, pdf))
	add("abstract", a.Description)
	add("keywords", strings.Join(a.Settings.Keywords, "; "))
	add("language", a.Settings.Lang)
	return tags
}

func doiURL(doi string) string {
	return (&url.URL{Scheme: "https", Host: "doi.org", Path: "/" + doi}).String()
}

// citeThis is the section that says how to cite and reuse the article.
type citeThis struct {
	ID, Heading         string
	Text, BibTeX        template.HTML // "" if only the terms are given
	License, LicenseURL string
	Copyright           string
}

// citeThis returns nil if the front matter says nothing of the kind.
func (w *writer) citeThis() *citeThis {
	a, p := w.article, w.article.Settings.Publication
	if a.CiteThisID == "" {
		return nil
	}
	c := &citeThis{
		ID: a.CiteThisID, Heading: "Reuse",
		License: p.License, LicenseURL: p.LicenseURL, Copyright: p.Copyright,
	}
	if p.Citable {
		c.Heading = "Cite this"
		c.Text = template.HTML(a.SelfCitation.Text.HTML())
		c.BibTeX = w.capture(func() { w.listing(a.SelfCitation.BibTeX, "bibtex", article.Attrs{}) })
	}
	return c
}
