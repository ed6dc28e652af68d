package build

import (
	"fmt"
	"go/scanner"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/host"
)

// CheckParams refuses a -P name that none of the reports declares, and a value
// that does not suit one that does.
func (b *Builder) CheckParams(reports []Report) error {
	if len(b.Params) == 0 {
		return nil
	}
	var known []string
	allRead := true
	for _, r := range reports {
		made, err := b.Load(r)
		if err != nil {
			if b.spoilsParam(made.Doc) {
				return CallError{err}
			}
			allRead = false // its own fault is reported when it is built, and may hide a parameter
		}
		for _, p := range made.Doc.Params {
			known = append(known, p.Name)
		}
	}
	slices.Sort(known)
	known = slices.Compact(known)
	for _, name := range slices.Sorted(maps.Keys(b.Params)) {
		if allRead && !slices.Contains(known, name) {
			return WrongCall("-P %s: %s", name, unknownParam(name, known, reports))
		}
	}
	return nil
}

// spoilsParam reports whether a -P value does not suit the parameter of its name.
func (b *Builder) spoilsParam(doc *document.Document) bool {
	return slices.ContainsFunc(doc.Controls, func(c document.Control) bool {
		text, given := b.Params[c.Name]
		_, err := c.Parse(text)
		return given && err != nil
	})
}

func unknownParam(name string, known []string, reports []Report) string {
	msg := "no report has this parameter"
	if len(reports) == 1 {
		msg = reports[0].Path + " has no such parameter"
	}
	if len(known) == 0 {
		return msg + "; declare it under params: in the front matter"
	}
	return fmt.Sprintf("%s%s\nThe parameters are: %s", msg, diag.Suggest(name, known), strings.Join(known, ", "))
}

// dataFiles says where doc's data files are. absent lists the -P values that
// would be taken for files if they existed.
func dataFiles(doc *document.Document) (files host.Files, absent []string) {
	files = host.Files{Dir: filepath.Dir(Absolute(doc.Path)), Given: map[string]string{}}
	for _, p := range doc.Params {
		if !p.Given {
			continue
		}
		for _, name := range stringsIn(p.Value) {
			if info, err := os.Stat(name); err == nil && !info.IsDir() {
				files.Given[name] = Absolute(name)
			} else if name != "" {
				absent = append(absent, name)
			}
		}
	}
	return files, absent
}

// stringsIn returns the strings in a Go literal, which may be a list.
func stringsIn(literal string) []string {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(literal)), []byte(literal), nil, 0)
	var found []string
	for _, tok, text := s.Scan(); tok != token.EOF; _, tok, text = s.Scan() {
		if value, err := strconv.Unquote(text); tok == token.STRING && err == nil {
			found = append(found, value)
		}
	}
	return found
}
