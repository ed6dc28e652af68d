package conformance

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/engine/lower"
	"github.com/hopbook/hopbook/internal/program"
	"github.com/hopbook/hopbook/internal/program/programtest"
)

var (
	seed    = flag.Uint64("seed", 1, "of the first batch of generated programs")
	batches = flag.Uint64("batches", 1, "how many batches of programs to generate")
)

const batchSize = 50

func TestGeneratedPrograms(t *testing.T) {
	t.Parallel()
	for s := *seed; s < *seed+*batches; s++ {
		t.Run(fmt.Sprint("seed ", s), func(t *testing.T) {
			g := &generator{Rand: rand.New(rand.NewPCG(s, 0))}
			cells := []string{prelude}
			refused := 0
			for len(cells) <= batchSize {
				if cell := g.program(); isOpenOrder(t, cell) {
					refused++
				} else {
					cells = append(cells, cell)
				}
			}
			t.Logf("%d more were refused for their order of evaluation", refused)
			compare(t, cells)
		})
	}
}

// isOpenOrder reports whether cell is refused, which it may be for one reason only.
func isOpenOrder(t *testing.T, cell string) bool {
	prog, err := program.Build(programtest.Load(t, programtest.Cells(prelude, cell)))
	if err != nil {
		t.Fatal(err)
	}
	c := prog.Take()
	_, refusals := lower.Rewrite(c.Fset, c.File, c.Package, c.Info)
	for _, r := range refusals {
		if !strings.HasPrefix(r.Msg, "Go leaves open") {
			t.Fatalf("%s\n%s", cell, r.Msg)
		}
	}
	return len(refusals) > 0
}

// generator writes well-typed programs that end, from the rules of grammar_test.go.
type generator struct {
	*rand.Rand
	scope
	names int
	// Most of a program's choices of a type fall on a few, so that one statement
	// often reads a variable and changes it.
	focus []string
	funcs []variable // of the program so far, each with the type of its result
	// globals declares a variable wherever a program has none of some type.
	globals []variable
	decls   strings.Builder
}

type variable struct{ name, typ string }

// scope is what a block inherits, and gives back unchanged.
type scope struct {
	depth  int
	vars   []variable
	result string   // the type that the function returns
	loops  []string // the labels of its enclosing loops
	// A function literal sees no named function and no variable that holds one, so nothing recurses.
	closed bool
}

func choose[T any](g *generator, list []T) T { return list[g.IntN(len(list))] }

func (g *generator) typeIn(class []string) string {
	if t := choose(g, g.focus); g.IntN(4) > 0 && slices.Contains(class, t) {
		return t
	}
	return choose(g, class)
}

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

// program returns a cell that declares a few functions and calls each.
func (g *generator) program() string {
	g.funcs, g.globals = nil, nil
	g.focus = []string{choose(g, printable), choose(g, []string{"int", "bool", "Pt", "uint8", "float64"})}
	g.decls.Reset()
	var funcs, calls strings.Builder
	for range 3 {
		f := variable{g.name("f"), g.typeIn(printable)}
		g.scope = scope{vars: []variable{{"n", "int"}, {"x0", "float64"}, {"p", "Pt"}}}
		fmt.Fprintf(&funcs, "func %s(n int, x0 float64, p Pt) %s\n", f.name, g.body(f.typ, 8))
		fmt.Fprintf(&calls, "fmt.Println(%s(%d, %d.5, Pt{1, 2, 3}))\n", f.name, g.IntN(9), g.IntN(9))
		g.funcs = append(g.funcs, f)
	}
	return g.decls.String() + funcs.String() + calls.String() + show(g.globals)
}

func show(vars []variable) string {
	var names []string
	for _, v := range vars {
		if slices.Contains(printable, v.typ) {
			names = append(names, v.name)
		}
	}
	return "fmt.Println(" + strings.Join(names, ", ") + ")\n"
}

// body returns a function's result and body.
func (g *generator) body(result string, statements int) string {
	defer func(outer scope) { g.scope = outer }(g.scope)
	g.result, g.loops = result, nil
	head, guard := result, ""
	if g.IntN(2) == 0 && slices.Contains(printable, result) {
		named := variable{g.name("r"), result}
		head = fmt.Sprintf("(%s %s)", named.name, result)
		guard = fmt.Sprintf("%s = %s\n", named.name, choose(g, constants(result)))
		if g.IntN(2) == 0 {
			guard += "defer func() { fmt.Println(recover()) }()\n"
		}
		g.vars = append(g.vars, named)
	}
	return head + " {\n" + guard + g.statements(statements) + "return " + g.expression(result) + "\n}"
}

// statements returns up to n statements, then one that prints what they declared.
func (g *generator) statements(n int) string {
	var text strings.Builder
	outer := len(g.vars)
	for range n - g.IntN(n/2+1) {
		if g.IntN(3) == 0 {
			v := variable{g.name("v"), g.typeIn(allTypes)}
			fmt.Fprintf(&text, "var %s %s = %s\n", v.name, v.typ, g.expand("‹#§›", v.typ))
			g.vars = append(g.vars, v)
			continue
		}
		rule := choose(g, statements)
		for g.depth > 2 && (strings.Contains(rule, "‹block›") || strings.Contains(rule, "‹loop›")) {
			rule = choose(g, statements)
		}
		text.WriteString(g.statement(rule) + "\n")
	}
	return text.String() + show(g.vars[outer:])
}

func (g *generator) statement(rule string) string {
	defer func(outer scope) { g.scope = outer }(g.scope)
	label := g.name("l")
	rule = strings.NewReplacer("¤", g.typeIn(integers), "‹label›", label, "‹same label›", label, "‹loop›", "‹loop "+label+"›").Replace(rule)
	text := g.expand(rule, g.typeIn(printable))
	if strings.HasPrefix(rule, "for") && strings.Contains(text, " "+label+" ") {
		return label + ":\n" + text
	}
	return text
}

func (g *generator) block() string {
	defer func(outer scope) { g.scope = outer }(g.scope)
	g.depth++
	return "{\n" + g.statements(2) + "}"
}

var hole = regexp.MustCompile("‹([^›]*)›")

// expand fills a rule's holes, from left to right.
func (g *generator) expand(rule, t string) string {
	return hole.ReplaceAllStringFunc(strings.ReplaceAll(rule, "§", t), func(h string) string {
		return g.fill(hole.FindStringSubmatch(h)[1])
	})
}

func (g *generator) fill(h string) string {
	switch word, t, _ := strings.Cut(h, " "); {
	case h[0] == '#' && g.IntN(3) == 0:
		return choose(g, constants(h[1:]))
	case h[0] == '#':
		return g.expression(h[1:])
	case h[0] == '=':
		return g.place(h[1:])
	case word == "constant":
		return choose(g, constants(t))
	case word == "new":
		g.vars = append(g.vars, variable{g.name("v"), t})
		return g.vars[len(g.vars)-1].name
	case word == "call":
		return g.call(t)
	case word == "literal", word == "closed":
		defer func(outer scope) { g.scope = outer }(g.scope)
		if g.closed, g.depth = true, g.depth+1; word == "closed" {
			return g.expression(t)
		}
		return "func() " + g.body(t, 1)
	case word == "loop":
		g.loops = append(g.loops, t)
		return g.block()
	case h == "block":
		return g.block()
	case h == "leave":
		return g.leave()
	case h == "fault":
		return g.expand(choose(g, faults), "")
	case h == "index":
		return g.expand(choose(g, []string{"0", "2", "‹uint8› % 3", "‹int› & 1"}), "")
	case h == "comparison" && g.IntN(2) == 0:
		return g.expand("(‹§› "+choose(g, strings.Fields("< <= > >="))+" ‹#§›)", g.typeIn(ordered))
	case h == "comparison":
		return g.expand("(‹#§› "+choose(g, strings.Fields("== !="))+" ‹§›)", g.typeIn(plain))
	}
	if class, ok := map[string][]string{"integer": integers, "plain": plain, "printable": printable}[h]; ok {
		h = g.typeIn(class)
	}
	return g.expression(h)
}

func (g *generator) leave() string {
	if len(g.loops) == 0 || g.IntN(4) == 0 {
		return "return " + g.expression(g.result)
	}
	return choose(g, []string{"break ", "continue "}) + choose(g, g.loops)
}

func (g *generator) call(t string) string {
	for _, f := range g.funcs {
		if f.typ == t && !g.closed {
			return f.name + g.expand("(‹#int›, ‹#float64›, ‹#Pt›)", "")
		}
	}
	return g.variable(t)
}

// deeper reports whether to nest further, which gets less likely with depth.
func (g *generator) deeper() bool { return g.IntN(5) >= g.depth+1 }

func (g *generator) expression(t string) string {
	if !g.deeper() {
		return g.variable(t)
	}
	g.depth++
	defer func() { g.depth-- }()
	return g.expand(choose(g, expressions(t)), t)
}

func (g *generator) place(t string) string {
	if len(places(t)) == 0 || !g.deeper() {
		return g.variable(t)
	}
	g.depth++
	defer func() { g.depth-- }()
	return g.expand(choose(g, places(t)), t)
}

func (g *generator) variable(t string) string {
	if t == funcType && g.closed {
		return "(*new(" + choose(g, constants(t)) + "))"
	}
	of := func(vars []variable) []variable {
		return slices.DeleteFunc(slices.Clone(vars), func(v variable) bool { return v.typ != t })
	}
	if locals := of(g.vars); len(locals) > 0 && g.IntN(6) > 0 {
		return choose(g, locals).name
	}
	if len(of(g.globals)) == 0 {
		v := variable{g.name("g"), t}
		g.globals = append(g.globals, v)
		fmt.Fprintf(&g.decls, "var %s %s = %s\n", v.name, t, choose(g, constants(t)))
	}
	return of(g.globals)[0].name
}
