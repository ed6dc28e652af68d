package tex

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// Unicode's raised and lowered characters, and what they stand for.
const (
	raised       = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱᵀᵏᵗʲᵐ"
	raisedPlain  = "0123456789+-=()niTktjm"
	lowered      = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"
	loweredPlain = "0123456789+-=()aehijklmnoprstuvx"
)

// ordinary returns the character of plain that stands where text does in small, or "".
func ordinary(text, small, plain string) string {
	if len(text) < 2 || text[0] == '\\' {
		return ""
	}
	before, _, found := strings.Cut(small, text)
	if !found {
		return ""
	}
	return plain[utf8.RuneCountInString(before):][:1]
}

func primeCount(text string) int {
	switch text {
	case "'", "’", "′":
		return 1
	case "″":
		return 2
	case "‴":
		return 3
	}
	return 0
}

const primeMarks = "′″‴⁗"

func prime(count int) *node {
	text := strings.Repeat("′", count)
	if count <= 4 {
		text = string([]rune(primeMarks)[count-1])
	}
	return &node{kind: operatorNode, text: text}
}

func isScript(text string) bool {
	return text == "^" || text == "_" || primeCount(text) > 0 ||
		ordinary(text, raised, raisedPlain) != "" || ordinary(text, lowered, loweredPlain) != ""
}

// script attaches to base the script that t begins.
func (p *parser) script(t token, base *node) *node {
	p.descend(t)
	defer p.ascend()
	n := base
	if base.kind != scriptsNode {
		n = &node{kind: scriptsNode, class: base.class, limits: base.limits, base: base}
	}
	slot, name := &n.sup, "superscript"
	var script *node
	switch {
	case t.text == "^":
		script = p.argument(t)
	case t.text == "_":
		slot, name, script = &n.sub, "subscript", p.argument(t)
	case primeCount(t.text) > 0:
		script = p.primes(t)
	case strings.Contains(raised, t.text):
		script = p.smallCharacters(t, raised, raisedPlain)
	default:
		slot, name, script = &n.sub, "subscript", p.smallCharacters(t, lowered, loweredPlain)
	}
	if *slot != nil {
		mark := map[string]string{"superscript": "^", "subscript": "_"}[name]
		fail(t, "a second %s on one symbol; braces must say which it belongs to, as in x%s{a%[2]s{b}}", name, mark)
	}
	*slot = script
	return n
}

// primes reads a run of primes, and the superscript that may follow them.
func (p *parser) primes(t token) *node {
	count := primeCount(t.text)
	for primeCount(p.peek().text) > 0 {
		count += primeCount(p.next().text)
	}
	n := row(prime(count))
	if p.peek().text == "^" {
		n.kids = append(n.kids, p.argument(p.next()))
	}
	return n
}

func (p *parser) smallCharacters(first token, small, plain string) *node {
	var tokens []token
	t := first
	for ; ordinary(t.text, small, plain) != ""; t = p.raw() {
		tokens = append(tokens, token{ordinary(t.text, small, plain), t.pos})
	}
	p.push(t)
	p.pushGroup(first, tokens)
	return p.argument(first)
}

// setLimits applies \limits or its kin to the last of atoms.
func setLimits(t token, atoms []*node) {
	if len(atoms) == 0 || atoms[len(atoms)-1].class != op && atoms[len(atoms)-1].limits == beside {
		fail(t, `%s must follow an operator, such as \sum or \mathop{...}`, t.text)
	}
	atoms[len(atoms)-1].limits = limits(slices.Index([]string{`\nolimits`, `\displaylimits`, `\limits`}, t.text))
}

// stacked returns base with over above it and under below it; either may be nil.
func stacked(base, under, over *node) *node {
	n := row(&node{kind: scriptsNode, limits: above, base: base, sub: under, sup: over})
	if c := base.innerClass(); c == bin || c == rel || c == op {
		n.class = c
	}
	return n
}
