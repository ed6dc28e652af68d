package latex

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// labels keeps every \ref from being undefined.
type labels struct {
	linked  map[string]bool // the ids that the author's links lead to
	given   map[string]bool
	used    map[string]bool
	missing map[string]bool // used, but not given, in an earlier try
}

func newLabels(a *article.Article, missing map[string]bool) labels {
	l := labels{linked: map[string]bool{}, given: map[string]bool{}, used: map[string]bool{}, missing: missing}
	for _, jump := range a.Jumps {
		if jump.URL == "" {
			l.linked[fragmentID(jump.ID)] = true
		}
	}
	return l
}

func fragmentID(fragment string) string {
	if id, err := url.PathUnescape(fragment); err == nil {
		fragment = id
	}
	return markdown.Label(fragment)
}

func (l labels) dead() map[string]bool {
	dead := map[string]bool{}
	for id := range l.used {
		if !l.given[id] {
			dead[id] = true
		}
	}
	return dead
}

// key spells a label or a citation key in the characters that are safe in one.
func key(id string) string {
	var b strings.Builder
	for _, r := range id {
		if isAlphanumeric(r) || strings.ContainsRune("-_:./+", r) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, "u%04x", r)
		}
	}
	return b.String()
}

// label returns the \label for id, once.
func (w *writer) label(id string) string {
	if id == "" || w.labels.given[id] {
		return ""
	}
	w.labels.given[id] = true
	return `\label{` + key(id) + "}"
}

// anchor returns a label for something with no number, if a link leads to it.
func (w *writer) anchor(id string) string {
	if !w.labels.linked[id] || w.labels.given[id] {
		return ""
	}
	return `\phantomsection` + w.label(id)
}

// linkTo returns text as a link to id, or alone if nothing here has that id.
func (w *writer) linkTo(id, text string) string {
	if w.labels.missing[id] {
		return text
	}
	w.labels.used[id] = true
	return `\hyperref[` + key(id) + "]{" + text + "}"
}

func (w *writer) ref(r *article.Ref) string {
	t := r.Target
	if t.Number == "" || w.labels.missing[t.Label] {
		return w.linkTo(t.Label, w.line(t.Name(r.Short)))
	}
	w.labels.used[t.Label] = true
	number := `\ref{` + key(t.Label) + "}"
	if r.Short || w.paper.class == "elsarticle" && isLettered(t) && isSection(t) { // its number says "Appendix"
		return number
	}
	return w.line(t.Prefix) + number
}

func isSection(t *article.Target) bool { return t.Kind == markdown.Section || t.Kind == "Appendix" }

// isLettered reports whether t's number starts as an appendix's does: A or A.1, but not S1.
func isLettered(t *article.Target) bool {
	top, _, _ := strings.Cut(t.Number, ".")
	return top != "" && !strings.ContainsAny(top, "0123456789")
}

// counters follows LaTeX's, by name.
type counters map[string]counter

type counter struct {
	series string // "A." in Figure A.1
	value  int
}

// unknownCount is the state of a counter that the class has changed.
var unknownCount = counter{series: "?", value: -2}

// count returns what must come before a numbered thing for LaTeX to give it the
// number that it has on the page. That is nothing, unless a series starts, such
// as an appendix's.
func (w *writer) count(name string, t *article.Target) string {
	prefix := strings.TrimRight(t.Number, "0123456789")
	value, err := strconv.Atoi(t.Number[len(prefix):])
	if err != nil {
		return ""
	}
	series := key(prefix)
	if w.Article.Settings.Crossref.IsCustom(t.Kind) { // it borrows the counter of figures or tables
		series = key(t.Kind)
	}
	old := w.counters[name]
	w.counters[name] = counter{series, value}
	steps := ""
	if series != old.series {
		define := `\renewcommand{\the` + name + "}"
		if w.nested {
			define = `\gdef\the` + name
		}
		// hyperref names its anchors by \theH..., and two must not be alike.
		number := `\arabic{` + name + "}"
		shown := w.line(prefix) + number
		if series == "" && w.paper.class == "IEEEtran" && (name == "section" || name == "table") {
			shown = `\Roman{` + name + "}"
		}
		steps = define + "{" + shown + `}\gdef\theH` + name + "{" + series + number + "}"
	}
	if value != old.value+1 {
		steps += fmt.Sprintf(`\setcounter{%s}{%d}`, name, value-1)
	}
	return steps
}
