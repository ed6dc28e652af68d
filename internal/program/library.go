package program

import (
	"go/scanner"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"sync"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/program/typedata"
)

// Library is the packages that cells are checked against.
type Library struct {
	Language string // the version of Go, as in go1.26
	Importer func(*token.FileSet) types.Importer
	Refuse   func(path string) error // says why a cell may not import a package; may be nil
	Sources  []Source                // each after those that it imports
}

// Source is a package whose behaviour is known only from its source: the
// project's own, or another module's.
type Source struct {
	Path, Dir string
	Files     []string // as messages name them; each is in Dir
	Digest    string   // of all that it is compiled from, with the Sources that it imports
	Cgo       bool
	Local     bool // it is in the user's folders
	// Edited is set for one of Hopbook's own packages. It lists the Files that are
	// not as built in; the others are trusted.
	Edited []string
}

// Language is the version of Go that the built-in packages are from.
const Language = "go1.26"

var builtIn = Library{Language: Language, Importer: typedata.Importer}

// restricted is an importer for cells.
type restricted struct {
	types.Importer
	refuse func(path string) error
}

func (r restricted) Import(path string) (*types.Package, error) {
	if r.refuse != nil {
		err := r.refuse(path)
		if err != nil {
			return nil, err
		}
	}
	return r.Importer.Import(path)
}

// Import is a package that a cell names.
type Import struct {
	Path string
	Pos  diag.Pos
}

// Imports returns the paths of all the packages that doc's program may import,
// and those of its import lines that name no built-in package. It only scans
// the cells, so a variable with a package's name counts as that package.
func Imports(doc *document.Document) (paths []string, foreign []Import) {
	paths = []string{"fmt", cellPath, reportPath}
	for i := range doc.Code {
		c := newCell(i, doc.Code[i])
		var s scanner.Scanner
		file := token.NewFileSet().AddFile("", -1, len(c.Text))
		s.Init(file, []byte(c.Text), nil, 0)
		importing, grouped, previous := false, false, ""
		for pos, tok, text := s.Scan(); tok != token.EOF; pos, tok, text = s.Scan() {
			switch {
			case tok == token.IMPORT:
				importing, grouped = true, false
			case tok == token.LPAREN:
				grouped = true
			case tok == token.RPAREN, tok == token.SEMICOLON && !grouped:
				importing = false
			case tok == token.STRING && importing:
				path, _ := strconv.Unquote(text) // a bad one is a syntax error later
				paths = append(paths, path)
				if !isBuiltIn(path) {
					foreign = append(foreign, Import{path, place{&c, file.Offset(pos)}.pos()})
				}
			case tok == token.PERIOD && previous != "" && implicit()[previous] != "":
				paths = append(paths, implicit()[previous])
			}
			previous = text
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths), foreign
}

func isBuiltIn(path string) bool {
	_, found := slices.BinarySearch(builtInPaths(), path)
	return found || path == "unsafe"
}

var builtInPaths = sync.OnceValue(typedata.Paths)
