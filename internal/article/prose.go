package article

import (
	"bufio"
	"bytes"
	"html"
	"maps"
	"math"
	"strings"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	mdhtml "github.com/yuin/goldmark/renderer/html"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// This file turns the parser's nodes into the article's.

func at(p *document.Prose, n ast.Node) At { return At{p.Pos(n.Pos())} }

// prose returns the nodes of p, which may be nil.
func (r *resolver) prose(p *document.Prose) []Node {
	if p == nil {
		return nil
	}
	return r.children(p, p.Root)
}

func (r *resolver) children(p *document.Prose, parent ast.Node) (list []Node) {
	marksFaults := p == r.Doc.Body && (parent == p.Root || parent.Kind() == markdown.KindDiv)
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		if n.Kind() == markdown.KindCaption || n.Kind() == markdown.KindTitle {
			continue // its parent has a field for it
		}
		list = r.appendNode(list, p, n)
		if next := n.NextSibling(); marksFaults && next != nil {
			list = r.appendFaults(list, next.Pos())
		}
	}
	if marksFaults && parent == p.Root {
		list = r.appendFaults(list, math.MaxInt)
	}
	return r.joinLocators(list)
}

// appendNode adds what n becomes: any number of nodes.
func (r *resolver) appendNode(list []Node, p *document.Prose, n ast.Node) []Node {
	if r.hides(n) {
		return list
	}
	switch n := n.(type) {
	case *ast.Text:
		return appendSourceText(list, p, n)
	case *ast.String:
		return appendText(list, stringText(n))
	case *ast.Paragraph:
		content := r.children(p, n)
		if definitions := onlyDefinitions(content); definitions != nil {
			return append(list, definitions...)
		}
		return append(list, &Paragraph{At: at(p, n), Content: content})
	case *ast.Heading:
		list = append(list, r.heading(p, n))
		return r.appendReferenceList(list, p, n)
	case *markdown.Group:
		return r.appendGroup(list, p, n)
	case *extast.Footnote: // it is among the Notes
		return list
	}
	made, known := r.convert(p, n)
	switch {
	case !known:
		return append(list, r.children(p, n)...)
	case made == nil:
		return list
	}
	return append(list, made)
}

// convert returns the one node that n becomes, if any. A kind that is not known
// only holds others.
func (r *resolver) convert(p *document.Prose, n ast.Node) (made Node, known bool) {
	switch n := n.(type) {
	case *ast.TextBlock:
		made = &Paragraph{At: at(p, n), Tight: true, Content: r.children(p, n)}
	case *ast.List:
		made = r.list(p, n)
	case *extast.DefinitionList:
		made = r.definitionList(p, n)
	case *ast.Blockquote:
		made = &Quote{At: at(p, n), Content: r.children(p, n)}
	case *ast.ThematicBreak:
		made = &Rule{At: at(p, n)}
	case *ast.CodeBlock:
		made = &CodeBlock{At: at(p, n), Code: string(n.Lines().Value(p.Source))}
	case *markdown.Fence:
		made = r.fence(p, n)
	case *extast.Table:
		made = r.markdownTable(p, n)
	case *markdown.Float:
		made = r.markdownFloat(p, n)
	case *markdown.Div:
		made = r.div(p, n)
	case *markdown.PageBreak:
		made = &PageBreak{At: at(p, n)}
	case *markdown.Raw:
		made = r.raw(p, n)
	case *ast.Emphasis:
		made = &Span{Style: []Style{Emphasis, Strong}[n.Level-1], Content: r.children(p, n)}
	case *extast.Strikethrough:
		made = &Span{Style: Strikeout, Content: r.children(p, n)}
	case *markdown.Span:
		if n.Tag == "" {
			return nil, false
		}
		style := map[string]Style{"sup": Superscript, "sub": Subscript}[n.Tag]
		made = &Span{Attrs: r.attrs(n), Style: style, Content: r.children(p, n)}
	case *extast.TaskCheckBox:
		made = &Checkbox{Checked: n.IsChecked}
	case *markdown.Code:
		made = &Code{Attrs: r.attrs(n), Text: n.Value}
	case *markdown.Expr:
		made = &Value{At: at(p, n), Text: r.value(n)}
	case *markdown.Math:
		made = r.math(p, n)
	case *ast.Link:
		made = r.link(p, n)
	case *ast.AutoLink:
		made = autoLink(p, n)
	case *ast.Image:
		made = r.image(p, n)
	case *markdown.Ref:
		made = r.ref(p, n, n.Short)
	case *markdown.NoteRef:
		made = r.noteMark(p, n)
	default:
		return nil, false
	}
	return made, true
}

func (r *resolver) list(p *document.Prose, n *ast.List) *List {
	list := &List{At: at(p, n), Ordered: n.IsOrdered(), Start: n.Start}
	for item := n.FirstChild(); item != nil; item = item.NextSibling() {
		list.Items = append(list.Items, r.children(p, item))
	}
	return list
}

func (r *resolver) definitionList(p *document.Prose, n *extast.DefinitionList) *DefinitionList {
	list := &DefinitionList{At: at(p, n)}
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		description, ok := child.(*extast.DefinitionDescription)
		item := DefinitionItem{Term: !ok, Tight: ok && description.IsTight, Content: r.children(p, child)}
		list.Items = append(list.Items, item)
	}
	return list
}

// onlyDefinitions returns the Definitions of a paragraph that has nothing else to show.
func onlyDefinitions(content []Node) (definitions []Node) {
	for _, n := range content {
		if _, ok := n.(*Definition); ok {
			definitions = append(definitions, n)
		} else if text, ok := n.(*Text); !ok || strings.Trim(text.Text, " \t\n") != "" {
			return nil
		}
	}
	return definitions
}

func appendSourceText(list []Node, p *document.Prose, n *ast.Text) []Node {
	text := unescape(n.Segment.Value(p.Source))
	switch {
	case n.HardLineBreak():
		return append(appendText(list, text), &LineBreak{})
	case n.SoftLineBreak():
		text += "\n"
	}
	return appendText(list, text)
}

// appendText adds text to the Text that list ends with, or else as a new one.
func appendText(list []Node, text string) []Node {
	const longest = 1000 // keeps the copying linear
	if text == "" {
		return list
	}
	if len(list) > 0 {
		if last, ok := list[len(list)-1].(*Text); ok && len(last.Text) < longest {
			last.Text += text
			return list
		}
	}
	return append(list, &Text{Text: text})
}

func stringText(n *ast.String) string {
	if n.IsCode() || n.IsRaw() {
		return string(n.Value)
	}
	return unescape(n.Value)
}

// unescape resolves backslash escapes and character references. Only goldmark's
// HTML writer does both in the one pass that CommonMark asks for.
func unescape(source []byte) string {
	if !bytes.ContainsAny(source, "\\&\x00") {
		return string(source)
	}
	var escaped strings.Builder
	w := bufio.NewWriterSize(&escaped, len(source))
	mdhtml.DefaultWriter.Write(w, source)
	_ = w.Flush() // a Builder cannot fail
	return html.UnescapeString(escaped.String())
}

// without returns a less the named values, which have fields of their own.
func without(a Attrs, keys ...string) Attrs {
	a.Values = maps.Clone(a.Values)
	for _, key := range keys {
		delete(a.Values, key)
	}
	return a
}
