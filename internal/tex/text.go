package tex

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

const textCommands = `\text \mbox \hbox \textnormal \textrm \textup \textmd \textsc
	\textit \textsl \emph \textbf \textsf \texttt`

// textFace returns what a command or a declaration of prose makes of f.
func textFace(command string, f face) face {
	switch command {
	case `\textnormal`, `\normalfont`, `\rm`:
		return face{}
	case `\textrm`, `\rmfamily`:
		f.family = serif
	case `\textsf`, `\sf`, `\sffamily`:
		f.family = sans
	case `\texttt`, `\tt`, `\ttfamily`:
		f.family = mono
	case `\textbf`, `\bf`, `\bfseries`:
		f.bold = true
	case `\textmd`:
		f.bold = false
	case `\textup`:
		f.slant = upright
	case `\textit`, `\textsl`, `\it`, `\itshape`:
		f.slant = textItalic
	case `\emph`, `\em`:
		if f.slant == textItalic {
			f.slant = upright
		} else {
			f.slant = textItalic
		}
	}
	return f
}

// textArgument reads an argument as prose in f. It returns a row.
func (p *parser) textArgument(f face, of token) *node {
	t := p.rawSolid()
	if t.text != "{" {
		p.push(t)
		p.pushGroup(t, p.rawArgument(of))
		t = p.raw()
	}
	w := prose{parser: p}
	w.group(t, f)
	w.flush()
	return row(w.atoms...)
}

// prose gathers runs of text in one face, and the maths between them.
type prose struct {
	*parser
	atoms []*node
	run   strings.Builder
	in    face // of run
}

func (w *prose) write(text string, f face) {
	if f.slant == natural {
		f.slant = upright
	}
	if f != w.in {
		w.flush()
	}
	w.in = f
	w.run.WriteString(text)
}

func (w *prose) flush() {
	if w.run.Len() > 0 {
		w.atoms = append(w.atoms, &node{kind: textNode, text: w.run.String(), face: w.in})
		w.run.Reset()
	}
}

func (w *prose) add(n *node) {
	if n != nil {
		w.flush()
		n.class = ord
		w.atoms = append(w.atoms, n)
	}
}

// group reads up to the } that closes brace.
func (w *prose) group(brace token, f face) {
	w.descend(brace)
	defer w.ascend()
	for {
		t := w.nextOrSpace()
		switch t.text {
		case "":
			unclosed(brace, "}")
		case "}":
			return
		case "{":
			w.inner(t, f)
		case "$":
			w.add(w.maths(t, "$"))
		case `\(`:
			w.add(w.maths(t, `\)`))
		case `\rm`, `\it`, `\bf`, `\sf`, `\tt`, `\em`, `\normalfont`,
			`\rmfamily`, `\sffamily`, `\ttfamily`, `\bfseries`, `\itshape`:
			f = textFace(t.text, f)
		default:
			if t.isCommand() {
				w.textCommand(t, f)
			} else {
				w.write(w.ligature(t.text, f), f)
			}
		}
	}
}

// inner reads a nested group. Its text runs on from ours, but a colour or a size
// that it sets ends with it.
func (w *prose) inner(brace token, f face) {
	start := len(w.atoms)
	w.group(brace, f)
	for i := start; i < len(w.atoms); i++ {
		if w.atoms[i].kind > spaceNode {
			w.flush()
			w.atoms = append(w.atoms[:i], row(slices.Clone(w.atoms[i:])...))
		}
	}
}

func (w *prose) maths(opener token, closer string) *node {
	defer func(outer face) { w.face = outer }(w.face)
	w.face = face{}
	n := row(w.row()...)
	w.close(opener, closer)
	return n
}

// ligature returns the dash or the quotation mark that text begins, or text.
func (w *prose) ligature(text string, f face) string {
	doubled := func() bool { return w.adjoins(text) && w.accept(text) }
	switch {
	case text == "~":
		return " "
	case f.family == mono:
	case text == "-" && doubled():
		if doubled() {
			return "—"
		}
		return "–"
	case text == "`" && doubled():
		return "“"
	case text == "'" && doubled():
		return "”"
	case text == "`":
		return "‘"
	case text == "'":
		return "’"
	}
	return text
}

func (w *prose) textCommand(t token, f face) {
	t.text = strings.TrimSuffix(t.text, original)
	switch s, isSymbol := symbols()[t.text]; {
	case t.text == `\ `:
		w.write(" ", f)
	case isSymbol && s.inText:
		w.write(s.text, f)
	case t.text == `\dots` || t.text == `\ldots`:
		w.write("…", f)
	case strings.Contains(textCommands+" ", t.text+" "):
		w.pushGroup(t, w.rawArgument(t))
		w.inner(w.raw(), textFace(t.text, f))
	case len(t.text) == 2 && strings.Contains(textAccents, t.text[1:]):
		letter := strings.NewReplacer(`\i`, "i", `\j`, "j").Replace(w.word(t))
		if strings.Contains(letter, `\`) {
			fail(t, "the accent %s needs a letter", t.text)
		}
		w.write(norm.NFC.String(letter+string(swap(rune(t.text[1]), textAccents, textMarks))), f)
	case t.text == `\textcolor`:
		w.add(w.coloured(t, func(of token) *node { return w.textArgument(f, of) }))
	case t.text == `\underline` || t.text == `\sout` || t.text == `\phantom`:
		w.add(&node{kind: boxNode, text: t.text[1:], base: w.textArgument(f, t)})
	case t.text == `\textsuperscript`:
		w.add(&node{kind: scriptsNode, base: row(), sup: w.textArgument(f, t)})
	case t.text == `\textsubscript`:
		w.add(&node{kind: scriptsNode, base: row(), sub: w.textArgument(f, t)})
	case endsRow(t.text):
		w.unexpected(t, "")
	default:
		w.add(w.atom(t))
	}
}

// The commands \' and \" and their kin, and the marks that they add.
const (
	textAccents = "'`^\"~=.uvHrck"
	textMarks   = "\u0301\u0300\u0302\u0308\u0303\u0304\u0307\u0306\u030c\u030b\u030a\u0327\u0328"
)
