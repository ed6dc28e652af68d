package markdown

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// definitionParser reads definition lists, but leaves a line that starts with
// a colon alone when it is the caption of a table.
type definitionParser struct{ parser.BlockParser }

func (p definitionParser) Open(parent ast.Node, r text.Reader, pc parser.Context) (ast.Node, parser.State) {
	_, line := r.PeekLine()
	src, before := r.Source(), parent.LastChild()
	if parent.Kind() != extast.KindDefinitionList {
		if endsWithTable(src, before) || isCaption(src, line.Start, ast.IsParagraph(pc.LastOpenedBlock().Node)) {
			return nil, parser.NoChildren
		}
	}
	return p.BlockParser.Open(parent, r, pc)
}

// endsWithTable reports whether n is a table, or a paragraph that will be one
// once it is closed, or a caption.
func endsWithTable(src []byte, n ast.Node) bool {
	if !ast.IsParagraph(n) {
		return n != nil && (n.Kind() == extast.KindTable || n.Kind() == kindDrawnTable)
	}
	for i := n.Lines().Len() - 1; i >= 0; i-- {
		if line := trim(src, n.Lines().At(i)); hasPrefix(src, line.Start, ":") || alignments(src, line) != nil {
			return true
		}
	}
	return false
}

// isCaption reports whether the paragraph at src[at] has a table's label or,
// unless it is right under a term, a table after it.
func isCaption(src []byte, at int, underTerm bool) bool {
	const reach = 20 // lines, which keeps the search linear
	blank, header := false, false
	for range reach {
		end := lineEnd(src, at)
		line := bytes.TrimLeft(src[at:end], " \t>")
		switch {
		case header:
			return alignments(src, text.NewSegment(end-len(line), end)) != nil || bytes.HasPrefix(line, []byte("--")) &&
				len(bytes.Fields(line)) > 1
		case len(line) == 0 && underTerm, end == len(src):
			return false
		case len(line) == 0:
			blank = true
		case blank && isGridRule(line):
			return true
		case blank && len(line) > len("---") && len(bytes.Trim(line, "- ")) == 0 && !breaksParagraph(src, end+1):
			return true
		case blank:
			header = true
		case bytes.Contains(line, []byte("{#tbl-")):
			return true
		}
		at = end + 1
	}
	return false
}
