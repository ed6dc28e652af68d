package markdown

import (
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// KindNoteRef is the kind of a NoteRef.
var KindNoteRef = ast.NewNodeKind("NoteRef")

// NoteRef is the mark of a footnote: [^name], or ^[text], which has no Name
// and holds the text.
type NoteRef struct {
	inline
	Name string
}

func (*NoteRef) Kind() ast.NodeKind { return KindNoteRef }

// noteParser leaves a footnote's definition where it was written, so that its
// inline expressions run there.
type noteParser struct{ parser.BlockParser }

func (noteParser) Close(ast.Node, text.Reader, parser.Context) {}

type noteRefParser struct{}

func (noteRefParser) Trigger() []byte { return []byte{'[', '!'} }

func (noteRefParser) Parse(parent ast.Node, r text.Reader, _ parser.Context) ast.Node {
	src, at := ahead(parent, r)
	open := at
	if src[at] == '!' {
		open++
	}
	if !hasPrefix(src, open, "[^") {
		return nil
	}
	close := wordEnd(src, open+2, "[]")
	if close == open+2 || !hasPrefix(src, close, "]") || hasPrefix(src, close, "](") {
		return nil
	}
	if open > at { // "Yes![^1]" is no image
		r.Advance(1)
		return ast.NewTextSegment(text.NewSegment(at, open))
	}
	r.Advance(close + 1 - at)
	return &NoteRef{Name: Label(string(src[open+2 : close]))}
}
