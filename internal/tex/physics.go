package tex

import (
	"slices"
	"strings"
)

// This file has the common commands of the physics package. Each is rewritten
// into plain LaTeX. \var and \op are left out: authors mean other things by them.

// physicsList has a command's names, and after a colon what it stands for. A
// star after the command keeps the delimiters from growing.
const physicsList = `\pqty: \left(#1\right)
	\bqty: \left[#1\right]
	\Bqty: \left\{#1\right\}
	\vqty \abs \absolutevalue: \left|#1\right|
	\norm: \left\|#1\right\|
	\order: \mathcal{O}\left(#1\right)
	\comm \commutator: \left[#1,#2\right]
	\acomm \anticommutator \pb \poissonbracket: \left\{#1,#2\right\}
	\mel \matrixel \matrixelement: \left\langle#1\middle|#2\middle|#3\right\rangle
	\flatfrac: \left.#1\middle/#2\right.
	\grad \gradient: \boldsymbol\nabla
	\divergence: \boldsymbol\nabla\boldsymbol\cdot{}
	\curl: \boldsymbol\nabla\boldsymbol\times{}
	\laplacian: \nabla^2
	\vdot \dotproduct: \boldsymbol\cdot
	\cross \cp \crossproduct: \boldsymbol\times
	\tr \trace: \operatorname{tr}
	\Tr \Trace: \operatorname{Tr}
	\rank: \operatorname{rank}
	\erf: \operatorname{erf}
	\Res: \operatorname{Res}
	\pmqty: \begin{pmatrix}#1\end{pmatrix}
	\bmqty: \begin{bmatrix}#1\end{bmatrix}
	\vmqty \mdet: \begin{vmatrix}#1\end{vmatrix}
	\qq \qqtext: \quad\text{#1}\quad
	\qc \qcomma: {,}\quad`

// physicsWords are the words that \qand and its kin set between quads.
const physicsWords = "and or if then else otherwise unless given using assume since let for all even odd integer as in"

func physicsHandlers() map[string]handler {
	table := map[string]handler{}
	for line := range strings.Lines(physicsList) {
		names, body, _ := strings.Cut(strings.TrimSpace(line), ": ")
		addHandler(table, names, func(p *parser, t token) *node { return p.templated(t, body) })
	}
	for word := range strings.FieldsSeq(physicsWords) {
		table[`\q`+word] = func(p *parser, t token) *node { return p.rewrite(t, `\quad\text{`+word+`}\quad`) }
	}
	addHandler(table, `\vb \vectorbold \va \vectorarrow \vu \vectorunit`, (*parser).vector)
	addHandler(table, `\dd \differential`, (*parser).differential)
	addHandler(table, `\dv \derivative \pdv \partialderivative \fdv`, (*parser).derivative)
	addHandler(table, `\ip \innerproduct \ketbra \dyad \outerproduct \expval \ev \expectationvalue`, (*parser).dirac)
	addHandler(table, `\eval \evaluated`, (*parser).evaluated)
	addHandler(table, `\mqty \matrixquantity`, (*parser).matrixQuantity)
	addHandler(table, `\quantity`, (*parser).bracketed)
	return table
}

// rewrite reads body, with args for #1, #2 and so on, in place of the command t.
func (p *parser) rewrite(t token, body string, args ...[]token) *node {
	p.pushGroup(t, p.substitute(t, tokenize(body), args))
	n := p.group(p.raw())
	n.class = n.innerClass()
	return n
}

// templated takes the arguments that body has parameters for, and reads it.
func (p *parser) templated(t token, body string) *node {
	if strings.Contains(body, `\left`) {
		body = p.sized(body)
	}
	var args [][]token
	for _, parameter := range []string{"#1", "#2", "#3"} {
		if strings.Contains(body, parameter) {
			args = append(args, p.rawArgument(t))
		}
	}
	return p.rewrite(t, body, args...)
}

// sized takes a star or a size such as \Big, and applies it to body's delimiters.
func (p *parser) sized(body string) string {
	if p.accept("*") {
		body = strings.NewReplacer(`\left.`, "", `\right.`, "").Replace(body)
		return strings.NewReplacer(`\left`, `\mathopen`, `\middle`, "", `\right`, `\mathclose`).Replace(body)
	}
	for _, size := range []string{`\big`, `\Big`, `\bigg`, `\Bigg`} {
		if p.accept(size) {
			return strings.NewReplacer(`\left`, size+"l", `\middle`, size, `\right`, size+"r").Replace(body)
		}
	}
	return body
}

// rawBraced takes an argument only if it is in braces.
func (s *stream) rawBraced() (tokens []token, found bool) {
	t := s.rawSolid()
	if t.text != "{" {
		s.push(t)
		return nil, false
	}
	return s.rawUntil(t, "}"), true
}

// rawDelimited takes what lies between (), [], || or {}, and returns the opener.
func (s *stream) rawDelimited(of token) (opener string, tokens []token) {
	open := s.rawSolid()
	closer := map[string]string{"(": ")", "[": "]", "|": "|", "{": "}"}[open.text]
	if closer == "" {
		fail(of, "%s needs its argument between ( ), [ ], | | or { }", of.text)
	}
	for unmatched := 0; ; unmatched-- {
		part := s.rawUntil(open, closer)
		s.spend(of, len(part))
		tokens = append(tokens, part...)
		depth := 0
		for _, t := range part {
			switch {
			case t.text == "{":
				depth++
			case t.text == "}":
				depth--
			case t.text == open.text && depth == 0:
				unmatched++
			}
		}
		if unmatched == 0 {
			return open.text, tokens
		}
		tokens = append(tokens, token{closer, open.pos})
	}
}

// bracketed reads \qty(x), \qty[x], \qty|x| and \qty{x}.
func (p *parser) bracketed(t token) *node {
	sides := p.sized(`\left#1#3\right#2`)
	opener, body := p.rawDelimited(t)
	left, right, _ := strings.Cut(map[string]string{"(": "( )", "[": "[ ]", "|": "| |", "{": `\{ \}`}[opener], " ")
	return p.rewrite(t, sides, []token{{left, t.pos}}, []token{{right, t.pos}}, body)
}

func (p *parser) matrixQuantity(t token) *node {
	p.accept("*")
	opener, body := p.rawDelimited(t)
	name := map[string]string{"(": "p", "[": "b", "|": "v"}[opener] + "matrix"
	return p.rewrite(t, `\begin{`+name+`}#1\end{`+name+`}`, body)
}

// evaluated reads \eval{x}, \eval(x| and \eval[x|. Their limits follow as scripts.
func (p *parser) evaluated(t token) *node {
	p.accept("*")
	for _, opener := range []string{"(", "["} {
		if p.accept(opener) {
			return p.rewrite(t, `\left`+opener+`#1\vphantom{\int}\right|`, p.rawUntil(t, "|"))
		}
	}
	return p.rewrite(t, `\left.#1\vphantom{\int}\right|`, p.rawArgument(t))
}

// vector reads \vb{a}, \va{a} and \vu{a}, which a star makes italic.
func (p *parser) vector(t token) *node {
	body := `\mathbf{#1}`
	if p.accept("*") {
		body = `\boldsymbol{#1}`
	}
	switch t.text {
	case `\va`, `\vectorarrow`:
		body = `\vec{` + body + "}"
	case `\vu`, `\vectorunit`:
		body = `\hat{` + body + "}"
	}
	return p.rewrite(t, body, p.rawArgument(t))
}

// power returns the superscript for an optional order, as in \dv[2].
func (p *parser) power(t token) []token {
	order, given := p.rawOptional()
	if !given {
		return nil
	}
	return slices.Concat([]token{{"^", t.pos}, {"{", t.pos}}, order, []token{{"}", t.pos}})
}

// differential reads \dd, \dd{x} and \dd[3]{x}.
func (p *parser) differential(t token) *node {
	power := p.power(t)
	variable, given := p.rawBraced()
	n := p.rewrite(t, `\mathrm{d}#1#2`, power, variable)
	if given {
		n.class = inner // a thin space on either side
	}
	return n
}

// derivative reads \dv{x}, \dv{f}{x}, \dv[n]{f}{x} and \pdv{f}{x}{y}. A star
// sets it on one line.
func (p *parser) derivative(t token) *node {
	sign := `\mathrm{d}`
	switch t.text[1] {
	case 'p':
		sign = `\partial`
	case 'f':
		sign = `\delta`
	}
	flat := p.accept("*")
	power := p.power(t)
	function := p.rawArgument(t)
	variable, given := p.rawBraced()
	if !given {
		function, variable = nil, function
	}
	over, under := sign+"#1#2", sign+"#3#1"
	raises := func(t token) bool { return isScript(t.text) && t.text != "_" }
	if len(power) > 0 && slices.ContainsFunc(variable, raises) {
		under = sign + "{#3}#1"
	}
	var second []token
	if given && sign == `\partial` {
		second, _ = p.rawBraced()
	}
	if len(second) > 0 {
		over, under = `\partial^2#2`, `\partial#3\partial#4`
	}
	body := `\frac{` + over + "}{" + under + "}"
	if flat {
		body = `\left.` + over + `\middle/` + under + `\right.`
	}
	return p.rewrite(t, body, power, function, variable, second)
}

// dirac reads the products whose second argument may be left out.
func (p *parser) dirac(t token) *node {
	one, two := `\left\langle#1\middle|#1\right\rangle`, `\left\langle#1\middle|#2\right\rangle`
	switch t.text {
	case `\ketbra`, `\dyad`, `\outerproduct`:
		one = `\left|#1\middle\rangle\!\middle\langle#1\right|`
		two = `\left|#1\middle\rangle\!\middle\langle#2\right|`
	case `\expval`, `\ev`, `\expectationvalue`:
		one, two = `\left\langle#1\right\rangle`, `\left\langle#2\middle|#1\middle|#2\right\rangle`
	}
	one, two, _ = strings.Cut(p.sized(one+"\n"+two), "\n")
	first := p.rawArgument(t)
	second, given := p.rawBraced()
	if !given {
		return p.rewrite(t, one, first)
	}
	return p.rewrite(t, two, first, second)
}

// braket reads \bra, \ket and \braket. The braket package writes \braket{a|b},
// and physics \braket{a}{b}.
func (p *parser) braket(t token) *node {
	if p.accept("*") && p.peek().text == "" {
		p.push(token{"*", t.pos}) // the argument itself
	}
	first := p.rawArgument(t)
	body := `\langle{#1}\rangle`
	hasBar := slices.ContainsFunc(first, func(t token) bool {
		return t.text == "|" || t.text == `\vert` || t.text == `\mid`
	})
	switch {
	case t.text == `\bra`:
		body = `\langle{#1}\rvert`
	case t.text == `\ket`:
		body = `\lvert{#1}\rangle`
	case !hasBar && p.adjoins("{"):
		p.used = append(p.used, physicsBraket)
		return p.rewrite(t, `\left\langle#1\middle|#2\right\rangle`, first, p.rawArgument(t))
	}
	return p.rewrite(t, body, first)
}

// isDivergence reports whether the \div just read is that of physics, which is
// so if one of that package's vectors follows it.
func (p *parser) isDivergence() bool {
	for _, t := range slices.Backward(p.pending) {
		if t.text != "{" && t.text != "(" {
			return (t.text == `\vb` || t.text == `\va` || t.text == `\vu`) && p.lookup(t.text) == nil
		}
	}
	return false
}

// These stand among the commands used for the meanings that physics gives them.
const (
	physicsBraket   = `\braket{}{}`
	physicsQuantity = `\qty()`
)
