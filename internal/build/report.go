package build

import (
	"fmt"
	"path/filepath"

	"github.com/hopbook/hopbook/internal/diag"
)

// DefaultFolder is where a project keeps its reports.
const DefaultFolder = "reports"

// Report is a source file and the name of its output.
type Report struct {
	Path string // as it is opened
	// Name is the path from Folder, with slashes and no extension. The page is
	// Name.html, and the figures are in the folder Name.
	Name   string
	Folder string
}

// Locate returns err with the report as the place of each fault that has none.
func (r Report) Locate(err error) error {
	var list diag.List
	for _, e := range diag.From(err) {
		if e.Pos.File == "" {
			e = &diag.Error{Pos: diag.Pos{File: r.Path}, Msg: e.Msg}
		}
		list = append(list, e)
	}
	return list.Err()
}

// Page returns the path of the report's page in the site, with slashes.
func (r Report) Page() string { return r.Name + ".html" }

// Absolute returns path from the root, or as it is if the working folder is gone.
func Absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// CallError is a mistake on the command line, as opposed to one in a report.
type CallError struct{ error }

func (e CallError) Unwrap() error { return e.error }

// WrongCall returns a CallError.
func WrongCall(format string, args ...any) error { return CallError{fmt.Errorf(format, args...)} }
