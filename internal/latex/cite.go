package latex

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
)

// cite returns a citation in natbib's commands.
func (w *writer) cite(c *article.Cite) string {
	authorYear := w.Article.Settings.AuthorYear
	first, last := c.Items[0], c.Items[len(c.Items)-1]
	var keys []string
	simple := !c.Narrative || len(c.Items) == 1 && first.Prefix == nil
	for i, item := range c.Items {
		keys = append(keys, w.citeKey(item.Reference))
		wordsBetween := i > 0 && item.Prefix != nil || i < len(c.Items)-1 && item.Suffix != nil
		simple = simple && !wordsBetween && (item.Short == first.Short || !authorYear)
	}
	if !simple {
		return w.citeInParts(c)
	}
	before, after := w.optional(first.Prefix), w.optional(last.Suffix)
	if before != "" && after == "" {
		after = "[]"
	}
	command := `\citep`
	switch {
	case first.Short && authorYear:
		command = `\citeyearpar`
	case c.Narrative && !first.Short:
		command = `\citet`
	case !authorYear && before == "":
		command = `\cite`
	}
	return command + before + after + "{" + strings.Join(keys, ",") + "}"
}

func (w *writer) optional(nodes []article.Node) string {
	text := w.boxedPhrase(nodes)
	if strings.ContainsAny(text, "[]") {
		text = "{" + text + "}"
	}
	if text == "" {
		return ""
	}
	return "[" + text + "]"
}

// citeInParts is for words between the works, which no one command takes.
func (w *writer) citeInParts(c *article.Cite) string {
	var parts []string
	author := ""
	for i, item := range c.Items {
		name := "{" + w.citeKey(item.Reference) + "}"
		named := c.Narrative && i == 0
		if named && !item.Short {
			author = `\citeauthor` + name + "~"
		}
		command := `\citealp`
		if w.Article.Settings.AuthorYear && (named || item.Short) {
			command = `\citeyear`
		}
		work := joinFull([]string{w.boxedPhrase(item.Prefix), command + name}, " ")
		parts = append(parts, joinFull([]string{work, w.boxedPhrase(item.Suffix)}, ", "))
	}
	return author + `\citetext{` + strings.Join(parts, "; ") + "}"
}

func (w *writer) citeMark(m *article.CiteMark) string {
	return `\citealp{` + w.citeKey(m.Reference) + "}"
}

// citeKey notes a citation, and returns its key. BibTeX takes two keys that differ
// only in case for one, so the later of those gets the number of its reference.
func (w *writer) citeKey(r *article.Reference) string {
	name := w.keyOf(r)
	if !slices.Contains(w.cited, name) {
		w.cited = append(w.cited, name)
	}
	return name
}

func (w *writer) keyOf(r *article.Reference) string {
	isTwin := func(other *article.Reference) bool { return strings.EqualFold(other.Key, r.Key) }
	if w.Article.References[slices.IndexFunc(w.Article.References, isTwin)] != r {
		return fmt.Sprint(key(r.Key), "-", r.Number)
	}
	return key(r.Key)
}

// citeInRaw adds a work that raw LaTeX cites to the bibliography.
func (w *writer) citeInRaw(name string) {
	if _, known := w.Doc.Bibliography[name]; known && !slices.Contains(w.cited, name) {
		w.cited = append(w.cited, name)
	}
}

func opensReferenceList(nodes []article.Node) bool {
	if len(nodes) == 0 {
		return false
	}
	if d, ok := nodes[0].(*article.Div); ok {
		return opensReferenceList(d.Content)
	}
	_, is := nodes[0].(*article.ReferenceList)
	return is
}

// referencesTitle gives the author's heading to the list, which prints its own.
func (w *writer) referencesTitle(h *article.Heading) string {
	title := w.boxedPhrase(h.Content)
	if title == "References" {
		return w.anchor(h.Target.Label)
	}
	return lines(w.anchor(h.Target.Label), `\def\refname{`+title+`}\def\bibname{`+title+"}")
}

// referenceList returns the commands that print the list, the first time.
func (w *writer) referenceList() string {
	if w.listed {
		return ""
	}
	w.listed = true
	return lines(`\FloatBarrier`, string(nociteMark)+`\bibliography{`+w.bibFile()+"}")
}

// nociteMark stands for the works that are listed but not cited, which are known
// only once all the text is written.
const nociteMark = '\x04'

func (w *writer) bibFile() string { return w.folder + "/references" }

// bibStyle returns a style that goes with the class, and that natbib can take
// authors' names from.
func (w *writer) bibStyle() string {
	numeric, authorYear := "unsrtnat", "plainnat"
	switch w.paper.class {
	case "IEEEtran":
		numeric, authorYear = "IEEEtranN", "IEEEtranSN"
	case "elsarticle":
		numeric, authorYear = "elsarticle-num-names", "elsarticle-harv"
	case "acmart":
		numeric, authorYear = "ACM-Reference-Format", "ACM-Reference-Format"
	}
	if w.Article.Settings.AuthorYear {
		return authorYear
	}
	return numeric
}
