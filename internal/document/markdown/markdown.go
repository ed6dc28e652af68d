// Package markdown parses Quarto's dialect of Markdown with goldmark. It knows
// the syntax only: it opens no file, and looks up no label.
//
// Each extension has one file, with its parser and its node. Package article
// resolves the nodes, since what they show depends on what the cells computed.
package markdown

import (
	"fmt"
	"strings"
	"sync"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// Text is parsed Markdown. The Pos of a node is an offset into Source, which
// may go on past the text that was given: see Origin.
type Text struct {
	Root   ast.Node
	Source []byte
	Faults []Fault

	OptionalLines []int // an offset in each line whose faults are only hints

	context parser.Context
	copies  []copied
}

// Fault is a mistake in the syntax.
type Fault struct {
	Offset   int
	Msg      string
	Hint     bool // the text can be shown all the same
	Optional bool // a hint that a draft marks, whatever Fatal says
	Fatal    bool // not even a draft can be made: the code to run is in doubt, or a limit was passed
}

// Options say how to read a text.
type Options struct {
	Inline  bool  // a title or a caption: no blocks
	Smart   bool  // curl quotation marks
	Printed bool  // a cell's output: nothing in it runs
	Links   *Text // whose link definitions apply too; may be nil
}

// Parse reads src, whose lines end in "\n".
func Parse(src string, opts Options) *Text {
	if !strings.HasSuffix(src, "\n") {
		src += "\n"
	}
	s := &state{Context: parser.NewContext(), Options: opts, source: []byte(src)}
	root := s.parse(text.NewReader(s.source), opts.Inline)
	if s.refused {
		root, s.faults = ast.NewDocument(), []Fault{s.refusal}
	}
	for i, f := range s.faults {
		s.faults[i].Offset = origin(s.copies, f.Offset)
	}
	return &Text{
		Root: root, Source: s.source, Faults: s.faults, OptionalLines: s.optionalLines, context: s, copies: s.copies,
	}
}

// parse reads the rest of the source: all of a text, or a table's cell.
func (s *state) parse(r text.Reader, inline bool) ast.Node {
	defer func(outer bool) { s.Inline = outer }(s.Inline)
	s.Inline, s.hold = inline, hold{}
	p := blockParser()
	if inline {
		p = inlineParser()
	}
	root := p.Parse(r, parser.WithContext(s))
	s.checkDepth(root, 0)
	if !s.refused {
		s.reshape(root)
	}
	return root
}

var blockParser = sync.OnceValue(func() parser.Parser {
	return newParser([]parser.BlockParser{
		parser.NewSetextHeadingParser(),
		drawnTableParser{trigger: []byte("+-")},
		drawnTableParser{},
		parser.NewThematicBreakParser(),
		parser.NewListParser(),
		parser.NewListItemParser(),
		parser.NewCodeBlockParser(),
		parser.NewATXHeadingParser(),
		fenceParser{parser.NewFencedCodeBlockParser()},
		parser.NewBlockquoteParser(),
		parser.NewHTMLBlockParser(),
		divParser{},
		latexBlockParser{},
		definitionParser{extension.NewDefinitionListParser()},
		definitionParser{extension.NewDefinitionDescriptionParser()},
		noteParser{extension.NewFootnoteBlockParser()},
		parser.NewParagraphParser(),
	}, util.Prioritized(linkDefinitions{}, 1), util.Prioritized(tableParser{}, 2))
})

var inlineParser = sync.OnceValue(func() parser.Parser {
	return newParser([]parser.BlockParser{parser.NewParagraphParser()})
})

// newParser gives each parser precedence over those after it.
func newParser(blocks []parser.BlockParser, paragraphs ...util.PrioritizedValue) parser.Parser {
	p := parser.NewParser(parser.WithParagraphTransformers(paragraphs...))
	for i, b := range blocks {
		p.AddOptions(parser.WithBlockParsers(util.Prioritized(limitedBlock{heldBlock{b}}, i)))
	}
	for i, in := range []parser.InlineParser{
		extension.NewTaskCheckBoxParser(),
		codeParser{parser.NewCodeSpanParser()},
		mathParser{},
		latexParser{},
		noteRefParser{},
		bracketParser{},
		parser.NewLinkParser(),
		parser.NewAutoLinkParser(),
		parser.NewRawHTMLParser(),
		commentParser{},
		parser.NewEmphasisParser(),
		scriptParser{},
		strikeParser{extension.NewStrikethroughParser()},
		refParser{},
		shortcodeParser{},
		attrsParser{},
		dashParser{},
		newQuoteParser(),
	} {
		p.AddOptions(parser.WithInlineParsers(util.Prioritized(limitedInline{in}, i)))
	}
	return p
}

// state is what the parsers share during one Parse.
type state struct {
	parser.Context
	Options
	source []byte
	faults []Fault

	optionalLines []int

	limits
	hold     hold
	brackets []openBracket
	closed   map[ast.Node]bool // fences whose closing line was seen
	noticed  ast.Node          // the last block with a hint about LaTeX
	strayed  bool              // the last $$ had no partner
	appendix int               // the end of the \appendix command, or 0

	copies    []copied // of the cells of drawn tables, at the end of source
	cellDepth int      // of such cells within each other
}

func stateOf(pc parser.Context) *state { return pc.(*state) }

// Reference looks up a link definition.
func (s *state) Reference(label string) (parser.Reference, bool) {
	ref, ok := s.Context.Reference(label)
	if !ok && s.Links != nil {
		return s.Links.context.Reference(label)
	}
	return ref, ok
}

func (s *state) errorf(offset int, format string, args ...any) {
	s.addFault(Fault{Offset: offset, Msg: fmt.Sprintf(format, args...)})
}

func (s *state) optionalf(offset int, format string, args ...any) {
	s.addFault(Fault{Offset: offset, Msg: fmt.Sprintf(format, args...), Optional: true})
}

// strayf reports a label or an include that is out of place in any reading of the
// text, so in a drawn table too.
func (s *state) strayf(offset int, format string, args ...any) {
	s.faults = append(s.faults, Fault{Offset: offset, Msg: fmt.Sprintf(format, args...)})
}

func (s *state) addFault(f Fault) {
	f.Optional = f.Optional || s.cellDepth > 0 // to CommonMark, a drawn table is running text
	s.faults = append(s.faults, f)
}

func (s *state) fatalf(offset int, format string, args ...any) {
	s.addFault(Fault{Offset: offset, Msg: fmt.Sprintf(format, args...), Fatal: true})
}

func (s *state) hintf(offset int, format string, args ...any) {
	s.faults = append(s.faults, Fault{Offset: offset, Msg: fmt.Sprintf(format, args...), Hint: true})
}

// reshape turns goldmark's nodes into ours, from the leaves up.
func (s *state) reshape(parent ast.Node) {
	for n := parent.FirstChild(); n != nil; {
		next := n.NextSibling()
		s.reshape(n)
		if m := s.reshaped(n); m != n {
			m.SetPos(n.Pos())
			parent.ReplaceChild(parent, n, m)
		}
		n = next
	}
	s.captionTables(parent)
}

func (s *state) reshaped(n ast.Node) ast.Node {
	switch n := n.(type) {
	case *ast.FencedCodeBlock:
		return listing(s.fence(n), n)
	case *latexBlock:
		raw := s.raw(n.lines, true)
		raw.Format = LaTeX
		return raw
	case *drawnTable:
		return s.table(n)
	case *ast.Heading:
		s.checkInterruption(n)
		s.markAppendix(n)
	case *ast.List, *ast.Blockquote:
		s.checkInterruption(n)
	case *ast.ThematicBreak:
		s.checkRule(n)
	case *ast.CodeBlock:
		s.checkIndented(n)
	case *ast.HTMLBlock:
		return s.htmlBlock(n)
	case *ast.RawHTML:
		return s.raw(n.Segments.Sliced(0, n.Segments.Len()), true)
	case *ast.Paragraph, *ast.TextBlock:
		if s.Inline {
			return adopt(ast.NewTextBlock(), n)
		}
		s.checkParagraph(n)
		s.splitFigures(n)
		return s.imageFigure(n)
	case *Div:
		return s.div(n)
	case *Ref:
		return s.ref(n)
	case *Group:
		return s.group(n)
	case *bracketMark:
		return ast.NewTextSegment(n.segment)
	}
	return n
}

// adopt moves the children of from to the end of to, and returns to.
func adopt(to, from ast.Node) ast.Node {
	for from.HasChildren() {
		to.AppendChild(to, from.FirstChild())
	}
	return to
}

// inside reports whether n has an ancestor of the given kind.
func inside(n ast.Node, kind ast.NodeKind) bool {
	for n = n.Parent(); n != nil; n = n.Parent() {
		if n.Kind() == kind {
			return true
		}
	}
	return false
}

// block and inline spare each node type the same Dump method.
type (
	block  struct{ ast.BaseBlock }
	inline struct{ ast.BaseInline }
)

func (*block) Dump([]byte, int)  {}
func (*inline) Dump([]byte, int) {}
