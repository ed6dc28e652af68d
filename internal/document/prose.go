package document

import (
	"slices"
	"sort"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// Prose is parsed Markdown: a report's body, a title or a caption.
type Prose struct {
	*markdown.Text
	Cells      map[ast.Node]*Cell       // for each markdown.Fence that is a cell
	Algorithms map[ast.Node]*Pseudocode // for each markdown.Fence of pseudocode
	Foreign    map[*Cell]*ForeignCell   // for each of Cells that is not Go
	Listings   map[*Cell]*CellListing   // for each of Cells that has one

	origin  mapped
	printed bool // by a cell
}

// Pos returns the place in the user's files of an offset into Source.
func (p *Prose) Pos(offset int) diag.Pos { return p.origin.pos(p.Origin(offset)) }

// Offset returns where the line of pos starts in Source, if p has that line.
func (p *Prose) Offset(pos diag.Pos) (offset int, found bool) {
	for _, place := range p.origin.places {
		if place.pos.Line == pos.Line && place.pos.File == pos.File {
			return place.offset, true
		}
	}
	return 0, false
}

// Context returns what a message about p starts with, if its place is not enough.
func (p *Prose) Context() string {
	if p.printed {
		return "in the Markdown that this cell prints: "
	}
	return ""
}

func (l *loader) parse(m mapped, opts markdown.Options) *Prose {
	defer l.forCode(false)() // a caption is prose, though it is among a cell's options
	m = l.substitute(m)
	opts.Smart = l.doc.Front.Smart
	if l.doc.Body != nil {
		opts.Links = l.doc.Body.Text
	}
	p := &Prose{
		Text: markdown.Parse(string(m.text), opts), origin: m, printed: l.printed,
		Cells: map[ast.Node]*Cell{}, Algorithms: map[ast.Node]*Pseudocode{},
		Foreign: map[*Cell]*ForeignCell{}, Listings: map[*Cell]*CellListing{},
	}
	l.doc.Front.Crossref.makeCustomFloats(p.Root)
	if !l.printed {
		for _, offset := range p.OptionalLines {
			l.markOptionalLine(p.Pos(offset))
		}
	}
	for _, f := range p.Faults {
		switch {
		case f.Hint:
			l.hintf(p.Pos(f.Offset), "%s", f.Msg)
		case f.Optional, l.doc.IsOptional(p.Pos(f.Offset)):
			l.optionalf(p.Pos(f.Offset), "%s", f.Msg)
		case f.Fatal:
			l.stopf(p.Pos(f.Offset), "%s", f.Msg)
		default:
			l.errorf(p.Pos(f.Offset), "%s", f.Msg)
		}
	}
	return p
}

// hasShortcodeIn reports whether a shortcode's value starts between two offsets.
func (p *Prose) hasShortcodeIn(from, to int) bool {
	first, end := p.origin.placeAfter(p.Origin(from)), p.origin.placeAfter(p.Origin(to))
	return slices.ContainsFunc(p.origin.places[first:max(first, end)], func(at place) bool { return at.fixed })
}

// mapped is text pieced together from files, which knows where it came from.
type mapped struct {
	text   []byte
	places []place // by offset
	fixed  bool    // all of it stands for the first place
}

// place says that the text from offset on was copied from one line at pos.
type place struct {
	offset int
	pos    diag.Pos
	fixed  bool // it is a shortcode's value instead, and all of it stands for pos
}

// add appends text that was read at pos.
func (m *mapped) add(text string, pos diag.Pos) {
	for line := range strings.Lines(text) {
		m.places = append(m.places, place{offset: len(m.text), pos: pos})
		m.text = append(m.text, line...)
		pos.Line, pos.Col = pos.Line+1, 1
	}
}

// copyFrom appends the text of other between two offsets, with its places.
func (m *mapped) copyFrom(other mapped, from, to int) {
	m.places = append(m.places, place{offset: len(m.text), pos: other.pos(from)})
	for _, p := range other.places[other.placeAfter(from):other.placeAfter(to)] {
		m.places = append(m.places, place{offset: len(m.text) + p.offset - from, pos: p.pos})
	}
	m.text = append(m.text, other.text[from:to]...)
}

// placeAfter returns the index of the first place that lies beyond an offset.
func (m *mapped) placeAfter(offset int) int {
	return sort.Search(len(m.places), func(i int) bool { return m.places[i].offset > offset })
}

func (m *mapped) pos(offset int) diag.Pos {
	if len(m.places) == 0 {
		return diag.Pos{}
	}
	p := m.places[max(m.placeAfter(offset)-1, 0)]
	if !m.fixed && !p.fixed {
		p.pos.Col += max(offset-p.offset, 0)
	}
	return p.pos
}
