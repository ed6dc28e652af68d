package host

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/textfile"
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
}

// FigureOptions says how a cell's figures are to be drawn.
type FigureOptions struct {
	Width, Height float64 // in inches; 0 leaves the choice to the figure
	PDF, PNG      bool
	Room          output.Room // in a manuscript
}

// Files says where the data files that a report names are.
type Files struct {
	Dir string // the report's folder, absolute
	// Given maps a name typed on the command line to its absolute path, since
	// its user meant it from where they stood.
	Given map[string]string
}

// Path returns the location of the file that a cell calls name. A report may
// come from another system, which spells accents or separators differently.
func (f Files) Path(name string) string {
	if path, ok := f.Given[name]; ok {
		return path
	}
	if filepath.IsAbs(name) {
		return name
	}
	for _, spelling := range append([]string{name}, textfile.Spellings(strings.ReplaceAll(name, `\`, "/"))...) {
		path := filepath.Join(f.Dir, spelling)
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return filepath.Join(f.Dir, name)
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
