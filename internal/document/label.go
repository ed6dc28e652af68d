package document

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

type label struct {
	pos       diag.Pos
	cell      *Cell // if it is a cell's
	misplaced bool  // its prefix names a kind that it does not stand on
	optional  bool  // see defineOptional
	shownIn   formats
	varies    bool // it stands on different things in different formats
}

type note struct {
	pos  diag.Pos
	used bool
}

type placedRef struct {
	ref     *markdown.Ref
	name    string // of a footnote
	shownIn formats
	pos     diag.Pos
}

func (l *loader) define(name string, lab label, on ast.Node) {
	crossref := &l.doc.Front.Crossref
	kind := crossref.KindOf(name)
	first, taken := l.labels[name]
	if first.shownIn&l.shownIn != 0 {
		switch {
		case kind == "" && lab.cell == nil && first.cell == nil: // it gives no number
			l.hintf(lab.pos, "the id %s is first used at %v, so a link to it leads there", name, first.pos)
		case first.pos == lab.pos && !l.printed:
			l.errorf(lab.pos, "duplicate label %s: this file is included twice", name)
		default:
			l.errorf(lab.pos, "duplicate label %s; it is first used at %v", name, first.pos)
		}
		return
	}
	lab.misplaced = kind != "" && !fits(kind, crossref.IsCustom(kind), on)
	// The rarer prefixes start ordinary names too, such as a cell's def-model.
	common := []string{markdown.Figure, markdown.Table, markdown.Equation, markdown.Section}
	if lab.misplaced && slices.Contains(common, kind) {
		faultf := l.errorf
		if lab.optional {
			faultf = l.optionalf
		}
		faultf(lab.pos, "%s", belongs(name))
		lab.misplaced = false // said once
	}
	lab.shownIn = l.shownIn
	if taken { // for another format, so the article judges the references to it
		lab = label{
			pos: first.pos, cell: cmp.Or(first.cell, lab.cell), shownIn: first.shownIn | l.shownIn, varies: true,
		}
	}
	l.labels[name] = lab
}

func belongs(name string) string {
	prefix, _, _ := strings.Cut(name, "-")
	return "a label that starts with " + prefix + "- belongs on " + home(markdown.KindOf(name))
}

func fits(kind string, custom bool, n ast.Node) bool {
	switch n := n.(type) {
	case *markdown.Float:
		return kind == n.Of || custom
	case *markdown.Fence:
		if isPseudocode(n) {
			return kind == Algorithm
		}
		return markdown.AttrsOf(n).ID == "" && (kind == markdown.Figure || kind == markdown.Table || custom)
	case *markdown.Math:
		return kind == markdown.Equation
	case *ast.Heading:
		return !slices.Contains([]string{markdown.Figure, markdown.Table, markdown.Equation}, kind)
	case *markdown.Div:
		return kind != markdown.Equation && kind != markdown.Section
	}
	return false
}

func home(kind string) string {
	switch kind {
	case markdown.Figure:
		return "a cell, a div, or an image that has a paragraph to itself"
	case markdown.Table:
		return "a cell, a div, or the caption of a table"
	case markdown.Equation:
		return "a formula between $$ and $$"
	case markdown.Section:
		return "a heading outside a callout's title"
	case Algorithm:
		return "a div or a pseudocode fence"
	case markdown.Listing:
		return "a div, or a fence that is only shown"
	}
	return "a div"
}

func (l *loader) checkRefs() {
	for _, r := range l.refs {
		name := l.doc.Front.Crossref.LabelOf(r.ref)
		lab, found := l.labels[name]
		// The figures of one cell are fig-x-1, fig-x-2: how many is known later.
		if whole := l.labels[stem(name)]; !found && whole.cell != nil {
			lab, found = whole, true
		}
		_, cited := l.doc.Bibliography[r.ref.Key]
		faultf := l.errorf
		if l.doc.IsOptionalRef(r.ref) {
			faultf = l.optionalf
		}
		switch {
		case cited && !found:
			l.checkEntry(r.ref.Key)
		case r.shownIn != allFormats, lab.varies:
		case found && lab.misplaced:
			faultf(r.pos, "@%s has no number: %s, and this one is at %v", name, belongs(name), lab.pos)
		case found && lab.cell != nil && lab.cell.Hidden != "":
			faultf(r.pos, "@%s is not on the page: its cell, at %v, has %s", name, lab.cell.Pos, lab.cell.Hidden)
		case found:
		case l.mayBePrinted(name), l.hasBadMath && markdown.KindOf(name) == markdown.Equation:
		case name != "":
			faultf(r.pos, "dangling reference: nothing has the label %s%s", name,
				l.suggest(name, func() []string { return slices.Collect(maps.Keys(l.labels)) }))
		case !l.brokenBib && meantAsLabel(r.ref.Key):
			l.errorf(r.pos, "@%s is no cross-reference: "+
				"the label of one starts with fig-, tbl-, eq- or sec-", r.ref.Key)
		case l.doc.Cites(r.ref):
			l.unknownKey(r.ref.Key, r.pos, r.ref.Grouped())
		case l.doc.Bibliography != nil && l.doc.sharesBibliography:
			l.hintf(r.pos, "the bibliography has no entry %s, so this is shown as text", r.ref.Key)
		}
	}
}

// stem returns fig-x for fig-x-2, and "" for a label that does not end in a number.
func stem(name string) string {
	if before, ok := strings.CutSuffix(strings.TrimRight(name, "0123456789"), "-"); ok {
		return before
	}
	return ""
}

// meantAsLabel reports whether a key is spelled as other tools' labels are:
// fig:a, tab-a.
func meantAsLabel(key string) bool {
	end := strings.IndexAny(key, ":-_")
	return end > 0 && among("fig figure tbl tab table eq eqn equation sec section", strings.ToLower(key[:end]))
}

// mayBePrinted reports whether a cell might print Markdown that defines a label.
func (l *loader) mayBePrinted(name string) bool {
	prefix, _, ok := strings.Cut(name, "-")
	mentions := func(source string) bool { return strings.Contains(source, prefix+"-") }
	return ok && slices.ContainsFunc(l.printers, mentions)
}

func (l *loader) defineNote(name string, pos diag.Pos) {
	if first := l.notes[name]; first != nil {
		l.errorf(pos, "duplicate footnote [^%s]; it is first defined at %v", name, first.pos)
		return
	}
	l.notes[name] = &note{pos: pos}
}

func (l *loader) checkNotes() {
	printed := slices.ContainsFunc(l.printers, func(source string) bool { return strings.Contains(source, "[^") })
	for _, r := range l.noteRefs {
		if n := l.notes[r.name]; n != nil {
			n.used = true
		} else if !printed {
			l.errorf(r.pos, `the footnote [^%s] has no text: add a paragraph that starts with "[^%[1]s]:"`, r.name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(l.notes)) {
		if n := l.notes[name]; !n.used && !printed {
			l.hintf(n.pos, "nothing refers to the footnote [^%s], so it is not shown", name)
		}
	}
}
