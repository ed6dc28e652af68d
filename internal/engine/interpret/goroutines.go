package interpret

import (
	"fmt"
	"reflect"
	"sync/atomic"

	"github.com/hopbook/hopbook/internal/engine/forge"
	"github.com/hopbook/hopbook/internal/host"
)

// maxDepth ends an endless recursion well before the limit on the stack, which
// takes the interpreter a long time to reach.
const maxDepth = 150_000

// goroutine is what the interpreter keeps for each one that runs the program's
// functions, whether a cell or a library started it.
type goroutine struct {
	at    int          // an index into Lines
	depth atomic.Int32 // about how many calls have not returned
	// On a processor where goroutines cannot be told apart, one stands for all.
	// Its depth is their sum, so only the runtime can find a stack overflow.
	shared bool
}

// goroutine returns the caller's. The runtime reuses its numbers, so there are
// no more of them than have run at once.
func (m *machine) goroutine() *goroutine {
	id := forge.Goroutine()
	g, ok := m.goroutines.Load(id)
	if !ok {
		g, _ = m.goroutines.LoadOrStore(id, &goroutine{shared: id == 0})
	}
	return g.(*goroutine)
}

// TooDeep starts the failure of a program whose calls nest deeper than maxDepth.
const TooDeep = "stack overflow: calls nest deeper than the interpreter's limit"

// call calls fn, and stops any panic. Yaegi recovers and panics again in each
// function, which would show in the runtime's message.
func (g *goroutine) call(fn reflect.Value, depth int32, args values) (out values, thrown any) {
	nested := g.depth.Add(depth)
	if nested > maxDepth && !g.shared {
		host.Fail(fmt.Sprintf("%s of %d; is there an endless recursion?", TooDeep, maxDepth))
	}
	defer func() {
		g.depth.Add(-depth)
		thrown = recover()
	}()
	at := g.at
	out = fn.Call(args)
	g.at = at // the caller may be a library that goes on to panic
	return out, nil
}

// trace adds g's place to the runtime's report of a crash, in the same form, as
// the panic that is leaving the program's functions will end the process.
func (m *machine) trace(g *goroutine) {
	line := m.Lines[g.at]
	print("\t", line.File, ":", line.Line, "\n") // to the real standard error
}
