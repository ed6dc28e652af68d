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

func (w *writer) heading(h *article.Heading) string {
	wasBoxed := w.boxed
	w.boxed = true // a footnote would go to the contents too
	title := w.phrase(h.Content)
	if h.Aside || w.argument || wasBoxed && h.Target.Number == "" {
		return `\par\smallskip\noindent\phantomsection` + w.label(h.Target.Label) + `\textbf{` + title + `}\par\nopagebreak`
	}
	if plain := bookmark(plainText(h.Content)); plain != title {
		title = `\texorpdfstring{` + title + "}{" + plain + "}"
	}
	levels := []string{"section", "subsection", "subsubsection", "paragraph"}
	if w.paper.chapters {
		levels = slices.Insert(levels, 0, "chapter")
	}
	level := levels[min(h.Depth, len(levels))-1]
	listed := slices.Contains(w.Article.Headings, h)
	switch {
	case h.Target.Number != "" && h.Depth <= len(levels):
		w.numberedDepth = max(w.numberedDepth, h.Depth)
		return lines(w.startSeries(h, level), `\`+level+"{"+title+"}"+w.label(h.Target.Label))
	case h.Target.Number != "": // too deep for LaTeX to count
		title = w.line(h.Target.Number) + " " + title
		return `\` + level + "*{" + title + "}"
	case !w.Article.Settings.NumberSections:
		return `\` + level + "{" + title + "}" + w.label(h.Target.Label)
	}
	text := `\` + level + "*{" + title + "}" + w.label(h.Target.Label)
	if listed && w.paper.class != "IEEEtran" {
		text += "\n" + `\addcontentsline{toc}{` + level + "}{" + title + "}"
	}
	return text
}

// bookmark returns plain text for the outline of a PDF, which has any character.
func bookmark(text string) string {
	var b strings.Builder
	for _, r := range withoutControls(text) {
		switch {
		case specials[r] != "":
			b.WriteString(specials[r])
		case r < 0x80 || isNative(r):
			b.WriteRune(r)
		default:
			fmt.Fprintf(&b, `\unichar{"%04X}`, r)
		}
	}
	return b.String()
}

// startSeries returns what turns the numbers of top sections to the letters of
// appendices, to S1 and so on, or back.
func (w *writer) startSeries(h *article.Heading, level string) string {
	if h.Depth > 1 || isLettered(h.Target) && w.inAppendix {
		return ""
	}
	w.inAppendix = isLettered(h.Target)
	if !w.inAppendix {
		return w.count(level, h.Target)
	}
	w.counters[level] = unknownCount
	start := `\appendix`
	switch w.paper.class {
	case "IEEEtran":
		start = `\appendices`
	case "elsarticle": // its \appendix numbers these anew, so they must be set again
		for _, name := range []string{"equation", "figure", "table"} {
			w.counters[name] = unknownCount
		}
	}
	if first := h.Target.Number[0]; first != 'A' && len(h.Target.Number) == 1 {
		start += fmt.Sprintf(`\setcounter{%s}{%d}`, level, first-'A')
	}
	return start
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

func (w *writer) callout(c *article.Callout) string {
	w.needs["callout"] = true
	title, step := strings.ToUpper(c.Type[:1])+c.Type[1:], w.anchor(c.Attrs.ID)
	if c.Target != nil {
		name := "callout" + c.Type
		w.needs[`\newcounter{`+name+"}"] = true
		step = w.count(name, c.Target) + `\refstepcounter{` + name + "}" + w.label(c.Target.Label)
		title = w.line(c.Target.CaptionPrefix) + `\the` + name
	}
	if given := w.boxedPhrase(titleOf(c.Title)); given != "" && c.Target != nil {
		title += `\ (` + given + ")"
	} else if given != "" {
		title = given
	}
	return lines(step, w.indented("callout", "{"+title+"}", c.Content))
}

func (w *writer) theorem(t *article.Theorem) string {
	word, kind := t.Name, t.Name
	if t.Target != nil {
		word, kind = strings.TrimRight(t.Target.CaptionPrefix, " \u00a0"), t.Target.Kind
	}
	name := strings.ToLower(strings.Map(func(r rune) rune {
		if isLetter(r) {
			return r
		}
		return -1
	}, kind))
	arguments, step := "", ""
	if title := w.boxedPhrase(titleOf(t.Title)); title != "" && name == "proof" {
		arguments = "[{Proof (" + title + ")}]"
	} else if title != "" {
		arguments = "[{" + title + "}]"
	}
	w.needs["amsthm"] = true
	if t.Target == nil {
		arguments += w.anchor(t.Attrs.ID)
	}
	if name != "proof" {
		if name == "algorithm" || name == "" { // the packages for pseudocode take that name
			name += "block"
		}
		if t.Target == nil {
			name += "*"
		} else {
			step = w.count(name, t.Target)
			arguments += w.label(t.Target.Label)
		}
		w.needs[w.newTheorem(name, w.line(word))] = true
	}
	w.nested = true
	return lines(step, environment(name, arguments, strings.TrimSpace(w.item(t.Content))))
}

// newTheorem declares a kind of theorem, unless the class or the header has it.
func (w *writer) newTheorem(name, heading string) string {
	style, command := "definition", `\newtheorem`
	if slices.Contains([]string{"theorem", "lemma", "corollary", "proposition", "conjecture"}, name) {
		style = "plain"
	}
	if strings.HasSuffix(name, "*") {
		style, command = "remark", command+"*"
	}
	declaration := fmt.Sprintf(`\theoremstyle{%s}%s{%s}{%s}`, style, command, name, heading)
	if w.paper.class == "article" && w.Article.Settings.LaTeX.Header == nil && !w.ownTemplate {
		return declaration
	}
	return `\ifcsname ` + name + `\endcsname\else` + declaration + `\fi`
}
