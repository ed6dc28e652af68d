package markdown

import (
	"bytes"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

// textCommand reads one of LaTeX's commands for running text, such as \emph{so}, as
// the Markdown that means the same. Its name ends at end. It returns nil for any other.
func (s *state) textCommand(parent ast.Node, r text.Reader, name string, end int) ast.Node {
	src, at := ahead(parent, r)
	switch name {
	case "newline":
		r.Advance(end - at)
		lineBreak := ast.NewTextSegment(text.NewSegment(at, at))
		lineBreak.SetHardLineBreak(true)
		return lineBreak
	case "verb":
		return verbatim(src, r, end)
	}
	if !hasPrefix(src, end, "{") {
		return nil
	}
	stop := groupEnd(src, end)
	if stop == 0 {
		return nil
	}
	argument := src[end+1 : stop-1]
	isPlain := !bytes.ContainsAny(argument, "`${\n")
	link := ast.NewLink()
	link.Destination = argument
	switch wrapper := textWrapper(name); {
	case name == "texttt" && isPlain:
		r.Advance(stop - at)
		return &Code{Value: string(unescape(argument))}
	case name == "url" && isPlain:
		r.Advance(stop - at)
		link.AppendChild(link, ast.NewTextSegment(text.NewSegment(end+1, stop-1)))
		return link
	case name == "href" && isPlain && hasPrefix(src, stop, "{") && groupEnd(src, stop) > 0:
		last := groupEnd(src, stop)
		return s.open(r, stop+1-at, link, last-1, last)
	case wrapper != nil:
		return s.open(r, end+1-at, wrapper, stop-1, stop)
	}
	return nil
}

// textWrapper returns the node that takes the argument of a command, or nil.
func textWrapper(command string) ast.Node {
	withClass := func(class string) ast.Node {
		span := &Span{Tag: "span"}
		setAttrs(span, Attrs{Classes: []string{class}})
		return span
	}
	switch command {
	case "emph", "textit", "textsl":
		return ast.NewEmphasis(1)
	case "textbf":
		return ast.NewEmphasis(2)
	case "textsuperscript":
		return &Span{Tag: "sup"}
	case "textsubscript":
		return &Span{Tag: "sub"}
	case "textsc":
		return withClass("smallcaps")
	case "underline":
		return withClass("underline")
	case "textrm", "textsf", "texttt", "textup", "textnormal", "mbox", "pkg", "proglang":
		return &Span{}
	case "footnote":
		return &NoteRef{}
	}
	return nil
}

// verbatim reads the |code| after \verb, which starts at src[from].
func verbatim(src []byte, r text.Reader, from int) ast.Node {
	line := src[from:lineEnd(src, from)]
	if len(line) == 0 || strings.IndexByte(`|+!=/"#`, line[0]) < 0 {
		return nil
	}
	code, _, closed := bytes.Cut(line[1:], line[:1])
	if !closed {
		return nil
	}
	_, at := r.Position()
	r.Advance(from + len(code) + 2 - at.Start)
	return &Code{Value: string(code)}
}
