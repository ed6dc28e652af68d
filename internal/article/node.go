package article

import (
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/tex"
)

// Node is a pointer to one of the types in this file. What when-format hides is
// not in the tree.
type Node interface {
	// Position returns where a node was written, or where the cell that made it
	// was. Plain text and its styles have none.
	Position() diag.Pos
}

// At gives a node its place in the source.
type At struct{ Pos diag.Pos }

// Position implements Node.
func (a At) Position() diag.Pos { return a.Pos }

// Attrs are the author's {#id .class key=value}.
type Attrs = markdown.Attrs

// The blocks.
type (
	// Paragraph holds inline nodes. A display formula is one of those.
	Paragraph struct {
		At
		Tight   bool // the text of an item in a list with no blank lines
		Content []Node
	}

	// Heading opens a section. Its Target's Label is its id, given or made.
	Heading struct {
		At
		Attrs    Attrs
		Target   *Target
		Level    int  // the number of # signs
		Depth    int  // 1 for a top section, whether that is written # or ##
		Aside    bool // it is in a quote, list or callout, so outside the run of sections
		Appendix bool // it is, or is within, an appendix
		Content  []Node
	}

	// List is a list with bullets or numbers.
	List struct {
		At
		Ordered bool
		Start   int
		Items   [][]Node
	}

	// DefinitionList is terms, each followed by its descriptions.
	DefinitionList struct {
		At
		Items []DefinitionItem
	}

	// Quote is a block quotation.
	Quote struct {
		At
		Content []Node
	}

	// Rule is a thematic break.
	Rule struct{ At }

	// CodeBlock is code that is only shown.
	CodeBlock struct {
		At
		Attrs      Attrs
		Lang, Code string
	}

	// Div groups blocks.
	Div struct {
		At
		Attrs   Attrs
		Columns int // side by side, if more than 1
		Content []Node
	}

	// Callout is a box set off from the text.
	Callout struct {
		At
		Attrs   Attrs
		Type    string  // note, tip, warning, caution or important
		Target  *Target // nil unless it is numbered
		Title   *Span   // nil unless the author gave one
		Content []Node
	}

	// Theorem is a theorem, a proof or their like.
	Theorem struct {
		At
		Attrs   Attrs
		Name    string  // "Lemma 2" or "Proof"
		Target  *Target // nil unless it is numbered
		Title   *Span   // may be nil
		Content []Node
	}

	// Float is a figure, table, listing or algorithm, with its caption. One
	// within another of its kind is a part, and its Target has a Letter.
	Float struct {
		At
		Attrs   Attrs
		Kind    string  // markdown.Figure, Table or Listing, or Algorithm; a custom kind is set like one of those
		Target  *Target // nil unless it is numbered
		Columns int     // side by side, if more than 1
		Caption []Node  // inline; nil if it has none
		Content []Node  // blocks, or an Image
	}

	// Table is one from Markdown, which stands in a Float, or from a cell.
	Table struct {
		At
		Columns    []Column
		Header     []TableCell   // nil if it has none
		Rows       [][]TableCell // each has a cell for each column
		Subheaders int           // how many of the Rows go on with the header
		Name       string        // for a file of its data
		CSV        string
	}

	// Pseudocode is the steps of an algorithm.
	Pseudocode struct {
		At
		TeX   string // the algorithmic environment, as written
		Steps []Step
	}

	// Cell is a cell's code and its outputs.
	Cell struct {
		At
		ID         string
		Code, Lang string // Code is "" if it is not shown
		Fold, Open bool   // the code is under Summary, and open at first
		Summary    string
		Columns    int    // side by side, if more than 1
		Content    []Node // Output, Drawing, Table, Failure, Float, and the blocks of printed Markdown
		Scores     []Score
	}

	// Output is text that a cell printed.
	Output struct {
		At
		Text string
	}

	// Drawing is a figure that a cell drew.
	Drawing struct {
		At
		Figure      Figure
		Description string // for a reader who cannot see it
	}

	// Failure is the run-time error of a cell that has "error: true".
	Failure struct {
		At
		Place   string // "report.md:12"; may be ""
		Message string
	}

	// ReferenceList is where the author wants the article's References.
	ReferenceList struct{ At }
)

// DefinitionItem is a term, which holds inline nodes, or a description of the
// term before it, which holds blocks.
type DefinitionItem struct {
	Term    bool
	Tight   bool
	Content []Node
}

// Column says how a Table's column is set.
type Column struct {
	Align   string // "", "left", "center" or "right"
	Numeric bool   // a cell's column of numbers
}

// TableCell holds inline nodes or, in a grid table, blocks.
type TableCell struct {
	Content []Node
	Plain   string

	MoreRows, MoreColumns int  // that it spans beyond its own
	Covered               bool // another cell spans its place, so it is empty
}

// Step is a line of Pseudocode.
type Step struct {
	Number  int // 0 for a line without one, such as Require
	Indent  int
	Content []Node
}

// Score counts the claims that a Cell made in one case.
type Score struct {
	Case    []Node // nil for claims that belong to none
	Tally   Tally
	FirstID string // of the first of them in the ledger
}

// The inline nodes.
type (
	// Text is what the author wrote, with its escapes and entities resolved. A
	// "\n" in it is where a source line ended.
	Text struct {
		At
		Text string
	}

	// Value is text that was worked out: an inline expression's value, an entry of
	// a cell's table, or a name from the bibliography.
	Value struct {
		At
		Text string
	}

	// LineBreak is a forced end of a line.
	LineBreak struct{ At }

	// Span is text in a Style, or with attributes.
	Span struct {
		At
		Attrs   Attrs
		Style   Style
		Content []Node
	}

	// Code is a code span.
	Code struct {
		At
		Attrs Attrs
		Text  string
	}

	// Checkbox starts an item of a task list.
	Checkbox struct {
		At
		Checked bool
	}

	// Link is a link. One to another report has the URL of that report's page.
	Link struct {
		At
		Attrs      Attrs
		URL, Title string
		Auto       bool // written <so>, with its address as its text
		Content    []Node
	}

	// Image is a picture from a file, or else from URL.
	Image struct {
		At
		Attrs      Attrs
		Alt, Title string
		URL        string // if it is remote, or written as a data: URL
		Name       string // of the file, from the report's folder
		MediaType  string // image/png, image/svg+xml, application/pdf and so on
		Data       []byte
	}

	// Math is a formula.
	Math struct {
		At
		Attrs   Attrs
		TeX     string       // as written, without $ signs, and with inline values in place
		Formula *tex.Formula // nil only for LaTeX, if the manuscript's header may define what it lacks
		Display bool
		Target  *Target   // nil unless it has one number
		Lines   []*Target // of align and its like, if the lines have numbers of their own; nil where one has none
	}

	// Definition is a formula that only defines macros. It may also stand among blocks.
	Definition struct {
		At
		TeX string
	}

	// Ref is a cross-reference.
	Ref struct {
		At
		Target *Target
		Short  bool // the number without its Prefix
	}

	// Cite is one citation, or several in a pair of brackets.
	Cite struct {
		At
		Items     []CiteItem
		Narrative bool   // written @key in running text, so the authors are part of the sentence
		Content   []Node // all of it as it reads, brackets too, with a CiteMark for each item
	}

	// CiteMark is the part of a Cite's Content that leads to the reference list.
	CiteMark struct {
		At
		Reference *Reference
		Text      string // "3", or "Shannon 1948"
	}

	// NoteMark refers to a footnote.
	NoteMark struct {
		At
		ID   string
		Note *Note
	}
)

// Style is that of a Span.
type Style int

// The styles.
const (
	Unstyled Style = iota
	Emphasis
	Strong
	Strikeout
	Superscript
	Subscript
)

// CiteItem is one key of a Cite: [see @key, p. 3].
type CiteItem struct {
	Reference      *Reference
	Prefix, Suffix []Node // "see" and "p. 3", without the spaces and the comma that join them on
	Short          bool   // -@key: without the authors

	joint string // between the key and its Suffix
}

// The nodes that may stand among blocks or in a line.
type (
	// Raw is markup that the author wrote for one format. A writer passes on its
	// own, and leaves out the rest.
	Raw struct {
		At
		Format  string // "html", "latex", "typst" and so on
		Content []Node // Text that is the markup itself, Values, and an Image for the src of each <img>
	}

	// PageBreak starts a new sheet of paper.
	PageBreak struct{ At }

	// Fault marks a mistake in a draft.
	Fault struct {
		At
		ID      string // "" if it is not in the tree
		Place   string // "report.md:12"
		Message string // it names no folder
		Written string // the source that it stands in for; "" if it only follows what is wrong

		withPaths string // Message as the console has it
	}
)

// Algorithm is the Kind of a Float that holds Pseudocode.
const Algorithm = document.Algorithm

const nbsp = "\u00a0"

// Name returns "Figure 2 (a)", or if short "2 (a)".
func (t *Target) Name(short bool) string {
	name := t.Number
	if name == "" {
		return t.Text
	}
	if t.Letter != "" {
		name += nbsp + "(" + t.Letter + ")"
	}
	if short {
		return name
	}
	return t.Prefix + name
}

// Title returns "Figure 2", as it stands at the thing itself.
func (t *Target) Title() string { return t.CaptionPrefix + t.Number }
