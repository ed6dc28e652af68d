package latex

import (
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/hopbook/hopbook/internal/article"
)

// inlines returns the content of a paragraph, or of anything else made of words.
func (w *writer) inlines(nodes []article.Node) string {
	var b strings.Builder
	afterDisplay := false
	for _, n := range pairTags(nodes) {
		piece, before := w.inline(n), b.String()
		displayed := isDisplay(n) && !w.oneLine
		last, _ := utf8.DecodeLastRuneInString(strings.TrimRight(before, " "))
		first, _ := utf8.DecodeRuneInString(piece)
		switch {
		case piece == "":
			continue
		case before == "" && isLineBreak(n):
			b.WriteString(`\mbox{}`) // LaTeX cannot end a line that has not begun
		case last == '\n':
			piece = strings.TrimLeft(piece, " \n") // a blank line would end the paragraph
		case before != "" && (displayed || afterDisplay):
			piece = "\n" + strings.TrimLeft(piece, " \n")
		case formsLigature(last, first):
			b.WriteString("{}")
		}
		b.WriteString(piece)
		afterDisplay = displayed
	}
	return b.String()
}

func isLineBreak(n article.Node) bool {
	_, is := n.(*article.LineBreak)
	return is
}

// phrase is inlines for the argument of a command.
func (w *writer) phrase(nodes []article.Node) string {
	defer w.enter()()
	w.argument, w.oneLine = true, true
	return strings.TrimSpace(w.inlines(unwrapped(nodes)))
}

// unwrapped returns the content of a paragraph that stands alone.
func unwrapped(nodes []article.Node) []article.Node {
	if len(nodes) == 1 {
		if p, ok := nodes[0].(*article.Paragraph); ok {
			return p.Content
		}
	}
	return nodes
}

// at moves the place of hints to n, if it has one.
func (w *writer) at(n article.Node) {
	if pos := n.Position(); pos.Line > 0 {
		w.pos = pos
	}
}

func (w *writer) inline(n article.Node) string {
	defer w.enter()()
	w.at(n)
	switch n := n.(type) {
	case *article.Text:
		return w.text(blankLines().ReplaceAllString(n.Text, "\n"))
	case *article.Value:
		return w.line(n.Text)
	case *article.LineBreak:
		return "\\newline\n"
	case *article.Span:
		return w.span(n)
	case *article.Code:
		return w.code(n.Text)
	case *article.Checkbox:
		if n.Checked {
			return `$\boxtimes$ `
		}
		return `$\square$ `
	case *article.Link:
		return w.link(n)
	case *article.Image:
		return w.image(n)
	case *article.Math:
		return w.math(n)
	case *article.Definition:
		return w.definition(n)
	case *article.Ref:
		return w.ref(n)
	case *article.Cite:
		return w.cite(n)
	case *article.CiteMark:
		return w.citeMark(n)
	case *article.NoteMark:
		return w.footnote(n.Note)
	case *article.Raw:
		return w.raw(n)
	case *article.PageBreak:
		return w.pageBreak()
	case *article.Fault:
		return w.fault(n.Written, n.Message)
	}
	if isBlock(n) {
		return w.block(n)
	}
	w.hintf("a manuscript has no form for this (%T), so it is left out", n)
	return ""
}

func (w *writer) pageBreak() string {
	if w.boxed || w.argument {
		return ""
	}
	return `\clearpage{}`
}

var styleCommands = map[article.Style]string{
	article.Emphasis: `\emph`, article.Strong: `\textbf`,
	article.Superscript: `\textsuperscript`, article.Subscript: `\textsubscript`,
}

func (w *writer) span(s *article.Span) string {
	var command string
	switch {
	case s.Style == article.Strikeout:
		return w.wordByWord(`\struck`, s.Content)
	case s.Attrs.Has("underline"):
		return w.wordByWord(`\underline`, s.Content)
	case s.Attrs.Has("mark"):
		return w.wordByWord(`\marked`, s.Content)
	case s.Attrs.Has("smallcaps"):
		command = `\textsc`
	case s.Style != article.Unstyled:
		command = styleCommands[s.Style]
	default:
		return w.anchor(s.Attrs.ID) + w.inlines(s.Content)
	}
	w.argument = true
	return w.anchor(s.Attrs.ID) + command + "{" + w.inlines(s.Content) + "}"
}

// wordByWord applies a command that makes a box, and still lets lines break.
func (w *writer) wordByWord(command string, nodes []article.Node) string {
	w.noteCommand(command)
	w.argument, w.oneLine, w.boxed = true, true, true
	var b strings.Builder
	for _, n := range nodes {
		t, isText := n.(*article.Text)
		if !isText {
			b.WriteString(command + "{" + w.inlines([]article.Node{n}) + "}")
			continue
		}
		for i, word := range strings.Split(strings.ReplaceAll(t.Text, "\n", " "), " ") {
			if i > 0 {
				b.WriteByte(' ')
			}
			if word != "" {
				b.WriteString(command + "{" + w.text(word) + "}")
			}
		}
	}
	return b.String()
}

func (w *writer) link(l *article.Link) string {
	w.argument = true
	if fragment, within := strings.CutPrefix(l.URL, "#"); within {
		return w.linkTo(fragmentID(fragment), w.inlines(l.Content))
	}
	if l.Auto && plainText(l.Content) == l.URL && !strings.Contains(escapeURL(l.URL), `\`) {
		return `\url{` + l.URL + "}"
	}
	address := l.URL
	if parsed, err := url.Parse(address); err == nil && parsed.Scheme == "" && parsed.Host == "" {
		if name, isPage := strings.CutSuffix(parsed.EscapedPath(), ".html"); isPage {
			address = name + ".pdf" // that of another report, beside this one
		}
	}
	if address == "" {
		return w.inlines(l.Content)
	}
	return `\href{` + escapeURL(address) + "}{" + w.inlines(l.Content) + "}"
}

// fault marks a mistake in a draft.
func (w *writer) fault(written, message string) string {
	const longest = 300
	w.noteCommand(`\fault`)
	if letters := []rune(strings.Join(strings.Fields(written), " ")); len(letters) > longest {
		written = string(letters[:longest]) + "…"
	}
	message, _, _ = strings.Cut(message, "\n")
	return `\fault{` + w.line(strings.TrimSpace(written)) + "}{" + w.line(message) + "}"
}
