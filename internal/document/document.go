// Package document reads a report: its front matter, prose and cells, each with
// its place in the source files.
package document

import (
	"github.com/hopbook/hopbook/internal/bib"
	"github.com/hopbook/hopbook/internal/diag"
)

// Document is a parsed report with its includes in place.
type Document struct {
	Path     string // as given to Load
	Engine   string // "auto", "yaegi" or "go" if the front matter says, else ""
	Params   []Param
	Controls []Control // one for each of Params
	Code     []Code    // what runs, in running order
	Sources  []Source  // every file that Load read or looked for, the report first
	Hints    diag.List // worth saying, but no failure
	Faults   diag.List // of a draft's prose; see LoadDraft

	Front        Front
	Body         *Prose
	Bibliography map[string]bib.Entry // by key

	// Only the project or the manuscript's format names the bibliography, so the
	// report may have been written without one in mind.
	sharesBibliography bool

	optional map[diag.Pos]bool // see IsOptional; column 0 stands for a whole line
}

// Source is a file that a document is made from.
type Source struct {
	Path string // as it is opened, and as diag.Pos.File gives it
	Name string // from the report's folder, with slashes; never absolute
	Role string // one of the Role constants
	// SHA256 is the hash of Text for a text file, so that it does not depend on
	// how the file was saved, and of the bytes for an image. It is "" if the
	// file could not be read.
	SHA256 string
	Text   string // decoded; "" for an image
}

// What a Source is to a report.
const (
	RoleReport       = "report"
	RoleInclude      = "include"
	RoleSettings     = "settings"
	RoleBibliography = "bibliography"
	RoleImage        = "image"
)

// Param is one of the report's parameters.
type Param struct {
	Name  string // a Go identifier
	Type  string // bool, int, float64, string, or a slice of one of them
	Value string // a Go expression that can be assigned to Type
	Text  string // the value for people to read; of a string, the string itself
	Given bool   // set on the command line
}

// Code is a cell that runs, or an inline expression.
type Code struct {
	Inline  bool
	Text    string     // Go source, without the option lines
	Lines   []diag.Pos // where each line of Text starts; never empty
	Pos     diag.Pos   // the opening fence or backtick
	Options Options    // zero for an inline expression
}

// Options are a cell's options, with the document's defaults applied.
type Options struct {
	Label               string
	Error               bool    // show a run-time error and go on
	FigWidth, FigHeight float64 // in inches; 0 if not given
	Cache               Caching
}

// Errorf returns an error at pos that shows the offending line.
func (d *Document) Errorf(pos diag.Pos, format string, args ...any) *diag.Error {
	for _, s := range d.Sources {
		if s.Path == pos.File {
			return diag.Errorf(pos, s.Text, format, args...)
		}
	}
	return diag.Errorf(pos, "", format, args...)
}
