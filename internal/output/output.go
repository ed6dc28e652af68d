// Package output holds what running a report produces, as plain data. Nothing
// in it depends on the prose, the folder or the engine, so it can be cached.
package output

// Run is the result of one report's program.
type Run struct {
	Cells []Cell // one for each entry of the document's Code, in order
	Reads []Read // the data files read, sorted by name
}

// Cell is the result of one cell or one inline expression.
type Cell struct {
	Items []Item
	Value string   // of an inline expression
	Hints []string // for the author; no part of the page
}

// Item is one thing that a cell produced. Exactly one field is set.
type Item struct {
	Text    string // printed, on either stream
	Figure  *Figure
	Table   *Table
	Claim   *Claim
	Failure *Failure
}

// Figure is a drawn plot.
type Figure struct {
	SVG      string   // a complete file with no ids, so it can also stand in a page
	Panels   []string // each panel as such an SVG, if there are several, for narrow screens to stack
	CSV      string   // the points drawn; "" if none are known
	Alt      string   // a description made from the axes and series
	PDF, PNG []byte   // only when asked for
	Print    *Print   // likewise
}

// Table is a formatted table.
type Table struct {
	Columns []Column
	Rows    [][]string // as shown: plain text, but in a Column of Labels
	CSV     string     // at full precision
}

// Column heads a Table's column.
type Column struct {
	Header  string // text, with maths between $ signs
	Numeric bool
	Labels  bool // its values may hold maths too
}

// Claim sets what a source states against what was computed.
type Claim struct {
	Group string // the scoreboard's row; may be ""
	Text  string // Group and Text may hold maths between $ signs

	// As shown in the ledger. A true-or-false claim has no Deviation or Tolerance.
	Stated, Computed, Deviation, Tolerance string

	Exact string // the computed number at full precision, if there is one
	Holds bool
}

// Failure is the run-time error of a cell that has "error: true".
type Failure struct {
	Message string
	// Line (from 0) of entry Code of the document's Code failed. The place is
	// relative so that it survives an edit of the prose above.
	Code, Line int
}

// Read records a data file that a cell asked for.
type Read struct {
	Name   string // as the cell spelled it
	SHA256 string // in hexadecimal; "" if the file could not be read
}
