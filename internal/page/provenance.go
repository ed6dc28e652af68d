package page

import (
	"html/template"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// provenance says what made the page. It names no engine, time or folder.
type provenance struct {
	ID       string
	Files    []sourceFile
	Params   []parameter
	Versions []Version
}

type sourceFile struct {
	Name, Role string
	SHA256     string       // "" for a data file that a cell could not read
	Download   template.URL // of a Markdown file
	SaveAs     string
}

type parameter struct {
	Name, Type, Value string
	Given             bool
}

func (r *renderer) provenance(templates []sourceFile) *provenance {
	p := &provenance{ID: r.ids.take("provenance"), Versions: r.Versions}
	// A bibliography is not offered: it may be someone's whole library, notes and all.
	bibliographies := map[string]bool{}
	for _, e := range r.Doc.Bibliography {
		bibliographies[e.Pos.File] = true
	}
	seen := map[string]bool{}
	for i, s := range slices.Concat(r.Doc.Sources, r.images) {
		if s.SHA256 == "" || seen[s.Path] {
			continue
		}
		seen[s.Path] = true
		f := sourceFile{Name: s.Name, SHA256: s.SHA256, Role: "include", SaveAs: path.Base(s.Name)}
		switch {
		case i == 0:
			f.Role = "report"
		case bibliographies[s.Path]:
			f.Role = "bibliography"
		case s.Text == "":
			f.Role = "image"
		}
		if f.Role == "report" || f.Role == "include" {
			f.Download = template.URL(dataURL("text/markdown", s.Text))
		}
		p.Files = append(p.Files, f)
	}
	for _, read := range r.Run.Reads {
		p.Files = append(p.Files, sourceFile{Name: portable(read.Name), Role: "data", SHA256: read.SHA256})
	}
	p.Files = append(p.Files, templates...)

	for _, param := range r.Doc.Params {
		value := param.Text
		switch param.Type {
		case "string":
			value = portable(value)
		case "[]string":
			items := strings.Split(value, ", ")
			for i := range items {
				items[i] = portable(items[i])
			}
			value = strings.Join(items, ", ")
		}
		p.Params = append(p.Params, parameter{param.Name, param.Type, value, param.Given})
	}
	return p
}

// portable cuts an absolute path down to the name of its file.
func portable(name string) string {
	if filepath.IsAbs(name) && filepath.Dir(name) != filepath.Dir(filepath.Dir(name)) {
		return "…/" + filepath.Base(name)
	}
	return name
}
