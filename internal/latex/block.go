package latex

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hopbook/hopbook/internal/article"
)

// blocks returns a run of blocks, with a blank line between them.
func (w *writer) blocks(nodes []article.Node) string {
	if !slices.ContainsFunc(nodes, isBlock) && slices.ContainsFunc(nodes, isWords) {
		return strings.TrimSpace(w.inlines(nodes))
	}
	var parts []string
	for i, n := range nodes {
		if h, ok := n.(*article.Heading); ok && opensReferenceList(nodes[i+1:]) {
			parts = append(parts, w.referencesTitle(h))
			continue
		}
		text := w.block(n)
		if i > 0 && parts[len(parts)-1] != "" && continuesSentence(nodes[i-1], n) {
			parts[len(parts)-1] = lines(parts[len(parts)-1], text)
		} else {
			parts = append(parts, text)
		}
	}
	return paragraphs(parts...)
}

// continuesSentence reports whether two paragraphs are one to LaTeX. Markdown
// sets a display off with blank lines, which here would add space and an indent.
func continuesSentence(first, second article.Node) bool {
	before, ok1 := first.(*article.Paragraph)
	after, ok2 := second.(*article.Paragraph)
	if !ok1 || !ok2 || len(before.Content) == 0 || len(after.Content) == 0 {
		return false
	}
	start, _ := utf8.DecodeRuneInString(plainText(after.Content[:1]))
	return isDisplay(after.Content[0]) || isDisplay(before.Content[len(before.Content)-1]) && unicode.IsLower(start)
}

func isDisplay(n article.Node) bool {
	m, is := n.(*article.Math)
	return is && m.Display
}

// isWords tells a node that only a line can hold from one that may stand anywhere.
func isWords(n article.Node) bool {
	switch n.(type) {
	case *article.Raw, *article.PageBreak, *article.Fault, *article.Definition, *article.Image:
		return false
	}
	return !isBlock(n)
}

func (w *writer) block(n article.Node) string {
	leave := w.enter()
	w.at(n)
	w.oneLine = false
	text := w.places.mark(n.Position(), false, w.blockText(n))
	leave()
	if !w.boxed {
		text = lines(text, w.deferredNotes())
	}
	return text
}

func (w *writer) blockText(n article.Node) string {
	switch n := n.(type) {
	case *article.Paragraph:
		return w.paragraph(n)
	case *article.Heading:
		return w.heading(n)
	case *article.List:
		return w.list(n)
	case *article.DefinitionList:
		return w.definitionList(n)
	case *article.Quote:
		return w.indented("quote", "", n.Content)
	case *article.Rule:
		return environment("center", "", `\rule{0.5\linewidth}{0.4pt}`)
	case *article.CodeBlock:
		return w.codeBlock(n)
	case *article.Div:
		return lines(w.anchor(n.Attrs.ID), w.div(n))
	case *article.Callout:
		return w.callout(n)
	case *article.Theorem:
		return w.theorem(n)
	case *article.Float:
		return w.float(n)
	case *article.Table:
		return w.table(n, nil)
	case *article.Pseudocode:
		return w.pseudocode(n)
	case *article.Cell:
		return w.cell(n)
	case *article.Output:
		return w.verbatim("printed", n.Text)
	case *article.Failure:
		return w.verbatim("printed", "Error"+strings.TrimSuffix(" at "+n.Place, " at ")+": "+n.Message)
	case *article.Drawing:
		return w.bareDrawing(n)
	case *article.ReferenceList:
		return w.referenceList()
	}
	return w.inline(n)
}

func (w *writer) paragraph(p *article.Paragraph) string {
	text := strings.TrimSpace(w.inlines(p.Content))
	if text != "" && len(p.Content) == 1 && isImage(p.Content[0]) && !w.boxed {
		return environment("center", "", text)
	}
	return text
}

func isImage(n article.Node) bool {
	_, is := n.(*article.Image)
	return is
}

// mostLists is how deep LaTeX nests lists of one kind.
const mostLists = 4

// indent opens a list or a quotation, and reports whether LaTeX can nest it.
func (w *writer) indent() bool {
	w.nested = true
	w.lists++
	if w.lists > mostLists {
		w.hintf("LaTeX nests lists and quotations %d deep, so in the manuscript this one is not indented", mostLists)
		return false
	}
	w.width -= 2.2 * w.paper.fontSize
	return true
}

func (w *writer) indented(name, arguments string, content []article.Node) string {
	if !w.indent() {
		return paragraphs(arguments, w.blocks(content))
	}
	w.width -= 2.2 * w.paper.fontSize
	return environment(name, arguments, cmp.Or(w.blocks(content), `\mbox{}`))
}

func (w *writer) list(l *article.List) string {
	nests := w.indent()
	name, start := "itemize", ""
	if l.Ordered && nests {
		name = "enumerate"
		w.numbered++
		if l.Start != 1 {
			start = fmt.Sprintf(`\setcounter{enum%s}{%d}`, []string{"i", "ii", "iii", "iv"}[w.numbered-1], l.Start-1)
		}
	}
	var items []string
	for i, item := range l.Items {
		mark := `\item`
		if !nests && l.Ordered {
			mark = fmt.Sprint(`\par `, l.Start+i, ".")
		} else if !nests {
			mark = `\par\textbullet{}`
		}
		items = append(items, strings.TrimSpace(mark+w.item(item)))
	}
	if !nests {
		return lines(items...)
	}
	if len(l.Items) > 0 && len(l.Items[0]) > 0 {
		if p, ok := l.Items[0][0].(*article.Paragraph); ok && p.Tight {
			start += `\tightlist`
			w.needs["tightlist"] = true
		}
	}
	return environment(name, start, lines(items...))
}

// item returns what follows \item. A label needs a line of text to stand on.
func (w *writer) item(content []article.Node) string {
	if len(content) > 0 {
		if _, isText := content[0].(*article.Paragraph); !isText && isBlock(content[0]) {
			return " \\mbox{}\n" + w.blocks(content)
		}
	}
	return " " + w.blocks(content)
}

func (w *writer) definitionList(l *article.DefinitionList) string {
	nests := w.indent()
	var items []string
	for i, item := range l.Items {
		switch {
		case !item.Term && i > 0 && !l.Items[i-1].Term:
			items = append(items, `\par`+w.item(item.Content))
		case !item.Term:
			items = append(items, strings.TrimSpace(w.item(item.Content)))
		case !nests:
			items = append(items, `\par\textbf{`+w.phrase(item.Content)+"}")
		case emWidth(plainText(item.Content))*w.paper.fontSize > 0.7*w.width: // a label cannot wrap
			items = append(items, `\item[]\textbf{`+w.phrase(item.Content)+`}\par`)
		default:
			items = append(items, `\item[{`+w.boxedPhrase(item.Content)+"}]")
		}
	}
	if !nests {
		return lines(items...)
	}
	if w.paper.class == "IEEEtran" { // its own labels have a fixed width
		return environment("LaTeXdescription", "", lines(items...))
	}
	return environment("description", "", lines(items...))
}

// boxedPhrase is phrase for where a footnote would be lost.
func (w *writer) boxedPhrase(nodes []article.Node) string {
	defer w.enter()()
	w.boxed = true
	return w.phrase(nodes)
}
