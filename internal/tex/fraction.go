package tex

import "strings"

// fraction reads \frac, \binom and their forms with a style of their own.
func (p *parser) fraction(t token) *node {
	if t.text == `\cfrac` {
		p.rawOptional()
	}
	n := &node{kind: fractionNode, sup: p.argument(t), sub: p.argument(t)}
	if strings.HasSuffix(t.text, "binom") {
		n = barless("(", ")", n)
	}
	switch t.text[1] {
	case 'c':
		n.sup.kids = append(n.sup.kids, &node{kind: ruleNode, height: 0.85})
		return inStyle(displayStyle, n)
	case 'd':
		return inStyle(displayStyle, n)
	case 't':
		return inStyle(textStyle, n)
	}
	return n
}

func barless(left, right string, fraction *node) *node {
	fraction.barless = true
	return row(fenced(left, right, fraction))
}

// infixFraction returns what \over or one of its kin makes of its group.
func infixFraction(command string, numerator, denominator []*node) *node {
	n := &node{kind: fractionNode, sup: row(numerator...), sub: row(denominator...), barless: command == `\atop`}
	switch command {
	case `\choose`:
		return barless("(", ")", n)
	case `\brace`:
		return barless("{", "}", n)
	case `\brack`:
		return barless("[", "]", n)
	}
	return n
}

// generalFraction reads \genfrac{left}{right}{thickness}{style}{over}{under}.
func (p *parser) generalFraction(t token) *node {
	var sides [2]string
	for i := range sides {
		tokens := p.rawArgument(t)
		if len(tokens) > 0 {
			p.push(tokens...)
			sides[i] = p.delimiter(t)
		}
	}
	thickness, size := p.word(t), p.word(t)
	n := &node{kind: fractionNode, sup: p.argument(t), sub: p.argument(t)}
	n.barless = thickness != "" && length(t, thickness) == 0
	n = row(fenced(sides[0], sides[1], n))
	switch size {
	case "":
		return n
	case "0", "1", "2", "3":
		return inStyle(style(size[0]-'0'), n)
	}
	fail(t, `the style of \genfrac is 0, 1, 2, 3 or empty, not %s`, size)
	return nil
}

func (p *parser) root(t token) *node {
	return &node{kind: rootNode, sup: p.optional(t), base: p.argument(t)}
}
