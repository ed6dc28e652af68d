package markdown

import (
	"bytes"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// Shortcode splits "{{< name argument >}}" into its parts.
func Shortcode(s string) (name, argument string, ok bool) {
	s, opens := strings.CutPrefix(s, "{{<")
	s, closes := strings.CutSuffix(s, ">}}")
	words := strings.Fields(s)
	if !opens || !closes || len(words) == 0 || strings.Contains(s, ">}}") {
		return "", "", false
	}
	argument = strings.TrimSpace(strings.TrimSpace(s)[len(words[0]):])
	if n := len(argument); n > 1 && argument[0] == argument[n-1] && strings.ContainsAny(argument[:1], `"'`) {
		argument = argument[1 : n-1]
	}
	return words[0], argument, true
}

// FoundShortcode is a shortcode and its extent in a text.
type FoundShortcode struct {
	Name, Argument string
	From, To       int
}

// FindShortcodes returns those outside code, less the ones that are escaped.
func FindShortcodes(src []byte) (found []FoundShortcode) {
	const reach = 2000 // of a code span or a shortcode, which keeps the search linear
	if !bytes.Contains(src, []byte("{{<")) {
		return nil
	}
	for at := 0; at < len(src); {
		near := src[:min(at+reach, len(src))]
		switch {
		case hasPrefix(src, at, "```"), hasPrefix(src, at, "~~~") && (at == 0 || src[at-1] == '\n'):
			fence := src[at : at+run(src, at, src[at])]
			_, after, _ := bytes.Cut(src[at+len(fence):], fence)
			at = len(src) - len(after)
		case src[at] == '`':
			at, _ = codeEnd(src[:paragraphEnd(near, at)], at)
		case src[at] == '\\', hasPrefix(src, at, "{{{<"):
			at += 2
		case hasPrefix(src, at, "{{<"):
			end := at + bytes.Index(near[at:lineEnd(near, at)], []byte(">}}")) + len(">}}")
			if name, argument, ok := Shortcode(string(src[at:end])); ok {
				found = append(found, FoundShortcode{name, argument, at, end})
			}
			at = end
		default:
			at++
		}
	}
	return found
}

// unescapeShortcodes turns {{{< x >}}} and {{</* x */>}} into {{< x >}}.
func unescapeShortcodes(s string) string {
	if !strings.Contains(s, "{{{<") && !strings.Contains(s, "{{</*") {
		return s
	}
	return strings.NewReplacer("{{{<", "{{<", ">}}}", ">}}", "{{</*", "{{<", "*/>}}", ">}}").Replace(s)
}

// shortcodeParser reads the shortcodes that are left once includes are in place.
type shortcodeParser struct{}

func (shortcodeParser) Trigger() []byte { return []byte{'{'} }

func (shortcodeParser) Parse(parent ast.Node, r text.Reader, pc parser.Context) ast.Node {
	src, at := ahead(parent, r)
	if !hasPrefix(src, at, "{{<") && !hasPrefix(src, at, "{{{<") {
		return nil
	}
	length := bytes.Index(src[at:lineEnd(src, at)], []byte(">}}"))
	if length < 0 {
		return nil
	}
	length += len(">}}")
	if hasPrefix(src, at, "{{{") && hasPrefix(src, at+length, "}") {
		length++
	}
	written := string(src[at : at+length])
	shown := unescapeShortcodes(written)
	name, argument, _ := Shortcode(written)
	logo := slices.IndexFunc(logos, func(logo string) bool { return strings.ToLower(logo) == name })
	switch {
	case shown != written:
	case name == "pagebreak":
		r.Advance(length)
		return &PageBreak{}
	case logo >= 0:
		shown = logos[logo]
	case name == "ldots":
		shown = "…"
	case name == "include":
		stateOf(pc).strayf(at,
			"an include needs a line to itself, in a Markdown file; to show one, write {{{< include >}}}")
	case name == "meta":
		stateOf(pc).hintf(at, "the front matter has no text under %s, so this shortcode is shown as written", argument)
	case name == "var":
		stateOf(pc).hintf(at, "_variables.yml has no text under %s, so this shortcode is shown as written", argument)
	default:
		stateOf(pc).hintf(at, "there is no shortcode %s here, so it is shown as text", name)
	}
	r.Advance(length)
	n := ast.NewString([]byte(shown))
	n.SetRaw(true)
	return n
}
