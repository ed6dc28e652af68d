// Package keep stores a slow cell's variables and restores them in a later run.
// It works inside the running program, on either engine.
//
// Package program supplies a Plan: a graph of the report's code. Before a cell
// runs, a Keeper follows that graph to the variables that the cell may read, and
// walks the memory that they reach. The code and those values make the cell's key.
// After the cell has run, it is kept only if that memory is unchanged, and its own
// variables share none of it.
package keep

import "time"

// Plan is what can be known of a program's cells without running them.
type Plan struct {
	Nodes []Node
	Cells map[int]Cell // those that may be slow, by their index among all cells
	// Types gives the Node of a named type, by "package/path.Name". A value of it
	// brings its methods within a cell's reach.
	Types map[string]int
	// Packages are the paths of the user's packages and their dependencies.
	Packages []string
	// Start is a digest of those of them that act as the program starts.
	Start string
	// Unseeded says that a nil random source may be drawn from.
	Unseeded bool
}

// Node is a cell's statements, a declaration or a variable.
type Node struct {
	Digest string `json:",omitempty"` // of its code, without comments
	Uses   []int  `json:",omitempty"` // the Nodes that it names, in reading order

	// Each of these says why a cell that reaches the Node is not kept. A trusted
	// cell is kept in spite of Outside.
	Outside string `json:",omitempty"`
	Doubt   string `json:",omitempty"`

	Draws    bool      `json:",omitempty"` // it uses gonum/plot, and so its defaults
	Variable *Variable `json:",omitempty"`
}

// Variable is a package-level variable of the program, or one field of it.
type Variable struct {
	Name   string // as the author spelled it
	Field  string `json:",omitempty"`
	Global int    // its index among the arguments of Keeper.Globals; -1 if it is not there
	Cell   int    // that declares it; -1 for params
	// Fixed says that the functions in its value are those of the Node's code, and
	// hold no state.
	Fixed bool `json:",omitempty"`
}

// Cell is a cell that may be slow.
type Cell struct {
	Node    int
	Trusted bool       `json:",omitempty"`
	Results []Variable `json:",omitempty"` // its variables that other code uses
	Locals  []string   `json:",omitempty"` // the names of the others, as it passes them to Attempt.Locals

	// Doubt says why the cell is not kept, and DrawingDoubt why it is not kept if it draws.
	Doubt        string `json:",omitempty"`
	DrawingDoubt string `json:",omitempty"`
	// Goroutines says that this cell or an earlier one may start some.
	Goroutines bool `json:",omitempty"`
}

// Store says where cells are kept, and which.
type Store struct {
	Dir     string
	Largest int64         // entry, in bytes
	Salt    string        // names all that results depend on besides the Plan and the variables
	Report  string        // its path, since what a trusted cell reads unseen may differ between reports
	Slow    time.Duration // a cell that takes this long is kept
	Noted   time.Duration // one that takes this long gets a note if it cannot be
}
