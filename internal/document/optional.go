package document

import (
	"bytes"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// This file says which syntax is optional: a report builds though it has a
// fault there. Such a fault is a hint, and a draft marks it. Reports written for
// the first release rely on this, since that release passes over such syntax.

// IsOptional reports whether pos is in a project's settings, in a shortcode's
// value, in the caption of a cell's listing, or on one of a Prose's OptionalLines.
func (d *Document) IsOptional(pos diag.Pos) bool {
	wholeLine := diag.Pos{File: pos.File, Line: pos.Line}
	isItsSettings := func(s Source) bool { return s.Role == RoleSettings && s.Path == pos.File }
	return d.optional[pos] || d.optional[wholeLine] || slices.ContainsFunc(d.Sources, isItsSettings)
}

// HasOptionalID reports whether the id of n gives way to the same label elsewhere.
func (d *Document) HasOptionalID(p *Prose, n ast.Node) bool {
	a := markdown.AttrsOf(n)
	return a.Optional || d.IsOptional(p.Pos(a.IDPos))
}

// IsOptionalRef reports whether r is a cross-reference only by an algo- or a
// custom prefix, and would otherwise be text or a sound citation.
func (d *Document) IsOptionalRef(r *markdown.Ref) bool {
	_, cited := d.Bibliography[r.Key]
	return r.Label() == "" && d.Front.Crossref.LabelOf(r) != "" && (cited || !d.Cites(r))
}

func (l *loader) markOptionalLine(pos diag.Pos) {
	l.doc.optional[diag.Pos{File: pos.File, Line: pos.Line}] = true
}

// noteImage makes an image optional if a shortcode is part of its name.
func (l *loader) noteImage(p *Prose, n *ast.Image) {
	start := max(n.Pos(), 0)
	name := start + bytes.Index(p.Source[start:], []byte("]("))
	if name >= start && !l.printed && p.hasShortcodeIn(name, name+len("](")+len(n.Destination)) {
		l.doc.optional[p.Pos(n.Pos())] = true
	}
}

// optionalf reports a fault in optional syntax.
func (l *loader) optionalf(pos diag.Pos, format string, args ...any) {
	if l.draft && !l.muted {
		l.addError(&l.errs, pos, format, args)
		return
	}
	l.hintf(pos, format, args...)
}

// optionalLabel is a label that waits until all others are defined.
type optionalLabel struct {
	name string
	label
	on ast.Node
}

// defineOptional notes a label that gives way to any other of its name.
func (l *loader) defineOptional(name string, pos diag.Pos, on ast.Node) {
	lab := label{pos: pos, shownIn: l.shownIn, optional: true}
	l.optionalLabels = append(l.optionalLabels, optionalLabel{name, lab, on})
}

// defineOptionalLabels leaves a duplicate for the article to hint at, unless a
// reference could mean either of two optional labels.
func (l *loader) defineOptionalLabels() {
	referred := map[string]bool{}
	for _, r := range l.refs {
		referred[r.ref.Label()] = true
	}
	for _, o := range l.optionalLabels {
		first := l.labels[o.name]
		if first.shownIn&o.shownIn == 0 || first.optional && referred[o.name] {
			l.shownIn = o.shownIn
			l.define(o.name, o.label, o.on)
		}
	}
	l.shownIn, l.optionalLabels = allFormats, nil
}

// shortenKeys reads @a_ as @a and an underscore, if only a is known.
func (l *loader) shortenKeys() {
	isKnown := func(key string) bool {
		_, cited := l.doc.Bibliography[key]
		_, labelled := l.labels[key]
		return cited || labelled && markdown.KindOf(key) != ""
	}
	for _, r := range l.refs {
		ref := r.ref
		short := markdown.KeyBeforeUnderscore(ref.Key)
		rest := ref.Key[len(short):]
		if isKnown(ref.Key) || !isKnown(short) || !strings.HasSuffix(ref.Written, rest) {
			continue
		}
		l.hintf(r.pos, "nothing has the key %s, so this is read as %s; write @{%[2]s}%s", ref.Key, short, rest)
		ref.Key, ref.Written = short, strings.TrimSuffix(ref.Written, rest)
		ref.Parent().InsertAfter(ref.Parent(), ref, ast.NewString([]byte(rest)))
	}
}

// hasCode reports whether Markdown holds a cell or an inline expression. Optional
// text runs neither, since code can fail a report or change what it computes.
func hasCode(text string) bool { return strings.Contains(text, "`{go}") }

// isReportsOwn reports whether a cell option decides which code runs or which
// results are shown. A project's settings cannot set such a default.
func isReportsOwn(v value) bool {
	word := strings.ToLower(v.Value)
	switch v.key {
	case "eval", "include", "output":
		return among("false no asis", word)
	case "cache":
		return word == "trusted"
	}
	return false
}
