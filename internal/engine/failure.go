package engine

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/host"
)

// finish returns why the child failed, or nil if it ran every cell. crash is
// what the Go runtime wrote to standard error.
func (c *collector) finish(state *os.ProcessState, crash string) error {
	if !c.inMessage {
		c.text(c.pending)
	}
	switch {
	case c.fatal != nil && c.fatal.Raw:
		return c.faultAt(c.fatal.Stack, "panic: "+c.fatal.Text)
	case c.fatal != nil:
		return c.faultAt(c.fatal.Stack, c.fatal.Text)
	case state.Success() && c.ended == len(c.doc.Code):
		if printed := lastLine(crash + c.startText); printed != "" && len(c.prog.Packages) > 0 {
			first := &c.cells[0]
			first.Hints = append(first.Hints, "the page leaves out what is printed outside the cells, "+
				"as by a package's init function: "+printed)
		}
		return nil
	case strings.Contains(crash, "fatal error: stack overflow"):
		return c.fault(fmt.Sprintf("stack overflow: calls nest deeper than %d MiB allows; "+
			"is there an endless recursion?", c.opts.limits.stack>>20))
	case strings.Contains(crash, "out of memory"), strings.Contains(crash, "cannot allocate memory"):
		return c.fault(host.OutOfMemory(c.opts.limits.memory))
	}
	for line := range strings.Lines(crash) {
		if crashHeading.MatchString(line) {
			return c.faultAt(traceback(crash), strings.TrimSpace(line))
		}
	}
	if !state.Exited() {
		return c.fault(fmt.Sprintf("the process that ran this cell ended (%v); "+
			"the system may have run out of memory", state))
	}
	culprit, printed := "this cell", c.lastText
	if len(c.cells) == 0 && len(c.prog.Packages) > 0 {
		culprit, printed = "the initialization of a package", c.lastText+crash
	}
	msg := fmt.Sprintf("%s ended the program (os.Exit or log.Fatal) with %v", culprit, state)
	if line := lastLine(printed); line != "" {
		msg += "; it last printed: " + line
	}
	return c.fault(msg)
}

// crashHeading matches the first line of the runtime's report. A fault in C code gives a signal's name.
var crashHeading = regexp.MustCompile(`^(panic|fatal error|SIG[A-Z]+): `)

func lastLine(text string) string {
	text = strings.TrimSpace(text)
	return text[strings.LastIndexByte(text, '\n')+1:]
}

// traceback returns the places in the Go runtime's report of a crash.
func traceback(crash string) []host.Frame {
	var stack []host.Frame
	for line := range strings.Lines(crash) {
		place, _, _ := strings.Cut(strings.TrimSpace(line), " +0x")
		if i := strings.LastIndexByte(place, ':'); i >= 0 && line[0] == '\t' {
			if n, err := strconv.Atoi(place[i+1:]); err == nil {
				stack = append(stack, host.Frame{File: place[:i], Line: n})
			}
		}
	}
	return stack
}

// place is a line, from 0, of an entry of the document's Code.
type place struct{ code, line int }

// places returns those frames of stack that are in cells.
func (c *collector) places(stack []host.Frame) []place {
	var list []place
	for _, f := range stack {
		if code, line, ok := c.prog.CodeAt(f.File, f.Line); ok {
			list = append(list, place{code, line})
		}
	}
	return list
}

// packagePlace returns the innermost line of one of the project's packages that
// a cell called, as file:line, or "".
func (c *collector) packagePlace(stack []host.Frame) string {
	for _, f := range stack {
		if _, _, inCell := c.prog.CodeAt(f.File, f.Line); inCell {
			break
		}
		if name, ok := c.prog.PackageFile(f.File); ok {
			return fmt.Sprintf("%s:%d", name, f.Line)
		}
	}
	return ""
}

// fault returns an error at the running cell.
func (c *collector) fault(msg string) error { return c.faultAt(nil, msg) }

// faultAt returns an error at the innermost line of a cell in stack.
func (c *collector) faultAt(stack []host.Frame, msg string) error {
	const longest = 2000 // a cell can panic with any value
	if len(msg) > longest {
		msg = strings.ToValidUTF8(msg[:longest], "") + "…"
	}
	if inPackage := c.packagePlace(stack); inPackage != "" {
		msg += " (at " + inPackage + ")"
	}
	pos := diag.Pos{File: c.doc.Path}
	running := len(c.cells) - 1
	if running >= 0 {
		pos = c.doc.Code[running].Pos
	}
	if at := c.places(stack); len(at) > 0 {
		if at[0].code != running && running >= 0 {
			msg += fmt.Sprintf(" (called from the cell at %s)", pos)
		}
		code := c.doc.Code[at[0].code]
		pos = code.Lines[at[0].line]
		if lines := strings.Split(code.Text, "\n"); at[0].line < len(lines) {
			line := lines[at[0].line]
			pos.Col += len(line) - len(strings.TrimLeft(line, " \t"))
		}
	}
	return diag.List{c.doc.Errorf(pos, "%s", msg)}
}
