package program

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/keep"
)

// graph says which parts of a report and of its packages name which, and what
// each part does that bears on keeping a cell.
type graph struct {
	*Program
	report analysis

	pieces []*piece
	named  map[pieceName]*piece
	cells  []*piece
	// atStart are the pieces of the Packages that may run though nothing names them.
	atStart []*piece
	// actsUnnamed has the paths of the Packages that may thus bear on any cell.
	actsUnnamed map[string]bool

	changed map[pieceName]token.Pos // a place that may change each package-level variable
}

// pieceName names a declaration, a method, or a field of a variable.
type pieceName struct{ path, name, member string }

// piece is a cell's statements, a declaration or a variable.
type piece struct {
	pieceName
	uses  []*piece
	facts facts // of its own code
	all   facts // and of all that it reaches

	boxes   []pieceName // the types whose values its code may put in an interface
	outside diag.List   // every example of isOutside in its own code

	// For a piece of the report.
	cell     *cell
	code     []span
	variable *keep.Variable
}

// fact is a kind of thing that code does.
type fact int

const (
	isOutside        fact = iota // its results may depend on more than what the cache sees
	isInMapOrder                 // or on the order of a map
	hasHiddenState               // or on a variable in one of the Packages
	setsLibrary                  // it may change how a library behaves from then on
	setsPlotDefaults             // likewise, but only for drawing
	drawsPlots
	startsGoroutines
	factCount
)

// facts has one example of each fact that holds. Its message says what the code does.
type facts [factCount]*diag.Error

func (f *facts) add(other facts) {
	for i, example := range other {
		if f[i] == nil {
			f[i] = example
		}
	}
}

func (p *Program) graphOf(cells Checked) *graph {
	if p.graph == nil {
		g := &graph{
			Program: p, report: analysis{p.b, cells},
			named: map[pieceName]*piece{}, actsUnnamed: map[string]bool{}, changed: map[pieceName]token.Pos{},
		}
		sites := slices.Concat(g.addPackages(), g.addReport())
		for _, s := range sites {
			g.noteState(s)
		}
		g.spread()
		for _, start := range g.atStart {
			if start.all != (facts{}) {
				g.actsUnnamed[start.path] = true
			}
		}
		p.graph = g
	}
	return p.graph
}

// piece returns the piece of that name, which it adds if it is new.
func (g *graph) piece(name pieceName) *piece {
	if g.named[name] == nil {
		g.named[name] = &piece{pieceName: name}
		g.pieces = append(g.pieces, g.named[name])
	}
	return g.named[name]
}

// nameOfPiece returns the name of a package-level object or of a concrete method.
func nameOfPiece(obj types.Object) (pieceName, bool) {
	if f, ok := obj.(*types.Func); ok && f.Signature().Recv() != nil {
		path, receiver := nameOf(f.Signature().Recv().Type())
		return pieceName{path, receiver, f.Name()}, receiver != "" && !isAbstract(f)
	}
	if obj == nil || !isPackageLevel(obj) {
		return pieceName{}, false
	}
	return pieceName{path: obj.Pkg().Path(), name: obj.Name()}, true
}

// addMethod makes a method part of its type, since an interface may call it.
func (g *graph) addMethod(method *piece) {
	typ := g.piece(pieceName{path: method.path, name: method.name})
	typ.uses = append(typ.uses, method)
}

// spread gives each piece the facts of all that it reaches.
func (g *graph) spread() {
	users := map[*piece][]*piece{}
	for _, p := range g.pieces {
		p.all = p.facts
		for _, used := range p.uses {
			users[used] = append(users[used], p)
		}
	}
	for queue := slices.Clone(g.pieces); len(queue) > 0; queue = queue[1:] {
		for _, user := range users[queue[0]] {
			before := user.all
			user.all.add(queue[0].all)
			if user.all != before {
				queue = append(queue, user)
			}
		}
	}
}

// note records a fact about the code of p at pos.
func (in analysis) note(p *piece, f fact, pos token.Pos, msg string) {
	if p.facts[f] == nil {
		p.facts[f] = in.errorf(pos, "%s", msg)
	}
	if f == isOutside {
		p.outside = append(p.outside, in.errorf(pos, "%s", msg))
	}
}

// noteFindings records what in.File does outside, and where it depends on a map's
// order, in the piece that pieceAt gives for each place.
func (in analysis) noteFindings(pieceAt func(token.Pos) []*piece, withMapOrder bool) {
	noteAll := func(f fact, findings []finding) {
		for _, found := range findings {
			for _, p := range pieceAt(found.pos) {
				in.note(p, f, found.pos, found.msg)
			}
		}
	}
	noteAll(isOutside, in.contactsMade())
	noteAll(isOutside, in.unseeded())
	if withMapOrder {
		noteAll(isInMapOrder, in.mapOrder())
	}
}

// walkUses calls visit for each identifier in root that uses an object, and notes
// in the pieces that pieceAt gives what the code does to libraries.
func (g *graph) walkUses(in analysis, root ast.Node, pieceAt func(token.Pos) []*piece, visit func(site)) {
	ast.PreorderStack(root, nil, func(n ast.Node, stack []ast.Node) bool {
		switch n := n.(type) {
		case *ast.GoStmt:
			for _, p := range pieceAt(n.Pos()) {
				in.note(p, startsGoroutines, n.Pos(), "a goroutine starts")
			}
		case *ast.Ident:
			obj := in.Info.Uses[n]
			if obj == nil || obj.Pkg() == nil {
				break
			}
			s := site{in: in, id: n, obj: obj, stack: stack, pieces: pieceAt(n.Pos())}
			if _, isVariable := obj.(*types.Var); isVariable && isPackageLevel(obj) {
				s.access = in.accessOf(n, stack)
			}
			g.noteLibraryUse(s)
			visit(s)
		}
		return true
	})
}

// site is an identifier that uses an object.
type site struct {
	in     analysis
	id     *ast.Ident
	obj    types.Object
	access access     // if obj is a package-level variable
	stack  []ast.Node // the identifier's ancestors; valid only during the walk
	pieces []*piece   // that hold it
}

func (s site) note(f fact, msg string) {
	for _, p := range s.pieces {
		s.in.note(p, f, s.id.Pos(), msg)
	}
}

func (s site) link(to *piece) {
	for _, p := range s.pieces {
		p.uses = append(p.uses, to)
	}
}
