package markdown

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/hopbook/hopbook/internal/tex"
)

// latexParser reads the few commands of LaTeX that mean something in prose, and
// points out the others.
type latexParser struct{}

func (latexParser) Trigger() []byte { return []byte{'\\', '}'} }

const (
	pageBreakCommands = "newpage clearpage pagebreak"
	quantityCommands  = "SI si qty unit num ang SIrange qtyrange numrange"
	// These only place text on paper, so a page loses nothing without them.
	layoutCommands = "noindent bigskip medskip smallskip vspace vfill centering raggedright FloatBarrier setcounter " +
		"setlength normalsize small footnotesize scriptsize singlespacing onehalfspacing doublespacing linenumbers " +
		"nolinenumbers thispagestyle pagestyle pagenumbering onecolumn twocolumn spacingset"
	// So do these, which are known by their argument anywhere in a line.
	unseenCommands = "vspace label index"
)

// logos are by the name of their command, and in lower case of their shortcode.
var logos = []string{"TeX", "LaTeX", "BibTeX"}

func among(words, word string) bool { return strings.Contains(" "+words+" ", " "+word+" ") }

func (latexParser) Parse(parent ast.Node, r text.Reader, pc parser.Context) ast.Node {
	s := stateOf(pc)
	src, at := ahead(parent, r)
	if src[at] == '}' {
		return s.close(parent, r)
	}
	end := at + 1
	for end < len(src) && 'a' <= src[end]|0x20 && src[end]|0x20 <= 'z' {
		end++
	}
	name := string(src[at+1 : end])
	switch {
	case isTie(src, at):
		r.Advance(2)
		return ast.NewString([]byte(noBreakSpace))
	case hasPrefix(src, at, `\(`) && looksLikeTeX(src[at+2:], `\)`):
		s.hintf(at, `\( is only a bracket here; put a formula between $ and $`)
	case hasPrefix(src, at, `\[`) && looksLikeTeX(src[at+2:], `\]`):
		s.hintf(at, `\[ is only a bracket here; put a formula between $$ and $$`)
	case at+1 == len(src) && parent.Kind() != ast.KindHeading && isProse(parent) && !s.Inline:
		s.hintf(at, `a backslash at the end of a paragraph is shown, where Quarto hides it; remove it, or write \\`)
	case name == "", inPath(src, at) && !hasPrefix(src, end, "{"):
	default:
		return s.latexCommand(parent, r, name, end)
	}
	return nil
}

// latexCommand reads the command at r, whose name ends at end.
func (s *state) latexCommand(parent ast.Node, r text.Reader, name string, end int) ast.Node {
	src, at := ahead(parent, r)
	whole := argumentsEnd(src[:lineEnd(src, end)], end)
	endsLine := util.IsBlank(src[end:lineEnd(src, end)])
	isAlone := startsLine(parent, at) && endsLine
	atEdge := startsLine(parent, at) || name == "normalsize" && endsLine
	isLayout := among(layoutCommands, name) && atEdge && (whole == end || !among("noindent small", name))
	isLayout = isLayout || among(unseenCommands, name) && whole > end
	n := s.textCommand(parent, r, name, end)
	switch {
	case n != nil:
		return n
	case among(pageBreakCommands, name) && isAlone:
		r.Advance(end - at)
		return &PageBreak{}
	case name == "appendix" && isAlone && !s.Inline && !s.Printed:
		s.appendix = cmp.Or(s.appendix, end)
		r.Advance(end - at)
		return ast.NewString(nil)
	case slices.Contains(logos, name), name == "dots", name == "ldots":
		if hasPrefix(src, end, "{}") {
			end += len("{}")
		} else if hasPrefix(src, end, `\ `) {
			end++
		}
		r.Advance(end - at)
		if strings.HasSuffix(name, "dots") {
			name = "…"
		}
		return ast.NewString([]byte(name))
	case isLayout && !bytes.Contains(src[at:whole], []byte("`")):
		r.Advance(whole - at)
		return newRaw(LaTeX, string(src[at:whole]))
	case among(quantityCommands, name) && whole > end && s.isQuantity(parent, src[:whole], at):
		m := &Math{}
		s.fillMath(m, parent, src[:whole], at)
		r.Advance(whole - at)
		return m
	case s.noticed != parent && (len(name) > 2 || whole > end):
		s.noticed = parent
		s.hintf(at, `\%s is shown as text, since LaTeX is read only in a formula%s`, name, latexAdvice(name))
	}
	return nil
}

// markAppendix gives the class appendix to a heading that follows \appendix.
func (s *state) markAppendix(h *ast.Heading) {
	a := AttrsOf(h)
	if s.appendix > 0 && h.Pos() > s.appendix && !a.Has("appendix") {
		a.Classes = append(a.Classes, "appendix")
		setAttrs(h, a)
	}
}

// isQuantity reports whether the command from at to the end of src is sound maths.
func (s *state) isQuantity(parent ast.Node, src []byte, at int) bool {
	faults := s.faults
	m := &Math{}
	s.fillMath(m, parent, src, at)
	s.faults = faults
	source, _ := m.TeX(src, func(*Expr) string { return "0" })
	_, err := tex.Parse(source, nil)
	return err == nil
}

// argumentsEnd passes over the arguments in braces, and the options before them,
// that start at src[at].
func argumentsEnd(src []byte, at int) int {
	end := at
	if hasPrefix(src, at, "*{") {
		at++
	}
	if hasPrefix(src, at, "[") {
		at = max(bracketEnd(src, at)+1, at)
	}
	for hasPrefix(src, at, "{") {
		at = groupEnd(src, at)
		if at == 0 {
			break
		}
		end = at
	}
	return end
}

// inPath reports whether the backslash at src[at] stands within a word, as in C:\data.
func inPath(src []byte, at int) bool {
	return at > 0 && !util.IsSpace(src[at-1]) && strings.IndexByte("([{*_~", src[at-1]) < 0
}

// isTie tells "Fig.\ 2" from a path that ends in a backslash.
func isTie(src []byte, at int) bool {
	const reach = 40
	word := src[max(at-reach, 0):at]
	word = word[bytes.LastIndexAny(word, " \n$")+1:]
	return hasPrefix(src, at, `\ `) && at > 0 && !util.IsSpace(src[at-1]) &&
		at+2 < len(src) && !util.IsSpace(src[at+2]) && !bytes.ContainsAny(word, `\:`)
}

func looksLikeTeX(src []byte, closer string) bool {
	const reach = 500
	inner, _, closed := bytes.Cut(src[:min(len(src), reach)], []byte(closer))
	return closed && bytes.ContainsAny(inner, `\^_=+`) && !bytes.Contains(inner, []byte("://"))
}

func latexAdvice(command string) string {
	switch {
	case strings.Contains(command, "cite"):
		return "; write [@key]"
	case strings.HasSuffix(command, "ref") && command != "href":
		return "; write @label"
	case command == "input", command == "include":
		return "; write {{< include _part.md >}}"
	case command == "appendix":
		return "; write {.appendix} after the heading"
	}
	return ""
}

// latexBlockParser reads an environment that only LaTeX can draw as raw LaTeX.
type latexBlockParser struct{}

// latexBlock stands for a Raw until the inline parsers have run.
type latexBlock struct {
	block
	lines  []text.Segment
	unread int // of those, by the parser
}

var kindLatexBlock = ast.NewNodeKind("latexBlock")

func (*latexBlock) Kind() ast.NodeKind { return kindLatexBlock }

const drawingEnvironments = "table figure tabular tabularx longtable sidewaystable wrapfigure " +
	"tikzpicture tikzcd algorithm"

// wrappedMarkdown matches what the rest of a report may need of a line, so that
// an environment around it cannot be left out.
var wrappedMarkdown = anyOf(
	"^```|^:::|`\\{go\\}",
	`!\[|\{#[a-z]+-|\\label\{eq-|^\[\^[^]]+\]:`, // an image, a label or a footnote
	`\$ *\\(newcommand|def)\b`,
)

func (latexBlockParser) Trigger() []byte                             { return []byte{'\\'} }
func (latexBlockParser) CanInterruptParagraph() bool                 { return false }
func (latexBlockParser) CanAcceptIndentedLine() bool                 { return false }
func (latexBlockParser) Close(ast.Node, text.Reader, parser.Context) {}

func (latexBlockParser) Open(_ ast.Node, r text.Reader, pc parser.Context) (ast.Node, parser.State) {
	const longest = 1000 // lines, which keeps the search linear
	s := stateOf(pc)
	ahead := linesAhead(s.source, r)
	rest, begins := bytes.CutPrefix(s.trimmed(ahead.first), []byte(`\begin{`))
	name, _, _ := bytes.Cut(rest, []byte("}"))
	if !begins || !among(drawingEnvironments, strings.TrimSuffix(string(name), "*")) {
		return nil, parser.NoChildren
	}
	begin, end := []byte(`\begin{`+string(name)+"}"), []byte(`\end{`+string(name)+"}")
	var lines []text.Segment
	depth := 0
	for line, ok := ahead.scan(); ok && len(lines) < longest; line, ok = ahead.scan() {
		value := s.trimmed(line)
		if wrappedMarkdown().Match(value) {
			break
		}
		lines = append(lines, line.WithStop(line.Stop+1))
		depth += bytes.Count(value, begin) - bytes.Count(value, end)
		if depth <= 0 && bytes.HasSuffix(value, end) {
			s.hintf(lines[0].Start,
				"a page cannot show LaTeX's %s, so this one is left out of it; write it in Markdown", name)
			r.AdvanceToEOL()
			return &latexBlock{lines: lines, unread: len(lines) - 1}, parser.NoChildren
		}
	}
	return nil, parser.NoChildren
}

func (latexBlockParser) Continue(n ast.Node, r text.Reader, _ parser.Context) parser.State {
	return passLine(&n.(*latexBlock).unread, r)
}
