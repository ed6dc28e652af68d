package latex

import (
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/diag"
)

// macros are the author's definitions. On a page one holds for the rest of the
// report wherever it stands, and may replace any command. So the first of each
// name goes in the preamble, and a later one stays in its place, made global.
type macros struct {
	defined  map[string]bool
	builtIn  map[string]bool // used before any definition, which must then not come first
	preamble []definition
}

type definition struct {
	name, text string
	pos        diag.Pos
}

func (m *macros) noteBuiltIn(name string) {
	if m.builtIn == nil {
		m.builtIn = map[string]bool{}
	}
	m.builtIn[name] = true
}

// textMacros are what LaTeX makes accented letters and signs of: ő is \H o.
var textMacros = strings.Fields(`\b \c \d \H \i \j \k \l \L \o \O \r \t \u \v \aa \AA \ae \AE \oe \OE \ss \th \dh \ng`)

// macroName renames a macro that would take an accent from the text.
func macroName(name string) string {
	if slices.Contains(textMacros, name) {
		return `\math` + name[1:]
	}
	return name
}

// defineHidden takes in the definitions that are not in the tree.
func (w *writer) defineHidden() {
	shown := map[article.Node]bool{}
	walk(everything(w.Article), func(n article.Node) { shown[n] = true })
	for _, d := range w.Article.Macros {
		if !shown[d] {
			w.macros.preamble = append(w.macros.preamble, definition{text: w.definition(d), pos: d.Pos})
		}
	}
}

// definition returns what must stand in d's place, which is mostly nothing.
func (w *writer) definition(d *article.Definition) string {
	if complaint, refused := w.Refused[d.Pos]; refused {
		w.hintf("TeX refuses this definition: %s", complaint)
		return ""
	}
	inPlace, _ := w.takeDefinitions(tokenize(withoutControls(d.TeX)), d.Pos)
	return inPlace
}

// takeDefinitions removes the definitions from a formula. inPlace has those that
// cannot go in the preamble.
func (w *writer) takeDefinitions(t tokens, pos diag.Pos) (inPlace string, rest tokens) {
	for i := 0; i < len(t); {
		if t[i] == `\sisetup` {
			_, next := t.argument(i + 1)
			w.noteCommand(t[i])
			inPlace, i = inPlace+t[i:next].String(), next
			continue
		}
		name, body, next := definitionAt(t, i)
		if next == 0 || name == `\arraystretch` { // that one is meant for its formula alone
			if t[i] != `\global` {
				rest = append(rest, t[i])
			}
			i++
			continue
		}
		inPlace += w.define(t[i], name, t[i+1:body], t[body:next], pos)
		i = next
	}
	return inPlace, rest
}

// definitionAt returns the name that t[i] defines, where what follows the name
// starts, and where the definition ends. next is 0 if t[i] defines nothing.
func definitionAt(t tokens, i int) (name string, body, next int) {
	groups := 1
	switch t[i] {
	case `\newcommand`, `\renewcommand`, `\providecommand`, `\DeclareRobustCommand`:
	case `\DeclareMathOperator`, `\DeclareSIUnit`:
	case `\def`, `\gdef`, `\let`:
	case `\DeclarePairedDelimiter`, `\definecolor`:
		groups = 2
	default:
		return "", 0, 0
	}
	word, body := t.argument(t.skipOptional(t.skipStar(i + 1)))
	next = body
	switch t[i] {
	case `\def`, `\gdef`:
		for next < len(t) && t[next] != "{" {
			next++
		}
	case `\let`:
		if start := t.skipBlanks(next); t.at(start) == "=" {
			next = start + 1
		}
	default:
		next = t.skipOptional(t.skipOptional(next))
	}
	for range groups {
		_, next = t.argument(next)
	}
	return word.trimmed().String(), body, next
}

// define takes in one definition, and returns it if it must stay in its place.
// head is the part with the name, and body what follows that.
func (w *writer) define(command, name string, head, body tokens, pos diag.Pos) string {
	m := &w.macros
	if m.defined == nil {
		m.defined = map[string]bool{}
	}
	again := m.defined[name] || m.builtIn[name]
	if command == `\providecommand` && again {
		return ""
	}
	alreadyUsed := m.builtIn
	m.builtIn = nil // a body may name a macro that is defined further on
	rest := tidy(w.standardize(body).String())
	m.builtIn, m.defined[name] = alreadyUsed, true
	w.noteCommand(command)
	star := ""
	if head.trimmed().at(0) == "*" {
		star = "*"
	}
	name = macroName(name)
	text := command + star + "{" + name + "}" + rest
	switch {
	case command == `\definecolor` || command == `\DeclareSIUnit`:
		again = false
	case command == `\def` || command == `\gdef` || command == `\let`:
		text = command + name + tokens{name, rest}.String()[len(name):]
	case command == `\providecommand`:
	case command == `\DeclareMathOperator` && again:
		text = `\def` + name + `{\operatorname` + star + rest + "}"
	case command == `\renewcommand`:
		text = `\providecommand{` + name + "}{}" + text
	default:
		text = `\let` + name + `\relax ` + text // the class or a package may have the name
	}
	if !again {
		m.preamble = append(m.preamble, definition{name, text, pos})
		return ""
	}
	if w.nested || w.argument {
		text += `\global\let` + name + name + `\relax`
	}
	return w.places.mark(pos, true, text+"{}")
}

func (w *writer) macroPreamble() string {
	var list []string
	for _, d := range w.macros.preamble {
		list = append(list, w.places.mark(d.pos, true, d.text))
	}
	return lines(list...)
}

// macrosFor returns the definitions that text uses, for a file that stands alone.
func (w *writer) macrosFor(text string) string {
	used := map[string]bool{}
	for grown := true; grown; {
		grown = false
		for _, d := range w.macros.preamble {
			if !used[d.name] && slices.Contains(tokenize(text), d.name) {
				used[d.name], grown = true, true
				text += d.text
			}
		}
	}
	var list []string
	for _, d := range w.macros.preamble {
		if used[d.name] {
			list = append(list, outsidePreamble(d))
		}
	}
	return lines(list...)
}

// outsidePreamble rewrites the one definition that only a preamble takes.
func outsidePreamble(d definition) string {
	_, after, found := strings.Cut(d.text, `\DeclareMathOperator`)
	if !found {
		return d.text
	}
	return `\def` + d.name + `{\operatorname` + strings.Replace(after, "{"+d.name+"}", "", 1) + "}"
}
