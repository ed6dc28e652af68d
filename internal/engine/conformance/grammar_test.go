package conformance

import (
	"slices"
	"strings"
)

// The grammar of generated programs. In a rule, ‹T› is an expression of type T
// that is not constant, ‹#T› is one that may be, and ‹=T› can be assigned and
// addressed. § is the rule's own type. The rules avoid what differs between two
// compilations: addresses, the order of a map, spare capacity, fused products,
// and floats that are too large for an integer.

// prelude is the first cell of a generated report.
const prelude = `
type Level int16
func (l Level) String() string { return fmt.Sprint("L", int(l)) }
func (l Level) Size() float64 { return float64(l) }
type Pt struct { X, Y float64; N int }
func (p Pt) Size() float64 { p.X++; return p.X - p.Y }
func (p Pt) Plus(n int) int { return p.N + n }
func (p *Pt) Bump(n int) int { p.N += n; p.X /= 2; return p.N }
type Box struct { Pt; A [3]int; Name string; On bool }
type Sizer interface{ Size() float64 }
func pick[T any](c bool, a, b T) T { if c { return a }; return b }
func swap[T any](a, b T) (T, T) { return b, a }
func set[T any](p *T, v T) T { old := *p; *p = v; return old }
func note[T any](v T) T { fmt.Println("note", v); return v }
func as[T any](v any) T { t, _ := v.(T); return t }
func total(xs ...int) (sum int) { for _, x := range xs { sum += x }; return }
func short(s string) string { return s[:min(len(s), 9)] }
func small(x float64) float64 { if math.Abs(x) < 100 { return math.Abs(x) }; return 7.5 }
func count(n int) iter.Seq[int] { return func(yield func(int) bool) { defer fmt.Println("counted"); for i := range n { if !yield(i) { return } } } }
`

const funcType = "func(int) int"

var (
	integers = []string{"int", "int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64", "uint", "Level"}
	floats   = []string{"float32", "float64"}
	ordered  = slices.Concat(integers, floats, []string{"string"})
	// The types that print and compare alike in every run, then those that only print.
	plain     = slices.Concat(ordered, []string{"bool", "complex64", "complex128", "Pt", "Box", "[3]int", "[2]Pt", "any", "Sizer"})
	printable = slices.Concat(plain, []string{"[]int", "[]float64", "[]Pt", "map[int]int", "map[string]Pt", "*Pt"})
	allTypes  = slices.Concat(printable, []string{"*int", funcType})
)

func rules(text string) []string { return strings.Split(strings.TrimSpace(text), "\n") }

// constants gives the simplest expressions of type t. Slices keep three elements or more.
func constants(t string) []string {
	switch {
	case slices.Contains(integers, t) && t[0] == 'u':
		return strings.Fields("1 2 3 7 100 255 (7/2) 'a' (1<<7)")
	case slices.Contains(integers, t):
		return strings.Fields("1 2 3 (-1) (-7) 127 (-128) (7/2) 4.0")
	}
	return map[string][]string{
		"float32":       strings.Fields("0.1 1.5 (-2) 1e-40 16777217 (3/2) (1.0/3) math.Pi"),
		"float64":       strings.Fields("0.1 2.5 (-3) 1e300 1e-3 (3/2) (1.0/3) math.Pi"),
		"complex64":     {"(0.1 + 2i)", "3"},
		"complex128":    {"(1 - 0.3i)", "1i", "2"},
		"bool":          {"true", "false"},
		"string":        {`""`, `"a"`, `"bé"`, `"x\xffz"`},
		"Pt":            {"(Pt{})", "(Pt{1, -2, 3})"},
		"Box":           {"(Box{})", `(Box{Pt{Y: 4}, [3]int{1: 5}, "b", true})`},
		"[3]int":        {"([3]int{1, 2, 3})"},
		"[2]Pt":         {"([2]Pt{1: {X: 1}})"},
		"any":           {"any(nil)", "any(2)", "any(Pt{N: 1})"},
		"Sizer":         {"Sizer(Level(3))", "Sizer(Pt{X: 2})"},
		"[]int":         {"([]int{4, 5, 6, 7})"},
		"[]float64":     {"([]float64{0.5, -1, 2})"},
		"[]Pt":          {"([]Pt{{}, {1, 2, 3}, {N: 9}})"},
		"map[int]int":   {"(map[int]int{1: 2, 3: 4})"},
		"map[string]Pt": {`(map[string]Pt{"a": {X: 1}})`},
		"*Pt":           {"(&Pt{X: 3})", "new(Pt)"},
		"*int":          {"new(int)", "new(8)"},
		funcType:        {"func(n int) int { return n * 2 }", "(Pt{N: 2}).Plus"},
	}[t]
}

// places gives what can be assigned in type t, besides a variable.
func places(t string) []string {
	return map[string][]string{
		"int":     {"‹=Pt›.N", "‹*Pt›.N", "(*‹*int›)", "‹[]int›[‹index›]", "‹=[3]int›[‹index›]", "‹=Box›.N"},
		"float64": {"‹=Pt›.X", "‹*Pt›.Y", "‹[]float64›[‹index›]", "‹=Box›.X"},
		"string":  {"‹=Box›.Name"},
		"bool":    {"‹=Box›.On"},
		"Pt":      {"(*‹*Pt›)", "‹=Box›.Pt", "‹[]Pt›[‹index›]", "‹=[2]Pt›[‹int›&1]"},
		"[3]int":  {"‹=Box›.A"},
	}[t]
}

// expressions gives the compound expressions of type t.
func expressions(t string) []string {
	list := []string{"‹=§›", "‹=§›", "pick[§](‹bool›, ‹#§›, ‹#§›)", "set[§](&‹=§›, ‹#§›)", "‹call §›", "‹literal §›()"}
	if slices.Contains(plain, t) {
		list = append(list, "note(‹§›)")
	}
	if slices.Contains(ordered, t) {
		list = append(list, "min(‹§›, ‹#§›)", "max(‹#§›, ‹§›, ‹#§›)", "as[§](‹any›)")
	}
	arithmetic := []string{"(‹§› + ‹#§›)", "(‹#§› - ‹§›)", "§(‹§› * ‹#§›)", "(-‹§›)"}
	switch {
	case slices.Contains(integers, t):
		list = slices.Concat(list, arithmetic, []string{
			"(‹§› / (‹§› | 1))", "(‹§› % ‹constant §›)", "(‹§› / ‹constant §›)", "(‹§› & ‹#§›)", "(‹#§› ^ ‹§›)", "(‹§› &^ ‹#§›)", "(^‹§›)",
			"(‹§› << (‹uint8› % 70))", "(‹§› >> (‹int› & 63))", "(‹§› << 3)", "(‹§› >> 1)", "§(1 << (‹int8› & 15))",
			"§(‹integer›)", "§(‹integer›)", "§(small(‹float64›))",
		})
	case slices.Contains(floats, t):
		list = slices.Concat(list, arithmetic, []string{"(‹§› / ‹#§›)", "(‹§› / 0)", "§(‹§› * 0)", "§(‹integer›)", "§(‹float32›)", "§(‹float64›)"})
	case strings.HasPrefix(t, "complex"):
		list = slices.Concat(list, arithmetic, []string{"(‹§› / ‹#§›)", "§(‹complex64›)", "§(‹complex128›)", "§(complex(‹float64›, ‹#float64›))"})
	}
	return append(list, map[string][]string{
		"int": {
			"len(‹string›)", "len(‹[]int›)", "len(‹map[int]int›)", "‹map[int]int›[‹#int›]", "‹[3]int›[‹index›]", "‹Box›.N", "‹func(int) int›(‹#int›)",
			"‹=Pt›.Bump(‹#int›)", "‹=Box›.Bump(‹int›)", "‹*Pt›.Plus(‹int›)", "total(‹int›, ‹#int›)", "total(‹[]int›...)", "total(swap(‹int›, ‹int›))",
			"copy(‹[]int›, ‹[]int›[1:])", "slices.Max(‹[]int›)", "cmp.Compare(‹float64›, ‹float64›)",
		},
		"uint8":   {`(‹string› + "abc")[‹index›]`},
		"float32": {"real(‹complex64›)"},
		"float64": {"‹Sizer›.Size()", "‹Box›.Size()", "Pt.Size(‹Pt›)", "‹map[string]Pt›[‹#string›].X", "math.Sqrt(‹float64›)", "imag(‹complex128›)"},
		"bool": {
			"(!‹bool›)", "(‹bool› && ‹#bool›)", "(‹#bool› || ‹bool›)", "‹comparison›", "‹comparison›", "‹comparison›", "‹comparison›", "‹comparison›",
			"(‹any› == nil)", "(‹Pt› == struct{ X, Y float64; N int }(‹Pt›))", "(‹*Pt› == &‹=Pt›)", "(‹any› == ‹int›)", "(‹Sizer› != ‹Pt›)",
		},
		"string":        {"short(‹string› + ‹#string›)", "short(fmt.Sprint(‹printable›))", "string(rune(‹uint8›))", "string([]rune(‹string›))", "‹Level›.String()", `(‹string› + "abc")[‹index›:]`},
		"Pt":            {"(Pt{‹#float64›, ‹float64›, ‹#int›})", "(Pt{N: ‹int›})", "‹map[string]Pt›[‹#string›]", "‹Box›.Pt", "as[Pt](‹Sizer›)"},
		"Box":           {"(Box{Pt: ‹Pt›, A: ‹[3]int›})", "(Box{‹#Pt›, ‹#[3]int›, ‹string›, ‹bool›})"},
		"[3]int":        {"([3]int{‹int›, 2: ‹#int›})", "[3]int(‹[]int›)"},
		"[2]Pt":         {"([2]Pt{‹Pt›, {X: ‹float64›}})"},
		"any":           {"any(‹plain›)", "any(‹plain›)"},
		"Sizer":         {"Sizer(‹Pt›)", "Sizer(‹Level›)", "Sizer(‹Box›)"},
		"[]int":         {"([]int{‹int›, ‹#int›, ‹int›})", "‹=[3]int›[:]", "slices.Clip(append(slices.Clip(‹[]int›), ‹#int›))", "‹[]int›[:3:3]"},
		"[]float64":     {"([]float64{‹float64›, 3: ‹float64›})", "slices.Clone(‹[]float64›)"},
		"[]Pt":          {"([]Pt{‹Pt›, {Y: ‹float64›}, ‹#Pt›})", "make([]Pt, 3+‹int›&1)"},
		"map[int]int":   {"(map[int]int{1: ‹int›, 2: ‹#int›})", "maps.Clone(‹map[int]int›)"},
		"map[string]Pt": {"(map[string]Pt{‹string›: ‹Pt›})"},
		"*Pt":           {"(&‹=Pt›)", "(&Pt{N: ‹int›})", "(&Pt{‹float64›, ‹float64›, ‹int›})"},
		"*int":          {"(&‹=int›)", "new(‹int›)"},
		funcType:        {"‹Pt›.Plus", "‹=Pt›.Bump", "‹*Pt›.Plus", "func(n int) int { return n + ‹closed int› }"},
	}[t]...)
}

// statements are the rules for a statement. § is any one type that prints, and ¤
// an integer type. ‹new T› declares a variable for the rest of the statement, and
// ‹loop› is the body of a loop.
var statements = rules(`
‹=§› = ‹#§›
‹=§› = ‹§›
‹=int› = ‹int›
‹=float64› = ‹float64›
‹=*int› = ‹*int›
‹=§›, ‹=§› = ‹§›, ‹#§›
‹=int›, ‹=int›, ‹=Pt› = ‹int›, ‹int›, ‹Pt›
‹=§›, ‹=§› = swap[§](‹§›, ‹#§›)
‹=¤› += ‹#¤›
‹=¤› *= ‹¤›
‹=¤› >>= 1
‹=¤›++
‹=int›--
‹=float64› -= ‹float64›
‹map[int]int›[‹#int›] += ‹#int›
‹map[string]Pt›[‹#string›] = ‹Pt›
‹=int›, ‹=bool› = ‹map[int]int›[‹int›]
‹=Pt›, ‹=bool› = ‹any›.(Pt)
delete(‹map[int]int›, ‹#int›)
clear(‹[]Pt›[2:])
slices.Sort(‹[]float64›)
slices.SortFunc(‹[]Pt›, func(a, b Pt) int { return cmp.Compare(a.N, b.N) })
fmt.Println(‹§›, ‹printable›)
fmt.Println(‹int›, ‹bool›, ‹float64›)
fmt.Println(‹§›, ‹printable›, set[§](&‹=§›, ‹#§›), ‹§›)
fmt.Println(‹§›, ‹bool›, func() int { ‹=§› = ‹#§›; return 0 }())
{ var a, b § = ‹§›, set[§](&‹=§›, ‹#§›); fmt.Println(a, b) }
fmt.Println(‹printable›, &Box{Pt: p, A: [3]int{p.N, p.Bump(‹int›)}, On: ‹bool›}, p.N+‹int›, p.X > 1, p.Bump(1))
fmt.Printf("%T %+[1]v\n", ‹§›)
defer fmt.Println("deferred", ‹§›)
defer ‹=Pt›.Bump(‹int›)
defer ‹literal int›()
if ‹bool› ‹block›
if ‹bool› ‹block› else if ‹bool› ‹block› else ‹block›
if ‹bool› { ‹leave› }
if ‹bool› { ‹leave› }
if ‹int›%8 == 0 { ‹fault› }
switch ‹¤› % 4 { case 0, 2: ‹block›; fallthrough; default: ‹block›; case 1: ‹block› }
switch ‹int› { case ‹int›, ‹int›: ‹block›; case ‹int›: if ‹bool› { break }; ‹block› }
switch ‹int› { case ‹int›: ; default: ‹block› }
select { case make(chan int) <- ‹int›: case <-make(chan int, ‹int›&1): default: ‹block› }
switch { case ‹bool›, ‹bool›: ‹block›; case ‹bool›: }
switch x := ‹any›.(type) { case int: ‹new int› := x; ‹block›; case Sizer, nil: fmt.Println(x); case Pt: }
for i := 0; i < 3; i++ { ‹new int› := i; ‹=func(int) int› = func(n int) int { i++; return i + n }; ‹loop› }
for i := range ‹uint8› % 3 { ‹new uint8› := i; ‹loop› }
for i, x := range ‹[3]int› { ‹new int›, ‹new int› := i, x; ‹loop› }
for _, x := range ‹[]Pt› { ‹new Pt› := x; ‹loop› }
for ‹=int›, ‹=Pt› = range ‹[2]Pt› ‹loop›
for i, r := range short(‹string›) { ‹=int› += i * int(r) }
for i := range count(‹int› & 3) { ‹new int› := i; ‹loop› }
{ round := 0; ‹label›: round++; ‹block›; if round < 2 { goto ‹same label› } }
`)

// faults may panic.
var faults = rules(`
panic(‹string›)
‹=int› = ‹[]int›[‹int8›]
‹=[3]int›[‹uint64›] = 1
‹=int› = 7 / (‹int› & 1)
‹=int› = 1 << ‹int8›
‹=Level› = ‹any›.(Level)
‹=Sizer› = ‹any›.(Sizer)
‹=string› = ‹string›[‹int› & 7:]
pick(‹bool›, ‹*Pt›, nil).N++
pick(‹bool›, ‹map[int]int›, nil)[1] = 2
`)
