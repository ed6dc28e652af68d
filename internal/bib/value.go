package bib

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// value reads parts joined by #: text in braces or quotes, numbers, and the
// names of strings.
func (p *parser) value() (field, *fault) {
	var v field
	var parts []string
	p.skipSpace()
	start, size := p.at, 0
	for {
		var part string
		var f *fault
		switch p.peek() {
		case '{':
			part, f = p.braced()
		case '"':
			part, f = p.quoted()
		default:
			part, f = p.bare(&v)
		}
		if f != nil {
			return v, f
		}
		size += len(part)
		if size > maxFieldBytes {
			p.stopped = true
			return v, faultAt(start, "this value is longer than %d MB", maxFieldBytes>>20)
		}
		parts = append(parts, part)
		end := p.at
		if !p.take('#') {
			p.at, v.text = end, strings.Join(parts, "")
			return v, nil
		}
		p.skipSpace()
	}
}

func (p *parser) braced() (string, *fault) {
	start, depth := p.at, 0
	for ; p.at < len(p.text); p.at++ {
		switch p.text[p.at] {
		case '\\':
			if p.escapes && p.at+1 < len(p.text) {
				p.at++
			}
		case '{':
			depth++
			if depth > maxDepth {
				return "", faultAt(p.at, "braces are nested more than %d deep", maxDepth)
			}
		case '}':
			depth--
			if depth == 0 {
				p.at++
				return p.text[start+1 : p.at-1], nil
			}
		}
	}
	return "", faultAt(start, "this { is not closed")
}

func (p *parser) quoted() (string, *fault) {
	start := p.at
	for p.at++; p.at < len(p.text) && p.peek() != '}'; {
		switch c := p.peek(); {
		case c == '{':
			if _, f := p.braced(); f != nil {
				return "", f
			}
		case c == '"':
			p.at++
			return p.text[start+1 : p.at-1], nil
		case strings.HasPrefix(p.text[p.at:], `\"`): // an umlaut
			p.at += 2
		default:
			p.at++
		}
	}
	return "", faultAt(start, `this " is not closed`)
}

// bare reads a number or the name of a string.
func (p *parser) bare(v *field) (string, *fault) {
	start := p.at
	word := p.word()
	first, _ := utf8.DecodeRuneInString(word)
	s, defined := p.lib.strings[strings.ToLower(word)]
	switch {
	case word == "" && (p.peek() == ',' || p.peek() == '}'):
		return "", nil
	case word == "":
		return "", faultAt(start, "a value is missing here; write {} for an empty one")
	case unicode.Is(unicode.Quotation_Mark, first):
		return "", faultAt(start, "a value goes in braces or straight double quotes, not in %c", first)
	case defined:
		p.lib.expanded += len(s.text)
		if p.lib.expanded > maxExpandedBytes {
			p.stopped = true
			return "", faultAt(start, "the strings of the bibliography expand to more than %d MB", maxExpandedBytes>>20)
		}
		if v.unknown == "" {
			v.unknown = s.unknown
		}
		return s.text, nil
	case monthOf(word) > 0 && !unicode.IsDigit(first):
		return monthName(monthOf(word)), nil
	case journals()[strings.ToLower(word)] != "":
		return journals()[strings.ToLower(word)], nil
	case !unicode.IsDigit(first) && v.unknown == "":
		v.unknown = word
	}
	return word, nil
}

func (p *parser) peek() byte {
	if p.at < len(p.text) {
		return p.text[p.at]
	}
	return 0
}

// take passes c if it comes next after spaces and comments.
func (p *parser) take(c byte) bool {
	p.skipSpace()
	if p.peek() != c {
		return false
	}
	p.at++
	return true
}

func (p *parser) word() string {
	rest := p.text[p.at:]
	endsName := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`"#%(),={}@`, r) }
	n := strings.IndexFunc(rest, endsName)
	if n < 0 {
		n = len(rest)
	}
	p.at += n
	return rest[:n]
}

// skipBlanks passes the no-break spaces of text copied from a web page too.
func (p *parser) skipBlanks() {
	isBlank := func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' }
	rest := strings.TrimLeftFunc(p.text[p.at:], isBlank)
	p.at = len(p.text) - len(rest)
}

func (p *parser) skipSpace() {
	for p.skipBlanks(); p.peek() == '%'; p.skipBlanks() {
		_, rest, _ := strings.Cut(p.text[p.at:], "\n")
		p.at = len(p.text) - len(rest)
	}
}

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }
