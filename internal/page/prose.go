package page

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	extast "github.com/yuin/goldmark/extension/ast"
	mdrenderer "github.com/yuin/goldmark/renderer"
	mdhtml "github.com/yuin/goldmark/renderer/html"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// stockFuncs write the nodes that need nothing beyond goldmark's own HTML.
type stockFuncs map[ast.NodeKind]mdrenderer.NodeRendererFunc

func (s stockFuncs) Register(kind ast.NodeKind, f mdrenderer.NodeRendererFunc) { s[kind] = f }

var stock = sync.OnceValue(func() stockFuncs {
	funcs := stockFuncs{}
	for _, r := range []mdrenderer.NodeRenderer{
		mdhtml.NewRenderer(mdhtml.WithUnsafe()), // a report is a program already
		extension.NewStrikethroughHTMLRenderer(),
		extension.NewTaskCheckBoxHTMLRenderer(),
		extension.NewDefinitionListHTMLRenderer(),
	} {
		r.RegisterFuncs(funcs)
	}
	return funcs
})

func (r *renderer) children(p *document.Prose, parent ast.Node) {
	var locators []int
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		r.node(p, n)
		if ref, ok := n.(*markdown.Ref); ok && r.hasLocator(p, ref) {
			locators = append(locators, r.out.Len())
		}
	}
	for _, at := range locators {
		joinLocator(r.out.Bytes(), at)
	}
}

func (r *renderer) node(p *document.Prose, n ast.Node) {
	if isHidden(markdown.AttrsOf(n)) {
		return
	}
	switch n := n.(type) {
	case *ast.Heading:
		r.heading(p, n)
	case *ast.Paragraph:
		if !r.onlyDefines(p, n) {
			r.stockNode(p, n)
		}
	case *ast.Link:
		r.link(p, n)
	case *ast.AutoLink:
		r.autoLink(p, n)
	case *ast.Image:
		r.image(p, n)
	case *ast.CodeBlock:
		r.listing(string(n.Lines().Value(p.Source)), "", markdown.Attrs{})
	case *extast.Table:
		r.markdownTable(p, n)
	case *extast.Footnote: // written among the notes
	case *markdown.Fence:
		r.fence(p, n)
	case *markdown.Code:
		r.open("code", markdown.AttrsOf(n))
		r.write(escape(n.Value), "</code>")
	case *markdown.Expr:
		r.write(escape(r.value(n)))
	case *markdown.Math:
		r.math(n)
	case *markdown.Ref:
		r.ref(p, n)
	case *markdown.Group:
		r.group(p, n)
	case *markdown.NoteRef:
		r.noteMark(n)
	case *markdown.Float:
		r.markdownFloat(p, n)
	case *markdown.Div:
		r.div(p, n)
	case *markdown.Title:
		r.element(p, "p", n, "block-title")
	case *markdown.Span:
		r.element(p, n.Tag, n)
	case *markdown.Raw:
		r.raw(p, n)
	default:
		r.stockNode(p, n)
	}
}

func (r *renderer) stockNode(p *document.Prose, n ast.Node) {
	write := stock()[n.Kind()]
	if write == nil {
		r.children(p, n)
		return
	}
	// They fail only if the writer does.
	if status, _ := write(r.out, p.Source, n, true); status != ast.WalkSkipChildren {
		r.children(p, n)
	}
	_, _ = write(r.out, p.Source, n, false)
}

// element writes n's children in a tag, if one is given.
func (r *renderer) element(p *document.Prose, tag string, n ast.Node, classes ...string) {
	if tag == "" {
		r.children(p, n)
		return
	}
	r.open(tag, markdown.AttrsOf(n), classes...)
	r.children(p, n)
	r.write("</", tag, ">")
}

// open writes a start tag with the author's attributes.
func (r *renderer) open(tag string, a markdown.Attrs, classes ...string) {
	r.write("<", tag)
	r.attributes(a, classes...)
	r.write(">")
}

func (r *renderer) attributes(a markdown.Attrs, classes ...string) {
	if !r.bare {
		r.attribute("id", a.ID)
	}
	r.attribute("class", strings.Join(slices.Compact(slices.Concat(classes, a.Classes)), " "))
	if a.Values == nil {
		return
	}
	style := a.Values["style"]
	for _, key := range []string{"height", "width"} {
		if size := a.Values[key]; size != "" {
			if strings.Trim(size, "0123456789.") == "" {
				size += "px"
			}
			style = key + ":" + size + ";" + style
		}
	}
	r.attribute("style", strings.TrimSuffix(style, ";"))
	for _, key := range slices.Sorted(maps.Keys(a.Values)) {
		switch {
		case key == "lang", key == "dir", key == "title", key == "role", key == "target", key == "rel", key == "download",
			strings.HasPrefix(key, "data-"), strings.HasPrefix(key, "aria-"):
			r.attribute(key, a.Values[key])
		case key == "fig-align", key == "appearance", key == "icon":
			r.attribute("data-"+key, a.Values[key])
		}
	}
}

// attribute writes one that is not empty.
func (r *renderer) attribute(name, value string) {
	if value != "" {
		r.write(" ", name, `="`, escape(value), `"`)
	}
}

// without returns a less the named values, which the caller writes itself.
func without(a markdown.Attrs, keys ...string) markdown.Attrs {
	a.Values = maps.Clone(a.Values)
	for _, key := range keys {
		delete(a.Values, key)
	}
	return a
}
