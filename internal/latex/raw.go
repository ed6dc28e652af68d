package latex

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/diag"
)

func (w *writer) raw(r *article.Raw) string {
	switch r.Format {
	case "latex", "tex":
		return w.rawLaTeX(r)
	case "html":
		return w.rawHTML(r)
	}
	return ""
}

func markupOf(r *article.Raw) string {
	var b strings.Builder
	for _, n := range r.Content {
		if t, ok := n.(*article.Text); ok {
			b.WriteString(t.Text)
		}
	}
	return b.String()
}

type rawPatterns struct{ cite, unseen, tag *regexp.Regexp }

var inRaw = sync.OnceValue(func() rawPatterns {
	return rawPatterns{
		cite: regexp.MustCompile(`\\(?:no)?[cC]ite\w*\*?(?:\[[^]]*\])*\{([^}]*)\}`),
		unseen: regexp.MustCompile(`(?is)<!--.*?-->|<style\b.*?</style>|<script\b.*?</script>|` +
			`</?(div|span|p|a|center|details|section|img|br|hr)\b[^>]*>`),
		tag: regexp.MustCompile(`(?i)^<(/?\w+)\s*/?>$`),
	}
})

func (w *writer) rawLaTeX(r *article.Raw) string {
	pos := r.Pos
	if w.isFence(pos) { // its text starts on the next line
		pos.Line, pos.Col = pos.Line+1, 1
	}
	if complaint, refused := w.Refused[pos]; refused {
		return w.fault(markupOf(r), complaint)
	}
	var b strings.Builder
	for _, n := range r.Content {
		if t, ok := n.(*article.Text); ok {
			b.WriteString(withoutControls(t.Text))
		} else {
			b.WriteString(w.inline(n))
		}
	}
	text := strings.TrimRight(b.String(), "\n")
	w.noteAuthorsLaTeX(text)
	for _, found := range inRaw().cite.FindAllStringSubmatch(text, -1) {
		for name := range strings.SplitSeq(found[1], ",") {
			w.citeInRaw(strings.TrimSpace(name))
		}
	}
	if t := tokenize(text); len(t) > 0 && t[len(t)-1][0] == '%' {
		text += "\n" // or the comment would hide what follows
	} else if len(t) > 0 && isWord(t[len(t)-1]) {
		text += " "
	}
	return w.places.mark(pos, true, text)
}

// sourceAt returns the rest of the Markdown line from pos.
func (w *writer) sourceAt(pos diag.Pos) string {
	line := w.Doc.Errorf(pos, "").Source
	return line[min(max(pos.Col-1, 0), len(line)):]
}

func (w *writer) isFence(pos diag.Pos) bool {
	source := strings.TrimSpace(w.sourceAt(pos))
	return strings.HasPrefix(source, "```") || strings.HasPrefix(source, "~~~")
}

// quartoPackages are in Quarto's preamble, each with the signs that it is used.
var quartoPackages = map[string][]string{
	"xcolor": {"color"}, "longtable": {"longtable", `\LT`}, "multirow": {`\multirow`},
	"calc": {`\real`, `\widthof`, `\tabcolsep`}, "float": {"[H]", `\float`, `\newfloat`, `\restylefloat`},
}

// noteAuthorsLaTeX makes ready for LaTeX that was written with Quarto's preamble in mind.
func (w *writer) noteAuthorsLaTeX(text string) {
	for name, signs := range quartoPackages {
		if slices.ContainsFunc(signs, func(sign string) bool { return strings.Contains(text, sign) }) {
			w.needs[name] = true
		}
	}
	w.declareCharacters(text)
}

// rawHTML keeps the pictures of an HTML block, and says if more is lost.
func (w *writer) rawHTML(r *article.Raw) string {
	isMarkedSpan := strings.HasPrefix(w.sourceAt(r.Pos), "`") && !w.isFence(r.Pos) // with {=html}, so it is meant so
	if !isMarkedSpan && strings.TrimSpace(inRaw().unseen.ReplaceAllString(markupOf(r), "")) != "" {
		w.hintf("HTML is left out of a manuscript; write it as Markdown, " +
			`or put it in ::: {.content-visible when-format="html"}`)
	}
	var images []string
	for _, n := range r.Content {
		if image, ok := n.(*article.Image); ok && (image.Name != "" || image.URL != "") {
			images = append(images, w.inline(image))
		}
	}
	return lines(images...)
}

// tagStyles are the HTML tags that change what words mean: 10<sup>3</sup> is not 103.
var tagStyles = map[string]article.Style{
	"sup": article.Superscript, "sub": article.Subscript, "i": article.Emphasis, "em": article.Emphasis,
	"b": article.Strong, "strong": article.Strong, "s": article.Strikeout, "del": article.Strikeout,
}

// tagOf returns "b" for <b> and "/b" for </b>, or "" if n is not one bare tag.
func tagOf(n article.Node) string {
	if r, ok := n.(*article.Raw); ok && r.Format == "html" {
		if found := inRaw().tag.FindStringSubmatch(strings.TrimSpace(markupOf(r))); found != nil {
			return strings.ToLower(found[1])
		}
	}
	return ""
}

// pairTags returns nodes with Markdown's equivalents in place of simple HTML tags.
func pairTags(nodes []article.Node) (out []article.Node) {
	for i := 0; i < len(nodes); i++ {
		tag, end := tagOf(nodes[i]), -1
		style, styled := tagStyles[tag]
		if styled {
			end = slices.IndexFunc(nodes[i:], func(n article.Node) bool { return tagOf(n) == "/"+tag })
		}
		switch {
		case tag == "br":
			out = append(out, &article.LineBreak{})
		case end > 0:
			out = append(out, &article.Span{Style: style, Content: nodes[i+1 : i+end]})
			i += end
		default:
			out = append(out, nodes[i])
		}
	}
	return out
}
