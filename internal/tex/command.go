package tex

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
)

// A handler reads the arguments of the command t, and returns its node or nil.
type handler func(p *parser, t token) *node

var (
	handlersOnce sync.Once
	handlerTable map[string]handler
)

// handlers holds the commands that are not symbols, accents or shorthands.
func handlers() map[string]handler {
	handlersOnce.Do(func() {
		handlerTable = map[string]handler{pairCommand: (*parser).pair}
		for _, h := range []struct {
			names string
			read  handler
		}{
			{`\newcommand \renewcommand \providecommand \DeclareRobustCommand`, (*parser).newCommand},
			{`\def \gdef`, (*parser).def},
			{`\let`, (*parser).let},
			{`\DeclareMathOperator`, (*parser).declareOperator},
			{`\DeclarePairedDelimiter`, (*parser).declarePair},
			{`\frac \dfrac \tfrac \cfrac \binom \dbinom \tbinom`, (*parser).fraction},
			{`\genfrac`, (*parser).generalFraction},
			{`\sqrt`, (*parser).root},
			{`\left`, (*parser).left},
			{`\big \Big \bigg \Bigg \bigl \Bigl \biggl \Biggl
				\bigr \Bigr \biggr \Biggr \bigm \Bigm \biggm \Biggm`, (*parser).big},
			{`\Braket \Set`, (*parser).divided},
			{`\begin`, (*parser).environment},
			{`\substack`, (*parser).substack},
			{`\tag`, (*parser).tag},
			{`\operatorname`, (*parser).operatorName},
			{functions + " " + limitFunctions, (*parser).function},
			{classCommands, (*parser).withClass},
			{styleCommands, (*parser).setStyle},
			{`\overset \underset \stackrel \overunderset`, (*parser).overset},
			{`\not`, (*parser).not},
			{`\dots`, (*parser).dots},
			{`\bmod`, (*parser).binaryMod},
			{`\pmod \pod \mod`, (*parser).mod},
			{`\boxed \fbox \cancel \bcancel \xcancel \sout \overline \underline \phantom \hphantom \vphantom \smash
				\mathclap \mathllap \mathrlap \clap \llap \rlap`, (*parser).box},
			{`\raisebox`, (*parser).raise},
			{`\rule`, (*parser).rule},
			{`\color \textcolor \colorbox`, (*parser).colour},
			{`\definecolor`, (*parser).defineColour},
			{`\hspace \mspace \kern \mkern \hskip \mskip`, (*parser).skip},
			{`\bra \ket \braket`, (*parser).braket},
			{`\label`, (*parser).label},
			{`\nonumber \notag`, (*parser).noNumber},
			{`\vspace \require`, (*parser).ignoreArgument},
			{`\xspace \qedhere \allowdisplaybreaks
				\relax \allowbreak \nobreak \displaybreak \protect \global \hfill \hfil \/ \-`, (*parser).ignore},
		} {
			addHandler(handlerTable, h.names, h.read)
		}
		addFontHandlers(handlerTable)
		addAccentHandlers(handlerTable)
		addSpaceHandlers(handlerTable)
	})
	return handlerTable
}

func addHandler(table map[string]handler, names string, read handler) {
	for name := range strings.FieldsSeq(names) {
		table[name] = read
	}
}

var (
	packagesOnce sync.Once
	packageTable map[string]handler
)

// packageHandlers holds the commands of physics and siunitx. Their names are
// common ones, so \providecommand takes them to be free.
func packageHandlers() map[string]handler {
	packagesOnce.Do(func() {
		packageTable = physicsHandlers()
		maps.Copy(packageTable, siunitxHandlers())
	})
	return packageTable
}

func (p *parser) command(t token) *node {
	if t.text == `\div` && p.isDivergence() {
		t.text = `\divergence`
	}
	p.used = append(p.used, t.text)
	if s, ok := symbols()[t.text]; ok {
		return p.symbol(s)
	}
	if read := handlers()[t.text]; read != nil {
		return read(p, t)
	}
	if read := packageHandlers()[t.text]; read != nil {
		return read(p, t)
	}
	p.unknown(t)
	return nil
}

func (p *parser) knows(name string) bool {
	_, isSymbol := symbols()[name]
	return isSymbol || handlers()[name] != nil || p.lookup(name) != nil
}

func (p *parser) ignore(token) *node { return nil }

func (p *parser) ignoreArgument(t token) *node {
	p.accept("*")
	p.rawArgument(t)
	return nil
}

// In the order of their classes and styles.
const (
	classCommands = `\mathord \mathop \mathbin \mathrel \mathopen \mathclose \mathpunct \mathinner`
	styleCommands = `\displaystyle \textstyle \scriptstyle \scriptscriptstyle`
)

func (p *parser) withClass(t token) *node {
	n := p.argument(t)
	n.class = class(slices.Index(strings.Fields(classCommands), t.text))
	if n.class == op {
		n.limits = aboveInDisplay
	}
	return n
}

func (p *parser) setStyle(t token) *node {
	return &node{kind: styleNode, style: style(slices.Index(strings.Fields(styleCommands), t.text))}
}

const (
	functions = `\arccos \arcsin \arctan \arccot \arg \cos \cosh \cot \coth \csc \csch \deg \dim \exp \hom \ker \lg \ln
		\log \sec \sech \sin \sinh \tan \tanh`
	limitFunctions = `\det \gcd \inf \lim \max \min \Pr \sup \plim`
)

func (p *parser) function(t token) *node {
	n := &node{kind: letterNode, class: op, text: t.text[1:], face: face{slant: upright, bold: p.face.bold}}
	if strings.Contains(limitFunctions+" ", t.text+" ") {
		n.limits = aboveInDisplay
	}
	return n
}

func (p *parser) operatorName(t token) *node {
	starred := p.accept("*")
	n := p.argumentIn(face{slant: upright, bold: p.face.bold}, t)
	for _, kid := range n.kids {
		if kid.kind == operatorNode && kid.text == "−" {
			kid.class, kid.kind, kid.text = ord, textNode, "-"
		} else if kid.class == bin {
			kid.class = ord
		}
	}
	n.class = op
	if starred {
		n.limits = aboveInDisplay
	}
	return n
}

func (p *parser) overset(t token) *node {
	var under, over *node
	if t.text != `\underset` {
		over = p.argument(t)
	}
	if strings.HasSuffix(t.text, "underset") {
		under = p.argument(t)
	}
	n := stacked(p.argument(t), under, over)
	if t.text == `\stackrel` {
		n.class = rel
	}
	return n
}

func (p *parser) not(t token) *node { return negated(p.argument(t).sole()) }

// negated strikes n through, with Unicode's own character if there is one.
func negated(n *node) *node {
	if n.kind == operatorNode {
		text := strings.NewReplacer("|", "∣", "‖", "∥").Replace(n.text)
		if struck := norm.NFC.String(text + "\u0338"); len([]rune(struck)) == 1 {
			n.text, n.class = struck, rel
			return n
		}
	}
	return &node{kind: boxNode, class: n.class, text: "not", base: n}
}

// dots reads \dots, which is centred before an operator, as in amsmath.
func (p *parser) dots(token) *node {
	if s, ok := symbols()[p.peek().text]; ok && (s.class == bin || s.class == rel || s.class == op) {
		return p.symbol(symbols()[`\cdots`])
	}
	return p.symbol(symbols()[`\ldots`])
}

func (p *parser) binaryMod(token) *node {
	return &node{kind: letterNode, class: bin, text: "mod", face: face{slant: upright}}
}

func (p *parser) mod(t token) *node {
	atoms := p.argument(t).kids
	if t.text != `\pod` {
		atoms = append([]*node{{kind: letterNode, text: "mod", face: face{slant: upright}}, space(6 * mu)}, atoms...)
	}
	if t.text != `\mod` {
		atoms = slices.Concat([]*node{p.symbol(symbols()["("])}, atoms, []*node{p.symbol(symbols()[")"])})
	}
	return row(append([]*node{space(12 * mu)}, atoms...)...)
}

func (p *parser) box(t token) *node {
	n := &node{kind: boxNode, text: strings.TrimPrefix(t.text[1:], "math")}
	switch t.text {
	case `\fbox`:
		n.text, n.base = "boxed", p.textArgument(face{}, t)
	case `\clap`, `\llap`, `\rlap`:
		n.base = p.textArgument(face{}, t)
	case `\boxed`:
		n.base = inStyle(displayStyle, p.argument(t))
	case `\smash`:
		side, ok := p.rawOptional()
		if ok && (p.spell(side) == "t" || p.spell(side) == "b") {
			n.text += p.spell(side)
		}
		n.base = p.argument(t)
	default:
		n.base = p.argument(t)
	}
	if t.text == `\phantom` {
		n.class = n.base.innerClass()
	}
	return n
}
