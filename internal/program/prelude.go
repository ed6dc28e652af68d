package program

import (
	"fmt"
	"slices"
	"strings"
)

// prelude declares those predeclared names that the cells use.
func (w *writer) prelude() string {
	var b strings.Builder
	n := w.names
	if n.free["params"] {
		b.WriteString("\nvar params = struct {\n")
		for _, p := range w.doc.Params {
			fmt.Fprintf(&b, "%s %s\n", p.Name, p.Type)
		}
		b.WriteString("}{\n")
		for _, p := range w.doc.Params {
			fmt.Fprintf(&b, "%s: %s,\n", p.Name, p.Value)
		}
		b.WriteString("}\n")
	}
	if n.free["must"] {
		b.WriteString("\nfunc must[T any](v T, err error) T {\nif err != nil {\npanic(err)\n}\nreturn v\n}\n")
	}
	if n.guard != "" {
		fmt.Fprintf(&b, guardSource, n.guard)
	}
	// The built-in ones write past the capture of a cell's output.
	if n.free["println"] {
		fmt.Fprintf(&b, "\nfunc println(args ...any) { %s.Println(args...) }\n", n.qualifier("fmt"))
	}
	if n.free["print"] {
		fmt.Fprintf(&b, "\nfunc print(args ...any) {\nfor _, a := range args {\n%s.Print(a)\n}\n}\n",
			n.qualifier("fmt"))
	}
	return b.String()
}

func (w *writer) importDecl() {
	var groups [2][]string // the standard library, and the rest
	add := func(name, path string) {
		spec := fmt.Sprintf("%s %q\n", name, path)
		pkg, err := w.importer.Import(path)
		if err == nil && name == pkg.Name() {
			spec = fmt.Sprintf("%q\n", path)
		}
		g := &groups[min(strings.Count(path, "."), 1)]
		if !slices.Contains(*g, spec) {
			*g = append(*g, spec)
		}
	}
	for _, d := range w.names.imports {
		if d.used && !w.names.idle[importSpec{d.spelling, d.path}] {
			add(d.spelling, d.path)
		}
	}
	for _, im := range w.names.bare {
		if im.name == "_" || w.usesDotImport(im.path) && !w.names.idle[im] {
			add(im.name, im.path)
		}
	}
	fmt.Fprintf(w, "import (\n%s\n%s)\n", strings.Join(groups[0], ""), strings.Join(groups[1], ""))
}

func (b *builder) usesDotImport(path string) bool {
	pkg, err := b.importer.Import(path)
	return err == nil && slices.ContainsFunc(pkg.Scope().Names(), func(name string) bool {
		return (b.names.free[name] || b.names.keys[name]) && pkg.Scope().Lookup(name).Exported()
	})
}
