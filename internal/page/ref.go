package page

import (
	"bytes"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

const nbsp = "\u00a0"

// name returns "Figure 2 (a)", or if short "2 (a)".
func (t *target) name(short bool) string {
	name := t.number
	if name == "" {
		return t.text
	}
	if t.letter != "" {
		name += nbsp + "(" + t.letter + ")"
	}
	if short {
		return name
	}
	return t.kind + nbsp + name
}

// ref writes a cross-reference, or a citation in running text.
func (r *renderer) ref(p *document.Prose, n *markdown.Ref) {
	pos := p.Pos(n.Pos())
	switch t, c := r.targets[n.Label()], r.citationOf[n.Key]; {
	case t != nil:
		r.anchor(t.id, "reference", "", escape(t.name(n.Short)))
	case r.alone && r.isCitation(n):
		r.write(escape(r.Doc.Bibliography[n.Key].Authors()))
	case c != nil:
		if !n.Short {
			r.write(escape(c.Authors()), nbsp)
		}
		r.citations([]*citation{c})
	case n.Label() != "":
		r.dangling(n.Label(), pos)
	case r.Doc.Cites(n):
		r.errorf(pos, "dangling citation: the bibliography has no entry %s", n.Key)
	default:
		r.write(escape(n.Written))
	}
}

func (r *renderer) dangling(label string, pos diag.Pos) {
	switch {
	case len(r.errs) >= maxFaults:
	case r.ids.has(label):
		r.errorf(pos, "@%s is not on the page: what has that label is hidden, or is a cell that shows no %s", label, strings.ToLower(markdown.KindOf(label)))
	default:
		r.errorf(pos, "dangling reference: nothing has the label %s%s", label, diag.Suggest(label, slices.Sorted(maps.Keys(r.targets))))
	}
}

func (r *renderer) plainRef(n *markdown.Ref) string {
	switch t, c := r.targets[n.Label()], r.citationOf[n.Key]; {
	case t != nil:
		return t.name(n.Short)
	case c != nil && (n.Short || n.Grouped()):
		return "[" + strconv.Itoa(c.number) + "]"
	case r.isCitation(n):
		return r.Doc.Bibliography[n.Key].Authors()
	}
	return n.Written
}

// group writes references in square brackets.
func (r *renderer) group(p *document.Prose, g *markdown.Group) {
	var cited []*citation
	refs, worded := 0, false
	for n := g.FirstChild(); n != nil; n = n.NextSibling() {
		if ref, ok := n.(*markdown.Ref); ok {
			if refs++; r.isCitation(ref) {
				cited = append(cited, r.citationOf[ref.Key])
			}
		} else if !isSeparator(p, n) {
			worded = true
		}
	}
	switch {
	case len(cited) == 0:
		r.crossReferences(p, g, worded)
	case r.alone:
		r.out.Truncate(len(bytes.TrimRight(r.out.Bytes(), " \n")))
	case len(cited) == refs && !worded:
		r.citations(cited)
	default:
		r.write("[")
		for n := g.FirstChild(); n != nil; n = n.NextSibling() {
			if ref, ok := n.(*markdown.Ref); ok && r.isCitation(ref) {
				r.citationNumber(r.citationOf[ref.Key])
			} else {
				r.node(p, n)
			}
		}
		r.write("]")
	}
}

func isSeparator(p *document.Prose, n ast.Node) bool {
	t, ok := n.(*ast.Text)
	return ok && strings.Trim(string(t.Segment.Value(p.Source)), " \t\n;,") == ""
}

// crossReferences drops the brackets, as Quarto does: [@fig-a; @fig-b] is a
// list, and in [Fig. @fig-a] the word takes the place of "Figure".
func (r *renderer) crossReferences(p *document.Prose, g *markdown.Group, worded bool) {
	first := true
	for n := g.FirstChild(); n != nil; n = n.NextSibling() {
		ref, isRef := n.(*markdown.Ref)
		switch {
		case isRef && !worded && !first:
			r.write(", ")
			r.ref(p, ref)
		case isRef:
			short := *ref
			short.Short = ref.Short || first && n == g.LastChild() && r.namesKind(p, g, ref)
			r.ref(p, &short)
			first = false
		case worded:
			r.node(p, n)
		}
	}
}

// namesKind tells [Fig. @fig-a] from [see @fig-a].
func (r *renderer) namesKind(p *document.Prose, g *markdown.Group, ref *markdown.Ref) bool {
	if g.FirstChild() == ast.Node(ref) {
		return false
	}
	word, _, _ := strings.Cut(strings.ToLower(r.plain(p, g)), " ")
	return !slices.Contains([]string{"see", "cf.", "compare", "e.g.", "e.g.,", "also", "in", "from"}, word)
}
