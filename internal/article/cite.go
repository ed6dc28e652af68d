package article

import (
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/bib"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// isCitation lets a label win over a key that is spelled the same.
func (r *resolver) isCitation(n *markdown.Ref) bool {
	_, known := r.Doc.Bibliography[n.Key]
	return known && (r.labelOf(n) == "" || !r.ids.has(r.labelOf(n)))
}

// cite adds an entry to the reference list.
func (r *resolver) cite(key string) {
	if r.referenceOf[key] != nil {
		return
	}
	list := &r.article.References
	reference := &Reference{Number: len(*list) + 1, ID: r.ids.take("ref-" + key)}
	reference.Entry = r.Doc.Bibliography[key]
	*list, r.referenceOf[key] = append(*list, reference), reference
}

func (r *resolver) citationStyle() bib.Style {
	if r.Doc.Front.AuthorYear {
		return bib.AuthorYear
	}
	return bib.Numeric
}

// arrangeReferences words the entries, and puts them in the style's order.
func (r *resolver) arrangeReferences() {
	list := r.article.References
	entries := make([]bib.Entry, len(list))
	for i, reference := range list {
		entries[i] = reference.Entry
	}
	for i, cited := range bib.Arrange(entries, r.citationStyle()) {
		list[i] = r.referenceOf[markdown.Label(cited.Key)]
		list[i].Cited, list[i].Number = cited, i+1
	}
}

// appendReferenceList adds the list if n is the div or heading that is to hold it.
func (r *resolver) appendReferenceList(list []Node, p *document.Prose, n ast.Node) []Node {
	if n != r.listHome || len(r.article.References) == 0 || r.forIndex {
		return list
	}
	return append(list, &ReferenceList{At: at(p, n)})
}

func numberMark(item CiteItem) *CiteMark {
	return &CiteMark{Reference: item.Reference, Text: strconv.Itoa(item.Reference.Number)}
}

// narrativeCite returns "Shannon [1]", or with a locator "Shannon [1, p. 3]".
func (r *resolver) narrativeCite(pos diag.Pos, item CiteItem) *Cite {
	c := &Cite{At: At{pos}, Items: []CiteItem{item}, Narrative: true}
	if r.Doc.Front.AuthorYear {
		c.Content = narrativeAuthorYear(item)
		return c
	}
	if !item.Short {
		c.Content = []Node{&Value{Text: item.Reference.Names + nbsp}}
	}
	c.Content = append(c.Content, &Text{Text: "["}, numberMark(item))
	if item.Suffix != nil {
		c.Content = append(append(c.Content, &Text{Text: "," + nbsp}), item.Suffix...)
	}
	c.Content = append(c.Content, &Text{Text: "]"})
	return c
}

// groupedCite returns "[1, 3–5]", or if there are words "[see 1, p. 3; 4]".
func (r *resolver) groupedCite(p *document.Prose, g *markdown.Group, worded bool) *Cite {
	c := &Cite{At: at(p, g), Content: []Node{&Text{Text: "["}}}
	var words []Node // since the last key
	for n := g.FirstChild(); n != nil; n = n.NextSibling() {
		ref, isRef := n.(*markdown.Ref)
		if !isRef || !r.isCitation(ref) {
			words = r.appendNode(words, p, n)
			continue
		}
		item := CiteItem{Reference: r.referenceOf[ref.Key], Short: ref.Short}
		c.Content = append(append(c.Content, words...), numberMark(item))
		if len(c.Items) > 0 {
			var suffix []Node
			suffix, words, _ = cutText(words, ";")
			c.Items[len(c.Items)-1].setSuffix(suffix)
		}
		item.Prefix = trimJoints(words)
		c.Items, words = append(c.Items, item), nil
	}
	c.Items[len(c.Items)-1].setSuffix(words)
	c.Content = append(append(c.Content, words...), &Text{Text: "]"})
	switch {
	case r.Doc.Front.AuthorYear:
		c.Content = groupedAuthorYear(c.Items)
	case !worded:
		c.Content = numberRanges(c.Items)
	}
	return c
}

// setSuffix takes the words that follow an item's key.
func (item *CiteItem) setSuffix(words []Node) {
	item.Suffix, item.joint = trimJoints(words), " "
	if item.Suffix == nil {
		return
	}
	if t, ok := words[0].(*Text); ok && strings.HasPrefix(t.Text, ",") {
		item.joint = ", "
	}
}

// numberRanges returns "[1, 3–5]".
func numberRanges(items []CiteItem) []Node {
	number := func(item CiteItem) int { return item.Reference.Number }
	items = slices.SortedFunc(slices.Values(items), func(a, b CiteItem) int { return number(a) - number(b) })
	items = slices.CompactFunc(items, func(a, b CiteItem) bool { return number(a) == number(b) })
	list := []Node{&Text{Text: "["}}
	for i := 0; i < len(items); i++ {
		if i > 0 {
			list = appendText(list, ", ")
		}
		list = append(list, numberMark(items[i]))
		last := i
		for last+1 < len(items) && number(items[last+1]) == number(items[last])+1 {
			last++
		}
		if last-i >= 2 {
			list = append(appendText(list, "–"), numberMark(items[last]))
			i = last
		}
	}
	return appendText(list, "]")
}

// joinLocators takes the brackets of "@key [p. 3]" into the citation.
func (r *resolver) joinLocators(list []Node) []Node {
	for i := 0; i+1 < len(list); i++ {
		c, isCite := list[i].(*Cite)
		next, isText := list[i+1].(*Text)
		if !isCite || !c.Narrative || !isText {
			continue
		}
		if next.Text == " " && i+2 < len(list) {
			if more, ok := list[i+2].(*Cite); ok && !more.Narrative { // @a [see also @b]
				list = slices.Replace(list, i, i+3, Node(joinCites(c, more)))
			}
			continue
		}
		opened, ok := strings.CutPrefix(next.Text, " [")
		if !ok {
			continue
		}
		locator, rest, closed := cutText(append([]Node{&Text{Text: opened}}, list[i+2:]...), "]")
		if closed {
			c.Items[0].Suffix, c.Items[0].joint = locator, ", "
			list = append(append(list[:i], r.narrativeCite(c.Pos, c.Items[0])), rest...)
		}
	}
	return list
}

// joinCites puts what a bracketed citation holds in the brackets of a narrative one.
func joinCites(narrative, more *Cite) *Cite {
	opening, inner := narrative.Content[:len(narrative.Content)-1], more.Content[1:]
	narrative.Content = slices.Concat(opening, []Node{&Text{Text: "," + nbsp}}, inner)
	narrative.Items = append(narrative.Items, more.Items...)
	return narrative
}

// cutText cuts list around the first separator in one of its Texts.
func cutText(list []Node, separator string) (before, after []Node, found bool) {
	for i, n := range list {
		t, ok := n.(*Text)
		if !ok || !strings.Contains(t.Text, separator) {
			continue
		}
		head, tail, _ := strings.Cut(t.Text, separator)
		before = slices.Clone(list[:i])
		if head != "" {
			before = append(before, &Text{Text: head})
		}
		return before, append(appendText(nil, tail), list[i+1:]...), true
	}
	return list, nil, false
}

// trimJoints returns the words beside a key without what joins them to it.
func trimJoints(list []Node) []Node {
	const joints = " \t\n;,"
	list = slices.Clone(list)
	if len(list) > 0 {
		if t, ok := list[0].(*Text); ok {
			list = append(appendText(nil, strings.TrimLeft(t.Text, joints)), list[1:]...)
		}
	}
	return trimEnd(list, " \t\n;")
}

// trimEnd drops the given characters from a Text at the end of list.
func trimEnd(list []Node, cutset string) []Node {
	if len(list) == 0 {
		return nil
	}
	last := len(list) - 1
	t, ok := list[last].(*Text)
	if !ok {
		return list
	}
	if text := strings.TrimRight(t.Text, cutset); text != "" {
		return append(list[:last], &Text{Text: text})
	}
	return trimEnd(list[:last], cutset)
}
