package tex

import (
	"maps"
	"strconv"
	"strings"
)

// Macros holds the definitions made so far in a document. The zero value is ready.
type Macros struct {
	defined  map[string]*macro
	expanded int // tokens, in all formulas
	si       siOptions
	header   map[string]*macro // see MarkAsHeader
}

// MarkAsHeader says that the definitions so far are a manuscript's. They may need
// a package of LaTeX's, so a formula that fails with them is tried without.
func (m *Macros) MarkAsHeader() { m.header = maps.Clone(m.defined) }

func (m *Macros) withoutHeader() *Macros {
	own := &Macros{defined: maps.Clone(m.defined), expanded: m.expanded, si: m.si}
	maps.DeleteFunc(own.defined, func(name string, d *macro) bool { return m.header[name] == d })
	return own
}

type macro struct {
	body     []token
	params   int
	optional bool    // the first parameter is, and
	fallback []token // is its default
}

// original marks a command that \let copied, which a later definition of that
// name does not reach. No source can hold it.
const original = "\x00"

func (s *stream) lookup(name string) *macro {
	if m := s.macros.defined[name]; m != nil {
		return m
	}
	return shorthands()[name]
}

func (s *stream) define(name string, m *macro) {
	if s.macros.defined == nil {
		s.macros.defined = map[string]*macro{}
	}
	s.macros.defined[name] = m
}

// expand replaces t and its arguments by its body, if t is a macro.
func (s *stream) expand(t token) bool {
	if !t.isCommand() {
		return false
	}
	m := s.lookup(t.text)
	if m == nil {
		return false
	}
	args := make([][]token, m.params)
	for i := range args {
		if i > 0 || !m.optional {
			args[i] = s.rawArgument(t)
		} else {
			given, ok := s.rawOptional()
			if !ok {
				given = placed(m.fallback, t)
			}
			args[i] = given
		}
		s.spend(t, len(args[i]))
	}
	if s.macros.defined[t.text] == nil {
		s.used = append(s.used, t.text)
	}
	s.push(s.substitute(t, m.body, args)...)
	return true
}

// substitute returns the body of the command t with args in place of its parameters.
func (s *stream) substitute(t token, body []token, args [][]token) (out []token) {
	s.spend(t, len(body)+1)
	for i := 0; i < len(body); i++ {
		if n := parameterAt(body, i); n > 0 && n <= len(args) {
			s.spend(t, len(args[n-1]))
			out = append(out, args[n-1]...)
			i++
			continue
		}
		out = append(out, token{body[i].text, t.pos})
		if doubledHash(body, i) {
			i++
		}
	}
	return out
}

func (s *stream) spend(on token, tokens int) {
	s.expanded += tokens
	if s.expanded > maxExpanded {
		fail(on, "macros expand to more than %d tokens here; does %s use itself?", maxExpanded, on.text)
	}
	s.macros.expanded += tokens
	if s.macros.expanded > maxReportExpanded {
		fail(on, "macros expand to more than %d tokens in this report", maxReportExpanded)
	}
}

// placed returns a copy of tokens whose faults are reported at at.
func placed(tokens []token, at token) []token {
	out := make([]token, len(tokens))
	for i, t := range tokens {
		out[i] = token{t.text, at.pos}
	}
	return out
}

// parameterAt returns n if body[i:] starts with #n, or else 0. The # of a
// colour, as in \color{#336699}, is no parameter.
func parameterAt(body []token, i int) int {
	if body[i].text != "#" || i+1 == len(body) || !isDigit(body[i+1].text[0]) {
		return 0
	}
	if i >= 2 && strings.Contains(body[i-2].text, "color") && i+2 < len(body) && isHex(body[i+2].text) {
		return 0
	}
	return int(body[i+1].text[0] - '0')
}

func doubledHash(body []token, i int) bool {
	return body[i].text == "#" && i+1 < len(body) && body[i+1].text == "#"
}

// macroName takes the name that the command of defines.
func (s *stream) macroName(of token) string {
	t := s.rawSolid()
	braced := t.text == "{"
	if braced {
		t = s.rawSolid()
	}
	if !t.isCommand() || braced && !s.accept("}") {
		fail(of, `%s needs a name of letters after a backslash, such as \R`, of.text)
	}
	return t.text
}

// macroBody takes the body of m, and checks its parameters.
func (s *stream) macroBody(of token, m *macro) {
	m.body = s.rawArgument(of)
	for i := 0; i < len(m.body); i++ {
		if doubledHash(m.body, i) {
			i++
		} else if n := parameterAt(m.body, i); n > m.params {
			fail(m.body[i], "this macro has no argument #%d: it declares %d", n, m.params)
		}
	}
}

// newCommand reads \newcommand{\name}[count][default]{body}, and its kin.
func (p *parser) newCommand(t token) *node {
	p.accept("*")
	name, m := p.macroName(t), new(macro)
	count, ok := p.rawOptional()
	if ok {
		n, err := strconv.Atoi(p.spell(count))
		if err != nil || n < 0 || n > 9 {
			fail(t, "%s takes a number of arguments from 0 to 9 between [ and ]", t.text)
		}
		m.params = n
		m.fallback, m.optional = p.rawOptional()
	}
	p.macroBody(t, m)
	if t.text != `\providecommand` || !p.knows(name) {
		p.define(name, m)
	}
	return nil
}

// def reads \def\name#1#2{body}.
func (p *parser) def(t token) *node {
	name, m := p.macroName(t), new(macro)
	for p.accept("#") {
		m.params++
		n := p.raw()
		if n.text != strconv.Itoa(m.params) {
			fail(t, "the parameters of %s must be #1, #2 and so on, in order", t.text)
		}
	}
	brace := p.rawSolid()
	if brace.text != "{" {
		fail(t, `%s takes a name, parameters with nothing between them, and a body in braces: \def\f#1#2{...}`, t.text)
	}
	p.push(brace)
	p.macroBody(t, m)
	p.define(name, m)
	return nil
}

// let reads \let\name=\other.
func (p *parser) let(t token) *node {
	name := p.macroName(t)
	p.accept("=")
	other := p.rawSolid()
	if other.text == "" {
		missingArgument(t)
	}
	m := p.lookup(other.text)
	if m == nil {
		if other.isCommand() && !endsRow(other.text) {
			other.text = strings.TrimSuffix(other.text, original) + original
		}
		m = &macro{body: []token{other}}
	}
	p.define(name, m)
	return nil
}

// declareOperator reads \DeclareMathOperator*{\name}{text}.
func (p *parser) declareOperator(t token) *node {
	body := []token{{text: `\operatorname`}}
	if p.accept("*") {
		body = append(body, token{text: "*"})
	}
	name, m := p.macroName(t), new(macro)
	p.macroBody(t, m)
	m.body = append(append(append(body, token{text: "{"}), m.body...), token{text: "}"})
	p.define(name, m)
	return nil
}

// declarePair reads \DeclarePairedDelimiter{\name}{left}{right}.
func (p *parser) declarePair(t token) *node {
	name := p.macroName(t)
	p.define(name, &macro{body: []token{{text: pairCommand}, {text: p.delimiterToken(t)}, {text: p.delimiterToken(t)}}})
	return nil
}

func (p *parser) delimiterToken(of token) string {
	p.push(p.rawArgument(of)...)
	t := p.peek()
	p.delimiter(of)
	return t.text
}
