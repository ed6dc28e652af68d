package tex

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

type parser struct {
	stream
	face  face // of letters from here to the end of the group
	depth int
	cells int
	tags  []*tag

	labels     []*lineLabel
	lines      []Line // as in Formula
	unnumbered bool   // the line being read has \nonumber
}

// formula reads the whole source. Lines that \\ or & divide need no environment.
func (p *parser) formula() *Formula {
	t := &table{layout: layouts("aligned")}
	p.unexpected(p.tableRows(t), "")
	f := &Formula{Lines: p.lines, outermost: t, used: p.used}
	if len(p.tags) == 1 && !p.tags[0].ofLine {
		f.Tag, f.BareTag = plain(p.tags[0].text), p.tags[0].bare
		p.tags[0].lifted = true
	}
	switch columns := t.width(); {
	case len(t.rows) == 0:
	case len(t.rows) == 1 && columns == 1 && len(t.rows[0].rules) == 0:
		f.atoms = t.rows[0].cells[0].atoms
		t.layout = layouts("gathered")
	case columns == 1:
		t.layout = layouts("gathered")
		fallthrough
	default:
		f.atoms = []*node{{kind: tableNode, table: t}}
	}
	return f
}

// endsRow reports whether a token ends a list of atoms.
func endsRow(text string) bool {
	switch text {
	case "", "}", "&", "$", `\)`, `\\`, `\cr`, `\newline`, `\right`, `\middle`, `\end`:
		return true
	}
	return false
}

// unexpected fails, unless t, which ended a row, is want.
func (p *parser) unexpected(t token, want string) {
	switch t.text {
	case want:
	case "}":
		fail(t, `this } has no {; write \} to show a brace`)
	case "&":
		fail(t, `& divides the columns of an environment, and cannot stand inside a group `+
			`or between \left and \right; write \& to show one`)
	case "$", `\)`:
		fail(t, `%s cannot stand inside a formula; write \$ for a dollar sign`, t.text)
	case `\right`, `\middle`:
		fail(t, `this %s has no \left in its group; \left. is an invisible one`, t.text)
	case `\end`:
		fail(t, `this \end has no \begin in its group`)
	default:
		fail(t, `%s cannot end a line inside a group; use \substack or an environment such as aligned`, t.text)
	}
}

// close takes the token that ends what opener began.
func (p *parser) close(opener token, closer string) {
	t := p.next()
	if t.text != closer && (t.text == "" || t.text == `\end` || t.text == "}") {
		unclosed(opener, closer)
	}
	p.unexpected(t, closer)
}

// row reads atoms up to a token that ends them, which it leaves.
func (p *parser) row() []*node {
	defer func(outer face) { p.face = outer }(p.face)
	var atoms, numerator []*node
	var over token
	for {
		t := p.next()
		switch text := strings.TrimSuffix(t.text, original); {
		case endsRow(text):
			p.push(t)
			if over.text != "" {
				return []*node{infixFraction(over.text, joined(numerator), joined(atoms))}
			}
			return joined(atoms)
		case text == `\over` || text == `\atop` || text == `\choose` || text == `\brace` || text == `\brack`:
			if over.text != "" {
				fail(t, "%s follows %s in one group; braces must say which comes first", text, over.text)
			}
			over, numerator, atoms = token{text, t.pos}, atoms, nil
		case text == `\limits` || text == `\nolimits` || text == `\displaylimits`:
			setLimits(token{text, t.pos}, atoms)
		case isScript(text):
			if len(atoms) == 0 || !atoms[len(atoms)-1].isAtom() {
				atoms = append(atoms, row())
			}
			atoms[len(atoms)-1] = p.script(t, atoms[len(atoms)-1])
		case isMark(text) && len(atoms) > 0 && atoms[len(atoms)-1].isAtom():
			atoms[len(atoms)-1] = p.marked(t, atoms[len(atoms)-1])
		default:
			if n := p.atom(t); n != nil {
				atoms = append(atoms, n)
			}
		}
	}
}

// atom reads what t begins. It returns nil for a command that shows nothing.
func (p *parser) atom(t token) *node {
	p.descend(t)
	defer p.ascend()
	t.text = strings.TrimSuffix(t.text, original)
	switch {
	case t.text == "{":
		return p.group(t)
	case t.isCommand():
		return p.command(t)
	case t.text == "#":
		fail(t, `# marks an argument in a macro; write \# to show one`)
	}
	return p.character(t)
}

func (p *parser) descend(at token) {
	p.depth++
	if p.depth > maxDepth {
		fail(at, "this formula is nested more than %d deep", maxDepth)
	}
}

func (p *parser) ascend() { p.depth-- }

func (p *parser) group(brace token) *node {
	n := row(p.row()...)
	p.close(brace, "}")
	return n
}

// argument reads a group, or one atom, for the command of. It returns a row.
func (p *parser) argument(of token) *node {
	t := p.rawSolid()
	if t.isCommand() && p.lookup(t.text) != nil && p.lookup(t.text).params == 0 && of.isCommand() {
		// As in TeX, all of a macro is the argument: \bar\xy covers x and y.
		if body := p.lookup(t.text).body; len(body) > 1 {
			p.pushGroup(t, []token{t})
			return p.group(p.raw())
		}
	}
	p.push(t)
	t = p.next()
	switch {
	case t.text == "{":
		return p.group(t)
	case t.text == "'":
		return row(prime(1))
	case endsRow(t.text) || t.text == "^" || t.text == "_":
		missingArgument(of)
	}
	n := p.atom(t)
	if n == nil {
		missingArgument(of)
	}
	return row(n)
}

// optional reads maths between square brackets, or returns nil.
func (p *parser) optional(of token) *node {
	tokens, ok := p.rawOptional()
	if !ok {
		return nil
	}
	p.pushGroup(of, tokens)
	return p.argument(of)
}

// character returns the atom for a character that was typed as it is.
func (p *parser) character(t token) *node {
	r, _ := utf8.DecodeRuneInString(t.text)
	if s, ok := symbols()[t.text]; ok {
		return p.symbol(s)
	}
	if letter, f, ok := unstyled(r); ok {
		return &node{kind: letterKind(letter), text: string(letter), face: f}
	}
	switch {
	case r == '~' || unicode.IsSpace(r):
		return space(spaceWidth(r))
	case r == '.' || r < utf8.RuneSelf && isDigit(byte(r)):
		return &node{kind: numberNode, text: t.text, face: p.face}
	case unicode.IsLetter(r) && r >= utf8.RuneSelf && !isGreek(r):
		parts := []rune(norm.NFD.String(t.text))
		if len(parts) == 2 && parts[0] < utf8.RuneSelf && p.face.slanted(parts[0]) {
			if a := accentOfMark(parts[1]); a != nil {
				letter := &node{kind: letterNode, text: string(parts[0]), face: p.face}
				return &node{kind: accentNode, accent: a, base: letter}
			}
		}
		return &node{kind: textNode, text: t.text, face: face{slant: upright, bold: p.face.bold}}
	}
	return &node{kind: letterNode, text: t.text, face: p.face}
}

func letterKind(r rune) kind {
	if unicode.IsDigit(r) {
		return numberNode
	}
	return letterNode
}

func isMark(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return r >= 0x300 && unicode.Is(unicode.Mn, r)
}

// marked applies the combining character t to base.
func (p *parser) marked(t token, base *node) *node {
	r, _ := utf8.DecodeRuneInString(t.text)
	if base.kind == accentNode && base.base.kind == accentNode {
		fail(t, `a letter takes at most two combining accents; nest commands such as \hat instead`)
	}
	if r == '\u0338' && base.kind == operatorNode {
		return negated(base)
	}
	if a := accentOfMark(r); a != nil && (base.kind == letterNode || base.kind == accentNode) {
		return &node{kind: accentNode, accent: a, base: base}
	}
	if base.kind > textNode || base.kind == rowNode || len(base.text) > 32 {
		fail(t, "the combining character %U must follow a letter", r)
	}
	base.text = norm.NFC.String(base.text + t.text)
	return base
}

// joined makes one atom of the digits of a number, and of the letters of an
// upright or text-italic word. Scripts go with the whole.
func joined(atoms []*node) []*node {
	out := atoms[:0]
	for i := 0; i < len(atoms); i++ {
		first, end := atoms[i], i+1
		for end < len(atoms) && atoms[end-1].kind == first.kind && continues(first, atoms[end].nucleus()) {
			end++
		}
		if end > i+1 {
			var text strings.Builder
			for _, n := range atoms[i:end] {
				text.WriteString(n.nucleus().text)
			}
			i = end - 1
			atoms[i].nucleus().text = text.String()
		}
		out = append(out, atoms[i])
	}
	return out
}

// nucleus returns n without its scripts.
func (n *node) nucleus() *node {
	if n.kind == scriptsNode && n.limits == beside {
		return n.base
	}
	return n
}

func continues(first, next *node) bool {
	if first.kind != next.kind || first.face != next.face || first.class != ord || next.class != ord {
		return false
	}
	return first.kind == numberNode ||
		first.kind == letterNode && first.face.makesWords() && isLetter(first.text[0]) && isLetter(next.text[0])
}
