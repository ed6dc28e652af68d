package tex

import (
	"strings"

	"github.com/hopbook/hopbook/internal/tex/mathfont"
)

// delimiter reads the delimiter after the command of; "" is an invisible one.
func (p *parser) delimiter(of token) string {
	t := p.next()
	if t.text == "{" {
		tokens := p.rawUntil(t, "}")
		if len(tokens) == 1 {
			p.push(tokens...)
			t = p.next()
		}
	}
	s, known := symbols()[strings.TrimSuffix(t.text, original)]
	switch {
	case t.text == ".":
		return ""
	case s.text == "<":
		return "⟨"
	case s.text == ">":
		return "⟩"
	case s.text == "∣":
		return "|"
	case s.text == "∥":
		return "‖"
	case known && strings.Contains(mathfont.Delimiters, s.text):
		return s.text
	case t.isCommand() && !endsRow(t.text) && !p.knows(t.text):
		p.command(t) // names it as unknown
	}
	fail(of, `%s needs a delimiter, such as ( [ \{ | or \langle, or a full stop for none`, of.text)
	return ""
}

// left reads from \left to its \right.
func (p *parser) left(t token) *node {
	left := p.delimiter(t)
	var atoms []*node
	for {
		atoms = append(atoms, p.row()...)
		end := p.next()
		switch end.text {
		case `\middle`:
			atoms = append(atoms, &node{kind: fenceNode, text: p.delimiter(end)})
		case `\right`:
			return fenced(left, p.delimiter(end), atoms...)
		case "&", `\\`:
			fail(t, `this \left has no \right before the next %s; `+
				`close it with \right. and open it again with \left.`, end.text)
		default:
			fail(t, `this \left has no \right; \right. is an invisible one`)
		}
	}
}

// big reads a delimiter of one of the four fixed sizes.
func (p *parser) big(t token) *node {
	n := &node{kind: fenceNode, text: p.delimiter(t), size: 1.2}
	if t.text[1] == 'B' {
		n.size += 0.6
	}
	if strings.Contains(t.text, "gg") {
		n.size += 1.2
	}
	switch t.text[len(t.text)-1] {
	case 'l':
		n.class = opening
	case 'r':
		n.class = closing
	case 'm':
		n.class = rel
	}
	return n
}

// pairCommand begins the body of a macro from \DeclarePairedDelimiter. Its two
// delimiters follow. No source can spell it.
const pairCommand = `\ paired delimiter`

// pair reads the use of such a macro: \abs{x}, \abs*{x} or \abs[\big]{x}.
func (p *parser) pair(t token) *node {
	t.text = "a paired delimiter"
	left, right := p.raw(), p.raw()
	before, after := []token{left}, []token{right}
	if p.accept("*") {
		before, after = []token{{`\left`, t.pos}, left}, []token{{`\right`, t.pos}, right}
	} else {
		size, _ := p.rawOptional()
		if len(size) == 1 {
			before = []token{{size[0].text + "l", size[0].pos}, left}
			after = []token{{size[0].text + "r", size[0].pos}, right}
		}
	}
	body := p.rawArgument(t)
	p.spend(t, len(body))
	p.push(after...)
	p.push(body...)
	p.push(before...)
	return p.atom(p.next())
}

// divided reads \Braket{a|H|b} and \Set{x|x>0}, whose bars grow with their fences.
func (p *parser) divided(t token) *node {
	n := fenced("⟨", "⟩", p.argument(t).kids...)
	if t.text == `\Set` {
		n = fenced("{", "}", n.kids[1:len(n.kids)-1]...)
	}
	for _, kid := range n.kids {
		if kid.kind == operatorNode && kid.class == ord && (kid.text == "|" || kid.text == "‖") {
			kid.kind = fenceNode
			if t.text == `\Set` {
				kid.class = rel
				break // a later bar is the condition's
			}
		}
	}
	return n
}
