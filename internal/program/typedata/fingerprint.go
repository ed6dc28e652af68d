package typedata

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/hopbook/hopbook"
)

// LibraryPrefix starts the import paths of Hopbook's own libraries.
const LibraryPrefix = "github.com/hopbook/hopbook/lib/"

// What Fingerprint gave for each library when the data were generated.
//
//go:embed fingerprints
var fingerprints embed.FS

// Outdated reports whether importPath is one of Hopbook's libraries, and its
// interface has changed since the type data were generated. Checked against
// those, a cell would get an old constant or call a function wrongly.
func Outdated(importPath string) bool {
	if !strings.HasPrefix(importPath, LibraryPrefix) {
		return false
	}
	recorded, _ := fingerprints.ReadFile("fingerprints/" + path.Base(importPath)) // a missing one differs
	return strings.TrimSpace(string(recorded)) != Fingerprint(importPath)
}

// Fingerprint hashes the exported declarations in the embedded source of one of
// Hopbook's libraries, without their comments, bodies and order.
func Fingerprint(importPath string) string {
	names, _ := fs.Glob(hopbook.Sources, "lib/"+path.Base(importPath)+"/*.go") // the pattern is sound
	var declarations []string
	for _, name := range names {
		if strings.HasSuffix(name, "_test.go") {
			continue
		}
		source, _ := hopbook.Sources.ReadFile(name)
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.SkipObjectResolution)
		if err != nil {
			continue // it was not compiled, then
		}
		for _, decl := range file.Decls {
			if end, exported := exportedPart(decl); exported {
				declarations = append(declarations, tokens(source[decl.Pos()-file.FileStart:end-file.FileStart]))
			}
		}
	}
	slices.Sort(declarations)
	return fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(declarations, "\n"))))
}

// exportedPart returns where a function's signature or another declaration
// ends, and whether it declares anything that a cell can use.
func exportedPart(decl ast.Decl) (end token.Pos, exported bool) {
	if f, ok := decl.(*ast.FuncDecl); ok {
		if f.Recv == nil {
			return f.Type.End(), f.Name.IsExported()
		}
		onExported := false
		for n := range ast.Preorder(f.Recv.List[0].Type) {
			id, ok := n.(*ast.Ident)
			onExported = onExported || ok && id.IsExported()
		}
		return f.Type.End(), f.Name.IsExported() && onExported
	}
	for _, spec := range decl.(*ast.GenDecl).Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			exported = exported || spec.Name.IsExported()
		case *ast.ValueSpec:
			exported = exported || slices.ContainsFunc(spec.Names, (*ast.Ident).IsExported)
		}
	}
	return decl.End(), exported
}

// tokens returns source without its comments and layout.
func tokens(source []byte) string {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), source, nil, 0)
	var words []string
	for _, tok, text := s.Scan(); tok != token.EOF; _, tok, text = s.Scan() {
		words = append(words, tok.String(), strings.TrimSpace(text))
	}
	return strings.Join(words, " ")
}
