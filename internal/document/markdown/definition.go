package markdown

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// definitionParser reads definition lists, but leaves a line that starts with
// a colon alone when it is the caption of a table. As in Pandoc, the mark may be
// a tilde too, and may be indented.
type definitionParser struct{ parser.BlockParser }

func (definitionParser) Trigger() []byte { return []byte{':', '~'} }

func (p definitionParser) Open(parent ast.Node, r text.Reader, pc parser.Context) (ast.Node, parser.State) {
	_, line := r.PeekLine()
	src, before := r.Source(), parent.LastChild()
	if parent.Kind() != extast.KindDefinitionList {
		if endsWithTable(src, before) || isCaption(src, line.Start, ast.IsParagraph(pc.LastOpenedBlock().Node)) {
			return nil, parser.NoChildren
		}
	}
	if pc.BlockIndent() == 0 && src[line.Start] == ':' {
		return p.BlockParser.Open(parent, r, pc)
	}
	hasTerm := parent.Kind() == extast.KindDefinitionList || before != nil &&
		(before.Kind() == extast.KindDefinitionList || ast.IsParagraph(before) && before.Lines().Len() == 1)
	if !hasTerm || !looseDefinition().Match(line.Value(src)) {
		return nil, parser.NoChildren
	}
	later, ok := laterBlocks(linesAhead(src, r))
	if !ok {
		return nil, parser.NoChildren
	}
	n, status := p.BlockParser.Open(parent, colonReader{r, pc.BlockOffset()}, unindented{pc})
	if n != nil {
		s := stateOf(pc)
		s.optionalLines = append(s.optionalLines, later...)
	}
	return n, status
}

// looseDefinition does not match a wrapped line such as "~ 5 ms" or "~ twice that".
var looseDefinition = anyOf(`^ {0,2}[:~](\t|  )`, "^ {1,2}[:~] ([^\\d\\s`]|`[^{])")

// laterBlocks returns where the indented lines after a definition's first paragraph
// start. CommonMark shows them as code, so none may have code that would run.
func laterBlocks(ahead lineScanner) (starts []int, ok bool) {
	const longest = 200 // lines, which keeps the search linear
	afterBlank := false
	for range longest {
		line, more := ahead.scan()
		value := line.Value(ahead.src)
		switch {
		case !more:
			return starts, true
		case util.IsBlank(value):
			afterBlank = true
		case !afterBlank:
		case !hasPrefix(value, 0, "    ") && value[0] != '\t':
			return starts, true
		case bytes.Contains(value, []byte("`{go}")):
			return nil, false
		default:
			starts = append(starts, line.Start)
		}
	}
	return starts, !afterBlank
}

// colonReader and unindented show goldmark the one mark that it knows: a colon
// at the start of the line.
type (
	colonReader struct {
		text.Reader
		mark int // its offset in the line
	}
	unindented struct{ parser.Context }
)

func (r colonReader) PeekLine() ([]byte, text.Segment) {
	line, segment := r.Reader.PeekLine()
	line = bytes.Clone(line)
	line[r.mark] = ':'
	return line, segment
}

func (r colonReader) AdvanceAndSetPadding(n, padding int) {
	r.Reader.AdvanceAndSetPadding(r.mark+n, padding)
}

func (unindented) BlockIndent() int { return 0 }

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
