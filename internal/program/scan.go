package program

import (
	"go/scanner"
	"go/token"
	"strings"
)

// word is a token of a cell.
type word struct {
	tok    token.Token
	text   string
	offset int
	depth  int // how many brackets are open around it
}

// maxDepth keeps the recursive passes far from the end of their stack.
const maxDepth = 500

var closers = map[token.Token]token.Token{
	token.LPAREN: token.RPAREN, token.LBRACK: token.RBRACK, token.LBRACE: token.RBRACE,
}

// scan returns c's tokens. It reports the first bad token or unpaired bracket,
// which the parser would blame on some later line.
func (b *builder) scan(c *cell) []word {
	failed := false
	fail := func(offset int, format string, args ...any) {
		if !failed {
			b.errorf(c, offset, format, args...)
		}
		failed = true
	}
	file := token.NewFileSet().AddFile("", -1, len(c.Text))
	var s scanner.Scanner
	s.Init(file, []byte(c.Text), func(pos token.Position, msg string) {
		fail(pos.Offset, "syntax error: %s", msg)
	}, scanner.ScanComments)

	var words, open []word
	for {
		pos, tok, text := s.Scan()
		w := word{tok: tok, text: text, offset: file.Offset(pos), depth: len(open)}
		switch tok {
		case token.EOF:
			if len(open) > 0 {
				last := open[len(open)-1]
				fail(last.offset, "syntax error: this %s is never closed", last.tok)
			}
			return words
		case token.COMMENT:
			if strings.HasPrefix(text, "//go:embed ") || strings.HasPrefix(text, "//go:embed\t") {
				fail(w.offset, "a cell cannot embed a file: "+
					"read it with report.ReadFile, or embed it in a package of your module")
			}
			if isDirective(text) &&
				(text[1] == '*' || strings.HasPrefix(text, "//go:") || w.offset == 0 || c.Text[w.offset-1] == '\n') {
				// Left alone, it would steer the compiler or move every later position.
				c.Text = c.Text[:w.offset+2] + strings.ToUpper(text[2:3]) + c.Text[w.offset+3:]
			}
			continue
		case token.PACKAGE:
			if c.skipPackageClause(&s, file, w.offset) {
				continue
			}
			fail(w.offset, "a cell has no package clause: write its imports, declarations and statements directly")
		case token.IDENT:
			b.names.seen[text] = true
		case token.LPAREN, token.LBRACK, token.LBRACE:
			if open = append(open, w); len(open) > maxDepth {
				fail(w.offset, "brackets nest more than %d deep", maxDepth)
			}
		case token.RPAREN, token.RBRACK, token.RBRACE:
			if len(open) == 0 {
				fail(w.offset, "syntax error: unexpected %s", tok)
				break
			}
			if last := open[len(open)-1]; closers[last.tok] != tok {
				line, _ := c.lineCol(last.offset)
				fail(w.offset, "syntax error: unexpected %s; the %s on line %d is still open",
					tok, last.tok, c.Lines[min(line, len(c.Lines))-1].Line)
			}
			open = open[:len(open)-1]
			w.depth--
		}
		words = append(words, w)
	}
}

// skipPackageClause blanks out the clause at offset, if it comes from an included
// Go file. s has just scanned its keyword.
func (c *cell) skipPackageClause(s *scanner.Scanner, file *token.File, offset int) bool {
	line, _ := c.lineCol(offset)
	if !strings.HasSuffix(c.Lines[min(line, len(c.Lines))-1].File, ".go") {
		return false
	}
	pos, tok, name := s.Scan()
	end := file.Offset(pos) + len(name)
	if tok != token.IDENT || strings.Contains(c.Text[offset:end], "\n") {
		return false
	}
	c.Text = c.Text[:offset] + strings.Repeat(" ", end-offset) + c.Text[end:]
	return true
}

func isDirective(comment string) bool {
	return strings.HasPrefix(comment[2:], "line ") || strings.HasPrefix(comment, "//go:")
}

// declarations finds the imports, functions and methods among a cell's
// outermost statements. end is the length of the cell.
func declarations(words []word, end int) []span {
	var outer []word
	for _, w := range words {
		if w.depth == 0 {
			outer = append(outer, w)
		}
	}
	var spans []span
	for len(outer) > 0 {
		n, to := 0, end
		for n < len(outer) && outer[n].tok != token.SEMICOLON {
			n++
		}
		if n < len(outer) {
			to = outer[n].offset
		}
		if stmt := outer[:n]; startsWith(stmt, token.IMPORT) || startsWith(stmt, token.FUNC, token.IDENT) ||
			// A function literal's result type is never followed by a parenthesis.
			startsWith(stmt, token.FUNC, token.LPAREN, token.RPAREN, token.IDENT, token.LPAREN) ||
			startsWith(stmt, token.FUNC, token.LPAREN, token.RPAREN, token.IDENT,
				token.LBRACK, token.RBRACK, token.LPAREN) {
			spans = append(spans, span{stmt[0].offset, to})
		}
		outer = outer[min(n+1, len(outer)):]
	}
	return spans
}

func startsWith(words []word, toks ...token.Token) bool {
	for i, tok := range toks {
		if i >= len(words) || words[i].tok != tok {
			return false
		}
	}
	return true
}
