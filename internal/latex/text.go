package latex

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// specials are the ASCII characters that TeX would not print as they are.
var specials = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'~': `\textasciitilde{}`, '^': `\textasciicircum{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'\'': `\textquotesingle{}`, '`': `\textasciigrave{}`,
}

// longestWord is how many characters may pass with no chance of a line break.
const longestWord = 24

// text returns LaTeX that prints s, whatever it holds.
func (w *writer) text(s string) string {
	s = norm.NFC.String(s)
	w.noteGreekWords(s)
	var b strings.Builder
	var last rune
	unbroken, isLong := 0, false
	for s != "" {
		if unbroken == 0 {
			isLong = startsLongWord(s)
		}
		r, _ := utf8.DecodeRuneInString(s)
		letter := s[:characterEnd(s)]
		s = s[len(letter):]
		unbroken++
		if r == ' ' || r == '\n' {
			unbroken = 0
		} else if isLong && (unbroken > longestWord || unbroken > longestWord/2 && isJoint(last, r)) {
			b.WriteString(`\allowbreak{}`)
			unbroken = longestWord / 3
		}
		if formsLigature(last, r) {
			b.WriteString("{}")
		}
		switch {
		case last == 0 && (r == '[' || r == '*'): // after \\ or \item it would start an argument
			b.WriteString("{" + string(r) + "}" + letter[1:])
		case len(letter) > 1:
			b.WriteString(w.character(letter))
		case specials[r] != "":
			b.WriteString(specials[r])
		case r == '\t' || r == '\r':
			b.WriteByte(' ')
		case r != '\n' && unicode.IsControl(r) || r == utf8.RuneError:
			b.WriteString(w.unprintable(r))
		default:
			b.WriteRune(r)
		}
		last = r
	}
	return b.String()
}

func startsLongWord(s string) bool {
	if end := strings.IndexAny(s, " \n"); end >= 0 {
		s = s[:end]
	}
	return utf8.RuneCountInString(s) > longestWord
}

// isJoint reports whether a long word, such as a path, breaks well between two characters.
func isJoint(before, after rune) bool {
	return strings.ContainsRune("/._,=:-", before) && !unicode.IsDigit(after)
}

// name is line for a person or a place, whose apostrophe is curly on paper.
func (w *writer) name(s string) string { return strings.ReplaceAll(w.line(s), specials['\''], "'") }

// line is text for where a line break in s would do harm.
func (w *writer) line(s string) string { return w.text(strings.ReplaceAll(s, "\n", " ")) }

// characterEnd returns the length of s's first character with its combining marks.
func characterEnd(s string) int {
	_, end := utf8.DecodeRuneInString(s)
	for end < len(s) {
		r, size := utf8.DecodeRuneInString(s[end:])
		if !unicode.Is(unicode.Mn, r) {
			break
		}
		end += size
	}
	return end
}

// formsLigature reports whether TeX's fonts make another sign of two in a row,
// as they make a dash of two hyphens.
func formsLigature(first, second rune) bool {
	switch second {
	case '-':
		return first == '-' || first == '–'
	case '‘':
		return first == '‘' || first == '!' || first == '?'
	case ',', '’':
		return first == second
	}
	return false
}

// code returns a code span.
func (w *writer) code(s string) string {
	return `\texttt{` + strings.ReplaceAll(w.line(s), "  ", ` \ `) + "}"
}

// escapeURL returns an address for \href or \url. It may stand in the argument
// of another command.
func escapeURL(address string) string {
	var b strings.Builder
	for _, c := range []byte(address) {
		switch {
		case c == '%' || c == '#' || c == '&':
			b.WriteString(`\` + string(c))
		case c <= ' ' || c >= 0x7f || strings.IndexByte("\\{}^`\"<>|$", c) >= 0:
			fmt.Fprintf(&b, `\%%%02X`, c)
		default:
			b.WriteByte(c)
		}
	}
	return b.String()
}

// withoutControls drops what would be taken for a mark of the sourceMap.
func withoutControls(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, s)
}
