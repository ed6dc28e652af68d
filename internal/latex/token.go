package latex

import (
	"slices"
	"strings"
)

// tokens is TeX cut into commands, comments and single characters. Joined, they
// are the source again.
type tokens []string

func tokenize(source string) (list tokens) {
	for source != "" {
		end := characterEnd(source)
		switch {
		case source[0] == '%':
			end = strings.IndexByte(source+"\n", '\n')
		case source[0] == '\\' && len(source) > 1 && isLetter(rune(source[1])):
			end = 1 + strings.IndexFunc(source[1:]+" ", func(r rune) bool { return !isLetter(r) })
		case source[0] == '\\' && len(source) > 1:
			end = 1 + characterEnd(source[1:])
		}
		list, source = append(list, source[:end]), source[end:]
	}
	return list
}

// String joins the tokens, with a space where a command would run into a letter.
func (t tokens) String() string {
	var b strings.Builder
	for i, token := range t {
		if i > 0 && isWord(t[i-1]) && isLetter(rune(token[0])) {
			b.WriteByte(' ')
		}
		b.WriteString(token)
	}
	return b.String()
}

// isWord reports whether a token is a command made of letters.
func isWord(token string) bool { return len(token) > 1 && token[0] == '\\' && isLetter(rune(token[1])) }

func isBlank(token string) bool { return token[0] == '%' || strings.Trim(token, " \t\n") == "" }

// at returns the token at i, or "" past the end.
func (t tokens) at(i int) string {
	if i < len(t) {
		return t[i]
	}
	return ""
}

// skipBlanks returns the index of the first token from i on that TeX would act on.
func (t tokens) skipBlanks(i int) int {
	for i < len(t) && isBlank(t[i]) {
		i++
	}
	return min(i, len(t))
}

func (t tokens) trimmed() tokens {
	t = t[t.skipBlanks(0):]
	for len(t) > 0 && isBlank(t[len(t)-1]) {
		t = t[:len(t)-1]
	}
	return t
}

// argument returns the group at i without its braces, or the one token there,
// and the index after it.
func (t tokens) argument(i int) (inner tokens, next int) {
	i = t.skipBlanks(i)
	if t.at(i) == "{" {
		return t.until(i+1, "}")
	}
	next = min(i+1, len(t))
	return t[i:next], next
}

// skipOptional returns the index after the [argument] at i, or i if none is there.
func (t tokens) skipOptional(i int) int {
	start := t.skipBlanks(i)
	if t.at(start) != "[" {
		return i
	}
	_, next := t.until(start+1, "]")
	return next
}

func (t tokens) skipStar(i int) int {
	if start := t.skipBlanks(i); t.at(start) == "*" {
		return start + 1
	}
	return i
}

// until returns the tokens from i to the first closer outside braces, and the
// index after that.
func (t tokens) until(i int, closer string) (inner tokens, next int) {
	depth := 0
	for end := i; end < len(t); end++ {
		switch {
		case t[end] == closer && depth == 0:
			return t[i:end], end + 1
		case t[end] == "{":
			depth++
		case t[end] == "}":
			depth--
		}
	}
	return t[i:], len(t)
}

// outside returns the indices of the tokens that stand outside every group and
// environment. The \begin and the \end of an outermost one count too.
func (t tokens) outside() (indices []int) {
	depth := 0
	for i, token := range t {
		if token == "}" || token == `\end` {
			depth--
		}
		if depth == 0 {
			indices = append(indices, i)
		}
		if token == "{" || token == `\begin` {
			depth++
		}
	}
	return indices
}

// hasOutside reports whether token stands outside every group and environment.
func (t tokens) hasOutside(token string) bool {
	return slices.ContainsFunc(t.outside(), func(i int) bool { return t[i] == token })
}

// cut removes each use of a command with one argument, and returns those uses.
func (t tokens) cut(command string) (rest, uses tokens) {
	for i := 0; i < len(t); {
		if t[i] != command {
			rest = append(rest, t[i])
			i++
			continue
		}
		_, next := t.argument(t.skipStar(i + 1))
		uses, i = append(uses, t[i:next]...), next
	}
	return rest, uses
}
