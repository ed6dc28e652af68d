package markdown

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/yuin/goldmark/ast"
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

var foreignBlocks = sync.OnceValue(func() []foreignBlock {
	const listAdvice = "this kind of list is shown as text; start its items with 1. or -"
	return []foreignBlock{
		{regexp.MustCompile(`^\+[-=:][-=:+]+\+$`), 1, "this grid table is shown as text; " +
			"put a blank line before it, line up its bars, and end it with a rule"},
		{regexp.MustCompile(`^(#\.|\(@[\pL\d-]*\)) `), 1, listAdvice},
		{regexp.MustCompile(`^(\(?([a-zA-Z]|[ivx]+|[IVX]+)\)|([a-z]|[ivx]+)\.) `), 2, listAdvice},
		{regexp.MustCompile(`^\[![A-Z]+\]$`), 1, "GitHub's alerts are shown as text; " +
			"write a callout, as in ::: {.callout-note}"},
		{regexp.MustCompile(`^\| [^|]*$`), 2, `a line block is shown as text; end each line with \ to keep its break`},
	}
})

// checkStars points out "**Note: **this", which is bold only to Pandoc.
func (s *state) checkStars(p ast.Node) {
	opened := -1
	for n := p.FirstChild(); n != nil; n = n.NextSibling() {
		t, ok := n.(*ast.Text)
		if !ok || bytes.IndexByte(s.source[t.Segment.Start:t.Segment.Stop], '*') < 0 {
			continue
		}
		for at := t.Segment.Start; at+1 < t.Segment.Stop; at++ {
			if run(s.source, at, '*') != 2 || at > 0 && strings.IndexByte(`\*`, s.source[at-1]) >= 0 {
				continue
			}
			if opened >= 0 {
				s.hintf(opened, "these ** are shown, where Quarto would set bold; "+
					"move the space or punctuation at the edge of the text outside them")
				return
			}
			if !util.IsSpace(s.source[at+2]) && (at == 0 || !util.IsAlphaNumeric(s.source[at-1])) {
				opened = at
			}
		}
	}
}

// checkDefinition points out what Pandoc alone takes for the definition under a term.
func (s *state) checkDefinition(p ast.Node) {
	if p.Lines().Len() < 2 {
		return
	}
	at := s.trim(p.Lines().At(1)).Start
	isIndented := s.source[at-1] == ' '
	isMarked := hasPrefix(s.source, at, "~ ") || hasPrefix(s.source, at, ": ")
	isWord := isMarked && unicode.IsLetter(rune(s.source[at+2]))
	if (isWord || isIndented && isMarked) && captionStart(s.source, p) == 0 {
		s.hintf(at, "this definition is shown as text; start it with a colon that is not indented")
	}
}

func (s *state) checkParagraph(p ast.Node) {
	s.checkStars(p)
	s.checkDefinition(p)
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

// checkRule points out the dashes of a simple table that could not be read.
func (s *state) checkRule(n *ast.ThematicBreak) {
	start := bytes.LastIndexByte(s.source[:n.Pos()], '\n') + 1
	columns := bytes.Fields(s.source[n.Pos():lineEnd(s.source, n.Pos())])
	if start > 1 && s.source[start-2] != '\n' && len(columns) > 1 &&
		!slices.ContainsFunc(columns, func(c []byte) bool { return !bytes.HasPrefix(c, []byte("--")) }) {
		s.hintf(n.Pos(), "these dashes are shown as a rule; "+
			"a table needs a blank line before its header, and rows under the dashes")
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
	case braced && slices.Contains(otherLanguages, language), isR && strings.IndexAny(call, "($") > 0:
		s.hintf(at, onlyGoRuns)
	}
}

const onlyGoRuns = "only {go} expressions run, so this one is shown as it is"

var otherLanguages = []string{"r", "python", "julia"}

// isExpr reports whether the code span at src[at] is an inline expression in any language.
func isExpr(src []byte, at int) bool {
	return exprStart(src, at) > 0 || hasPrefix(src, at, "`r ") ||
		slices.ContainsFunc(otherLanguages, func(name string) bool { return hasPrefix(src, at, "`{"+name+"} ") })
}

// checkDestination looks at the inline expression at src[at].
func (s *state) checkDestination(src []byte, at int) {
	const reach = 200
	before := src[max(at-reach, 0):at]
	if i := bytes.LastIndex(before, []byte("](")); i >= 0 && !bytes.ContainsAny(before[i:], ") \n") {
		s.hintf(at, "a link's address cannot hold an inline expression; print the link from a cell with output: asis")
	}
}

// checkInterruption points out a list, a quote or a heading that starts right under
// a line of text. Pandoc would go on with the paragraph, as the author may have meant.
func (s *state) checkInterruption(n ast.Node) {
	p := n.PreviousSibling()
	if !isProse(p) || p.Lines().Len() == 0 || n.Pos() < 0 {
		return
	}
	above := p.Lines().At(p.Lines().Len() - 1)
	if above.Len() <= 0 || bytes.Count(s.source[above.Start:max(n.Pos(), above.Start)], []byte("\n")) != 1 {
		return
	}
	last := bytes.TrimRight(above.Value(s.source), "*_ \t\n")
	what, introduced := "quote", bytes.HasSuffix(last, []byte(":"))
	switch n.(type) {
	case *ast.List:
		what, introduced = "list", introduced || n.Parent().Kind() == ast.KindListItem
	case *ast.Heading:
		what, introduced = "heading", len(bytes.TrimRight(last, ".:?!$}>")) < len(last)
	}
	if !introduced {
		s.hintf(n.Pos(), "this line starts a %s, where Quarto would go on with the paragraph; "+
			"put a blank line before it, or join it to the line above", what)
	}
}

// notText matches the parts of HTML in which Pandoc reads no Markdown.
var notText = anyOf(
	`(?is)<!--.*?-->`,
	`<(script|style|pre|code|textarea)\b.*?</(script|style|pre|code|textarea)>`,
	`<[a-z/!?]([^>"]|"[^"]*")*>`, // a tag
	"`\\{go\\}[^`]*`",            // which is read here too
)

var markdownMark = anyOf(
	`(?m)\$\$|\$[^\s$]([^$\n]*[^\s$])?\$(\D|$)|\\begin\{`, // a formula
	`\B\*\*?\pL[^*\n]*[^\s*]\*|\b__?\pL[^_\n]*_\b`,        // emphasis
	`\B@(fig|tbl|eq|sec|thm|lem|lst|alg)-|\[-?@\w`,        // a reference or a citation
	`\]\(\S|\[\^\w`,                   // a link or a footnote
	`^(#+|[-*]|1\.|:::+) \S|^\|.*\|$`, // a heading, a list, a div or a table
	"`[^`\\n]+`|^```",                 // code
)

func anyOf(patterns ...string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(strings.Join(patterns, "|")) })
}

// checkUnread points out Markdown in a block of HTML, which Pandoc would read.
func (s *state) checkUnread(lines []text.Segment) {
	from := lines[0].Start
	words := notText().ReplaceAllFunc(s.source[from:lines[len(lines)-1].Stop], func(part []byte) []byte {
		return bytes.Repeat([]byte(" "), len(part))
	})
	if !bytes.ContainsAny(words, "$\\*_@[]#-.:|`") {
		return
	}
	found := markdownMark().FindIndex(words)
	if found != nil && !bytes.Contains(words, []byte("```{go}")) {
		s.hintf(from+found[0], "this Markdown is part of the HTML before it, and is shown as written; "+
			"put a blank line after the tag or comment")
	}
}
