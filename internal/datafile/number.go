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

func isNumber(field string) bool { return parseNumber(field).valid() }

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

func isDigits(s string) bool {
	for i := range len(s) {
		if s[i] < '0' || s[i] > '9' {
			return false
		}
	}
	return true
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
