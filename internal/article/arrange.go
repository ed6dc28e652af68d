package article

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/output"
)

// shownCell is a cell with its outputs in the order and groups in which they are shown.
type shownCell struct {
	document.Cell
	name     string // its label, or "cell 3"
	id       string // "" unless it is on the page
	pieces   []*piece
	claims   []Claim
	lang     string
	labelled string // the kind of output that its label is for
}

// piece is one output, or a float around some.
type piece struct {
	text    string
	code    string // the cell's own, in a listing
	prose   *document.Prose
	failure *output.Failure
	figure  *Figure
	alt     *document.Prose // of the figure; may be nil
	table   *DataTable
	missing *missingOutput

	kind    string // markdown.Figure, Table or Listing, for a float
	label   string
	caption *document.Prose // may be nil
	inner   []*piece
	columns int
	target  *Target // nil unless it is numbered
}

// missingOutput is the figure or table of a cell in another language.
type missingOutput struct {
	kind  string
	fault *Fault
}

// arrange finds the pieces of a cell. foreign is nil for one in Go.
func (r *resolver) arrange(cell *document.Cell, foreign *document.ForeignCell) {
	c := &shownCell{Cell: *cell, lang: "go"}
	r.cells[cell] = c
	if c.Label != "" {
		c.Label = r.reserve(c.Label, c.LabelPos)
	}
	switch {
	case foreign != nil:
		c.lang = foreign.Lang
		c.pieces = r.missingPieces(c, foreign)
	case c.Code >= 0:
		r.cellOf[c.Code] = c
		c.name = cmp.Or(c.Label, fmt.Sprint("cell ", len(r.cellOf)))
		c.pieces = r.pieces(c)
		r.nameFiles(c)
	}
	if c.Hidden != "" {
		c.pieces = nil
		return
	}
	// The label's kind comes last, so that it can take in the other.
	c.labelled = r.labelledKind(c)
	if c.labelled == markdown.Figure {
		r.wrap(c, markdown.Table, c.TblCaps, nil)
		r.wrap(c, markdown.Figure, c.FigCaps, c.FigSubcaps)
	} else {
		r.wrap(c, markdown.Figure, c.FigCaps, c.FigSubcaps)
		r.wrap(c, markdown.Table, c.TblCaps, nil)
	}
}

// addListing moves a cell's code into a float before its outputs. listing may be nil.
func (r *resolver) addListing(c *shownCell, listing *document.CellListing) {
	if listing == nil {
		return
	}
	float := &piece{kind: markdown.Listing, caption: listing.Caption, inner: []*piece{{code: c.Source}}}
	if listing.Label != "" {
		r.reserveOptional(listing.Label, listing.LabelPos, func(id string) { float.label = id })
	}
	if listing.Caption != nil {
		r.gatherProse(listing.Caption)
	}
	c.Source, c.pieces = "", slices.Insert(c.pieces, 0, float)
}

// labelledKind returns the kind of c's label. A custom one is for its figures,
// or else for its tables.
func (r *resolver) labelledKind(c *shownCell) string {
	kind := r.kindOf(c.Label)
	switch {
	case !r.Doc.Front.Crossref.IsCustom(kind):
		return kind
	case len(c.all(markdown.Figure)) == 0 && len(c.all(markdown.Table)) > 0:
		return markdown.Table
	}
	return markdown.Figure
}

// missingPieces stands in for as many outputs as a foreign cell has captions.
func (r *resolver) missingPieces(c *shownCell, foreign *document.ForeignCell) (list []*piece) {
	if !foreign.MakesFloat || r.inHidden {
		return nil
	}
	missing, count := &missingOutput{kind: markdown.Figure}, max(len(c.FigCaps), len(c.FigSubcaps))
	if r.kindOf(c.Label) == markdown.Table {
		missing.kind, count = markdown.Table, len(c.TblCaps)
	}
	missing.fault = r.errorf(c.Pos, "only {go} cells run, so the %s of this {%s} cell is missing",
		strings.ToLower(missing.kind), foreign.Lang)
	for range max(count, 1) {
		list = append(list, &piece{missing: missing})
	}
	return list
}

// pieces returns a cell's outputs, with each run of printed text as one.
func (r *resolver) pieces(c *shownCell) (list []*piece) {
	var printed strings.Builder
	endText := func() {
		text := printed.String()
		printed.Reset()
		switch {
		case strings.TrimSpace(text) == "" || c.Hidden != "":
		case c.AsIs:
			list = append(list, &piece{prose: r.printed(c, text)})
		default:
			list = append(list, &piece{text: text})
		}
	}
	figures := 0
	for _, item := range r.Run.Cells[c.Code].Items {
		var p piece
		switch {
		case item.Figure != nil:
			p.figure, p.alt = &Figure{Figure: item.Figure}, nth(c.FigAlts, figures)
			figures++
			if len(c.FigAlts) == 1 {
				p.alt = c.FigAlts[0]
			}
		case item.Table != nil:
			p.table = &DataTable{Table: item.Table}
		case item.Failure != nil:
			p.failure = item.Failure
		default:
			printed.WriteString(item.Text)
			continue
		}
		endText()
		list = append(list, &p)
	}
	endText()
	return list
}

func (r *resolver) printed(c *shownCell, text string) *document.Prose {
	p, faults := r.Doc.Printed(&c.Cell, Clean(strings.ReplaceAll(text, "\r\n", "\n")))
	for _, e := range faults {
		r.errorf(e.Pos, "%s", e.Msg)
	}
	r.gatherProse(p)
	return p
}

func nth(list []*document.Prose, i int) *document.Prose {
	if i < len(list) {
		return list[i]
	}
	return nil
}

func (p *piece) is(kind string) bool {
	if p.missing != nil {
		return p.missing.kind == kind
	}
	return p.figure != nil && kind == markdown.Figure || p.table != nil && kind == markdown.Table
}

func (c *shownCell) all(kind string) []*piece {
	return slices.DeleteFunc(slices.Clone(c.pieces), func(p *piece) bool { return !p.is(kind) })
}

// wrap puts the outputs of one kind in floats. Several of them share a float,
// as its parts, unless each has a caption of its own.
func (r *resolver) wrap(c *shownCell, kind string, captions, subcaptions []*document.Prose) {
	whole := &piece{kind: kind, caption: nth(captions, 0)}
	if c.labelled == kind {
		whole.label = c.Label
	}
	described := whole.label != "" || whole.caption != nil
	found := c.all(kind)
	r.checkCaptions(c, kind, len(found), max(len(captions), len(subcaptions)))
	if len(found) == 0 {
		if described && len(c.pieces) > 0 { // a printed table, say, or the cell's error
			whole.inner, c.pieces = c.pieces, []*piece{whole}
		}
		return
	}
	grouped := len(subcaptions) > 0 && len(captions) <= 1 || len(found) > 1 && len(captions) <= 1 && described
	if grouped {
		captions = subcaptions
	}
	for i, p := range found {
		content := *p
		*p = piece{kind: kind, label: whole.label, caption: nth(captions, i), inner: []*piece{&content}}
		if whole.label != "" && (grouped || len(found) > 1) {
			p.label = r.reserve(p.label+"-"+strconv.Itoa(i+1), c.LabelPos)
		}
	}
	if grouped {
		whole.inner, whole.columns = found, c.Columns
		c.pieces[slices.Index(c.pieces, found[0])] = whole
		c.pieces = slices.DeleteFunc(c.pieces, func(p *piece) bool { return p.kind == kind && p != whole })
	}
}

func (r *resolver) checkCaptions(c *shownCell, kind string, found, captions int) {
	if c.Code < 0 {
		return
	}
	items := r.Run.Cells[c.Code].Items
	failed := slices.ContainsFunc(items, func(item output.Item) bool { return item.Failure != nil })
	noun := strings.ToLower(kind)
	switch {
	case failed, captions <= found, captions == 1 && c.AsIs && len(c.pieces) > 0:
	case found == 0:
		r.hintf(c.Pos, "this cell has a caption but shows no %s: "+
			"make one its last expression, or pass it to report.Show", noun)
	default:
		r.hintf(c.Pos, "this cell has %d captions but shows %s, so the rest are left out",
			captions, count(found, noun))
	}
}

// count returns "1 table" or "2 tables".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
