package tex

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// token is a command with its backslash, one character, " " for any run of
// white space, or "" at the end.
type token struct {
	text string
	pos  int // in the source; for the body of a macro, that of its use
}

func (t token) isCommand() bool { return len(t.text) > 1 && t.text[0] == '\\' }

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func tokenize(src string) []token {
	tokens := make([]token, 0, len(src)/2+1)
	for i := 0; i < len(src); {
		t := token{pos: i}
		r, size := utf8.DecodeRuneInString(src[i:])
		switch {
		case r == '%':
			i = skipComment(src, i)
			continue
		case r == '\\':
			t.text, i = commandAt(src, i)
		case isSpace(src[i]):
			t.text, i = " ", skipSpaces(src, i)
		case r == '\u200b' || r == '\ufeff' || r == '\u00ad' || '\u2060' <= r && r <= '\u2064':
			i += size // invisible, and left behind by copying
			continue
		case unicode.IsControl(r) || r == utf8.RuneError && size == 1:
			fail(t, "a formula cannot hold the character %+q", src[i:i+size])
		default:
			t.text, i = src[i:i+size], i+size
		}
		tokens = append(tokens, t)
	}
	return tokens
}

func skipSpaces(src string, i int) int {
	for i < len(src) && isSpace(src[i]) {
		i++
	}
	return i
}

// commandAt returns the command whose backslash is src[at], and where the
// source goes on.
func commandAt(src string, at int) (name string, next int) {
	end := at + 1
	for end < len(src) && isLetter(src[end]) {
		end++
	}
	if end > at+1 {
		return src[at:end], skipSpaces(src, end)
	}
	if end == len(src) {
		fail(token{pos: at}, `the formula ends with a lone \; write \backslash to show one`)
	}
	if isSpace(src[end]) {
		return `\ `, end + 1
	}
	_, size := utf8.DecodeRuneInString(src[end:])
	return src[at : end+size], end + size
}

// skipComment returns the end of the comment at src[at]. It refuses one that
// looks like a per cent sign, which would silently hide what follows it.
func skipComment(src string, at int) int {
	comment, _, ended := strings.Cut(src[at:], "\n")
	oneLine := !ended && !strings.Contains(src, "\n")
	if oneLine || at > 0 && isDigit(src[at-1]) && strings.TrimSpace(comment) != "%" {
		fail(token{pos: at}, `%% starts a comment, which hides the rest of the line; write \%% for a per cent sign`)
	}
	return skipSpaces(src, at+len(comment))
}

// stream hands out tokens, and expands macros.
type stream struct {
	pending  []token // the next one is last
	end      token
	macros   *Macros
	expanded int
	used     []string // as in Formula
}

func newStream(src string, macros *Macros) stream {
	s := stream{pending: tokenize(src), end: token{pos: len(src)}, macros: macros}
	slices.Reverse(s.pending)
	return s
}

// push makes tokens the next to be read.
func (s *stream) push(tokens ...token) {
	for _, t := range slices.Backward(tokens) {
		s.pending = append(s.pending, t)
	}
}

// raw takes the next token as it is.
func (s *stream) raw() token {
	if len(s.pending) == 0 {
		return s.end
	}
	t := s.pending[len(s.pending)-1]
	s.pending = s.pending[:len(s.pending)-1]
	return t
}

// rawSolid takes the next token that is not a space, as it is.
func (s *stream) rawSolid() token {
	t := s.raw()
	for t.text == " " {
		t = s.raw()
	}
	return t
}

// nextOrSpace takes the next token that is not a macro.
func (s *stream) nextOrSpace() token {
	t := s.raw()
	for s.expand(t) {
		t = s.raw()
	}
	return t
}

// next takes the next token that is neither a macro nor a space.
func (s *stream) next() token {
	t := s.nextOrSpace()
	for t.text == " " {
		t = s.nextOrSpace()
	}
	return t
}

func (s *stream) peek() token {
	t := s.next()
	s.push(t)
	return t
}

// accept takes the next token if it is text. It expands nothing.
func (s *stream) accept(text string) bool {
	t := s.rawSolid()
	if t.text != text {
		s.push(t)
	}
	return t.text == text
}

// adjoins reports whether text comes next, with no space before it.
func (s *stream) adjoins(text string) bool {
	return len(s.pending) > 0 && s.pending[len(s.pending)-1].text == text
}

// rawArgument takes one token, or those between braces, for the command of.
func (s *stream) rawArgument(of token) []token {
	t := s.rawSolid()
	if t.text == "{" {
		return s.rawUntil(t, "}")
	}
	if endsRow(t.text) {
		missingArgument(of)
	}
	return []token{t}
}

func missingArgument(of token) { fail(of, "%s lacks an argument", of.text) }

// rawOptional takes the tokens between square brackets, if there are any.
func (s *stream) rawOptional() (tokens []token, found bool) {
	t := s.rawSolid()
	if t.text != "[" {
		s.push(t)
		return nil, false
	}
	return s.rawUntil(t, "]"), true
}

// rawUntil takes tokens up to closer, outside braces, and drops that.
func (s *stream) rawUntil(opener token, closer string) (tokens []token) {
	for depth := 0; ; {
		t := s.raw()
		switch {
		case t.text == closer && depth == 0:
			return tokens
		case t.text == "{":
			depth++
		case t.text == "}":
			depth--
		}
		if t.text == "" || depth < 0 {
			unclosed(opener, closer)
		}
		tokens = append(tokens, t)
	}
}

func unclosed(opener token, closer string) {
	fail(opener, "this %s has no %s", opener.text, closer)
}

// pushGroup makes tokens, in braces, the next to be read.
func (s *stream) pushGroup(at token, tokens []token) {
	s.push(token{"}", at.pos})
	s.push(tokens...)
	s.push(token{"{", at.pos})
}

// spell returns tokens as a name or a length: expanded, without braces or spaces.
func (s *stream) spell(tokens []token) string {
	rest := s.pending
	s.pending = nil
	s.push(tokens...)
	var b strings.Builder
	for t := s.next(); t.text != ""; t = s.next() {
		if t.text != "{" && t.text != "}" {
			b.WriteString(t.text)
		}
	}
	s.pending = rest
	return b.String()
}

// word takes an argument that is a name or a length.
func (s *stream) word(of token) string { return s.spell(s.rawArgument(of)) }
