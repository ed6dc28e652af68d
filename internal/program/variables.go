package program

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
)

// variables declares the cell's moved variables at the package level, and
// returns the edits that turn their declarations in the cell into assignments.
func (w *writer) variables() []edit {
	var edits []edit
	opened := map[*ast.GenDecl]bool{}
	for _, d := range w.defines {
		if d.decl != nil && !opened[d.decl] {
			// Each specification of a var group becomes a statement.
			opened[d.decl] = true
			edits = append(edits, edit{span: span{w.offset(d.decl.Pos()), w.offset(d.node.Pos())}})
			if d.decl.Rparen.IsValid() {
				edits = append(edits, edit{span: span{w.offset(d.decl.Rparen), w.offset(d.decl.End())}})
			}
		}
		switch {
		case w.form == draftForm:
			edits = append(edits, w.draftVariables(d))
		case d.moved:
			edits = append(edits, w.movedVariables(d))
		case d.decl != nil:
			edits = append(edits, insert(w.offset(d.node.Pos()), "var "))
		}
	}
	return edits
}

// draftVariables declares d's new variables with their values, which leaves it
// to the type checker to infer their types.
func (w *writer) draftVariables(d *define) edit {
	whole := w.span(d.node)
	assign, ok := d.node.(*ast.AssignStmt)
	if !ok {
		w.WriteString("\nvar ")
		w.copy(whole)
		w.WriteString("\n")
		return edit{span: whole}
	}
	declare := func(from, to int, values span) {
		w.WriteString("\nvar ")
		for i := from; i < to; i++ {
			if i > from {
				w.WriteString(", ")
			}
			if w.position(w.offset(d.lhs[i].Pos())); d.fresh[i] {
				w.WriteString(d.vars[i].spelling)
			} else {
				w.WriteString("_")
			}
		}
		w.WriteString(" = ")
		w.copy(values)
		w.WriteString("\n")
	}
	if len(d.lhs) != len(d.values) {
		declare(0, len(d.lhs), span{w.offset(d.values[0].Pos()), whole.to})
	} else {
		for i, value := range d.values {
			if d.fresh[i] {
				declare(i, i+1, w.span(value))
			}
		}
	}
	if slices.Contains(d.fresh, false) {
		return w.assignment(assign) // the old variables must accept their values
	}
	return edit{span: whole}
}

func (w *writer) assignment(s *ast.AssignStmt) edit {
	at := w.offset(s.TokPos)
	return edit{span{at, at + len(":=")}, "="}
}

func (w *writer) movedVariables(d *define) edit {
	for i, v := range d.vars {
		if !d.fresh[i] {
			continue
		}
		w.WriteString("\nvar ")
		w.position(v.offset)
		if w.WriteString(v.spelling + " " + v.typ); v.typ == "" {
			w.WriteString("= ")
			w.copy(w.span(d.values[i]))
		}
	}
	w.WriteString("\n")
	switch {
	case d.decl == nil:
		return w.assignment(d.node.(*ast.AssignStmt))
	case len(d.values) == 0:
		return edit{span: w.span(d.node)}
	case d.typ != nil:
		return edit{span: w.span(d.typ)}
	}
	return insert(w.offset(d.node.Pos()), "")
}

// learnVariables decides which of c's variables move, and spells their types.
func (b *builder) learnVariables(c *cell, draft *types.Package) {
	b.drafted = draft.Scope()
	b.shareCaptured(c, draft)
	for _, d := range c.defines {
		// One statement cannot both declare a local variable and assign a moved one.
		d.moved = slices.ContainsFunc(d.vars, func(v *binding) bool { return v != nil && v.shared })
		for i, v := range d.vars {
			if !d.moved || !d.fresh[i] {
				continue
			}
			v.shared = true
			typ := draft.Scope().Lookup(v.spelling).Type()
			_, v.isArray = typ.Underlying().(*types.Array)
			var ok bool
			if v.typ, ok = b.spellType(typ, draft); !ok && !isPackageVariable(d, i) {
				b.errorf(c, v.offset, "%s cannot be used outside this cell, "+
					"since its type %s is private to its package: declare it with an interface type", v.name, typ)
			}
		}
	}
}

// isPackageVariable reports whether d's value i, like binary.LittleEndian, can
// be evaluated early just to give its type.
func isPackageVariable(d *define, i int) bool {
	if len(d.values) != len(d.lhs) {
		return false
	}
	sel, ok := d.values[i].(*ast.SelectorExpr)
	if !ok {
		return false
	}
	x, ok := sel.X.(*ast.Ident)
	return ok && implicit()[x.Name] != ""
}

var qualified = regexp.MustCompile("\x00([^\x00]*)\x00\\.([\\pL\\pN_]+)")

// markPackages returns typ as Go source, with each package's path between zero bytes.
func markPackages(typ types.Type, own *types.Package) string {
	return types.TypeString(typ, func(p *types.Package) string {
		if p == own {
			return ""
		}
		return "\x00" + p.Path() + "\x00"
	})
}

// canSpell reports whether the program can name typ.
func (b *builder) canSpell(typ types.Type, own *types.Package) bool {
	for _, m := range qualified.FindAllStringSubmatch(markPackages(typ, own), -1) {
		if _, err := b.importer.Import(m[1]); err != nil || !token.IsExported(m[2]) {
			return false
		}
	}
	return true
}

// spellType returns typ as Go source, or fails if the program cannot name it.
func (b *builder) spellType(typ types.Type, own *types.Package) (string, bool) {
	if !b.canSpell(typ, own) {
		return "", false
	}
	return qualified.ReplaceAllStringFunc(markPackages(typ, own), func(s string) string {
		path, name, _ := strings.Cut(s[1:], "\x00")
		return b.names.qualifier(path) + name
	}), true
}
