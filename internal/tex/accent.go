package tex

// accent is a mark above or below its base.
type accent struct {
	command     string
	mark        string // as MathML shows it
	combining   rune   // as text does; 0 if text cannot
	wide, under bool
	brace       bool // scripts go beyond it
}

var accents = [...]accent{
	{command: `\hat`, mark: "ˆ", combining: 0x302},
	{command: `\check`, mark: "ˇ", combining: 0x30c},
	{command: `\tilde`, mark: "˜", combining: 0x303},
	{command: `\acute`, mark: "´", combining: 0x301},
	{command: `\grave`, mark: "`", combining: 0x300},
	{command: `\dot`, mark: "˙", combining: 0x307},
	{command: `\ddot`, mark: "¨", combining: 0x308},
	{command: `\dddot`, mark: "\u20db", combining: 0x20db},
	{command: `\ddddot`, mark: "\u20dc", combining: 0x20dc},
	{command: `\breve`, mark: "˘", combining: 0x306},
	{command: `\bar`, mark: "¯", combining: 0x304},
	{command: `\mathring`, mark: "˚", combining: 0x30a},
	{command: `\vec`, mark: "\u20d7", combining: 0x20d7},
	{command: `\widehat`, mark: "ˆ", combining: 0x302, wide: true},
	{command: `\widecheck`, mark: "ˇ", combining: 0x30c, wide: true},
	{command: `\widetilde`, mark: "˜", combining: 0x303, wide: true},
	{command: `\utilde`, mark: "˷", combining: 0x330, wide: true, under: true},
	{command: `\overrightarrow`, mark: "→", combining: 0x20d7, wide: true},
	{command: `\overleftarrow`, mark: "←", combining: 0x20d6, wide: true},
	{command: `\overleftrightarrow`, mark: "↔", combining: 0x20e1, wide: true},
	{command: `\underrightarrow`, mark: "→", combining: 0x20ef, wide: true, under: true},
	{command: `\underleftarrow`, mark: "←", combining: 0x20ee, wide: true, under: true},
	{command: `\underleftrightarrow`, mark: "↔", combining: 0x34d, wide: true, under: true},
	{command: `\overrightharpoon`, mark: "⇀", combining: 0x20d1, wide: true},
	{command: `\overleftharpoon`, mark: "↼", combining: 0x20d0, wide: true},
	{command: `\overparen`, mark: "⏜", wide: true},
	{command: `\underparen`, mark: "⏝", wide: true, under: true},
	{command: `\overbrace`, mark: "⏞", wide: true, brace: true},
	{command: `\underbrace`, mark: "⏟", wide: true, under: true, brace: true},
	{command: `\overbracket`, mark: "⎴", wide: true, brace: true},
	{command: `\underbracket`, mark: "⎵", wide: true, under: true, brace: true},
}

func accentOfMark(r rune) *accent {
	for i := range accents {
		if accents[i].combining == r {
			return &accents[i]
		}
	}
	return nil
}

func addAccentHandlers(table map[string]handler) {
	for i := range accents {
		a := &accents[i]
		table[a.command] = func(p *parser, t token) *node {
			n := &node{kind: accentNode, accent: a, base: p.argument(t)}
			if a.brace {
				n.class, n.limits = inner, above
			}
			return n
		}
	}
	for name, arrow := range pairs(`\xrightarrow → \xleftarrow ← \xleftrightarrow ↔ \xRightarrow ⇒ \xLeftarrow ⇐
		\xLeftrightarrow ⇔ \xmapsto ↦ \xhookrightarrow ↪ \xhookleftarrow ↩ \xrightleftharpoons ⇌ \xtwoheadrightarrow ↠
		\xtwoheadleftarrow ↞ \xleftrightharpoons ⇋ \xrightharpoonup ⇀ \xrightharpoondown ⇁ \xleftharpoonup ↼
		\xleftharpoondown ↽ \xrightleftarrows ⇄ \xlongequal =`) {
		table[name] = func(p *parser, t token) *node {
			under := p.optional(t)
			return stacked(&node{kind: arrowNode, class: rel, text: arrow}, padded(under), padded(p.argument(t)))
		}
	}
}

// padded gives the label of an arrow room for the arrow's head.
func padded(label *node) *node {
	if label == nil {
		return nil
	}
	return row(space(0.7), label, space(0.7))
}
