package preview

import (
	"go/scanner"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/engine"
)

// writes is what the text of a report's Go code shows of the files that it writes.
// The system does not say who changed a file, and a report must not run for ever
// because it changes its own input.
type writes struct {
	paths      []string // of the files that a call spells out
	dir        string   // where the cells run
	unnamed    bool     // some call computes its file's name, or starts a program
	extensions []string // that string literals and parameters end in
}

// writer says who may have changed a file while the cells ran.
type writer int

const (
	notTheCells writer = iota
	perhapsTheCells
	theCells
)

func (w writes) writerOf(in input) writer {
	name := nameKey(in.path)
	isNamesake := func(path string) bool { return nameKey(path) == name }
	isInput := func(path string) bool { return isNamesake(path) && sameFile(path, in.path) }
	switch {
	case in.role == reportFile || in.role == marker:
		return notTheCells
	case in.role != listing && slices.ContainsFunc(w.paths, isInput):
		return theCells
	case slices.ContainsFunc(w.paths, isNamesake): // the cells may have changed folder
		return perhapsTheCells
	case w.unnamed && (in.role != sourceFile || slices.Contains(w.extensions, filepath.Ext(name))):
		return perhapsTheCells
	}
	return notTheCells
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// pathArgument says which argument names the file, for each function of os,
// os/exec and gonum/plot that can change one. It is -1 where none does. Any other
// function whose name starts with Save is taken to write some file too.
var pathArgument = map[string]int{
	"Create": 0, "OpenFile": 0, "Remove": 0, "Truncate": 0, "WriteFile": 0,
	"Link": 1, "Rename": 1, "Symlink": 1,
	"Save":    2,
	"Command": -1, "CommandContext": -1, "CopyFS": -1, "RemoveAll": -1, "StartProcess": -1,
}

// findWrites reads a report's cells, and the project's packages in own.
func findWrites(made *build.Build, own engine.Code) writes {
	w := writes{dir: made.Files.Dir}
	for _, p := range made.Doc.Params {
		w.mention(p.Text)
	}
	for _, code := range made.Doc.Code {
		w.read(code.Text)
	}
	for _, dir := range own.Folders {
		for _, path := range sourcesIn(dir) {
			text, _ := os.ReadFile(path) // the compiler reports a fault
			w.read(string(text))
		}
	}
	return w
}

func (w *writes) mention(text string) {
	extension := strings.ToLower(filepath.Ext(text))
	if !slices.Contains(w.extensions, extension) {
		w.extensions = append(w.extensions, extension)
	}
}

// read takes in a piece of Go source.
func (w *writes) read(source string) {
	words := scan(source)
	for i, word := range words {
		if word.kind == token.STRING {
			w.mention(word.text)
		}
		if word.kind != token.IDENT || i == 0 || words[i-1].kind != token.PERIOD {
			continue
		}
		n, isWrite := pathArgument[word.text]
		if !isWrite {
			w.unnamed = w.unnamed || strings.HasPrefix(word.text, "Save")
			continue
		}
		path := argument(words[i+1:], n)
		switch {
		case len(path) != 1 || path[0].kind != token.STRING:
			w.unnamed = true
		case filepath.IsAbs(path[0].text):
			w.paths = append(w.paths, path[0].text)
		default:
			w.paths = append(w.paths, filepath.Join(w.dir, path[0].text))
		}
	}
}

type word struct {
	kind token.Token
	text string // of a string, its value
}

func scan(source string) (words []word) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), []byte(source), nil, 0)
	for {
		_, kind, text := s.Scan()
		if kind == token.EOF {
			return words
		}
		if kind == token.STRING {
			text, _ = strconv.Unquote(text)
		}
		words = append(words, word{kind, text})
	}
}

// argument returns the n'th argument in the list that words start with, or nil.
func argument(words []word, n int) (found []word) {
	if len(words) == 0 || words[0].kind != token.LPAREN {
		return nil
	}
	depth, index := 0, 0
	for _, w := range words[1:] {
		switch w.kind {
		case token.LPAREN, token.LBRACK, token.LBRACE:
			depth++
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth--
		}
		switch {
		case depth < 0:
			return found
		case depth == 0 && w.kind == token.COMMA:
			index++
		case index == n:
			found = append(found, w)
		}
	}
	return found
}
