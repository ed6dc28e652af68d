package latex

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
)

// This file writes theorems and callouts.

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
