package preview

import (
	"go/scanner"
	"go/token"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/document"
)

// writes is what the text of a report's cells shows of the files that they write.
// The system does not say who changed a file, and a report must not run for ever
// because it changes its own input.
type writes struct {
	names    []string // the nameKey of each file that a call spells out
	unnamed  bool     // some call computes its file's name, or is out of sight
	mentions string   // all string literals and parameters, in lower case
}

// writer says who may have changed a file while the cells ran.
type writer int

const (
	notTheCells writer = iota
	perhapsTheCells
	theCells
)

func (w writes) writerOf(in input) writer {
	extension := filepath.Ext(nameKey(in.path))
	switch {
	case in.role == reportFile || in.role == imageFile:
		return notTheCells // an image is noted only once they have ended
	case in.role != listing && slices.Contains(w.names, nameKey(in.path)):
		return theCells
	case w.unnamed && (in.role != sourceFile || strings.Contains(w.mentions, extension)):
		return perhapsTheCells
	}
	return notTheCells
}

// pathArgument says which argument names the file, for each function of os,
// os/exec and gonum/plot that can change one. It is -1 where none does.
var pathArgument = map[string]int{
	"Create": 0, "OpenFile": 0, "Remove": 0, "Truncate": 0, "WriteFile": 0,
	"Link": 1, "Rename": 1, "Symlink": 1,
	"Save":    2,
	"Command": -1, "CommandContext": -1, "CopyFS": -1, "RemoveAll": -1, "StartProcess": -1,
}

func findWrites(doc *document.Document) writes {
	var w writes
	var mentions strings.Builder
	for _, p := range doc.Params {
		mentions.WriteString(p.Text + "\n")
	}
	for _, code := range doc.Code {
		words := scan(code.Text)
		for i, word := range words {
			if word.kind == token.STRING {
				mentions.WriteString(word.text)
			}
			n, isWrite := pathArgument[word.text]
			if !isWrite || i == 0 || words[i-1].kind != token.PERIOD {
				continue
			}
			path := argument(words[i+1:], n)
			if len(path) == 1 && path[0].kind == token.STRING {
				name, _ := strconv.Unquote(path[0].text)
				w.names = append(w.names, nameKey(name))
			} else {
				w.unnamed = true
			}
		}
	}
	w.mentions = strings.ToLower(mentions.String())
	return w
}

type word struct {
	kind token.Token
	text string
}

func scan(source string) (words []word) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(source)), []byte(source), nil, 0)
	for {
		_, kind, text := s.Scan()
		if kind == token.EOF {
			return words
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
