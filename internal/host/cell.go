package host

import (
	"fmt"
	"os"
	"runtime"
)

// Stack returns the places of the calls that led to the panic being recovered,
// innermost first. An interpreter replaces it, as its own stack says nothing
// of the report's lines.
var Stack = func() []Frame {
	pcs := make([]uintptr, 256)
	frames := runtime.CallersFrames(pcs[:runtime.Callers(0, pcs)])
	var stack []Frame
	for more := true; more; {
		var f runtime.Frame
		f, more = frames.Next()
		stack = append(stack, Frame{File: f.File, Line: f.Line})
	}
	return stack
}

// RunCell runs the next cell. A panic in it is reported, and ends the process
// unless tolerate is set.
func RunCell(cell func(), tolerate bool) {
	Connect(nil)
	current++
	if pipe != nil {
		send(Message{Begin: true})
	} else if !tolerate {
		cell()
		return
	}
	returned := false
	defer func() {
		r := recover()
		switch {
		case pipe == nil && r != nil:
			fmt.Println("error:", r)
		case r != nil:
			_, isError := r.(error)
			fail(Panic{Text: fmt.Sprint(r), Stack: Stack(), Raw: !isError, Fatal: !tolerate})
		case !returned:
			Fail("runtime.Goexit ended the goroutine that runs the cells")
		}
		if pipe != nil {
			keepCell(r != nil)
			send(Message{End: true})
		}
	}()
	if !restoreCell() {
		cell()
	}
	returned = true
}

// Fail ends a child with a message about the running cell.
func Fail(text string) { fail(Panic{Text: text, Fatal: true}) }

func fail(p Panic) {
	send(Message{Panic: &p})
	if p.Fatal {
		os.Exit(1)
	}
}
