// Package cell is what the program made from a report calls to run its cells.
// Authors have no use for it; it is public so that the output of
// "render export" builds anywhere.
package cell

import "github.com/hopbook/hopbook/internal/host"

// Run runs the next cell or inline expression. A panic in it ends the program.
func Run(cell func()) { host.RunCell(cell, false) }

// Try is like Run, but shows a panic as the cell's output and returns.
func Try(cell func()) { host.RunCell(cell, true) }

// Inline gives the text of the running inline expression.
func Inline(text string) { host.Value(text) }

// Globals gives render pointers to the program's variables, before any cell runs,
// so that it can keep the results of slow cells. A nil pointer only names a type.
func Globals(pointers ...any) { host.Globals(pointers) }

// Locals is like [Globals], at the end of a cell, for the variables that no other uses.
func Locals(pointers ...any) { host.Locals(pointers) }
