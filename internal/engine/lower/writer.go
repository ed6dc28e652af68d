package lower

import (
	"fmt"
	"strings"
)

// operand is an expression of the core that has no effect.
type operand struct {
	text  string
	shape int
	form  form
}

type form int

const (
	variable form = iota
	constant
	compound // a field, an element, or what a pointer points to
)

// writer builds the text of one function of the core.
type writer struct {
	*lowerer
	params, locals []string
	body           strings.Builder
	labelled       bool // the last line is a label

	free  map[int][]operand // temporaries, by shape
	taken []operand         // for the instruction being written

	line  int // of the instruction being written; 0 outside cells
	noted int // the value that *at is known to have, or 0
}

func (l *lowerer) newWriter() *writer { return &writer{lowerer: l, free: map[int][]operand{}} }

func (w *writer) printf(format string, args ...any) {
	fmt.Fprintf(&w.body, format, args...)
	w.body.WriteByte('\n')
	w.labelled = false
}

func (w *writer) label(block int) {
	w.pad()
	w.printf("L%d:", block)
	w.labelled = true
}

// pad gives a label a statement of its own. Yaegi loses a label on a label, and
// never leaves a bare return that two jumps lead to.
func (w *writer) pad() {
	if w.labelled {
		w.printf("{}")
	}
}

// finish adds the function to the program.
func (w *writer) finish(id int, results []int) {
	var spelled []string
	for _, shape := range results {
		spelled = append(spelled, w.spell(shape))
	}
	locals := ""
	if len(w.locals) > 0 {
		// A call has made the variables already, so their declarations need not run.
		locals = "goto Start\nvar " + strings.Join(w.locals, "\nvar ") + "\nStart:\n{}\n"
	}
	w.Files = append(w.Files, fmt.Sprintf("package main\nfunc F%d(at *int, depth int, %s) (%s) {\n%s%s}\n",
		id, strings.Join(w.params, ", "), strings.Join(spelled, ", "), locals, w.body.String()))
}

// param declares the next parameter.
func (w *writer) param(shape int) operand {
	name := fmt.Sprint("a", len(w.params))
	if w.holdsFloat(shape) {
		w.params = append(w.params, name+" *"+w.spell(shape))
		return operand{"(*" + name + ")", shape, compound}
	}
	w.params = append(w.params, name+" "+w.spell(shape))
	return operand{name, shape, variable}
}

// local declares a variable.
func (w *writer) local(shape int) operand {
	name := fmt.Sprint("v", len(w.locals))
	w.locals = append(w.locals, name+" "+w.spell(shape))
	return operand{name, shape, variable}
}

// temp returns a variable that is not in use.
func (w *writer) temp(shape int) operand {
	var t operand
	if free := w.free[shape]; len(free) > 0 {
		t, w.free[shape] = free[len(free)-1], free[:len(free)-1]
	} else {
		t = w.local(shape)
	}
	w.taken = append(w.taken, t)
	return t
}

// compute assigns an expression to a temporary.
func (w *writer) compute(shape int, format string, args ...any) operand {
	t := w.temp(shape)
	w.printf("%s = %s", t.text, fmt.Sprintf(format, args...))
	return t
}

// inVariable returns x as a plain variable.
func (w *writer) inVariable(x operand) operand {
	if x.form == variable {
		return x
	}
	return w.compute(x.shape, "%s", x.text)
}

// notConstant keeps yaegi from folding an operation on x, which it does by
// rules of its own.
func (w *writer) notConstant(x operand) operand {
	if x.form == constant {
		return w.inVariable(x)
	}
	return x
}

// mayPanic records the line, ahead of a statement that can panic.
func (w *writer) mayPanic() {
	if w.line != 0 && w.line != w.noted {
		w.printf("*at = %d", w.line)
		w.noted = w.line
	}
}

// panicIf calls a helper that panics, if the condition holds.
func (w *writer) panicIf(condition string, h Helper, args ...operand) {
	noted := w.noted
	w.printf("if %s {", condition)
	w.help(h, nil, args...)
	w.printf("}")
	w.noted = noted
}

// help calls a helper, and returns its results, which have the given shapes.
func (w *writer) help(h Helper, results []int, args ...operand) []operand {
	return w.call(w.helper(h, results, args), results, args)
}

func (w *writer) helper(h Helper, results []int, args []operand) string {
	h.Signature = w.funcShape(shapesOf(args), results)
	return fmt.Sprint("H", intern(w.helperIDs, &w.Helpers, h, h))
}

// help1 is help for one result.
func (w *writer) help1(h Helper, result int, args ...operand) operand {
	return w.help(h, []int{result}, args...)[0]
}

func (w *writer) call(callee string, results []int, args []operand) []operand {
	w.mayPanic()
	temps := w.temps(results)
	w.assign(temps, callee+"("+list(args)+")")
	return temps
}

func (w *writer) temps(shapes []int) []operand {
	var temps []operand
	for _, shape := range shapes {
		temps = append(temps, w.temp(shape))
	}
	return temps
}

// assign writes a call that has a result for each of temps.
func (w *writer) assign(temps []operand, call string) {
	if len(temps) > 0 {
		call = list(temps) + " = " + call
	}
	w.printf("%s", call)
}

func (w *writer) returns(values []operand) {
	for i, v := range values {
		values[i] = w.inVariable(v)
	}
	if len(values) == 0 {
		w.pad()
	}
	w.printf("return %s", list(values))
}

func list(operands []operand) string {
	texts := make([]string, len(operands))
	for i, x := range operands {
		texts[i] = x.text
	}
	return strings.Join(texts, ", ")
}

func shapesOf(operands []operand) []int {
	var shapes []int
	for _, x := range operands {
		shapes = append(shapes, x.shape)
	}
	return shapes
}
