package page

import (
	"html/template"
	"path"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/document"
)

// provenance is what provenance.html is executed on.
type provenance struct {
	ID       string
	Files    []sourceFile
	Params   []article.Parameter
	Versions []article.Version
}

type sourceFile struct {
	Name, Role string
	SHA256     string       // "" for a data file that a cell could not read
	Download   template.URL // of a Markdown file
	SaveAs     string
}

func newProvenance(from article.Provenance, templates []sourceFile) *provenance {
	p := &provenance{ID: from.ID, Params: from.Params, Versions: from.Versions}
	for _, f := range from.Files {
		file := sourceFile{Name: f.Name, Role: f.Role, SHA256: f.SHA256, SaveAs: path.Base(f.Name)}
		if f.Text != "" || f.Role == document.RoleReport {
			file.Download = template.URL(dataURL("text/markdown", f.Text))
		}
		p.Files = append(p.Files, file)
	}
	p.Files = append(p.Files, templates...)
	return p
}
