package markdown

import (
	"slices"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// The kinds of Float and Caption.
var (
	KindFloat   = ast.NewNodeKind("Float")
	KindCaption = ast.NewNodeKind("Caption")
)

// Float is a figure or a table, with its label among its attributes. Its
// Caption, if it has one, is its first child for a table and its last for a figure.
type Float struct {
	block
	Of string // Figure, Table or Listing
}

// Caption is the caption of a Float.
type Caption struct{ block }

func (*Float) Kind() ast.NodeKind   { return KindFloat }
func (*Caption) Kind() ast.NodeKind { return KindCaption }

func isProse(n ast.Node) bool {
	return n != nil && (n.Kind() == ast.KindParagraph || n.Kind() == ast.KindTextBlock)
}

// setCaption makes the children of from the caption.
func (f *Float) setCaption(from ast.Node) {
	caption := adopt(&Caption{}, from)
	if f.Of == Table && f.HasChildren() {
		f.InsertBefore(f, f.FirstChild(), caption)
	} else {
		f.AppendChild(f, caption)
	}
}

func (s *state) isSpace(n ast.Node) bool {
	t, ok := n.(*ast.Text)
	return ok && util.IsBlank(t.Segment.Value(s.source))
}

// splitFigures gives each image its own paragraph, if p starts with a labelled one
// and holds nothing but images and page breaks. Quarto makes a figure of each.
func (s *state) splitFigures(p ast.Node) {
	first, ok := p.FirstChild().(*ast.Image)
	if !ok || KindOf(AttrsOf(first).ID) == "" {
		return
	}
	var rest []ast.Node
	for n := first.NextSibling(); n != nil; n = n.NextSibling() {
		switch {
		case n.Kind() == ast.KindImage, n.Kind() == KindPageBreak:
			rest = append(rest, n)
		case !s.isSpace(n):
			return
		}
	}
	for _, n := range slices.Backward(rest) {
		own := ast.NewParagraph()
		own.AppendChild(own, n)
		block := s.imageFigure(own)
		block.SetPos(n.Pos())
		p.Parent().InsertAfter(p.Parent(), p, block)
	}
}

// imageFigure makes a figure of an image that has a paragraph to itself, and a
// caption or a label.
func (s *state) imageFigure(p ast.Node) ast.Node {
	image, ok := p.FirstChild().(*ast.Image)
	if !ok {
		return p
	}
	for n := image.NextSibling(); n != nil; n = n.NextSibling() {
		if !s.isSpace(n) {
			return p
		}
	}
	a := AttrsOf(image)
	if KindOf(a.ID) == "" && (!image.HasChildren() || p.Kind() == ast.KindTextBlock) {
		return p
	}
	f := &Float{Of: Figure}
	if KindOf(a.ID) == Table {
		f.Of = Table
	}
	setAttrs(f, Attrs{ID: a.ID, IDPos: a.IDPos})
	a.ID = ""
	setAttrs(image, a)
	f.AppendChild(f, image)
	f.setCaption(image)
	return f
}

// divFloat makes a float of ::: {#fig-x}, whose last paragraph is its caption.
func divFloat(d *Div, of string) ast.Node {
	f := &Float{Of: of}
	setAttrs(f, AttrsOf(d))
	adopt(f, d)
	if last := f.LastChild(); isProse(last) && f.ChildCount() > 1 && last.FirstChild().Kind() != ast.KindImage {
		f.RemoveChild(f, last)
		f.setCaption(last)
	} else {
		f.setCaption(d)
	}
	return f
}

// captionStart returns the offset after the ":" or "Table:" that makes p a
// table's caption, or 0.
func captionStart(src []byte, p ast.Node) int {
	if !isProse(p) || p.Lines().Len() == 0 {
		return 0
	}
	return captionMark(src, p.Lines().At(0).Start)
}

func captionMark(src []byte, at int) int {
	for _, mark := range []string{":", "Table:", "table:"} {
		end := at + len(mark)
		if hasPrefix(src, at, mark) && end < len(src) && (src[end] == ' ' || src[end] == '\t' || isCapital(src[end])) {
			return end
		}
	}
	return 0
}

func isCapital(c byte) bool { return 'A' <= c && c <= 'Z' }

// captionTables joins each table among parent's children to the caption after
// it, or else to the one before it.
func (s *state) captionTables(parent ast.Node) {
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		if n.Kind() != extast.KindTable {
			continue
		}
		caption := n.PreviousSibling() // not taken by an earlier table
		if captionStart(s.source, caption) == 0 {
			caption = n.NextSibling()
		}
		start := captionStart(s.source, caption)
		if start == 0 {
			continue
		}
		trimBefore(caption, start, s.source)
		f := &Float{Of: Table}
		f.SetPos(n.Pos())
		setAttrs(f, AttrsOf(caption))
		parent.RemoveChild(parent, caption)
		parent.ReplaceChild(parent, n, f)
		f.AppendChild(f, n)
		f.setCaption(caption)
		n = f
	}
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		if isProse(n) && n.Attributes() != nil {
			s.strayf(n.Pos(), "this caption has no table next to it; "+
				"a table needs dashes, such as |---|---|, under its header")
		}
	}
}

// trimBefore drops the text of p that lies before an offset.
func trimBefore(p ast.Node, offset int, src []byte) {
	for n := p.FirstChild(); n != nil; n = n.NextSibling() {
		t, ok := n.(*ast.Text)
		if !ok || t.Segment.Start >= offset {
			return
		}
		rest := text.NewSegment(min(offset, t.Segment.Stop), t.Segment.Stop)
		t.Segment = rest.TrimLeftSpace(src)
	}
}
