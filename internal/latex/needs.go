package latex

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/tex"
)

// needs is what the body uses of the preamble. An entry is the name of a package
// or of a part of the template, or else a line of LaTeX, which starts with \.
type needs map[string]bool

// packageList has packages in the order in which they load, each with the
// commands and environments that call for it.
const packageList = `mathtools \Coloneqq \DeclarePairedDelimiter \bigtimes \coloneq \coloneqq \dblcolon
	\eqcolon \eqqcolon \lparen \rparen \mathclap \mathllap \mathrlap \overbracket \underbracket \prescript \vcentcolon
	\xLeftarrow \xLeftrightarrow \xRightarrow \xhookleftarrow \xhookrightarrow \xleftharpoondown
	\xleftharpoonup \xleftrightarrow
	\xleftrightharpoons \xmapsto \xrightharpoondown \xrightharpoonup \xrightleftharpoons dcases dcases* rcases rcases*
	drcases drcases* cases* multlined multline multline* psmallmatrix bsmallmatrix matrix* pmatrix* bmatrix* Bmatrix*
	vmatrix* Vmatrix* smallmatrix*;
	upgreek \upalpha \upbeta \upchi \updelta \upepsilon \upeta \upgamma \upiota \upkappa \uplambda \upmu \upnu \upomega
	\upphi \uppi \uppsi \uprho \upsigma \uptau \uptheta \upupsilon \upvarepsilon \upvarphi \upxi \upzeta;
	stmaryrd \bigsqcap \llbracket \rrbracket \mapsfrom;
	mathrsfs \mathscr;
	bm \bm;
	cancel \cancel \bcancel \xcancel \cancelto;
	nicefrac \nicefrac;
	physics;
	braket \bra \ket \braket \Bra \Ket \Braket \Set;
	siunitx;
	xspace \xspace;
	pifont \ding;
	arydshln \hdashline;
	calc; float; multirow; longtable; adjustbox;
	xcolor \color \textcolor \colorbox \definecolor`

var packageOf = sync.OnceValue(func() map[string]string {
	table := map[string]string{}
	for entry := range strings.SplitSeq(packageList, ";") {
		words := strings.Fields(entry)
		for _, command := range words[1:] {
			table[command] = words[0]
		}
	}
	return table
})

// packages returns the packages that are needed, in order.
func (n needs) packages() (list []string) {
	for entry := range strings.SplitSeq(packageList, ";") {
		if name := strings.Fields(entry)[0]; n[name] {
			list = append(list, name)
		}
	}
	return list
}

// lines returns the lines of LaTeX that are needed, sorted.
func (n needs) lines() string {
	return lines(slices.DeleteFunc(slices.Sorted(maps.Keys(n)), func(entry string) bool { return entry[0] != '\\' })...)
}

// standInList defines the commands that a page knows, or that the writer uses,
// and that no package in every TeX has. A line is a name and its body.
const standInList = `\Alpha \mathrm{A}
	\Beta \mathrm{B}
	\Chi \mathrm{X}
	\Epsilon \mathrm{E}
	\Eta \mathrm{H}
	\Iota \mathrm{I}
	\Kappa \mathrm{K}
	\Mu \mathrm{M}
	\Nu \mathrm{N}
	\Omicron \mathrm{O}
	\Rho \mathrm{P}
	\Tau \mathrm{T}
	\Zeta \mathrm{Z}
	\omicron o
	\N \mathbb{N}
	\R \mathbb{R}
	\Z \mathbb{Z}
	\lt <
	\gt >
	\lang \langle
	\rang \rangle
	\llangle \langle\!\langle
	\rrangle \rangle\!\rangle
	\Perp \mathrel{\perp\!\!\!\perp}
	\argmax \operatorname*{arg\,max}
	\argmin \operatorname*{arg\,min}
	\plim \operatorname*{plim}
	\arccot \operatorname{arccot}
	\csch \operatorname{csch}
	\sech \operatorname{sech}
	\eqdef \overset{\mathrm{def}}{=}
	\questeq \overset{?}{=}
	\wedgeq \overset{\wedge}{=}
	\napprox \not\approx
	\nequiv \not\equiv
	\notni \not\ni
	\nsimeq \not\simeq
	\nsubset \not\subset
	\nsupset \not\supset
	\iddots \mathinner{\reflectbox{$\ddots$}}
	\oiint \mathop{\mathrlap{\mkern5mu\bigcirc}{\iint}}\nolimits
	\oiiint \mathop{\mathrlap{\mkern9mu\bigcirc}{\iiint}}\nolimits
	\qed \blacksquare
	\euro \text{\texteuro}
	\permil \text{\textperthousand}
	\degree \ensuremath{{}^\circ}
	\celsius \ensuremath{{}^\circ\mathrm{C}}
	\doubleone 1\mkern-4.5mu\mathrm{l}
	\mathbfit \boldsymbol{#1}
	\mathsfit \text{\sffamily\itshape #1}
	\mathup \mathrm{#1}
	\symbf \boldsymbol{#1}
	\symbfit \boldsymbol{#1}
	\symbfup \mathbf{#1}
	\symit \mathit{#1}
	\symup \mathrm{#1}
	\sfrac \nicefrac{#1}{#2}
	\overleftharpoon \overset{\leftharpoonup}{#1}
	\overrightharpoon \overset{\rightharpoonup}{#1}
	\overparen \overset{\frown}{#1}
	\underparen \underset{\smile}{#1}
	\utilde \underset{\sim}{#1}
	\widecheck \check{#1}
	\xlongequal \overset{#1}{=\joinrel=}
	\xrightleftarrows \overset{#1}{\rightleftarrows}
	\xtwoheadleftarrow \overset{#1}{\twoheadleftarrow}
	\xtwoheadrightarrow \overset{#1}{\twoheadrightarrow}
	\sout \struck{\ensuremath{#1}}
	\cyrletter {\usefont{U}{wncy}{m}{n}\symbol{#1}}
	\struck \leavevmode{\sbox0{#1}\rlap{\rule[0.45ex]{\wd0}{0.4pt}}\usebox0}
	\marked {\setlength{\fboxsep}{1pt}\colorbox{yellow}{\vphantom{bg}#1}}
	\fault \textcolor{red}{\texttt{#1} {\footnotesize\textsf{[#2]}}}`

var standIns = sync.OnceValue(func() map[string]string {
	table := map[string]string{}
	for line := range strings.Lines(standInList) {
		name, body, _ := strings.Cut(strings.TrimSpace(line), " ")
		table[name] = body
	}
	return table
})

// noteCommand asks the preamble for what a command, or an environment, needs.
func (w *writer) noteCommand(name string) {
	if name == `\qedhere` {
		w.needs["amsthm"] = true
	}
	if body, ok := standIns()[name]; ok {
		arguments := ""
		if strings.Contains(body, "#2") {
			arguments = "[2]"
		} else if strings.Contains(body, "#1") {
			arguments = "[1]"
		}
		w.needs[`\providecommand{`+name+"}"+arguments+"{"+body+"}"] = true
		w.noteCommands(body)
	} else if needed := packageOf()[name]; needed != "" {
		w.needs[needed] = true
	} else if needed := tex.Package(name); needed != "" {
		w.needs[needed] = true
	}
}

func (w *writer) noteCommands(source string) {
	for _, token := range tokenize(source) {
		if isWord(token) {
			w.noteCommand(token)
		}
	}
}
