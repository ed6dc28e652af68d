package article

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/document"
)

func (r *resolver) provenance() Provenance {
	p := Provenance{ID: r.ids.take("provenance"), Versions: r.Versions}
	for _, s := range slices.Concat(r.Doc.Sources, r.images.Sources()) {
		if s.SHA256 == "" {
			continue
		}
		f := File{Name: s.Name, Role: s.Role, SHA256: s.SHA256}
		// A bibliography is not offered: it may be someone's whole library, notes and all.
		if s.Role == document.RoleReport || s.Role == document.RoleInclude {
			f.Text = s.Text
		}
		p.Files = append(p.Files, f)
	}
	for _, read := range r.Run.Reads {
		p.Files = append(p.Files, File{Name: portable(read.Name), Role: "data", SHA256: read.SHA256})
	}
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
		p.Params = append(p.Params, Parameter{param.Name, param.Type, value, param.Given})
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
