package article

import (
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/tex"
)

// texText reads the running text of pseudocode, which is LaTeX's. What it does
// not know is shown as written, with a hint.
type texText struct {
	r      *resolver
	source string
	at     int
	depth  int
	pos    func(offset int) diag.Pos
}

func styled(style Style, text string) *Span {
	return &Span{Style: style, Content: []Node{&Text{Text: text}}}
}

func smallCaps(content []Node) *Span {
	return &Span{Attrs: Attrs{Classes: []string{"smallcaps"}}, Content: content}
}

// peekCommand returns the name of the command that comes next, or "".
func (t *texText) peekCommand() string {
	rest, ok := strings.CutPrefix(t.source[t.at:], `\`)
	if !ok || rest == "" {
		return ""
	}
	end := 0
	for end < len(rest) && 'a' <= rest[end]|0x20 && rest[end]|0x20 <= 'z' {
		end++
	}
	return rest[:max(end, 1)]
}

func (t *texText) command() string {
	name := t.peekCommand()
	t.at += 1 + len(name)
	if len(name) > 1 {
		t.skipSpace()
	}
	return name
}

func (t *texText) skipSpace() {
	t.at = len(t.source) - len(strings.TrimLeft(t.source[t.at:], " \t\n"))
}

// skipOption passes over an argument in square brackets.
func (t *texText) skipOption() {
	if rest := t.source[t.at:]; strings.HasPrefix(rest, "[") {
		t.at += strings.IndexByte(rest, ']') + 1
	}
}

// argument reads a group in braces, if one comes next.
func (t *texText) argument() []Node {
	t.skipSpace()
	if !strings.HasPrefix(t.source[t.at:], "{") {
		return nil
	}
	t.at++
	return t.restOfGroup()
}

func (t *texText) rawArgument() string {
	start := t.at
	if end := strings.IndexByte(t.source[start:], '}'); end > 0 && t.source[start] == '{' {
		t.at += end + 1
		return t.source[start+1 : start+end]
	}
	return ""
}

func (t *texText) restOfGroup() (list []Node) {
	const deepest = 100
	t.depth++
	for t.at < len(t.source) && t.source[t.at] != '}' && t.depth < deepest {
		list = t.appendNext(list)
	}
	t.depth--
	if strings.HasPrefix(t.source[t.at:], "}") {
		t.at++
	}
	return list
}

func (t *texText) untilStatement() (list []Node) {
	t.skipSpace()
	for t.at < len(t.source) {
		if _, ok := statementOf(t.peekCommand()); ok {
			break
		}
		list = t.appendNext(list)
	}
	return list
}

// ligatures are tried in order.
var ligatures = [][2]string{{"---", "—"}, {"--", "–"}, {"``", "“"}, {"''", "”"}, {"~", nbsp}, {"}", ""}}

func (t *texText) appendNext(list []Node) []Node {
	rest := t.source[t.at:]
	switch {
	case rest[0] == '$' || strings.HasPrefix(rest, `\(`) || strings.HasPrefix(rest, `\[`):
		return append(list, t.formula())
	case rest[0] == '{':
		return append(list, t.argument()...)
	case rest[0] == '%':
		line, _, _ := strings.Cut(rest, "\n")
		t.at += len(line)
		return list
	case strings.IndexByte(" \t\n", rest[0]) >= 0:
		t.skipSpace()
		return appendText(list, " ")
	case t.peekCommand() != "":
		return append(list, t.textCommand()...)
	}
	for _, l := range ligatures {
		if strings.HasPrefix(rest, l[0]) {
			t.at += len(l[0])
			return appendText(list, l[1])
		}
	}
	length := 1 + strings.IndexAny(rest[1:]+" ", "$\\{}% \t\n-`'~")
	t.at += length
	return appendText(list, rest[:length])
}

func (t *texText) formula() Node {
	start, open, end := t.at, "$", "$"
	for _, marks := range [][2]string{{"$$", "$$"}, {`\(`, `\)`}, {`\[`, `\]`}} {
		if strings.HasPrefix(t.source[start:], marks[0]) {
			open, end = marks[0], marks[1]
		}
	}
	t.at += len(open)
	// A formula may hold \text{for $x$}.
	for depth := 0; t.at < len(t.source) && (depth > 0 || !strings.HasPrefix(t.source[t.at:], end)); t.at++ {
		switch t.source[t.at] {
		case '\\':
			t.at++
		case '{':
			depth++
		case '}':
			depth--
		}
	}
	source := t.source[start+len(open) : min(t.at, len(t.source))]
	t.at = min(t.at+len(end), len(t.source))
	f, err := tex.Parse(source, t.r.macros)
	if err != nil {
		t.hintf(start, "this formula is shown as written: %v", err)
		return &Code{Text: t.source[start:t.at]}
	}
	return &Math{At: At{t.pos(start)}, TeX: source, Formula: f}
}

func (t *texText) textCommand() []Node {
	start := t.at
	name := t.command()
	if list, ok := t.algorithmCommand(name); ok {
		return list
	}
	switch name {
	case `\`, "newline":
		t.skipOption()
		return []Node{&LineBreak{}}
	case "textbf":
		return []Node{&Span{Style: Strong, Content: t.argument()}}
	case "textit", "emph", "textsl":
		return []Node{&Span{Style: Emphasis, Content: t.argument()}}
	case "textsc":
		return []Node{smallCaps(t.argument())}
	case "texttt":
		return []Node{&Code{Text: strings.ReplaceAll(t.rawArgument(), `\`, "")}}
	case "text", "textrm", "textsf", "textnormal", "textup", "mbox":
		return t.argument()
	case "begin", "end", "label", "hspace", "vspace":
		t.rawArgument()
		t.skipOption()
		return nil
	case "ref", "eqref":
		return t.reference(start, name == "eqref")
	case "quad", "qquad":
		return []Node{&Text{Text: strings.Repeat("\u2003", len(name)-len("qua"))}}
	case "dots", "ldots":
		return []Node{&Text{Text: "…"}}
	case " ", ",", ";", "\n":
		return []Node{&Text{Text: " "}}
	case "%", "&", "#", "_", "$", "{", "}":
		return []Node{&Text{Text: name}}
	}
	t.hintf(start, `\%s is not known in pseudocode, so it is shown as written`, Clean(name))
	t.at = start + len(`\`+name) // the space after it is kept
	return []Node{&Code{Text: Clean(`\` + name)}}
}

func (t *texText) reference(start int, bracketed bool) []Node {
	label := t.rawArgument()
	target := t.r.targets[label]
	if target == nil {
		t.hintf(start, "nothing has the label %s, so this reference is shown as written", label)
		return []Node{&Code{Text: t.source[start:t.at]}}
	}
	ref := &Ref{At: At{t.pos(start)}, Target: target, Short: true}
	if bracketed {
		return []Node{&Text{Text: "("}, ref, &Text{Text: ")"}}
	}
	return []Node{ref}
}

// hintf says nothing for LaTeX, which gets the pseudocode as it was written.
func (t *texText) hintf(offset int, format string, args ...any) {
	if t.r.Format != LaTeX {
		t.r.hintf(t.pos(offset), format, args...)
	}
}
