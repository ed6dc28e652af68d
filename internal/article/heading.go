package article

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// outline follows the run of sections.
type outline struct {
	open        []openSection
	sections    int
	appendices  int
	supplements int
}

type openSection struct {
	level         int
	number        string
	appendix      bool
	supplementary bool
	children      int
}

// enter opens a section, and returns it with its depth.
func (o *outline) enter(level int, a markdown.Attrs) (openSection, int) {
	for len(o.open) > 0 && o.open[len(o.open)-1].level >= level {
		o.open = o.open[:len(o.open)-1]
	}
	s := openSection{level: level, supplementary: a.Has("supplementary")}
	switch {
	case a.Has("unnumbered"):
	case len(o.open) > 0:
		if parent := &o.open[len(o.open)-1]; parent.number != "" {
			parent.children++
			s.number = parent.number + "." + strconv.Itoa(parent.children)
		}
	case s.supplementary:
		o.supplements++
		s.number = "S" + strconv.Itoa(o.supplements)
	case a.Has("appendix"):
		o.appendices++
		s.number, s.appendix = letters(o.appendices), true
	default:
		o.sections++
		s.number = strconv.Itoa(o.sections)
	}
	o.open = append(o.open, s)
	return s, len(o.open)
}

// series returns what the numbers of floats, equations and theorems start with
// in the open section: "", "A." or "S", or with chapters "2.".
func (r *resolver) series() string {
	switch {
	case slices.ContainsFunc(r.open, func(s openSection) bool { return s.supplementary }):
		return "S"
	case len(r.open) == 0 || r.open[0].number == "":
	case r.open[0].appendix, r.Doc.Front.Crossref.Chapters:
		return r.open[0].number + "."
	}
	return ""
}

func (r *resolver) numberHeading(p *document.Prose, n *ast.Heading, s scope) {
	a, front := r.attrs(n), r.article.Settings
	t := r.newTarget(cmp.Or(r.kindOf(a.ID), markdown.Section), a.ID, "")
	t.Text = r.plain(p, n)
	if t.Label == "" {
		t.Label = r.ids.take(slug(t.Text))
	}
	h := &Heading{At: at(p, n), Attrs: a, Target: t, Level: n.Level, Depth: max(n.Level, 3), Aside: s.aside}
	r.headings[n], r.targets[t.Label] = h, t
	if s.aside {
		return
	}
	if r.listHome == nil && isReferencesHeading(n, t.Text) {
		r.listHome = n
		a.Classes = []string{"unnumbered"} // like the rest of the end matter
	}
	section, depth := r.enter(n.Level, a)
	h.Depth, h.Appendix = depth, r.open[0].appendix
	if front.NumberSections && depth <= front.NumberDepth {
		t.Number = section.number
	}
	if section.appendix {
		t.Kind, t.Prefix = "Appendix", "Appendix"+nbsp
	}
	if depth <= front.TOCDepth && !a.Has("unlisted") {
		r.article.Headings = append(r.article.Headings, h)
	}
}

// isReferencesHeading reports whether n heads an empty section that is left
// for the reference list.
func isReferencesHeading(n *ast.Heading, text string) bool {
	if !slices.Contains([]string{"references", "bibliography", "literature", "works cited"}, strings.ToLower(text)) {
		return false
	}
	next := n.NextSibling()
	if h, ok := next.(*ast.Heading); ok {
		return h.Level <= n.Level
	}
	return next == nil || markdown.AttrsOf(next).ID == "refs"
}

// slug returns the id that Pandoc gives a heading.
func slug(text string) string {
	kept := strings.Map(func(c rune) rune {
		if unicode.In(c, unicode.Letter, unicode.Digit, unicode.Mark, unicode.White_Space) ||
			strings.ContainsRune("_-.", c) {
			return unicode.ToLower(c)
		}
		return -1
	}, text)
	kept = strings.TrimLeftFunc(kept, func(c rune) bool { return !unicode.IsLetter(c) })
	return cmp.Or(markdown.Label(kept), "section")
}

func (r *resolver) heading(p *document.Prose, n *ast.Heading) *Heading {
	h := &Heading{At: at(p, n), Attrs: markdown.AttrsOf(n), Target: &Target{}, Level: n.Level, Depth: 3, Aside: true}
	switch numbered := r.headings[n]; {
	case numbered == nil: // of a description, which only the index shows
	case r.forIndex:
		*h = *numbered
	default:
		h = numbered
	}
	h.Content = r.children(p, n)
	return h
}
