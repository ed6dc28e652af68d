package tex

import (
	"iter"
	"strings"
	"sync"
)

type symbol struct {
	text   string
	kind   kind
	class  class
	limits limits
	slant  slant // if it has one of its own
	inText bool  // prose has it too
}

func (p *parser) symbol(s symbol) *node {
	n := &node{kind: s.kind, class: s.class, limits: s.limits, text: s.text, face: p.face}
	if s.slant != natural {
		n.face = face{slant: s.slant, bold: p.face.bold}
	}
	return n
}

// pairs ranges over the words of list, two at a time.
func pairs(list string) iter.Seq2[string, string] {
	return func(yield func(string, string) bool) {
		words := strings.Fields(list)
		for i := 0; i < len(words) && yield(words[i], words[i+1]); i += 2 {
		}
	}
}

// symbols maps commands, and the characters that may be typed for them, to
// symbols. A character has the class of its first entry.
var symbols = sync.OnceValue(func() map[string]symbol {
	table := make(map[string]symbol, 1200)
	for _, group := range []struct {
		list string
		like symbol
	}{
		{greek + " " + ordinaries, symbol{kind: letterNode}},
		{italicGreek, symbol{kind: letterNode, slant: italic}},
		{uprightGreek, symbol{kind: letterNode, slant: upright}},
		{`| | \vert | \| ‖ \Vert ‖ / / \backslash \ \prime ′ \backprime ‵ \vdots ⋮ \neg ¬ \lnot ¬`,
			symbol{kind: operatorNode}},
		{binaries, symbol{kind: operatorNode, class: bin}},
		{relations + " " + negations + " " + arrows, symbol{kind: operatorNode, class: rel}},
		{sums, symbol{kind: operatorNode, class: op, limits: aboveInDisplay}},
		{integrals, symbol{kind: operatorNode, class: op}},
		{openers, symbol{kind: operatorNode, class: opening}},
		{closers, symbol{kind: operatorNode, class: closing}},
		{`, , ; ; \ldotp . \cdotp ⋅`, symbol{kind: operatorNode, class: punct}},
		{`\ldots … \dotsc … \dotso … \cdots ⋯ \dotsb ⋯ \dotsm ⋯ \dotsi ⋯ \ddots ⋱ \iddots ⋰`,
			symbol{kind: operatorNode, class: inner}},
		{textSymbols, symbol{kind: textNode, slant: upright, inText: true}},
	} {
		for name, text := range pairs(group.list) {
			s := group.like
			s.text = text
			table[name] = s
			if _, taken := table[text]; !taken && len(text) > 1 && s.slant == natural {
				table[text] = s
			}
		}
	}
	for _, brace := range []string{`\{`, `\}`} {
		s := table[brace]
		s.inText = true
		table[brace] = s
	}
	return table
})

const greek = `\alpha α \beta β \gamma γ \delta δ \epsilon ϵ \varepsilon ε \zeta ζ \eta η \theta θ \vartheta ϑ \iota ι
	\kappa κ \varkappa ϰ \lambda λ \mu μ µ μ \nu ν \xi ξ \omicron ο \pi π \varpi ϖ \rho ρ \varrho ϱ \sigma σ \varsigma ς
	\tau τ \upsilon υ \phi ϕ \varphi φ \chi χ \psi ψ \omega ω \Gamma Γ \Delta Δ ∆ Δ \Theta Θ \Lambda Λ \Xi Ξ \Pi Π
	\Sigma Σ \Upsilon Υ \Phi Φ \Psi Ψ \Omega Ω \Alpha Α \Beta Β \Epsilon Ε \Zeta Ζ \Eta Η \Iota Ι \Kappa Κ \Mu Μ \Nu Ν
	\Omicron Ο \Rho Ρ \Tau Τ \Chi Χ` + " \u2126 Ω"

const italicGreek = `\varGamma Γ \varDelta Δ \varTheta Θ \varLambda Λ \varXi Ξ \varPi Π \varSigma Σ \varUpsilon Υ
	\varPhi Φ \varPsi Ψ \varOmega Ω`

const uprightGreek = `\upalpha α \upbeta β \upgamma γ \updelta δ \upepsilon ϵ \upvarepsilon ε \upzeta ζ \upeta η
	\uptheta θ \upiota ι \upkappa κ \uplambda λ \upmu μ \upnu ν \upxi ξ \uppi π \uprho ρ \upsigma σ \uptau τ
	\upupsilon υ \upphi ϕ \upvarphi φ \upchi χ \uppsi ψ \upomega ω`

const ordinaries = `\infty ∞ \partial ∂ \nabla ∇ \ell ℓ \hbar ℏ \hslash ℏ \imath ı \jmath ȷ \wp ℘ \Re ℜ \Im ℑ \aleph ℵ
	\beth ℶ \gimel ℷ \daleth ℸ \eth ð \mho ℧ \forall ∀ \exists ∃ \nexists ∄ \emptyset ∅ \varnothing ⌀ \complement ∁
	\top ⊤ \bot ⊥ \angle ∠ \measuredangle ∡ \sphericalangle ∢ \triangle △ \triangledown ▽ \square □ \Box □
	\blacksquare ■ \blacktriangle ▲ \blacktriangledown ▼ \lozenge ◊ \Diamond ◊ \surd √ \flat ♭ \natural ♮ \sharp ♯
	\clubsuit ♣ \diamondsuit ♢ \heartsuit ♡ \spadesuit ♠ \checkmark ✓ \maltese ✠ \qed ∎
	\digamma ϝ \Finv Ⅎ \Game ⅁ \circledS Ⓢ \circledR ® \bigstar ★ \blacklozenge ⧫ \diagup ╱ \diagdown ╲`

const binaries = `+ + - − – − * ∗ \pm ± \mp ∓ \times × \div ÷ \cdot ⋅ · ⋅
	\centerdot ⋅ \ast ∗ \star ⋆ \circ ∘ \bullet ∙ • ∙
	\oplus ⊕ \ominus ⊖ \otimes ⊗ \oslash ⊘ \odot ⊙ \circledast ⊛ \circledcirc ⊚ \circleddash ⊝ \boxplus ⊞ \boxminus ⊟
	\boxtimes ⊠ \boxdot ⊡ \cap ∩ \cup ∪ \Cap ⋒ \Cup ⋓ \uplus ⊎ \sqcap ⊓ \sqcup ⊔ \vee ∨ \lor ∨ \wedge ∧ \land ∧
	\veebar ⊻ \barwedge ⊼ \curlyvee ⋎ \curlywedge ⋏ \setminus ∖ \smallsetminus ∖ \wr ≀ \diamond ⋄ \bigtriangleup △
	\bigtriangledown ▽ \triangleleft ◁ \triangleright ▷ \blacktriangleleft ◀ \blacktriangleright ▶ \bigcirc ◯
	\dagger † \ddagger ‡ \amalg ⨿ \dotplus ∔ \ltimes ⋉ \rtimes ⋊ \leftthreetimes ⋋ \rightthreetimes ⋌
	\divideontimes ⋇ \intercal ⊺ \doublebarwedge ⩞ \doublecap ⋒ \doublecup ⋓`

const relations = `= = < < > > : : \lt < \gt > \leq ≤ \le ≤ \geq ≥ \ge ≥ \leqq ≦ \geqq ≧
	\leqslant ⩽ \geqslant ⩾ \ll ≪ \gg ≫
	\lll ⋘ \ggg ⋙ \lesssim ≲ \gtrsim ≳ \lessapprox ⪅ \gtrapprox ⪆ \lessgtr ≶ \gtrless ≷ \lesseqgtr ⋚ \gtreqless ⋛
	\lessdot ⋖ \gtrdot ⋗ \equiv ≡ \sim ∼ \thicksim ∼ \backsim ∽ \simeq ≃ \backsimeq ⋍ \eqsim ≂ \approx ≈
	\thickapprox ≈ \approxeq ≊ \cong ≅ \asymp ≍ \doteq ≐ \doteqdot ≑ \fallingdotseq ≒ \risingdotseq ≓ \triangleq ≜
	\circeq ≗ \eqcirc ≖ \bumpeq ≏ \Bumpeq ≎ \coloneqq ≔ \coloneq ≔ \eqqcolon ≕ \eqdef ≝ \questeq ≟ \wedgeq ≙
	\propto ∝ \varpropto ∝ \prec ≺ \succ ≻ \preceq ⪯ \succeq ⪰ \preccurlyeq ≼ \succcurlyeq ≽ \precsim ≾ \succsim ≿
	\curlyeqprec ⋞ \curlyeqsucc ⋟ \subset ⊂ \supset ⊃ \subseteq ⊆ \supseteq ⊇ \Subset ⋐ \Supset ⋑ \sqsubset ⊏
	\sqsupset ⊐ \sqsubseteq ⊑ \sqsupseteq ⊒ \in ∈ \ni ∋ \owns ∋ \vdash ⊢ \dashv ⊣ \models ⊧ \vDash ⊨ \Vdash ⊩
	\Vvdash ⊪ \perp ⟂ \mid ∣ \shortmid ∣ \parallel ∥ \shortparallel ∥ \bowtie ⋈ \Join ⋈ \smile ⌣ \frown ⌢
	\vartriangleleft ⊲ \lhd ⊲ \vartriangleright ⊳ \rhd ⊳ \trianglelefteq ⊴ \unlhd ⊴ \trianglerighteq ⊵ \unrhd ⊵
	\between ≬ \therefore ∴ \because ∵ \vcentcolon ∶ \multimap ⊸ \dblcolon ∷ \eqcolon ∹ \Doteq ≑
	\eqslantless ⪕ \eqslantgtr ⪖ \lesseqqgtr ⪋ \gtreqqless ⪌ \llless ⋘ \gggtr ⋙ \subseteqq ⫅ \supseteqq ⫆
	\precapprox ⪷ \succapprox ⪸ \smallsmile ⌣ \smallfrown ⌢ \pitchfork ⋔ \backepsilon ϶ \vartriangle △`

const negations = `\neq ≠ \ne ≠ \notin ∉ \notni ∌ \nless ≮ \ngtr ≯ \nleq ≰ \ngeq ≱ \lneq ⪇ \gneq ⪈ \lneqq ≨ \gneqq ≩
	\lnsim ⋦ \gnsim ⋧ \nequiv ≢ \nsim ≁ \nsimeq ≄ \napprox ≉ \ncong ≇ \nprec ⊀ \nsucc ⊁ \npreceq ⋠ \nsucceq ⋡
	\nsubset ⊄ \nsupset ⊅ \nsubseteq ⊈ \nsupseteq ⊉ \subsetneq ⊊ \supsetneq ⊋ \varsubsetneq ⊊ \varsupsetneq ⊋
	\nmid ∤ \nparallel ∦ \nvdash ⊬ \nvDash ⊭ \nVdash ⊮ \ntriangleleft ⋪ \ntriangleright ⋫ \ntrianglelefteq ⋬
	\ntrianglerighteq ⋭ \lnapprox ⪉ \gnapprox ⪊ \lvertneqq ≨ \gvertneqq ≩ \precnsim ⋨ \succnsim ⋩ \precneqq ⪵
	\succneqq ⪶ \precnapprox ⪹ \succnapprox ⪺ \subsetneqq ⫋ \supsetneqq ⫌ \varsubsetneqq ⫋ \varsupsetneqq ⫌ \nVDash ⊯
	\nshortmid ∤ \nshortparallel ∦`

const arrows = `\rightarrow → \to → \leftarrow ← \gets ← \leftrightarrow ↔ \Rightarrow ⇒ \Leftarrow ⇐ \Leftrightarrow ⇔
	\longrightarrow ⟶ \longleftarrow ⟵ \longleftrightarrow ⟷ \Longrightarrow ⟹ \Longleftarrow ⟸
	\Longleftrightarrow ⟺ \mapsto ↦ \mapsfrom ↤ \longmapsto ⟼ \hookrightarrow ↪ \hookleftarrow ↩ \uparrow ↑
	\downarrow ↓ \updownarrow ↕ \Uparrow ⇑ \Downarrow ⇓ \Updownarrow ⇕ \nearrow ↗ \searrow ↘ \swarrow ↙ \nwarrow ↖
	\rightharpoonup ⇀ \rightharpoondown ⇁ \leftharpoonup ↼ \leftharpoondown ↽ \rightleftharpoons ⇌
	\leftrightharpoons ⇋ \upharpoonright ↾ \restriction ↾ \upharpoonleft ↿ \downharpoonright ⇂ \downharpoonleft ⇃
	\rightrightarrows ⇉ \leftleftarrows ⇇ \rightleftarrows ⇄ \leftrightarrows ⇆ \upuparrows ⇈ \downdownarrows ⇊
	\twoheadrightarrow ↠ \twoheadleftarrow ↞ \rightarrowtail ↣ \leftarrowtail ↢ \rightsquigarrow ⇝ \leadsto ⇝
	\leftrightsquigarrow ↭ \curvearrowright ↷ \curvearrowleft ↶ \circlearrowright ↻ \circlearrowleft ↺
	\looparrowright ↬ \looparrowleft ↫ \Rrightarrow ⇛ \Lleftarrow ⇚ \Rsh ↱ \Lsh ↰ \nrightarrow ↛ \nleftarrow ↚
	\nleftrightarrow ↮ \nRightarrow ⇏ \nLeftarrow ⇍ \nLeftrightarrow ⇎ \dashrightarrow ⇢ \dashleftarrow ⇠`

const sums = `\sum ∑ \prod ∏ \coprod ∐ \bigcup ⋃ \bigcap ⋂ \bigvee ⋁ \bigwedge ⋀ \bigoplus ⨁ \bigotimes ⨂ \bigodot ⨀
	\biguplus ⨄ \bigsqcup ⨆ \bigsqcap ⨅ \bigtimes ⨉`

const integrals = `\int ∫ \intop ∫ \iint ∬ \iiint ∭ \iiiint ⨌ \oint ∮ \oiint ∯ \oiiint ∰`

const openers = `( ( [ [ \lparen ( \lbrack [ \{ { \lbrace { \langle ⟨ \lang ⟨ 〈 ⟨ \lfloor ⌊ \lceil ⌈ \lvert | \lVert ‖
	\llbracket ⟦ \lgroup ⟮ \llangle ⟪ \ulcorner ⌜ \llcorner ⌞`

const closers = `) ) ] ] ! ! ? ? \rparen ) \rbrack ] \} } \rbrace } \rangle ⟩ \rang ⟩ 〉 ⟩
	\rfloor ⌋ \rceil ⌉ \rvert | \rVert ‖
	\rrbracket ⟧ \rgroup ⟯ \rrangle ⟫ \urcorner ⌝ \lrcorner ⌟`

const textSymbols = `\% % \$ $ \# # \& & \_ _ \S § \P ¶ \dag † \ddag ‡ \copyright © \pounds £ \euro € \yen ¥ \degree °
	\textdegree ° \celsius ℃ \permil ‰ \textperthousand ‰ \textmu µ \textpm ± \texttimes × \textbackslash \
	\textasciitilde ~ \textasciicircum ^ \textquotesingle ' \textquotedbl " \textunderscore _ \textbar | \textless <
	\textgreater > \textbraceleft { \textbraceright } \textdollar $ \textendash – \textemdash — \textbullet •
	\textregistered ® \texttrademark ™ \AA Å \aa å \AE Æ \ae æ \OE Œ \oe œ \O Ø \o ø \L Ł \l ł \ss ß \i ı \j ȷ
	\textdagger † \textdaggerdbl ‡ \textellipsis … \textcopyright © \textsterling £ \mathsterling £ \textbardbl ‖
	\textquoteleft ‘ \textquoteright ’ \textquotedblleft “ \textquotedblright ” \textasciigrave ` + "`"

// shorthands are the macros that every formula starts with.
var shorthands = sync.OnceValue(func() map[string]*macro {
	table := map[string]*macro{}
	for line := range strings.Lines(shorthandList) {
		name, body, _ := strings.Cut(strings.TrimSpace(line), " ")
		m := &macro{body: tokenize(body)}
		for i := range m.body {
			m.params = max(m.params, parameterAt(m.body, i))
		}
		table[name] = m
	}
	return table
})

const shorthandList = `\iff \;\Longleftrightarrow\;
	\implies \;\Longrightarrow\;
	\impliedby \;\Longleftarrow\;
	\colon \mathpunct{\mkern2mu{:}\mkern3mu}
	\liminf \operatorname*{lim\,inf}
	\limsup \operatorname*{lim\,sup}
	\argmin \operatorname*{arg\,min}
	\argmax \operatorname*{arg\,max}
	\injlim \operatorname*{inj\,lim}
	\projlim \operatorname*{proj\,lim}
	\varliminf \operatorname*{\underline{lim}}
	\varlimsup \operatorname*{\overline{lim}}
	\varinjlim \operatorname*{\underrightarrow{lim}}
	\varprojlim \operatorname*{\underleftarrow{lim}}
	\operatornamewithlimits \operatorname*
	\idotsint \int\cdots\int
	\smallint \mathop{\textstyle\int}\nolimits
	\mathstrut \vphantom{(}
	\strut \rule[-0.36em]{0em}{1.2em}
	\ensuremath {#1}
	\lefteqn \mathrlap{\displaystyle#1}
	\shoveleft {#1}
	\shoveright {#1}
	\nicefrac {{}^{#1}\!/_{\!#2}}
	\sfrac \nicefrac
	\prescript {\vphantom{#3}}^{#1}_{#2}{#3}
	\sideset \mathop{{\vphantom{#3}}#1\!\mathop{#3}\nolimits#2}
	\cancelto \cancel{#2}^{#1}
	\underbar \underline
	\Bra \left\langle#1\right|
	\Ket \left|#1\right\rangle
	\nleqq \not\leqq
	\ngeqq \not\geqq
	\nleqslant \not\leqslant
	\ngeqslant \not\geqslant
	\nsubseteqq \not\subseteqq
	\nsupseteqq \not\supseteqq
	\Perp \mathrel{\perp\!\!\!\perp}
	\Coloneqq \mathrel{\vcentcolon\coloneqq}
	\And \;\&\;
	\Bbbk \mathbb{k}
	\N \mathbb{N}
	\Z \mathbb{Z}
	\R \mathbb{R}
	\TeX \text{T\kern-0.167em\raisebox{-0.5ex}{E}\kern-0.125emX}
	\LaTeX \text{L\kern-0.36em\raisebox{0.2em}{\scriptsize A}\kern-0.15em\TeX}`
