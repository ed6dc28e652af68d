package markdown

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// This file points out what Pandoc, R Markdown or LaTeX would read as markup
// and is only text here, so that no habit garbles a page without a word.

// foreignBlock is a block of Pandoc's, known by a pattern at the start of so
// many lines of a paragraph.
type foreignBlock struct {
	line   *regexp.Regexp
	lines  int
	advice string
}

const pipeAdvice = "write it as a pipe table, with a row such as |---|---| under its header"

var foreignBlocks = sync.OnceValue(func() []foreignBlock {
	return []foreignBlock{
		{regexp.MustCompile(`^\+[-=:][-=:+]+\+$`), 1, "a grid table is shown as text; " + pipeAdvice},
		{regexp.MustCompile(`^(#\.|\(@[\pL\d-]*\)) `), 1, "this kind of list is shown as text; start its items with 1. or -"},
		{regexp.MustCompile(`^(\(?([a-zA-Z]|[ivx]+|[IVX]+)\)|([a-z]|[ivx]+)\.) `), 2, "this kind of list is shown as text; start its items with 1. or -"},
		{regexp.MustCompile(`^\[![A-Z]+\]$`), 1, "GitHub's alerts are shown as text; write a callout, as in ::: {.callout-note}"},
		{regexp.MustCompile(`^\| [^|]*$`), 2, `a line block is shown as text; end each line with \ to keep its break`},
	}
})

func (s *state) checkParagraph(p ast.Node) {
	for _, b := range foreignBlocks() {
		found := 0
		for i := 0; i < p.Lines().Len() && found == i; i++ {
			line := s.trim(p.Lines().At(i))
			if b.line.Match(line.Value(s.source)) {
				found++
			}
			if found == b.lines {
				s.hintf(s.trim(p.Lines().At(0)).Start, "%s", b.advice)
				return
			}
		}
	}
}

// checkRule tells the dashes under the header of a simple table from a rule.
func (s *state) checkRule(n *ast.ThematicBreak) {
	start := bytes.LastIndexByte(s.source[:n.Pos()], '\n') + 1
	columns := bytes.Fields(s.source[n.Pos():lineEnd(s.source, n.Pos())])
	if start > 1 && s.source[start-2] != '\n' && len(columns) > 1 &&
		!slices.ContainsFunc(columns, func(c []byte) bool { return !bytes.HasPrefix(c, []byte("--")) }) {
		s.hintf(n.Pos(), "a table set out with spaces is shown as text; %s", pipeAdvice)
	}
}

// checkCode looks at a code span that may be meant to run.
func (s *state) checkCode(at int, code string) {
	language, rest, braced := strings.Cut(strings.TrimPrefix(code, "{"), "}")
	language, braced = strings.TrimSpace(language), braced && code[0] == '{' && strings.TrimSpace(rest) != ""
	call, isR := strings.CutPrefix(code, "r ")
	call, _, _ = strings.Cut(call, " ")
	switch {
	case s.Printed:
	case braced && strings.EqualFold(language, "go"):
		s.hintf(at, "this is shown as code; an inline expression starts with {go} and a space")
	case braced && slices.Contains([]string{"r", "python", "julia"}, language), isR && strings.IndexAny(call, "($") > 0:
		s.hintf(at, "only {go} expressions run, so this one is shown as it is")
	}
}

// checkDestination looks at the inline expression at src[at].
func (s *state) checkDestination(src []byte, at int) {
	const reach = 200
	before := src[max(at-reach, 0):at]
	if i := bytes.LastIndex(before, []byte("](")); i >= 0 && !bytes.ContainsAny(before[i:], ") \n") {
		s.hintf(at, "a link's address cannot hold an inline expression; print the link from a cell with output: asis")
	}
}

// latexParser reads LaTeX's page breaks and its "\ ", as Pandoc does, and
// points out its other commands.
type latexParser struct{}

func (latexParser) Trigger() []byte { return []byte{'\\'} }

func (latexParser) Parse(parent ast.Node, r text.Reader, pc parser.Context) ast.Node {
	s := stateOf(pc)
	src, at := ahead(parent, r)
	end := at + 1
	for end < len(src) && 'a' <= src[end]|0x20 && src[end]|0x20 <= 'z' {
		end++
	}
	switch name := string(src[at+1 : end]); {
	case slices.Contains([]string{"newpage", "clearpage", "pagebreak"}, name) && startsLine(parent, at) && util.IsBlank(src[end:lineEnd(src, end)]):
		r.Advance(end - at)
		return pageBreak()
	case name != "" && hasPrefix(src, end, "{") && s.noticed != parent:
		s.noticed = parent
		s.hintf(at, `\%s is shown as text, since LaTeX is read only in a formula%s`, name, latexAdvice(name))
	case isTie(src, at):
		r.Advance(2)
		return ast.NewString([]byte(noBreakSpace))
	case hasPrefix(src, at, `\(`) && looksLikeTeX(src[at+2:], `\)`):
		s.hintf(at, `\( is only a bracket here; put a formula between $ and $`)
	case hasPrefix(src, at, `\[`) && looksLikeTeX(src[at+2:], `\]`):
		s.hintf(at, `\[ is only a bracket here; put a formula between $$ and $$`)
	}
	return nil
}

// isTie tells "Fig.\ 2" from a path that ends in a backslash.
func isTie(src []byte, at int) bool {
	const reach = 40
	word := src[max(at-reach, 0):at]
	word = word[bytes.LastIndexAny(word, " \n$")+1:]
	return hasPrefix(src, at, `\ `) && at > 0 && !util.IsSpace(src[at-1]) && at+2 < len(src) && !util.IsSpace(src[at+2]) &&
		!bytes.ContainsAny(word, `\:`)
}

func looksLikeTeX(src []byte, closer string) bool {
	const reach = 500
	inner, _, closed := bytes.Cut(src[:min(len(src), reach)], []byte(closer))
	return closed && bytes.ContainsAny(inner, `\^_=+`)
}

func latexAdvice(command string) string {
	switch {
	case strings.Contains(command, "cite"):
		return "; write [@key]"
	case strings.HasSuffix(command, "ref") && command != "href":
		return "; write @label"
	case command == "input", command == "include":
		return "; write {{< include _part.md >}}"
	case command == "footnote":
		return "; write ^[text]"
	}
	return ""
}
