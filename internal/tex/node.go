package tex

// class decides the space around an atom (The TeXbook, chapter 17).
type class uint8

const (
	ord class = iota
	op
	bin
	rel
	opening
	closing
	punct
	inner
)

// style is the size and the manner in which a part of a formula is set.
type style uint8

const (
	displayStyle style = iota
	textStyle
	scriptStyle
	scriptScriptStyle
)

func (s style) script() style   { return min(max(s+1, scriptStyle), scriptScriptStyle) }
func (s style) fraction() style { return min(s+1, scriptScriptStyle) }

// limits says where the scripts of an atom go.
type limits uint8

const (
	beside         limits = iota
	aboveInDisplay        // and below
	above
)

// kind says what a node is, and which of its fields count.
type kind uint8

const (
	rowNode      kind = iota // kids
	letterNode               // text, face: a variable, or a name such as sin
	numberNode               // text, face
	operatorNode             // text, face
	fenceNode                // text: a delimiter of height size, or else as tall as its row
	arrowNode                // text: as wide as its scripts
	textNode                 // text, face
	scriptsNode              // base, sub, sup
	fractionNode             // sup over sub, with a bar unless barless
	rootNode                 // base, with the index sup
	accentNode               // accent on base
	boxNode                  // base, decorated or moved as text says; size, colour
	ruleNode                 // size wide, and height tall
	tableNode                // table

	// The rest are not atoms: TeX's spacing looks through them.
	spaceNode  // size
	styleNode  // style, for the rest of the row
	colourNode // colour, for the rest of the row
	sizeNode   // size, as a factor, for the rest of the row
)

// node is a part of a formula. Lengths are in em.
type node struct {
	kind    kind
	class   class
	limits  limits
	style   style
	face    face
	barless bool

	text           string
	colour         string
	size, height   float64
	kids           []*node
	base, sub, sup *node
	accent         *accent
	table          *table
}

func (n *node) isAtom() bool { return n.kind < spaceNode }

func row(kids ...*node) *node { return &node{kind: rowNode, kids: kids} }

func space(em float64) *node { return &node{kind: spaceNode, size: em} }

func inStyle(s style, n *node) *node { return row(&node{kind: styleNode, style: s}, n) }

// sole returns what n holds if n is only braces around one atom, or else n.
func (n *node) sole() *node {
	for n.kind == rowNode && len(n.kids) == 1 && n.kids[0].isAtom() {
		n = n.kids[0]
	}
	return n
}

// innerClass is the class that a decorated n keeps: a red or bold = is still a
// relation.
func (n *node) innerClass() class {
	if n.kind == rowNode && n.class == ord && len(n.kids) == 1 {
		return n.kids[0].class
	}
	return n.class
}

// fenced puts atoms between delimiters that grow with them. A delimiter may be "".
func fenced(left, right string, atoms ...*node) *node {
	n := row(&node{kind: fenceNode, class: opening, text: left})
	n.kids = append(append(n.kids, atoms...), &node{kind: fenceNode, class: closing, text: right})
	n.class = inner
	return n
}
