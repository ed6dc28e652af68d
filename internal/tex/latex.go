package tex

import (
	"maps"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// This file tells a writer of LaTeX what the parser knows.

// Commands returns the names of the built-in commands, sorted.
func Commands() []string {
	names := slices.Concat(
		slices.Collect(maps.Keys(symbols())),
		slices.Collect(maps.Keys(handlers())),
		slices.Collect(maps.Keys(packageHandlers())),
		slices.Collect(maps.Keys(shorthands())))
	names = slices.DeleteFunc(names, func(name string) bool { return len(name) < 2 || name[0] != '\\' })
	slices.Sort(names)
	return slices.Compact(names)
}

// Package returns "physics" or "siunitx" for a command of that package, or "".
func Package(command string) string {
	if packageHandlers()[command] == nil {
		return ""
	}
	if siunitxHandlers()[command] != nil {
		return "siunitx"
	}
	return "physics"
}

var commandOf = sync.OnceValue(func() map[rune]string {
	table := map[rune]string{}
	lists := []string{
		`\| ‖ \prime ′ \backprime ‵ \vdots ⋮ \neg ¬ \ldots … \cdots ⋯ \ddots ⋱ \iddots ⋰`,
		greek, ordinaries, binaries, relations, negations, arrows, sums, integrals, openers, closers,
	}
	for name, text := range pairs(strings.Join(lists, " ")) {
		r, _ := utf8.DecodeRuneInString(text)
		if alias, _ := utf8.DecodeRuneInString(name); alias >= utf8.RuneSelf {
			table[alias] = table[r]
		} else if table[r] == "" {
			table[r] = name
		}
	}
	return table
})

// Spell returns a character as pdflatex reads it in a formula: α is \alpha, and
// ℝ is \mathbb{R}. It returns "" for one that is no mathematical symbol.
func Spell(r rune) string {
	if name := commandOf()[r]; name != "" {
		return name
	}
	letter, f, ok := unstyled(r)
	if !ok {
		return ""
	}
	text := string(letter)
	if letter >= utf8.RuneSelf {
		text = commandOf()[letter]
	}
	font := [...]string{`\mathbf`, `\mathsf`, `\mathtt`, `\mathcal`, `\mathfrak`, `\mathbb`}[f.family]
	switch {
	case text == "" || f.family == serif && !f.bold:
		return text
	case letter >= utf8.RuneSelf || f.family == serif && f.slant != upright:
		font = `\boldsymbol`
	}
	return font + "{" + text + "}"
}

// Colour returns the six hexadecimal digits of a built-in colour, or "".
func Colour(name string) string {
	for known, hex := range pairs(namedColours) {
		if strings.EqualFold(known, name) {
			return hex
		}
	}
	return ""
}

// Width estimates how wide TeX sets f in a display, in em. It is seldom more
// than a fifth out.
func (f *Formula) Width() float64 { return rowWidth(f.atoms, displayStyle) }

func rowWidth(nodes []*node, s style) (em float64) {
	for _, it := range spaced(nodes, s) {
		em += nodeWidth(it.node, s) + float64(it.before+it.after)/18*s.scale()
	}
	return em
}

func nodeWidth(n *node, s style) float64 {
	if n == nil {
		return 0
	}
	switch n.kind {
	case rowNode:
		return rowWidth(n.kids, s)
	case scriptsNode:
		base, scripts := nodeWidth(n.base, s), max(nodeWidth(n.sub, s.script()), nodeWidth(n.sup, s.script()))
		if n.limits == above || n.limits == aboveInDisplay && s == displayStyle {
			return max(base, scripts)
		}
		return base + scripts + 0.05
	case fractionNode:
		return max(nodeWidth(n.sub, s.fraction()), nodeWidth(n.sup, s.fraction())) + 0.24
	case rootNode:
		return nodeWidth(n.base, s) + 1
	case accentNode, boxNode:
		return nodeWidth(n.base, s)
	case tableNode:
		return tableWidth(n.table)
	case spaceNode, ruleNode:
		return n.size
	case fenceNode:
		return 0.6 * s.scale()
	case operatorNode:
		if n.class == op {
			return 1.3 * s.scale()
		} else if n.class != bin && n.class != rel {
			return 0.4 * s.scale()
		}
		return 0.8 * s.scale()
	}
	letters := float64(utf8.RuneCountInString(n.text))
	if letters == 1 && n.kind == letterNode {
		return 0.62 * s.scale()
	}
	return 0.5 * letters * s.scale()
}

func tableWidth(t *table) (em float64) {
	widths := make([]float64, t.width())
	for _, r := range t.rows {
		for i, c := range r.cells {
			widths[i] = max(widths[i], rowWidth(c.atoms, t.style))
		}
	}
	for _, width := range widths {
		em += width + 0.7
	}
	return em
}
