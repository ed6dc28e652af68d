package latex

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
)

func (w *writer) heading(h *article.Heading) string {
	wasBoxed := w.boxed
	w.boxed = true // a footnote would go to the contents too
	title := w.phrase(h.Content)
	if h.Aside || w.argument || wasBoxed && h.Target.Number == "" {
		label := `\phantomsection` + w.label(h.Target.Label)
		return `\par\smallskip\noindent` + label + `\textbf{` + title + `}\par\nopagebreak`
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
		if w.resumesAfter(h) { // every section would be headed "Appendix" from here on
			start = `\renewcommand{\thesection}{\Alph{section}}\gdef\theHsection{\thesection}\setcounter{section}{0}`
		}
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

// resumesAfter reports whether a numbered section that is no appendix follows h.
func (w *writer) resumesAfter(h *article.Heading) (resumes bool) {
	passed := false
	walk(w.Article.Body, func(n article.Node) {
		if other, ok := n.(*article.Heading); ok {
			resumes = resumes || passed && other.Target.Number != "" && !other.Appendix
			passed = passed || other == h
		}
	})
	return resumes
}
