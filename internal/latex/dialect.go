package latex

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/hopbook/hopbook/internal/tex"
)

// This file mends what a page's formula may hold and pdflatex would refuse.

// textCommands take prose as their argument.
var textCommands = strings.Fields(`\text \mbox \hbox \fbox \textnormal \textrm \textup \textmd \textsc \textit \textsl
	\emph \textbf \textsf \texttt \tag \intertext`)

// vectorCommands turn a \div before them into a divergence.
const vectorCommands = `\vb \va \vu`

// bracketCommands are those of physics that take their argument only in braces.
var bracketCommands = strings.Fields(`\abs \absolutevalue \norm \order \pqty \bqty \Bqty \vqty`)

// isSymbol tells a letter, a digit or a command from a brace, a bracket or a star.
func isSymbol(token string) bool {
	return isWord(token) && !strings.HasPrefix(strings.ToLower(token), `\big`) ||
		len(token) == 1 && isAlphanumeric(rune(token[0]))
}

var mathAccents = map[rune]string{
	0x300: `\grave`, 0x301: `\acute`, 0x302: `\hat`, 0x303: `\tilde`, 0x304: `\bar`, 0x305: `\bar`, 0x306: `\breve`,
	0x307: `\dot`, 0x308: `\ddot`, 0x30a: `\mathring`, 0x30c: `\check`, 0x338: `\not`, 0x20d7: `\vec`,
}

// standardize returns a formula in ASCII, without its labels, and notes the
// packages that it needs. All else stays as the author wrote it.
func (w *writer) standardize(formula tokens) tokens {
	formula, _ = formula.cut(`\label`)
	formula, _ = formula.cut(`\require`)
	if count(formula, "&") >= 10 && strings.Contains(formula.String(), "matrix") {
		w.needs["matrixcols"] = true
	}
	return w.inMath(formula)
}

func (w *writer) inMath(t tokens) (out tokens) {
	for i := 0; i < len(t); {
		token, next := t[i], i+1
		r, _ := utf8.DecodeRuneInString(token)
		switch {
		case slices.Contains(textCommands, token):
			start := t.skipStar(next)
			var prose tokens
			prose, next = t.argument(start)
			out = slices.Concat(out, t[i:start], tokens{"{"}, w.inText(prose), tokens{"}"})
		case token == `\color` || token == `\textcolor` || token == `\colorbox`:
			var colour tokens
			colour, next = w.colour(t, next)
			out = append(append(out, w.command(token)), colour...)
		case numberArguments[token] > 0 && !w.macros.defined[token]:
			var quantity tokens
			quantity, next = w.quantity(t, i)
			out = append(out, quantity...)
		case (token == `\mathbb` || token == `\mathbbm` || token == `\mathds`) && !w.macros.defined[token]:
			var letters tokens
			letters, next = t.argument(next)
			out = append(out, w.doubleStruck(letters)...)
		case token == `\TeX` || token == `\LaTeX`:
			out = append(out, `\text`, "{", token, "}")
		case slices.Contains(bracketCommands, token) && !w.macros.defined[token] && isSymbol(t.at(t.skipBlanks(next))):
			var symbol tokens
			symbol, next = t.argument(next)
			out = slices.Concat(out, tokens{w.command(token), "{"}, w.inMath(symbol), tokens{"}"})
		case token == `\begin`:
			name, _ := t.argument(next)
			w.noteCommand(name.String())
			out = append(out, token)
		case r == '\\':
			out = append(out, w.command(w.meaning(t, i)))
		case r == '%' || len(token) == 1:
			out = append(out, token)
		case isRaised(r) || isLowered(r):
			var script tokens
			script, next = w.script(t, i)
			out = append(out, script...)
		default:
			out = append(out, w.mathCharacter(token)...)
		}
		i = next
	}
	return out
}

// inText is inMath for the argument of \text.
func (w *writer) inText(t tokens) (out tokens) {
	for i := 0; i < len(t); i++ {
		switch token := t[i]; {
		case token == "$":
			formula, next := t.until(i+1, "$")
			out, i = slices.Concat(out, tokens{"$"}, w.inMath(formula), tokens{"$"}), next-1
		case token == "_" || token == "&" || token == "^":
			out = append(out, tokenize(w.text(token))...)
		case token[0] == '\\':
			out = append(out, w.command(token))
		case token[0] == '%' || len(token) == 1:
			out = append(out, token)
		default:
			out = append(out, tokenize(w.text(token))...)
		}
	}
	return out
}

// command notes the use of a command, and returns the name that it has here.
func (w *writer) command(name string) string {
	if w.macros.defined[name] {
		return macroName(name)
	}
	w.macros.noteBuiltIn(name)
	w.noteCommand(name)
	return name
}

// meaning returns the command at t[i] by a name that only one package gives it.
func (w *writer) meaning(t tokens, i int) string {
	if w.macros.defined[t[i]] {
		return t[i]
	}
	if t[i] == `\div` {
		at := t.skipBlanks(i + 1)
		for t.at(at) == "{" || t.at(at) == "(" {
			at++
		}
		if slices.Contains(strings.Fields(vectorCommands), t.at(at)) && !w.macros.defined[t[at]] {
			return `\divergence`
		}
	}
	if t[i] == `\braket` {
		if bra, next := t.argument(i + 1); t.at(next) == "{" && !slices.Contains(bra, "|") {
			return `\innerproduct`
		}
	}
	return t[i]
}

// doubleStruck mends \mathbb, whose font has other signs in place of all but the
// capitals: the 1 of an indicator would come out as a crossed turnstile.
func (w *writer) doubleStruck(letters tokens) tokens {
	switch text := letters.trimmed().String(); {
	case text == "1":
		return tokens{"{", w.command(`\doubleone`), "}"}
	case text == "k":
		return tokens{`\Bbbk`}
	case len(text) == 1 && strings.ToLower(text) == text:
		return tokenize(`\mathbf{` + text + "}")
	}
	return slices.Concat(tokens{`\mathbb`, "{"}, w.inMath(letters), tokens{"}"})
}

// numberArguments says how many of the arguments of siunitx's commands are numbers.
var numberArguments = map[string]int{
	`\num`: 1, `\SI`: 1, `\qty`: 1, `\ang`: 1, `\numlist`: 1, `\SIlist`: 1, `\qtylist`: 1,
	`\numrange`: 2, `\SIrange`: 2, `\qtyrange`: 2,
}

var bareNumber = strings.NewReplacer(`\text`, "", "{", "", "}", "", "−", "-", `\pm`, "+-", "±", "+-")

// quantity returns the command of siunitx at t[i] with its numbers as that
// package reads them. A computed value comes in braces, which it refuses, and it
// would take the comma of 1,000 for a decimal point.
func (w *writer) quantity(t tokens, i int) (out tokens, next int) {
	next = t.skipOptional(i + 1)
	_, second := t.argument(next)
	hasTwoGroups := t.at(t.skipBlanks(next)) == "{" && t.at(t.skipBlanks(second)) == "{"
	if t[i] == `\qty` && !hasTwoGroups {
		return tokens{w.command(`\quantity`)}, i + 1 // the \qty of physics
	}
	options := strings.Trim(t[i+1:next].String(), " []")
	numbers := ""
	for range numberArguments[t[i]] {
		var number tokens
		number, next = t.argument(next)
		bare := bareNumber.Replace(number.String())
		if strings.Trim(bare, "0123456789.eE+-(); ") != "" {
			bare = w.inMath(number).String()
			options = joinFull([]string{options, "parse-numbers=false"}, ",")
		}
		numbers += "{" + bare + "}"
	}
	if options != "" {
		options = "[" + options + "]"
	}
	return append(tokens{w.command(t[i])}, tokenize(options+numbers)...), next
}

// script turns the raised or lowered characters from t[i] on into one script.
func (w *writer) script(t tokens, i int) (script tokens, next int) {
	first := func(token string) rune {
		r, _ := utf8.DecodeRuneInString(token)
		return r
	}
	sign, alike := "_", isLowered
	if isRaised(first(t[i])) {
		sign, alike = "^", isRaised
	}
	next = i + 1
	for next < len(t) && alike(first(t[next])) {
		next++
	}
	plain := w.inMath(tokenize(norm.NFKC.String(t[i:next].String())))
	return slices.Concat(tokens{sign, "{"}, plain, tokens{"}"}), next
}

// mathCharacter spells a character beyond ASCII, with any combining marks.
func (w *writer) mathCharacter(c string) tokens {
	if primes := strings.Index("′″‴", c); primes >= 0 {
		return tokenize(strings.Repeat("'", primes/len("′")+1))
	}
	parts := []rune(norm.NFC.String(c))
	if tex.Spell(parts[0]) == "" {
		parts = []rune(norm.NFD.String(c))
	}
	spelled := tex.Spell(parts[0])
	if parts[0] < utf8.RuneSelf {
		spelled = string(parts[0])
	}
	for _, mark := range parts[1:] {
		if spelled == "" || mathAccents[mark] == "" {
			spelled = ""
			break
		}
		spelled = mathAccents[mark] + "{" + spelled + "}"
	}
	if spelled == "" {
		spelled = `\text{` + w.text(c) + "}"
	}
	t := tokenize(spelled)
	if len(t) > 1 {
		t = tokenize("{" + spelled + "}")
	}
	if strings.HasPrefix(spelled, `\mathbb`) {
		return w.inMath(t)
	}
	w.noteCommands(spelled)
	return t
}

// xcolorNames are those that xcolor knows with no option.
var xcolorNames = strings.Fields(`red green blue cyan magenta yellow black white gray darkgray lightgray brown lime
	olive orange pink purple teal violet`)

// colour returns the colour that stands at t[i] as xcolor reads it. A page also
// takes the names and the #rrggbb of CSS.
func (w *writer) colour(t tokens, i int) (colour tokens, next int) {
	start := t.skipOptional(i)
	word, next := t.argument(start)
	name := strings.TrimSpace(word.String())
	hex, isHex := strings.CutPrefix(name, "#")
	isHex = isHex && len(hex) > 1 // #1 is a macro's argument
	if !isHex && start == i && !slices.Contains(xcolorNames, name) && !w.macros.defined[name] {
		hex = tex.Colour(name)
		isHex = hex != ""
	}
	if !isHex {
		return t[i:next], next
	}
	if len(hex) == 3 {
		hex = string([]byte{hex[0], hex[0], hex[1], hex[1], hex[2], hex[2]})
	}
	return tokenize("[HTML]{" + strings.ToUpper(hex) + "}"), next
}
