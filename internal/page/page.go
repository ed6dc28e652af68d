// Package page makes one self-contained HTML page of a document and what its
// cells computed. The same input always gives the same bytes.
package page

import (
	"cmp"
	"fmt"
	"html/template"
	"path/filepath"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/output"
)

// Input is all that a page is made from.
type Input struct {
	Doc       *document.Document
	Run       *output.Run
	Templates string // a folder whose files replace the embedded ones; may be ""
	Versions  []Version
	Links     map[string]string // the URL of each report of the site, by its absolute path
	Home      string            // the URL of the site's index; may be ""
	OnImage   func(path string) // hears of each image in printed Markdown, even if the page fails; may be nil
}

// Version is that of the tool, of Go or of a module.
type Version struct{ Name, Version string }

// Page is a rendered report.
type Page struct {
	HTML      []byte
	Title     string        // plain text; "" if the report has none
	Abstract  template.HTML // for the index: it holds no link and no id
	Thumbnail string        // an SVG of the first figure shown; may be ""
	Order     *int          // its rank in the index; may be nil

	// What the cells made, in order, whether the page shows it or not.
	Figures []Figure
	Tables  []Table

	Jumps []Jump    // into other reports, for the site to check
	Hints diag.List // worth saying, but no failure
}

// Figure is a figure that a cell drew.
type Figure struct {
	Name string // safe as a file name, and unique among figures and tables
	*output.Figure
}

// Table is a table that a cell made.
type Table struct {
	Name string // as for a Figure
	*output.Table
}

// view is what page.html is executed on.
type view struct {
	shell
	front
	Contents   *contents
	Body       template.HTML
	Claims     *claims
	Notes      *endMatter
	References *endMatter
	Provenance *provenance
}

// endMatter is a list that follows the body.
type endMatter struct {
	ID   string
	HTML template.HTML
}

// Render returns the page of a report.
func Render(in Input) (*Page, error) {
	if len(in.Run.Cells) != len(in.Doc.Code) {
		return nil, fmt.Errorf("the report has %d cells and inline expressions, but there are results for %d", len(in.Doc.Code), len(in.Run.Cells))
	}
	theme, err := loadTheme(in.Templates)
	if err != nil {
		return nil, err
	}
	r := newRenderer(in)
	if r.gather(); len(r.errs) > 0 {
		return nil, r.errs
	}
	r.number()

	v := view{front: r.front(), Claims: r.claims()} // before the cells, which link to their claims
	v.Body, v.Notes, v.References = r.html(in.Doc.Body), r.noteList(), r.referenceList()
	v.Provenance = r.provenance(theme.replaced)
	v.Contents = r.contents(&v)
	if len(r.errs) > 0 {
		return nil, r.errs
	}
	r.page.Title, r.page.Abstract = r.plainText(in.Doc.Front.Title), r.summary()
	name := strings.TrimSuffix(in.Doc.Sources[0].Name, filepath.Ext(in.Doc.Path))
	v.shell = theme.shell(cmp.Or(r.page.Title, name), in.Doc.Front.Lang)
	v.Home = in.Home
	if r.page.HTML, err = theme.execute("page.html", v); err != nil {
		return nil, err
	}
	r.checkJumps()
	return r.page, nil
}
