package datafile

import (
	"strconv"
	"strings"
)

// number is a field's readings with each decimal mark. A field such as 1,234
// has two different ones.
type number struct {
	point, comma reading
}

type reading struct {
	value    float64
	ok       bool
	fraction bool // it has the decimal mark
	grouped  bool // it has the other mark, between thousands
}

func (n number) valid() bool     { return n.point.ok || n.comma.ok }
func (n number) ambiguous() bool { return n.point.ok && n.comma.ok && n.point.value != n.comma.value }

func (n number) with(mark byte) reading {
	if mark == ',' {
		return n.comma
	}
	return n.point
}

func isNumber(field string) bool { return mayBeNumber(field) && parseNumber(field).valid() }

// mayBeNumber rules out most text at a glance.
func mayBeNumber(field string) bool { return field != "" && (field[0] < 'A' || field[0] > 'z') }

// plainShape reports whether s is a number as programs write it, such as -12.5
// or 1,5e3, which is far quicker to read than the rest. It gives the number's
// mark, if any, and whether that might as well stand between thousands.
func plainShape(s string) (mark byte, ambiguous, plain bool) {
	s = strings.TrimPrefix(s, "-")
	whole := leadingDigits(s)
	rest := s[whole:]
	if rest != "" && (rest[0] == '.' || rest[0] == ',') {
		fraction := leadingDigits(rest[1:])
		mark, rest = rest[0], rest[1+fraction:]
		ambiguous = fraction == 3 && whole <= 3 && s[0] != '0' && rest == ""
	}
	if len(rest) > 2 && rest[0]|0x20 == 'e' && (rest[1] == '-' || rest[1] == '+') && isDigits(rest[2:]) {
		rest = ""
	}
	return mark, ambiguous, whole > 0 && rest == ""
}

// plainValue reads a number of plain shape whose mark is decimal. It fails if the number is too large.
func plainValue(s string, mark byte) (value float64, ok bool) {
	if mark == ',' {
		s = strings.Replace(s, ",", ".", 1)
	}
	value, err := strconv.ParseFloat(s, 64)
	return value, err == nil
}

func parseNumber(field string) number {
	if strings.HasPrefix(field, `="`) { // how exports keep a spreadsheet from reformatting
		field = strings.TrimSuffix(field[2:], `"`)
	}
	field = strings.Map(plainRune, strings.TrimPrefix(field, "'"))
	return number{point: read(field, '.', ','), comma: read(field, ',', '.')}
}

// plainRune maps the typographer's signs and spaces to the typist's.
func plainRune(r rune) rune {
	switch r {
	case '−', '‐', '‑', '‒', '–', '—', '﹣':
		return '-'
	case '\u00a0', '\u2007', '\u2009', '\u202f', '’', '\'':
		return ' '
	}
	if r >= '！' && r <= '～' {
		return r - '！' + '!' // full-width forms
	}
	return r
}

// read reads s with the given decimal mark. Thousands may be separated by the
// other mark or by spaces.
func read(s string, mark, other byte) (r reading) {
	sign := ""
	if s != "" && (s[0] == '-' || s[0] == '+') {
		sign, s = s[:1], strings.TrimLeft(s[1:], " ")
	}
	exponent := ""
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		s, exponent = s[:i], s[i:]
	}
	whole, fraction, found := strings.Cut(s, string(mark))
	if !isDigits(whole) {
		if r.grouped = strings.IndexByte(whole, other) >= 0; !r.grouped {
			other = ' '
		}
		if exponent != "" || !isGrouped(whole, other) {
			return reading{}
		}
		whole = strings.ReplaceAll(whole, string(other), "")
	}
	if !isDigits(fraction) || whole == "" && fraction == "" || strings.Contains(exponent, "_") {
		return reading{}
	}
	value, err := strconv.ParseFloat(sign+whole+"."+fraction+exponent, 64)
	r.value, r.ok, r.fraction = value, err == nil, found
	return r
}

func isDigits(s string) bool { return leadingDigits(s) == len(s) }

func leadingDigits(s string) (n int) {
	for n < len(s) && s[n] >= '0' && s[n] <= '9' {
		n++
	}
	return n
}

// isGrouped reports whether s is like 12,345,678.
func isGrouped(s string, separator byte) bool {
	if len(s)%4 == 0 || s[0] == '0' {
		return false
	}
	for i := range len(s) {
		if between := (len(s)-i)%4 == 0; between && s[i] != separator || !between && !isDigits(s[i:i+1]) {
			return false
		}
	}
	return true
}
