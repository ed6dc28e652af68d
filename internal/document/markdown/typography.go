package markdown

import (
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// dashParser reads "3--5" and "so --- then" as dashes. It wants the same on
// both sides, words or spaces, which leaves --flag and --> as they are.
type dashParser struct{}

func (dashParser) Trigger() []byte { return []byte{'-'} }

func (dashParser) Parse(parent ast.Node, r text.Reader, _ parser.Context) ast.Node {
	src, at := ahead(parent, r)
	before, _ := utf8.DecodeLastRune(src[:at])
	if before == '-' {
		return nil
	}
	n := run(src, at, '-')
	if n < 2 || n > 3 || at+n == len(src) || startsLine(parent, at) {
		return nil
	}
	after, _ := utf8.DecodeRune(src[at+n:])
	lopsided := unicode.IsSpace(before) != unicode.IsSpace(after)
	if lopsided || before == '!' || before == '<' || after == '>' || inURL(src, at) {
		return nil
	}
	r.Advance(n)
	return ast.NewString([]byte([]string{"–", "—"}[n-2]))
}

func inURL(src []byte, at int) bool {
	const reach = 200
	for i := at; i > max(at-reach, 0) && !util.IsSpace(src[i]); i-- {
		if hasPrefix(src, i, "://") {
			return true
		}
	}
	return false
}

// quoteParser curls quotation marks and joins "...", if Options.Smart is set.
type quoteParser struct{ parser.InlineParser }

func newQuoteParser() quoteParser {
	return quoteParser{extension.NewTypographerParser(extension.WithTypographicSubstitutions(
		map[extension.TypographicPunctuation]string{
			extension.LeftSingleQuote: "‘", extension.RightSingleQuote: "’", extension.Apostrophe: "’",
			extension.LeftDoubleQuote: "“", extension.RightDoubleQuote: "”", extension.Ellipsis: "…",
		}))}
}

func (quoteParser) Trigger() []byte { return []byte{'\'', '"', '.'} }

func (p quoteParser) Parse(parent ast.Node, r text.Reader, pc parser.Context) ast.Node {
	if !stateOf(pc).Smart {
		return nil
	}
	return p.InlineParser.Parse(parent, r, pc)
}

// unescape resolves backslash escapes and character references.
func unescape(b []byte) []byte {
	return util.ResolveEntityNames(util.ResolveNumericReferences(util.UnescapePunctuations(b)))
}

// Destination returns a link's or image's destination as the author meant it.
func Destination(written []byte) string { return string(unescape(written)) }
