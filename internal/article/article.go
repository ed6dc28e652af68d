// Package article resolves a document and what its cells computed into one
// tree, and finds every fault that is left. Numbers, references, citations,
// floats and verdicts are all settled here, so a writer decides nothing.
//
// The tree belongs to no output format. Maths is the author's TeX, and a
// reference keeps its label beside the text that it resolved to.
package article

import (
	"github.com/hopbook/hopbook/internal/bib"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/output"
)

// Format is what an article will be written as. It settles when-format, and
// which of several files of an image is taken.
type Format string

// The formats. A PDF is made from LaTeX.
const (
	HTML  Format = "html"
	LaTeX Format = "latex"
)

// Input is all that an article is made from.
type Input struct {
	Doc      *document.Document
	Run      *output.Run
	Format   Format            // "" is HTML
	Draft    bool              // mark the faults of the prose in the tree, and do not fail on them
	Versions []Version         // for the provenance
	Links    map[string]string // the URL of each report of the site, by its absolute path
	Home     string            // the URL of the site's index; may be ""
	OnImage  func(path string) // hears of each image file looked for, even if Resolve fails; may be nil
}

// Article is a resolved report.
type Article struct {
	Name     string          // of the report's file, without its extension
	Settings *document.Front // authors, language and the rest; its Markdown is resolved below

	Title, Subtitle, Date []Node // inline; nil if absent
	Abstract              []Node // blocks
	PlainTitle            string
	Description           string // plain text, for search engines
	Summary               []Node // blocks for the site's index, with no citation that needs the reference list

	Body     []Node
	Headings []*Heading    // those that the table of contents lists
	Macros   []*Definition // in the order in which they apply, hidden ones too

	Notes   []*Note // in order of their numbers
	NotesID string

	References   []*Reference // in the order of the list
	ReferencesID string       // "" if nothing is cited, or if Body holds a ReferenceList

	SelfCitation *SelfCitation // nil unless Settings.Publication is Citable or Indexed
	CiteThisID   string        // of the section on citing and reuse; "" if there is nothing to say

	Claims     *Claims // nil if there are none
	Provenance Provenance

	// What the cells made, in order, whether it is shown or not.
	Figures   []Figure
	Tables    []DataTable
	Thumbnail *output.Figure // the first figure shown; may be nil

	IDs    []string  // every label and generated id, sorted
	Jumps  []Jump    // the author's links to places in this report and in others
	Faults []*Fault  // of a draft; those with a place in the text are in the tree too
	Hints  diag.List // worth saying, but no failure

	doc *document.Document
}

// Figure is a figure that a cell drew.
type Figure struct {
	Name string // safe as a file name, and unique among figures and tables
	*output.Figure
}

// DataTable is a table that a cell made.
type DataTable struct {
	Name string // as for a Figure
	*output.Table
}

// Target is something that a reference can point to.
type Target struct {
	Label         string
	Kind          string // markdown.Figure and its like, "Theorem", "Appendix", or the key of a custom kind
	Prefix        string // what precedes the number in text, with its no-break space: "Figure "
	CaptionPrefix string // likewise, where it stands itself
	Number        string // "2", "2.1", "A.1", "S1", or the text of a \tag; "" for none
	Letter        string // of a part of a float
	Text          string // stands for it if it has no number
}

// Note is a footnote.
type Note struct {
	ID      string
	Number  int
	Content []Node // blocks, or inline nodes if it was written ^[so]
	Plain   string
	MarkIDs []string // of each NoteMark that refers to it
}

// Reference is an entry of the reference list.
type Reference struct {
	bib.Cited
	ID     string
	Number int // its place in the list, from 1
}

// Jump is an author's link to a place in a report.
type Jump struct {
	URL string // of the other report's page, from this one; "" within this report
	ID  string // as written, so perhaps with % escapes
	Pos diag.Pos
}

// Provenance says what made an article. It names no engine, time or folder.
type Provenance struct {
	ID       string
	Files    []File
	Params   []Parameter
	Versions []Version
}

// File is one that an article was made from.
type File struct {
	Name   string
	Role   string // report, include, settings, bibliography, image or data
	SHA256 string // "" for a data file that a cell could not read
	Text   string // of the report and its includes, which a reader may have
}

// Parameter is one of the report's, with the value that it ran with.
type Parameter struct {
	Name, Type, Value string
	Given             bool // set on the command line
}

// Version is that of the tool, of Go or of a module.
type Version struct{ Name, Version string }

// Claims is what the scoreboard and the ledger show.
type Claims struct {
	LedgerID string
	Groups   []*ClaimGroup // in the scoreboard's order
	Rows     []ClaimRow    // of the scoreboard

	// Cases are the scoreboard's columns, or nil if it has one. They may exclude
	// each other, so where there are cases a writer shows their totals, and never
	// Tally, which adds them up.
	Cases []Case
	Tally Tally
}

// Board is one table of the scoreboard: see Claims.Boards.
type Board struct {
	Cases []Case
	Rows  []ClaimRow
}

// Case is a column of the scoreboard: the groups named "Topic: case".
type Case struct {
	Name  []Node
	Tally Tally
}

// ClaimRow is a row of the scoreboard.
type ClaimRow struct {
	Name   []Node
	Groups []*ClaimGroup // one for each case, and nil where there is none; or one that belongs to no case
}

// ClaimGroup is the claims made under one name.
type ClaimGroup struct {
	ID     string
	Name   []Node // nil if it is the only group and has no name
	Tally  Tally
	Claims []Claim
}

// Claim is a row of the ledger.
type Claim struct {
	*output.Claim
	ID       string
	Content  []Node // its Text, with the maths read
	Plain    string
	CellID   string // "" if what made it is not shown
	CellName string // a label, "cell 3" or a file and line
}

// Tally counts verdicts.
type Tally struct{ Holds, Fails, Total int }
