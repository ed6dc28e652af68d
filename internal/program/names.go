package program

import (
	"go/token"
	"go/types"
	"regexp"
	"strconv"
)

// binding is one declaration of a name at the top of a cell, or an import.
type binding struct {
	name     string
	spelling string      // in the program
	kind     token.Token // the keyword that declares it
	cell     *cell       // nil for what no cell declares
	offset   int
	path     string // of an imported package
	used     bool
	shared   bool   // a variable that must stand at the package level
	typ      string // its type, as Go source
	isArray  bool

	define   *define    // of a variable
	flag     string     // the variable that says that define has run, if one is needed
	mentions []*binding // in a function, or in a type and its methods
	hides    *binding   // of an earlier cell
}

// use is an identifier in a cell that means a binding.
type use struct {
	offset int
	of     *binding
	key    bool     // a key in a composite literal: it may turn out to name a field
	within *binding // the function or type that mentions it; nil in a statement
}

func (u use) declares(c *cell) bool { return u.of.cell == c && u.of.offset == u.offset }

// names is what the cells declare and mention.
type names struct {
	visible  map[string]*binding // to the cell being resolved
	declared []*binding
	imports  []*binding
	bare     []importSpec        // under the name _ or a dot
	idle     map[importSpec]bool // those that the final form does not use
	guard    string              // the function that tests a flag, if any variable has one

	seen   map[string]bool   // every identifier in the report, and every spelling given out
	free   map[string]bool   // used where no cell's declaration is visible
	keys   map[string]bool   // likewise, but as the key of a literal, so perhaps a field
	broken map[string]bool   // mentioned in a cell with a syntax error
	taken  map[string]bool   // spellings at the package level
	serial map[string]int    // the last suffix given to a name
	source map[string]string // the name behind a changed spelling
}

// importSpec is a line of the program's imports.
type importSpec struct{ name, path string }

func newNames() *names {
	return &names{
		visible: map[string]*binding{}, idle: map[importSpec]bool{}, seen: map[string]bool{}, free: map[string]bool{},
		keys: map[string]bool{}, broken: map[string]bool{}, serial: map[string]int{}, source: map[string]string{},
		taken: map[string]bool{"main": true, "init": true, "must": true, "params": true},
	}
}

// spell gives every binding a spelling of its own. Authors' names come before
// those of imports and generated functions, since %T can show them.
func (b *builder) spell() {
	n := b.names
	for _, d := range n.declared {
		n.spell(d)
		if d.kind == token.FUNC && !d.used && (d.name == "main" || d.name == "init") {
			b.errorf(d.cell, d.offset, "func %s would never run: write its statements directly in the cell", d.name)
		}
	}
	for _, d := range n.imports {
		n.spell(d)
	}
	for _, c := range b.cells {
		kind := "cell"
		if c.Inline {
			kind = "inline"
		}
		c.fn = &binding{name: kind + strconv.Itoa(c.index+1)}
		n.spell(c.fn)
	}
}

func (n *names) spell(d *binding) {
	d.spelling = d.name
	if n.taken[d.name] || n.free[d.name] || n.keys[d.name] && d.kind != token.TYPE ||
		types.Universe.Lookup(d.name) != nil {
		for d.spelling == d.name || n.seen[d.spelling] {
			n.serial[d.name] = max(n.serial[d.name], 1) + 1
			d.spelling = d.name + "_" + strconv.Itoa(n.serial[d.name])
		}
		n.source[d.spelling] = d.name
	}
	n.taken[d.spelling], n.seen[d.spelling] = true, true
}

// invent returns a name for generated code that no block of the report can hide.
func (n *names) invent(name string) string {
	n.taken[name] = n.taken[name] || n.seen[name]
	d := &binding{name: name}
	n.spell(d)
	return d.spelling
}

var respelled = regexp.MustCompile(`[\pL\pN_]+_\d+`)

// restore puts the author's names back into a message.
func (n *names) restore(msg string) string {
	return respelled.ReplaceAllStringFunc(msg, func(s string) string {
		if name, ok := n.source[s]; ok {
			return name
		}
		return s
	})
}

// importAs returns the binding that imports path under name.
func (n *names) importAs(name, path string) *binding {
	for _, d := range n.imports {
		if d.name == name && d.path == path {
			return d
		}
	}
	d := &binding{name: name, path: path, kind: token.IMPORT}
	n.imports = append(n.imports, d)
	return d
}

// qualifier returns the name by which generated code refers to a package.
func (n *names) qualifier(path string) string {
	d := n.importAs(packageName(path), path)
	if d.used = true; d.spelling == "" {
		n.spell(d)
	}
	return d.spelling
}
