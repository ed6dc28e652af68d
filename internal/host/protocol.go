package host

import (
	"github.com/hopbook/hopbook/internal/keep"
	"github.com/hopbook/hopbook/internal/output"
)

// EnvVar is set in a child that should read a Job from its standard input.
const EnvVar = "HOPBOOK_CHILD"

// Job is what the parent sends to the child, as one line of JSON.
type Job struct {
	// Marker starts each Message in the child's standard output. Sharing that
	// stream keeps messages in order with what the cells print.
	Marker  string
	Files   Files
	Figures []FigureOptions // for each cell, in order
	Memory  uint64          // the most that the child may use, in bytes
	Stack   int             // the largest stack, in bytes
	// Sealed says that the program uses no timer and nothing outside itself, so
	// that nothing can wake it once all its goroutines are blocked.
	Sealed bool

	Plan  *keep.Plan // nil if no cell is to be kept
	Store keep.Store
}

// FigureOptions says how a cell's figures are to be drawn.
type FigureOptions struct {
	Width, Height float64 // in inches; 0 leaves the choice to the figure
	PDF, PNG      bool
	Room          output.Room // in a manuscript
}

// Message is one event in the child: a line of JSON after the Marker.
type Message struct {
	Begin    bool         `json:",omitempty"` // the next cell starts
	End      bool         `json:",omitempty"` // the cell is over
	Item     *output.Item `json:",omitempty"`
	Value    *string      `json:",omitempty"`
	Hint     string       `json:",omitempty"`
	Read     *output.Read `json:",omitempty"`
	Progress *[2]int      `json:",omitempty"` // steps done, and in all
	Panic    *Panic       `json:",omitempty"`
	NotKept  string       `json:",omitempty"` // why the slow cell cannot be kept
	Kept     *Kept        `json:",omitempty"` // the cell is to be kept
	Restored *Record      `json:",omitempty"` // the cell does not run, and these are its results
}

// Panic is a run-time error.
type Panic struct {
	Text  string
	Stack []Frame // innermost first
	Raw   bool    // the value was not an error, so Text alone may not read as one
	Fatal bool    // the program stops here
}

// Frame is a place in the program, as its line directives give it.
type Frame struct {
	File string
	Line int
}
