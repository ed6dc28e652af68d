package markdown

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// The kinds of Ref and Group.
var (
	KindRef   = ast.NewNodeKind("Ref")
	KindGroup = ast.NewNodeKind("Group")
)

// Ref is a cross-reference or a citation: @key.
type Ref struct {
	inline
	Key     string
	Written string // as in the source
	Short   bool   // -@key: the number alone
}

// Group is references in square brackets, and the text among them.
type Group struct{ inline }

func (*Ref) Kind() ast.NodeKind   { return KindRef }
func (*Group) Kind() ast.NodeKind { return KindGroup }

// Grouped reports whether r stands in square brackets.
func (r *Ref) Grouped() bool { return inside(r, KindGroup) }

// Label returns the label that r names if it is a cross-reference: Quarto
// allows @Fig-x at the start of a sentence.
func (r *Ref) Label() string {
	if label := strings.ToLower(r.Key[:1]) + r.Key[1:]; r.Key[0] < utf8.RuneSelf && KindOf(label) != "" {
		return label
	}
	return ""
}

// KindOf returns the name of what a label's prefix stands for, such as
// "Figure", or "" if it has no such prefix.
func KindOf(label string) string {
	prefix, _, found := strings.Cut(label, "-")
	if !found {
		return ""
	}
	return kinds[prefix]
}

// The kinds that do not stand on a div.
const (
	Figure   = "Figure"
	Table    = "Table"
	Equation = "Equation"
	Section  = "Section"
	Listing  = "Listing"
)

var kinds = map[string]string{
	"fig": Figure, "tbl": Table, "eq": Equation, "sec": Section, "lst": Listing,
	"thm": "Theorem", "lem": "Lemma", "cor": "Corollary", "prp": "Proposition", "cnj": "Conjecture",
	"def": "Definition", "exm": "Example", "exr": "Exercise", "rem": "Remark", "sol": "Solution", "alg": "Algorithm",
	"nte": "Note", "tip": "Tip", "wrn": "Warning", "imp": "Important", "cau": "Caution",
}

func isWordRune(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

// parseKey reads the key after the "@" at src[at]. By Pandoc's rule, it holds
// punctuation only between letters, unless it stands in braces.
func parseKey(src []byte, at int) (key string, end int) {
	if hasPrefix(src, at+1, "{") {
		if key, _, ok := bytes.Cut(src[at+2:lineEnd(src, at)], []byte("}")); ok {
			return Label(string(key)), at + 3 + len(key)
		}
	}
	end = at + 1
	for i := end; i < len(src); {
		r, size := utf8.DecodeRune(src[i:])
		switch {
		case isWordRune(r):
			end = i + size
		case r == '_':
		case i == at+1 || i > end && src[i-1] != '_' || !strings.ContainsRune(":.#%&-+?/", r):
			return Label(string(src[at+1 : end])), end
		}
		i += size
	}
	return Label(string(src[at+1 : end])), end
}

// KeyOf returns the key that "@" and text would cite.
func KeyOf(text string) string {
	key, _ := parseKey([]byte("@"+text), 0)
	return key
}

// KeyBeforeUnderscore cuts key at the first underscores that no letter or digit follows.
func KeyBeforeUnderscore(key string) string {
	end := 0
	for i, r := range key {
		switch {
		case isWordRune(r):
			end = i + utf8.RuneLen(r)
		case r != '_' && i > end:
			return key[:end]
		}
	}
	return key[:end]
}

type refParser struct{}

func (refParser) Trigger() []byte { return []byte{'@', '-'} }

func (refParser) Parse(parent ast.Node, r text.Reader, pc parser.Context) ast.Node {
	src, at := ahead(parent, r)
	ref, sign := &Ref{Short: src[at] == '-'}, at
	before, size := utf8.DecodeLastRune(src[:at])
	if ref.Short {
		sign++
		if !hasPrefix(src, sign, "@") || !strings.ContainsRune("[; \n", before) {
			return nil
		}
	}
	key, end := parseKey(src, sign)
	ref.Key = key
	if key == "" || isWordRune(before) && before < unicode.MaxLatin1 {
		return nil
	}
	// What is left of e-mail addresses and URLs: "a_@b.org", "{a,b}@c.org", "/@me".
	earlier, _ := utf8.DecodeLastRune(src[:at-size])
	inAddress := strings.ContainsRune("._-+\"", before) && isWordRune(earlier)
	glued := isWordRune(before) || strings.ContainsRune("/}=", before) || inAddress
	if glued && ref.Label() == "" {
		return nil
	}
	if n := run(src, end, '_'); n > 0 && ref.Label() == "" && src[sign+1] != '{' && !inUnderscores(pc) {
		ref.Key, end = key+strings.Repeat("_", n), end+n
	}
	ref.Written = string(src[at:end])
	r.Advance(end - at)
	return ref
}

// inUnderscores reports whether a _ may yet close emphasis.
func inUnderscores(pc parser.Context) bool {
	open := 0
	for d := pc.LastDelimiter(); d != nil; d = d.PreviousDelimiter {
		if d.Char == '_' && d.CanClose {
			open--
		} else if d.Char == '_' && d.CanOpen {
			open++
		}
	}
	return open > 0
}

// isGroup reports whether the brackets at open and close may hold references.
func (s *state) isGroup(src []byte, open, close int) bool {
	inner := src[open+1 : close]
	if !bytes.Contains(inner, []byte("@")) || hasPrefix(src, close+1, "(") {
		return false
	}
	if hasPrefix(src, close+1, "[") {
		if end := bracketEnd(src, close+1); end > close+2 {
			inner = src[close+2 : end]
		}
	}
	_, isLink := s.Reference(util.ToLinkReference(inner))
	return !isLink
}

// startsWithCitation tells "[@key]: baseline" from the definition of a link.
func startsWithCitation(src []byte, line text.Segment) bool {
	return hasPrefix(src, line.Start, "[@") && !bytes.Contains(line.Value(src), []byte("://"))
}

// ref takes [@handle](url) for a link's text, not a citation.
func (s *state) ref(r *Ref) ast.Node {
	if r.Label() == "" && !r.Grouped() && inside(r, ast.KindLink) {
		return ast.NewTextSegment(text.NewSegment(r.Pos(), r.Pos()+len(r.Written)))
	}
	return r
}

// group gives back the brackets of a Group that holds no reference.
func (s *state) group(g *Group) ast.Node {
	for c := g.FirstChild(); c != nil; c = c.NextSibling() {
		if c.Kind() == KindRef {
			return g
		}
	}
	span := &Span{}
	span.AppendChild(span, ast.NewString([]byte("[")))
	adopt(span, g).AppendChild(span, ast.NewString([]byte("]")))
	return span
}
