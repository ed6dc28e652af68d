package tex

import (
	"math"
	"strconv"
	"strings"
)

const (
	mu        = 1.0 / 18 // em
	wordSpace = 1.0 / 3
)

// unitSize returns the size of a unit in em, at TeX's usual 10 points, or 0.
func unitSize(unit string) float64 {
	switch unit {
	case "em":
		return 1
	case "ex":
		return 0.431
	case "mu":
		return mu
	case "pt", "bp":
		return 0.1
	case "px":
		return 0.075
	case "pc":
		return 1.2
	case "mm":
		return 0.2845
	case "cm":
		return 2.845
	case "in":
		return 7.227
	}
	return 0
}

// parseLength returns a length such as -1.5cm in em. Its stretch is dropped.
func parseLength(text string) (em float64, ok bool) {
	text, _, _ = strings.Cut(text, "plus")
	text, _, _ = strings.Cut(text, "minus")
	cut := max(len(text)-2, 0)
	number := strings.Replace(text[:cut], "−", "-", 1)
	value, err := strconv.ParseFloat(number, 64)
	isDecimal := strings.Trim(number, "+-.0123456789") == ""
	return value * unitSize(text[cut:]), err == nil && unitSize(text[cut:]) != 0 && isDecimal
}

func length(of token, text string) float64 {
	em, ok := parseLength(text)
	if !ok {
		fail(of, "%s needs a length, such as 1em, 3pt or -0.5cm, not %.20q", of.text, text)
	}
	if math.Abs(em) > maxLength {
		fail(of, "the length %.20s is more than %d em", text, maxLength)
	}
	return em
}

// skip reads \hspace{1em}, \kern1em and their kin.
func (p *parser) skip(t token) *node {
	p.accept("*")
	if p.peek().text == "{" {
		return space(length(t, p.word(t)))
	}
	var text strings.Builder
	for next := p.peek().text; len(next) == 1 && strings.Contains("+-.0123456789", next); next = p.peek().text {
		text.WriteString(p.next().text)
	}
	return space(length(t, text.String()+p.next().text+p.next().text))
}

func (p *parser) raise(t token) *node {
	return &node{kind: boxNode, text: "raise", size: length(t, p.word(t)), base: p.textArgument(face{}, t)}
}

// rule reads \rule[raise]{width}{height}.
func (p *parser) rule(t token) *node {
	raise, raised := p.rawOptional()
	n := &node{kind: ruleNode, size: max(0, length(t, p.word(t))), height: max(0, length(t, p.word(t)))}
	if raised {
		return &node{kind: boxNode, text: "raise", size: length(t, p.spell(raise)), base: n}
	}
	return n
}

func addSpaceHandlers(table map[string]handler) {
	table[`\ `] = func(*parser, token) *node { return space(wordSpace) }
	for name, width := range pairs(`\, 3 \thinspace 3 \: 4 \> 4 \medspace 4 \; 5 \thickspace 5 \! -3 \negthinspace -3
		\negmedspace -4 \negthickspace -5 \space 6 \nobreakspace 6 \enspace 9 \enskip 9 \quad 18 \qquad 36`) {
		units, _ := strconv.ParseFloat(width, 64)
		table[name] = func(*parser, token) *node { return space(units * mu) }
	}
}

// spaceWidth returns the width of a tie, or of one of Unicode's spaces.
func spaceWidth(r rune) float64 {
	switch r {
	case '\u2002':
		return 0.5
	case '\u2003', '\u3000':
		return 1
	case '\u2006', '\u2009', '\u200a', '\u202f':
		return 3 * mu
	}
	return wordSpace
}
