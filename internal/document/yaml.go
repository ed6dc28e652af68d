package document

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

const (
	maxYAMLBytes  = 64 << 10
	maxYAMLValues = 100_000 // with aliases in place, which can multiply them
)

// value is a piece of YAML, which reports what is wrong with it at its place.
// The zero value stands for one that is absent.
type value struct {
	*yaml.Node
	*yamlText
	key     string // that it is the value of
	keyPos  diag.Pos
	keyNode *yaml.Node
}

type yamlText struct {
	l      *loader
	source mapped
	lines  []int // the offset of each
}

func (l *loader) parseYAML(source mapped, what string) value {
	y := &yamlText{l: l, source: source}
	offset := 0
	for line := range bytes.Lines(source.text) {
		y.lines = append(y.lines, offset)
		offset += len(line)
	}
	if len(source.text) > maxYAMLBytes {
		l.errorf(source.pos(0), "%s is longer than %d KB", what, maxYAMLBytes>>10)
		return value{}
	}
	var root yaml.Node
	err := yaml.Unmarshal(source.text, &root)
	if err != nil {
		y.syntaxError(err, what)
		return value{}
	}
	if len(root.Content) == 0 {
		return value{}
	}
	if spend(&root, maxYAMLValues) < 0 {
		l.errorf(source.pos(0), "%s has more than %d values with its aliases in place", what, maxYAMLValues)
		return value{}
	}
	return value{Node: root.Content[0], yamlText: y, key: what}
}

// spend takes one from budget for each value in n, until none is left.
func spend(n *yaml.Node, budget int) int {
	budget--
	if n.Alias != nil {
		n = n.Alias
	}
	for i := 0; i < len(n.Content) && budget >= 0; i++ {
		budget = spend(n.Content[i], budget)
	}
	return budget
}

// syntaxError reports err at the first line that cannot be read. The library
// often names the line where the enclosing map began instead.
func (y *yamlText) syntaxError(err error, what string) {
	const reach = 100
	msg, named := strings.TrimPrefix(err.Error(), "yaml: "), 0
	_, scanErr := fmt.Sscanf(msg, "line %d:", &named)
	if scanErr == nil {
		_, msg, _ = strings.Cut(msg, ": ")
	}
	good := min(len(y.lines)-1, named+reach)
	for good > max(named-reach, 0) && yaml.Unmarshal(y.source.text[:y.lines[good]], new(yaml.Node)) != nil {
		good--
	}
	line, _, _ := strings.Cut(string(y.source.text[y.lines[good]:]), "\n")
	_, text, _ := strings.Cut(line, ": ")
	text = strings.TrimSpace(text)
	column := len(line) - len(strings.TrimLeft(line, " "))
	switch {
	case strings.HasPrefix(line[column:], "\t"):
		msg += "; indent with spaces, not tabs"
	case strings.HasPrefix(text, `"`) && strings.Contains(text, `\`):
		msg += "; " + backslashAdvice
		column = strings.Index(line, text)
	case strings.Contains(text, ": ") || strings.IndexAny(text, "`@*%[{") == 0:
		msg += "; if this is text, put it in single quotes"
		column = strings.Index(line, text)
	}
	y.l.errorf(y.source.pos(y.lines[good]+column), "bad YAML in %s: %s", what, msg)
}

const backslashAdvice = `YAML reads \ as an escape within double quotes, so put TeX in single quotes or none`

func (v value) absent() bool { return v.Node == nil || v.Tag == "!!null" }

func (v value) offset() int {
	if v.Line > len(v.lines) {
		return len(v.source.text)
	}
	offset := v.lines[v.Line-1]
	for range v.Column - 1 {
		_, size := utf8.DecodeRune(v.source.text[offset:])
		offset += size
	}
	return offset
}

func (v value) pos() diag.Pos { return v.source.pos(v.offset()) }

func (v value) errorf(format string, args ...any) { v.l.errorf(v.pos(), format, args...) }

// want reports that v is not what its key takes.
func (v value) want(what string) {
	got := strconv.Quote(v.Value)
	switch {
	case v.absent():
		got = "nothing"
	case v.Kind == yaml.MappingNode:
		got = "a map; if this is text, put it in single quotes"
	case v.Kind == yaml.SequenceNode:
		got = "a list; if this is text, put it in single quotes"
	}
	v.errorf("%s must be %s, not %s", v.key, what, got)
}

func (v value) child(n *yaml.Node) value {
	v.Node = cmp.Or(n.Alias, n)
	v.yamlText = cmp.Or(v.l.origins[n], v.yamlText)
	return v
}

func (v value) isMap() bool { return v.Node != nil && v.Kind == yaml.MappingNode }

// fields returns the entries of a map.
func (v value) fields() []value {
	if v.absent() {
		return nil
	}
	if !v.isMap() {
		v.want(`lines of "name: value", with a space after the colon`)
		return nil
	}
	var fields []value
	seen := map[string]bool{}
	for i := 0; i < len(v.Content); i += 2 {
		key, field := v.child(v.Content[i]), v.child(v.Content[i+1])
		field.key, field.keyPos, field.keyNode = key.Value, key.pos(), key.Node
		if seen[field.key] {
			key.errorf("%s is given twice", field.key)
			continue
		}
		seen[field.key] = true
		fields = append(fields, field)
	}
	return fields
}

// get returns the first of the named entries that a map has.
func (v value) get(keys ...string) value {
	for _, key := range keys {
		for i := 0; v.isMap() && i < len(v.Content); i += 2 {
			if v.Content[i].Value == key {
				field := v.child(v.Content[i+1])
				field.key = key
				return field
			}
		}
	}
	return value{}
}

// items returns the items of a list. Anything else is a list of one.
func (v value) items() []value {
	if v.absent() {
		return nil
	}
	if v.Kind != yaml.SequenceNode {
		return []value{v}
	}
	items := make([]value, len(v.Content))
	for i, n := range v.Content {
		items[i] = v.child(n)
	}
	return items
}

func (v value) text() string {
	if v.absent() {
		return ""
	}
	if v.Kind != yaml.ScalarNode {
		v.want("text")
	}
	return strings.TrimSpace(v.Value)
}

// choice returns v if it is true, false or one of the other words.
func (v value) choice(others ...string) string {
	switch word := strings.ToLower(v.Value); word {
	case "true", "yes":
		return "true"
	case "false", "no":
		return "false"
	default:
		for _, other := range others {
			if word == other {
				return word
			}
		}
	}
	words := append([]string{"true", "false"}, others...)
	v.want(strings.Join(words[:len(words)-1], ", ") + " or " + words[len(words)-1])
	return "true"
}

func (v value) bool() bool { return v.choice() == "true" }

func (v value) whole(low, high int) int {
	n, err := strconv.Atoi(v.Value)
	if err != nil || n < low || n > high {
		v.want(fmt.Sprintf("a whole number from %d to %d", low, high))
		return low
	}
	return n
}

func (v value) inches() float64 {
	const low, high = 0.5, 100
	x, err := strconv.ParseFloat(strings.TrimSuffix(v.Value, "in"), 64)
	if err != nil || math.IsNaN(x) || x < low || x > high {
		v.want(fmt.Sprintf("a number of inches from %v to %v", low, high))
		return 0
	}
	return x
}

// prose parses v as Markdown, or returns nil if it is empty.
func (v value) prose(opts markdown.Options) *Prose {
	text := v.text()
	if text == "" {
		return nil
	}
	if rest := v.LineComment; v.Style == 0 && len(rest) > 1 && rest[1] != ' ' {
		v.l.hintf(v.pos(), "%s ends before %s, which YAML takes for a comment; "+
			"to keep that, put the text in single quotes", v.key, rest)
	}
	m, swallowed := v.locate(text)
	if swallowed {
		v.errorf("%s has lost a backslash: %s", v.key, backslashAdvice)
		return nil
	}
	return v.l.parse(m, opts)
}

// optionalProse is prose in which no code runs: see hasCode.
func (v value) optionalProse(opts markdown.Options) *Prose {
	if !v.absent() && hasCode(v.Value) {
		v.l.hintf(v.pos(), "the code in this %s is shown, and does not run; put it in the report's own text", v.key)
	}
	opts.Printed = true
	return v.prose(opts)
}

// locate maps v's text back to the source. YAML folds lines and drops quotes
// and escapes, but keeps the order of all else. swallowed reports that it took
// the start of a TeX command, such as \tau, for an escape.
func (v value) locate(text string) (m mapped, swallowed bool) {
	src, at := v.source.text, v.offset()
	switch {
	case v.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0:
		at += bytes.IndexByte(src[at:], '\n') + 1
	case v.Style&(yaml.SingleQuotedStyle|yaml.DoubleQuotedStyle) != 0:
		at++
	}
	if v.Style&yaml.DoubleQuotedStyle != 0 {
		swallowed = swallowsTeX(src[at:])
	}
	m = mapped{text: []byte(text), places: []place{{pos: v.source.pos(at)}}}
	for i, r := range text {
		if unicode.IsSpace(r) {
			continue
		}
		if skip := bytes.IndexRune(src[at:], r); skip >= 0 {
			if pos := v.source.pos(at + skip); pos != m.pos(i) {
				m.places = append(m.places, place{offset: i, pos: pos})
			}
			at += skip + utf8.RuneLen(r)
		}
	}
	return m, swallowed
}

// swallowsTeX reports whether the double-quoted text that src starts with has a
// single backslash before a letter, between dollar signs.
func swallowsTeX(src []byte) bool {
	inMath, found := false, false
	for i := 0; i+1 < len(src) && src[i] != '"'; i++ {
		switch src[i] {
		case '$':
			inMath = !inMath
			if found {
				return true
			}
		case '\\':
			i++
			found = found || inMath && strings.IndexByte("abefnrtvLNP", src[i]) >= 0
		}
	}
	return false
}
