package tex

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Line is a line of align, gather or their like.
type Line struct {
	Label    string // the name in its \label, or ""
	Offset   int    // of that name
	Tag      string // the text of its \tag, or ""
	BareTag  bool   // it was \tag*, which has no parentheses
	NoNumber bool   // it has \nonumber or \notag, and no label
}

// Number is what stands beside a Line. The zero Number shows the line's \tag, if any.
type Number struct {
	ID   string // of the element that shows Text
	Text string // such as "(3)"
}

// lineLabel is a \label, which belongs to a row.
type lineLabel struct {
	name   string
	offset int
	owned  bool
}

// label reads \label{name}. The name is spelled as the labels of the prose are.
func (p *parser) label(t token) *node {
	tokens := p.rawArgument(t)
	if len(tokens) > 0 {
		name := strings.Join(strings.Fields(norm.NFC.String(source(tokens))), "-")
		p.labels = append(p.labels, &lineLabel{name: name, offset: tokens[0].pos})
	}
	return nil
}

func (p *parser) noNumber(token) *node {
	p.unnumbered = true
	return nil
}

// holdsEquations reports whether each row of t can have a number.
func (t *table) holdsEquations() bool {
	return slices.Contains([]string{"align", "alignat", "flalign", "gather", "eqnarray", "aligned", "gathered"}, t.name)
}

// claimLabels gives r the labels from p.labels[first:] that no inner row has.
func (p *parser) claimLabels(r *tableRow, first int) {
	for _, label := range p.labels[first:] {
		if !label.owned {
			r.labels, label.owned = append(r.labels, label), true
		}
	}
	r.unnumbered, p.unnumbered = p.unnumbered, false
}

// addLines lists the rows of t if any has a label. A row with two labels is listed twice.
func (p *parser) addLines(t *table) {
	if !slices.ContainsFunc(t.rows, func(r tableRow) bool { return len(r.labels) > 0 }) {
		return
	}
	t.passLabelsDown()
	for i := range t.rows {
		r := &t.rows[i]
		line := Line{NoNumber: r.unnumbered && len(r.labels) == 0}
		if r.tag != nil {
			line.Tag, line.BareTag = plain(r.tag.text), r.tag.bare
		}
		for j := range max(len(r.labels), 1) {
			if j < len(r.labels) {
				line.Label, line.Offset = r.labels[j].name, r.labels[j].offset
			}
			r.lines = append(r.lines, len(p.lines))
			p.lines = append(p.lines, line)
		}
	}
}

// passLabelsDown moves the label of a line with \nonumber to the next line that
// lacks both, as amsmath does.
func (t *table) passLabelsDown() {
	waiting := -1 // the row whose label is to move
	for i := range t.rows {
		switch r := &t.rows[i]; {
		case len(r.labels) > 0 && r.unnumbered && r.tag == nil:
			waiting = i
		case len(r.labels) > 0:
			waiting = -1
		case waiting >= 0 && !r.unnumbered:
			r.labels, t.rows[waiting].labels = t.rows[waiting].labels, nil
			waiting = -1
		}
	}
}

// NumberedMathML is MathML for a display, with numbers[i] beside f.Lines[i].
func (f *Formula) NumberedMathML(numbers []Number) string {
	w := markup{scale: 1, numbers: numbers}
	atoms := f.atoms
	if w.hasMargin(f.outermost) {
		atoms = []*node{{kind: tableNode, table: f.outermost}}
	}
	if whole := row(atoms...).sole(); whole.kind == tableNode && w.hasMargin(whole.table) {
		w.wide = whole.table
		w.put(`<math display="block" class="tex-lines" style="width:auto;min-width:min-content;padding:0">`)
		w.table(whole.table)
	} else {
		// Firefox would wrap the children of a math element.
		w.put(`<math display="block"><mrow>`)
		w.items(spaced(atoms, displayStyle), displayStyle)
		w.put("</mrow>")
	}
	w.put("</math>")
	return w.String()
}
