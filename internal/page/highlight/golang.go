package highlight

import (
	"go/scanner"
	"go/token"
	"go/types"
	"strings"
)

func (w *writer) golang(code string) {
	file := token.NewFileSet().AddFile("", -1, len(code))
	var s scanner.Scanner
	s.Init(file, []byte(code), nil, scanner.ScanComments)
	done, previous := 0, token.ILLEGAL
	for {
		pos, tok, lit := s.Scan()
		if tok == token.EOF {
			break
		}
		// The scanner drops carriage returns from a literal; such a one stays plain.
		start := file.Offset(pos)
		if start >= done && strings.HasPrefix(code[start:], lit) {
			end := start + len(lit)
			if class := goClass(tok, previous, lit, code[end:]); class != plain {
				w.token(plain, code[done:start])
				w.token(class, lit)
				done = end
			}
		}
		previous = tok
	}
	w.token(plain, code[done:])
}

func goClass(tok, previous token.Token, lit, rest string) string {
	switch {
	case tok == token.COMMENT:
		return comment
	case tok.IsKeyword():
		return keyword
	case tok == token.STRING, tok == token.CHAR:
		return text
	case tok == token.INT, tok == token.FLOAT, tok == token.IMAG:
		return number
	case tok != token.IDENT:
		return plain
	case previous != token.PERIOD && types.Universe.Lookup(lit) != nil:
		return builtin
	case strings.HasPrefix(rest, "("):
		return function
	}
	return plain
}
