// Package page writes an article as one self-contained HTML page. The same
// input always gives the same bytes.
package page

import (
	"cmp"
	"html/template"
	"path/filepath"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/diag"
)

// Input is all that a page is made from.
type Input struct {
	Article   *article.Article
	Templates string // a folder whose files replace the embedded ones; may be ""
	Home      string // the URL of the site's index; may be ""
	PDF       string // the URL of the same article as a PDF; may be ""
}

// Page is a rendered report.
type Page struct {
	HTML      []byte
	Title     string        // plain text; "" if the report has none
	Abstract  template.HTML // for the index: it holds no link and no id
	Thumbnail string        // an SVG of the first figure shown; may be ""
	Order     *int          // its rank in the index; may be nil

	Hints diag.List // about what the finished page lacks, such as the id that a link leads to
}

// view is what page.html is executed on.
type view struct {
	shell
	front
	Draft      template.HTML // the banner; "" unless there are faults
	PDF        string
	Contents   *contents
	Body       template.HTML
	Claims     *claims
	Notes      *endMatter
	References *endMatter
	CiteThis   *citeThis
	Meta       []metaTag
	Provenance *provenance
}

// endMatter is a list that follows the body.
type endMatter struct {
	ID   string
	HTML template.HTML
}

// Render returns the page of an article. It fails only on a project's templates.
func Render(in Input) (*Page, error) {
	theme, err := loadTheme(in.Templates)
	if err != nil {
		return nil, err
	}
	a := in.Article
	w := &writer{article: a}
	v := view{
		shell:      theme.shell(cmp.Or(a.PlainTitle, a.Name), a.Settings.Lang),
		front:      w.front(),
		Draft:      w.capture(w.banner),
		PDF:        in.PDF,
		Body:       w.html(a.Body),
		Claims:     w.claims(),
		CiteThis:   w.citeThis(),
		Meta:       scholarTags(a, in.PDF),
		Provenance: newProvenance(a.Provenance, theme.replaced),
	}
	var hints diag.List
	if v.CiteThis != nil && !strings.Contains(theme.text["page.html"], ".CiteThis") {
		const hint = "this template lacks CiteThis, so the citation and licence are not shown; see the built-in one"
		hints = append(hints, &diag.Error{Pos: diag.Pos{File: filepath.Join(in.Templates, "page.html")}, Msg: hint})
		v.CiteThis = nil
	}
	v.Home, v.Contents = in.Home, w.contents(v.CiteThis)
	if !strings.Contains(theme.text["page.html"], ".Draft") { // a project's own template must not hide it
		v.Body = v.Draft + v.Body
	}
	if a.NotesID != "" {
		v.Notes = &endMatter{a.NotesID, w.capture(w.notes)}
	}
	if a.ReferencesID != "" {
		v.References = &endMatter{a.ReferencesID, w.capture(w.references)}
	}
	p := &Page{Title: a.PlainTitle, Abstract: w.bareHTML(a.Summary), Thumbnail: thumbnail(a), Order: a.Settings.Order}
	p.HTML, err = theme.execute("page.html", v)
	if err != nil {
		return nil, err
	}
	p.Hints = append(hints, deadJumps(a, p.HTML)...)
	return p, nil
}

func thumbnail(a *article.Article) string {
	switch {
	case a.Thumbnail == nil:
		return ""
	case len(a.Thumbnail.Panels) > 0:
		return a.Thumbnail.Panels[0] // drawn to be read when small
	}
	return a.Thumbnail.SVG
}
