// Package page makes one self-contained HTML page of a document and what its
// cells computed. The same input always gives the same bytes.
package page

import (
	"errors"
	"html/template"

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
}

// Version is that of the tool, of Go or of a module.
type Version struct{ Name, Version string }

// Page is a rendered report.
type Page struct {
	HTML     []byte
	Title    string        // plain text; "" if the report has none
	Abstract template.HTML // for the index: it holds no link and no id
	Figures  []Figure      // those on the page first, in order
	Tables   []Table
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

// Entry is a report as the index lists it.
type Entry struct {
	URL       string
	Title     string
	Abstract  template.HTML
	Thumbnail string // an SVG; may be ""
}

// Render returns the page of a report. Its error is a diag.List.
func Render(Input) (*Page, error) { return nil, errors.ErrUnsupported }

// Index returns a page that lists entries. templates is as in Input.
func Index(title string, entries []Entry, templates string) ([]byte, error) {
	return nil, errors.ErrUnsupported
}
