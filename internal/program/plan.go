package program

import (
	"cmp"
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/keep"
)

// review sets Repeatable and Hints.
func (p *Program) review(cells Checked) {
	outside, unordered := p.Outside, diag.List(nil)
	in := analysis{p.b, cells}
	for _, f := range in.mapOrder() {
		unordered = append(unordered, in.errorf(f.pos, "%s", f.msg))
	}
	if len(p.Packages) > 0 {
		unordered = append(unordered, p.graphOf(cells).reachedByCells(isInMapOrder, false)...)
	}
	alwaysRuns := slices.ContainsFunc(p.b.cells, func(c *cell) bool { return c.Options.Cache == document.CacheNever })
	p.Repeatable = len(outside)+len(unordered) == 0 && !alwaysRuns

	if len(outside) > 0 && len(p.b.doc.Trusted()) > 0 {
		outside = p.graphOf(cells).reachedByCells(isOutside, true)
	}
	for _, use := range slices.Concat(outside, unordered).Distinct() {
		p.Hints = append(p.Hints, &diag.Error{Pos: use.Pos, Msg: "not cached: " + use.Msg})
	}
}

// reachedByCells returns an example of a fact for each cell that has it.
func (g *graph) reachedByCells(f fact, skipTrusted bool) diag.List {
	var list diag.List
	for _, p := range g.cells {
		if p.all[f] != nil && (!skipTrusted || p.cell.Options.Cache != document.CacheTrusted) {
			list = append(list, p.all[f])
		}
	}
	return list
}

// Plan returns what the running program needs to keep its cells, or nil if none
// may be slow. Call it before Take, or it must check the program again.
func (p *Program) Plan() *keep.Plan {
	if !p.b.exposed.any() {
		return nil
	}
	if p.checked == nil && p.plan == nil {
		p.checked, p.graph = new(p.Take()), nil
	}
	if p.plan == nil {
		p.plan = p.graphOf(withoutExposure(*p.checked)).makePlan()
	}
	return p.plan
}

// planner turns a graph into a Plan, with only the pieces that a kept cell may reach.
type planner struct {
	*graph
	keep.Plan
	numbers map[*piece]int
}

func (g *graph) makePlan() *keep.Plan {
	pl := &planner{graph: g, numbers: map[*piece]int{}}
	pl.Cells, pl.Types = map[int]keep.Cell{}, map[string]int{}
	var earlier facts // of the code that may have run by now
	for _, p := range g.atStart {
		if p.all[isOutside] != nil { // otherwise it does the same in every run
			earlier.add(p.all)
		}
	}
	for _, p := range g.cells {
		earlier.add(p.all)
		if g.b.exposed.keepable[p.cell] {
			pl.Cells[p.cell.index] = pl.planCell(p, earlier)
		}
	}
	pl.planTypes()
	for _, pkg := range g.Packages {
		pl.Packages = append(pl.Packages, pkg.Path)
		if g.actsUnnamed[pkg.Path] {
			pl.Start += pkg.Digest
		}
	}
	isUnseeded := func(use *diag.Error) bool { return strings.HasSuffix(use.Msg, unlessSeeded) }
	pl.Unseeded = slices.ContainsFunc(g.Outside, isUnseeded)
	return &pl.Plan
}

func (pl *planner) planCell(p *piece, earlier facts) keep.Cell {
	const advice = "pass the setting as an argument, or change it after this cell"
	c := keep.Cell{
		Node:         pl.number(p),
		Trusted:      p.cell.Options.Cache == document.CacheTrusted,
		Doubt:        explain(cmp.Or(earlier[setsLibrary], p.all[setsPlotDefaults]), advice),
		DrawingDoubt: explain(earlier[setsPlotDefaults], "draw in a cell of its own"),
		Goroutines:   earlier[startsGoroutines] != nil || earlier[isOutside] != nil, // as a server or a command does
	}
	for _, v := range p.cell.variables() {
		for _, spelling := range []string{v.spelling, v.flag} {
			if v.shared && spelling != "" {
				c.Results = append(c.Results, *pl.inReport(spelling).variable)
			}
		}
	}
	for _, v := range pl.b.exposed.locals[p.cell] {
		c.Locals = append(c.Locals, v.name)
	}
	return c
}

func explain(example *diag.Error, advice string) string {
	if example == nil {
		return ""
	}
	return fmt.Sprintf("%s (%s); %s", example.Msg, example.Pos, advice)
}

// number returns the index of a piece's Node, which it adds with all that it uses.
// A piece of the Packages has the digest of its whole package, and so needs no links.
func (pl *planner) number(p *piece) int {
	if n, ok := pl.numbers[p]; ok {
		return n
	}
	n := len(pl.Nodes)
	pl.numbers[p] = n
	pl.Nodes = append(pl.Nodes, keep.Node{})

	var uses []int
	for _, used := range p.uses {
		if p.path == "main" && (used.path == "main" || used.name == "") {
			uses = append(uses, pl.number(used))
		}
	}
	const trust = ", or add //| cache: trusted"
	pl.Nodes[n] = keep.Node{
		Digest: pl.digest(p), Uses: uses, Variable: p.variable, Draws: p.all[drawsPlots] != nil,
		Outside: cmp.Or(
			explain(p.all[isOutside], "do that in another cell"+trust),
			explain(p.all[hasHiddenState], "pass its value as an argument"+trust),
			explaunordered(p.all[isInMapOrder])),
		Doubt: explain(cmp.Or(p.all[setsLibrary], p.all[setsPlotDefaults]), "do that in a later cell"),
	}
	return n
}

func explaunordered(example *diag.Error) string {
	if example == nil {
		return ""
	}
	return fmt.Sprintf("it depends on the order of a map (%s); sort the keys", example.Pos)
}

// planTypes adds the types whose methods a value may bring along.
func (pl *planner) planTypes() {
	scope := pl.report.Package.Scope()
	for _, p := range pl.pieces {
		pkg := pl.source(p.path)
		if p.member != "" || pkg == nil && p.path != "main" {
			continue
		}
		in := scope
		if pkg != nil {
			in = pkg.Types.Scope()
		}
		if _, isType := in.Lookup(p.name).(*types.TypeName); isType {
			pl.Types[p.path+"."+p.name] = pl.number(p)
		}
	}
	// At run time a type that is declared in a block looks like its namesake.
	for _, obj := range pl.report.Info.Defs {
		local, ok := obj.(*types.TypeName)
		if !ok || isPackageLevel(local) {
			continue
		}
		_, isNamed := local.Type().(*types.Named)
		if _, hasNamesake := pl.Types["main."+local.Name()]; isNamed && hasNamesake {
			pl.Types["main."+local.Name()] = len(pl.Nodes)
			doubt := "it reads a " + local.Name() + ", and two types have that name; rename one"
			pl.Nodes = append(pl.Nodes, keep.Node{Doubt: doubt})
		}
	}
}
