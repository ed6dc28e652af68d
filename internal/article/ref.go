package article

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// ref resolves a cross-reference, or a citation in running text.
func (r *resolver) ref(p *document.Prose, n *markdown.Ref, short bool) Node {
	pos, label := p.Pos(n.Pos()), r.labelOf(n)
	switch target, reference := r.targets[label], r.referenceOf[n.Key]; {
	case target != nil:
		return &Ref{At: At{pos}, Target: target, Short: short}
	case r.forIndex && r.isCitation(n):
		return &Value{Text: r.Doc.Bibliography[n.Key].Authors()}
	case reference != nil:
		return r.narrativeCite(pos, CiteItem{Reference: reference, Short: short})
	case label != "":
		return r.inPlace(r.dangling(n, pos), n.Written)
	case r.Doc.Cites(n) && r.Doc.Bibliography != nil && len(r.Doc.Bibliography) == 0: // one message, so that it folds
		return r.inPlace(r.errorf(pos, "dangling citation: no entry of the bibliography could be read"), n.Written)
	case r.Doc.Cites(n):
		return r.inPlace(r.errorf(pos, "dangling citation: the bibliography has no entry %s", n.Key), n.Written)
	}
	return &Value{Text: n.Written}
}

func (r *resolver) dangling(n *markdown.Ref, pos diag.Pos) *Fault {
	label, optional := r.labelOf(n), r.Doc.IsOptionalRef(n)
	if r.ids.has(label) {
		const format = "@%s is not on the page: what has that label is hidden, or is a cell that shows no %s"
		return r.faultf(optional, pos, format, label, strings.ToLower(r.kindOf(label)))
	}
	suggestion := ""
	if len(r.article.Faults) < maxFaults { // the search is slow
		suggestion = diag.Suggest(label, slices.Sorted(maps.Keys(r.targets)))
	}
	return r.faultf(optional, pos, "dangling reference: nothing has the label %s%s", label, suggestion)
}

func (r *resolver) plainRef(n *markdown.Ref) string {
	switch target, reference := r.targets[r.labelOf(n)], r.referenceOf[n.Key]; {
	case target != nil:
		return target.Name(n.Short)
	case reference != nil && reference.Year != "" && r.Doc.Front.AuthorYear:
		if n.Grouped() || n.Short {
			return "(" + authorYearMark(CiteItem{Reference: reference, Short: n.Short}).Text + ")"
		}
		return reference.Names + " (" + reference.Year + ")"
	case reference != nil && (n.Short || n.Grouped()) && !r.Doc.Front.AuthorYear:
		return "[" + strconv.Itoa(reference.Number) + "]"
	case r.isCitation(n):
		return r.Doc.Bibliography[n.Key].Authors()
	}
	return n.Written
}

// appendGroup resolves references in square brackets.
func (r *resolver) appendGroup(list []Node, p *document.Prose, g *markdown.Group) []Node {
	cites, others, worded := false, false, false
	for n := g.FirstChild(); n != nil; n = n.NextSibling() {
		switch ref, isRef := n.(*markdown.Ref); {
		case isRef && r.isCitation(ref):
			cites = true
		case isRef:
			others = true
		case !isSeparator(p, n):
			worded = true
		}
	}
	switch {
	case !cites:
		return r.appendCrossReferences(list, p, g, worded)
	case r.forIndex:
		return trimEnd(list, " \n")
	}
	return append(list, r.groupedCite(p, g, worded || others))
}

func isSeparator(p *document.Prose, n ast.Node) bool {
	t, ok := n.(*ast.Text)
	return ok && strings.Trim(string(t.Segment.Value(p.Source)), " \t\n;,") == ""
}

// appendCrossReferences drops the brackets, as Quarto does: [@fig-a; @fig-b] is
// a list, and in [Fig. @fig-a] the word takes the place of "Figure".
func (r *resolver) appendCrossReferences(list []Node, p *document.Prose, g *markdown.Group, worded bool) []Node {
	first := true
	for n := g.FirstChild(); n != nil; n = n.NextSibling() {
		ref, isRef := n.(*markdown.Ref)
		switch {
		case isRef && !worded && !first:
			list = append(appendText(list, ", "), r.ref(p, ref, ref.Short))
		case isRef:
			short := ref.Short || first && n == g.LastChild() && r.namesKind(p, g, ref)
			list = append(list, r.ref(p, ref, short))
			first = false
		case worded:
			list = r.appendNode(list, p, n)
		}
	}
	return list
}

// namesKind tells [Fig. @fig-a] from [see @fig-a].
func (r *resolver) namesKind(p *document.Prose, g *markdown.Group, ref *markdown.Ref) bool {
	if g.FirstChild() == ast.Node(ref) {
		return false
	}
	word, _, _ := strings.Cut(strings.ToLower(r.plain(p, g)), " ")
	return !slices.Contains([]string{"see", "cf.", "compare", "e.g.", "e.g.,", "also", "in", "from"}, word)
}
