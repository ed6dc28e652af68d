package tex

import (
	"strings"
	"unicode"
)

// Literal returns one TeX group that shows value as it is, in maths or inside
// \text. A number keeps its form, with a true minus sign: 1e-05 is not 1·e − 5.
// Anything else is text, whatever it holds.
func Literal(value string) string {
	digits := strings.TrimPrefix(value, "-")
	if digits != "" && strings.Trim(digits, "0123456789.") == "" {
		return "{" + strings.Replace(value, "-", "−", 1) + "}"
	}
	hasDigit := strings.ContainsAny(value, "0123456789")
	if hasDigit && strings.Trim(digits, "0123456789.,eE+-% ") == "" && isNumber(digits) {
		value = strings.ReplaceAll(value, "-", "−")
	}
	var b strings.Builder
	b.WriteString(`{\text{`)
	for i, r := range value {
		switch {
		case strings.ContainsRune(`{}$%#&_`, r):
			b.WriteString(`\` + string(r))
		case literalNames[r] != "":
			b.WriteString(literalNames[r] + "{}")
		case r == '-' && strings.HasPrefix(value[i+1:], "-"):
			b.WriteString("-{}") // not a dash
		case unicode.IsSpace(r) || unicode.IsControl(r):
			b.WriteString(`\ `)
		default:
			b.WriteRune(r)
		}
	}
	b.WriteString("}}")
	return b.String()
}

var literalNames = map[rune]string{
	'\\': `\textbackslash`, '~': `\textasciitilde`, '^': `\textasciicircum`,
	'\'': `\textquotesingle`, '`': `\textasciigrave`,
}

// isNumber tells a number from a date or a range: its only hyphen is the
// exponent's.
func isNumber(unsigned string) bool {
	return strings.Count(unsigned, "-") == strings.Count(strings.ToLower(unsigned), "e-")
}
