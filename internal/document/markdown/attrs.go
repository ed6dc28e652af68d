package markdown

import (
	"bytes"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
	"golang.org/x/text/unicode/norm"
)

// Attrs are Pandoc's attributes: {#id .class key="value"}.
type Attrs struct {
	ID      string
	IDPos   int // the offset of its "#"
	Classes []string
	Values  map[string]string

	Optional bool // a fault in them is only a hint
}

// Has reports whether class is among a's classes.
func (a Attrs) Has(class string) bool { return slices.Contains(a.Classes, class) }

const attrsKey = "{}"

// AttrsOf returns the attributes written on n.
func AttrsOf(n ast.Node) Attrs {
	v, _ := n.AttributeString(attrsKey)
	a, _ := v.(Attrs)
	return a
}

func setAttrs(n ast.Node, a Attrs) { n.SetAttributeString(attrsKey, a) }

// Label returns the one spelling of a label: accents composed, since systems
// differ in that, and hyphens for spaces, which an HTML id cannot hold.
func Label(s string) string { return strings.Join(strings.Fields(norm.NFC.String(s)), "-") }

// parseAttrs reads the attributes at src[at]. end is 0 if there are none.
func parseAttrs(src []byte, at int) (a Attrs, end int) {
	if !hasPrefix(src, at, "{") {
		return a, 0
	}
	const longestSpacedID = 200
	afterID := false
	for i, count := at+1, 0; i < len(src); {
		if util.IsSpace(src[i]) || src[i] == ',' && count > 0 { // commas are a habit from R
			i++
			continue
		}
		if src[i] == '}' && count > 0 {
			a.ID = Label(a.ID)
			return a, i + 1
		}
		stop := wordEnd(src, i, "={}")
		word := strings.TrimSuffix(string(src[i:stop]), ",")
		switch {
		case word == "-":
			a.Classes = append(a.Classes, "unnumbered")
		case len(word) > 1 && word[0] == '#':
			a.ID, a.IDPos = word[1:], i
		case len(word) > 1 && word[0] == '.' && word[1] != '.':
			a.Classes = append(a.Classes, word[1:])
		case isKey(word) && hasPrefix(src, stop, "="):
			if a.Values == nil {
				a.Values = map[string]string{}
			}
			a.Values[word], stop = parseValue(src, stop+1)
			if stop == 0 {
				return Attrs{}, 0
			}
		case word != "" && afterID && len(a.ID) < longestSpacedID:
			a.ID += " " + word
		default:
			return Attrs{}, 0
		}
		afterID = word[0] == '#' || afterID && strings.HasSuffix(a.ID, word)
		i, count = stop, count+1
	}
	return Attrs{}, 0
}

func wordEnd(src []byte, at int, stops string) int {
	for at < len(src) && !util.IsSpace(src[at]) && strings.IndexByte(stops, src[at]) < 0 {
		at++
	}
	return at
}

func isKey(word string) bool {
	return word != "" && !strings.ContainsFunc(word, func(r rune) bool {
		return r > 127 || !util.IsAlphaNumeric(byte(r)) && r != '-' && r != '_'
	})
}

func parseValue(src []byte, at int) (value string, end int) {
	if at == len(src) || src[at] != '"' && src[at] != '\'' {
		end = wordEnd(src, at, "}")
		return strings.TrimSuffix(string(src[at:end]), ","), end
	}
	quote := string(src[at])
	for i := at + 1; i < len(src); i++ {
		switch src[i] {
		case '\\':
			i++
		case src[at]:
			return strings.ReplaceAll(string(src[at+1:i]), `\`+quote, quote), i + 1
		}
	}
	return "", 0
}

// valueSegment finds the value of key among the attributes at src[at].
func valueSegment(src []byte, at int, key string) text.Segment {
	for at++; at < len(src); at++ {
		stop := wordEnd(src, at, "={}")
		if !hasPrefix(src, stop, "=") {
			at = stop
			continue
		}
		_, end := parseValue(src, stop+1)
		switch {
		case end == 0:
			return text.Segment{}
		case string(src[at:stop]) != key:
			at = end - 1
		case src[stop+1] == '"' || src[stop+1] == '\'':
			return text.NewSegment(stop+2, end-1)
		default:
			return text.NewSegment(stop+1, end)
		}
	}
	return text.Segment{}
}

// attrsParser reads attributes after an image, a link or code, and at the end
// of a heading or a table's caption.
type attrsParser struct{}

func (attrsParser) Trigger() []byte { return []byte{'{'} }

func (attrsParser) Parse(parent ast.Node, r text.Reader, pc parser.Context) ast.Node {
	src, at := ahead(parent, r)
	a, end := parseAttrs(src, at)
	if end == 0 {
		return nil
	}
	last := parent.LastChild()
	if t, ok := last.(*ast.Text); ok && KindOf(a.ID) != "" && string(t.Value(src)) == " " && !t.SoftLineBreak() {
		if image, ok := t.PreviousSibling().(*ast.Image); ok {
			t.Segment, last = t.Segment.WithStop(t.Segment.Start), image
		}
	}
	atEnd := len(bytes.TrimSpace(src[end:])) == 0
	switch {
	case atEnd && (parent.Kind() == ast.KindHeading || captionStart(src, parent) > 0):
		setAttrs(parent, a)
		if t, ok := last.(*ast.Text); ok {
			t.Segment = t.Segment.TrimRightSpace(src)
		}
	case last != nil && slices.Contains([]ast.NodeKind{ast.KindImage, ast.KindLink, KindCode}, last.Kind()):
		setAttrs(last, a)
	default:
		if KindOf(a.ID) != "" {
			stateOf(pc).strayf(at, "the label %s is attached to nothing: put it right after an image or $$, "+
				"or at the end of a heading or of a table's \": Caption\" line", a.ID)
		}
		return nil
	}
	advanceTo(r, end)
	return ast.NewTextSegment(text.NewSegment(end, end))
}

func markAttrsOptional(n ast.Node) {
	a := AttrsOf(n)
	a.Optional = true
	setAttrs(n, a)
}
