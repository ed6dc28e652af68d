package program

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// keptName stands for the unused name in a keeper's text.
const keptName = "\x00"

// check type-checks src and records its faults. Unused variables and labels
// are returned, as they are no fault in a report.
func (b *builder) check(src string, f form) (checked Checked, unused []place) {
	checked = Checked{Fset: b.fset, Info: newInfo()}
	var err error
	checked.File, err = parser.ParseFile(b.fset, "main.go", src, parser.SkipObjectResolution)
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		b.errs = append(b.errs, fault{b.place(list[0].Pos), "syntax error: " + list[0].Msg})
	}
	config := types.Config{
		Importer:  b.importer,
		GoVersion: b.library.Language,
		Sizes:     types.SizesFor("gc", runtime.GOARCH),
		Error: func(err error) {
			e, _ := errors.AsType[types.Error](err)
			switch at := b.placeOf(e.Pos); {
			case strings.HasPrefix(e.Msg, "\t"): // a note on the error before it
			case strings.Contains(e.Msg, "declared and not used"):
				unused = append(unused, at)
			case f == finalForm && at.cell == nil &&
				strings.Contains(e.Msg, `" imported `) && strings.HasSuffix(e.Msg, "and not used"):
				// Only a moved variable's type named it, and that is now spelled otherwise.
				b.names.idle[b.importAt(checked.File, e.Pos)] = true
			case f != draftForm || !isDraftOnly(at, e.Msg):
				b.errs = append(b.errs, fault{at, e.Msg})
			}
		},
	}
	checked.Package, _ = config.Check("main", b.fset, []*ast.File{checked.File}, checked.Info)
	return checked, unused
}

func newInfo() *types.Info {
	return &types.Info{
		Types:        map[ast.Expr]types.TypeAndValue{},
		Instances:    map[*ast.Ident]types.Instance{},
		Defs:         map[*ast.Ident]types.Object{},
		Uses:         map[*ast.Ident]types.Object{},
		Implicits:    map[ast.Node]types.Object{},
		Selections:   map[*ast.SelectorExpr]*types.Selection{},
		Scopes:       map[ast.Node]*types.Scope{},
		FileVersions: map[*ast.File]string{},
	}
}

func (b *builder) importAt(file *ast.File, pos token.Pos) importSpec {
	spec := file.Imports[slices.IndexFunc(file.Imports, func(s *ast.ImportSpec) bool { return s.End() > pos })]
	path, _ := strconv.Unquote(spec.Path.Value)
	if spec.Name != nil {
		return importSpec{spec.Name.Name, path}
	}
	pkg, _ := b.importer.Import(path) // it was imported, though not used
	return importSpec{pkg.Name(), path}
}

// isDraftOnly reports whether an error comes only from the draft's own form.
func isDraftOnly(at place, msg string) bool {
	if strings.HasPrefix(msg, "initialization cycle") ||
		strings.HasSuffix(msg, "refers to itself") && !strings.Contains(msg, "type") {
		return true
	}
	return at.isLast() && strings.HasSuffix(msg, " is not used")
}

// draft type-checks the draft, and learns from it what the final form needs.
func (b *builder) draft() {
	faults := len(b.errs)
	draft, _ := b.check(b.write(draftForm), draftForm)
	for b.settleKeys(draft) {
		b.errs = b.errs[:faults]
		draft, _ = b.check(b.write(draftForm), draftForm)
	}
	b.checkEmbedding(draft)
	b.checkDropped(draft)
	if len(b.errs) > 0 {
		return
	}
	b.checkTypeNames(draft)
	bodies := map[string]*ast.BlockStmt{}
	for _, decl := range draft.File.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Recv == nil {
			bodies[f.Name.Name] = f.Body
		}
	}
	for _, c := range b.cells {
		b.learnVariables(c, draft.Package)
		if c.last() != nil {
			b.learnDisplay(c, lastExpr(bodies[c.fn.spelling].List), draft.Info)
		}
	}
	b.guardUnset()
}

// settleKeys marks the keys of map, slice and array literals as uses of a name.
// Only types tell them from the field names of a struct literal. It reports
// whether a key's spelling changed.
func (b *builder) settleKeys(draft Checked) (changed bool) {
	keys := map[place]bool{}
	for n := range ast.Preorder(draft.File) {
		lit, ok := n.(*ast.CompositeLit)
		if !ok || draft.Info.TypeOf(lit) == nil {
			continue
		}
		for _, e := range lit.Elts {
			kv, ok := e.(*ast.KeyValueExpr)
			if !ok {
				continue
			}
			if id, ok := kv.Key.(*ast.Ident); ok && !namesField(id, draft.Info.TypeOf(lit), draft.Info) {
				keys[b.placeOf(id.Pos())] = true
			}
		}
	}
	for _, c := range b.cells {
		for i, u := range c.uses {
			if u.key && keys[place{c, u.offset}] {
				c.uses[i].key = false
				changed = changed || u.of.spelling != u.of.name
			}
		}
	}
	return changed
}

func namesField(key *ast.Ident, literal types.Type, info *types.Info) bool {
	if v, ok := info.Uses[key].(*types.Var); ok && v.IsField() {
		return true
	}
	if p, ok := literal.Underlying().(*types.Pointer); ok {
		literal = p.Elem() // &T is elided in a literal of []*T
	}
	_, isStruct := literal.Underlying().(*types.Struct)
	return isStruct
}

// excuse makes the compiler accept unused variables and labels.
func (b *builder) excuse(unused []place) {
	for _, at := range unused {
		c := at.cell
		name := c.wordAt(at.offset)
		if i := slices.IndexFunc(c.uses, func(u use) bool { return u.offset == at.offset }); i >= 0 {
			name = c.uses[i].of.spelling
		}
		e := c.keepers[at.offset]
		e.text = strings.ReplaceAll(e.text, keptName, name)
		c.additions = append(c.additions, e)
	}
}
