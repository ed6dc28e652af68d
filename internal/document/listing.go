package document

import (
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// CellListing is the lst-label and lst-cap of a cell, which make a float of its code.
type CellListing struct {
	Label    string // may be ""
	LabelPos diag.Pos
	Caption  *Prose // may be nil
}

const listingOptions = "lst-label lst-cap"

func (l *loader) visitListing(p *Prose, f *markdown.Fence) {
	c := p.Cells[f]
	if c == nil || c.Source == "" || !strings.Contains(string(f.Lines().Value(p.Source)), "lst-") {
		return
	}
	options, _ := l.splitOptions(p, f)
	name := options.get("lst-label")
	restore := l.tolerate()
	listing := &CellListing{
		Label:   markdown.Label(name.text()),
		Caption: options.get("lst-cap").optionalProse(markdown.Options{Inline: true}),
	}
	restore()
	if kind := l.doc.Front.Crossref.KindOf(listing.Label); kind != "" && kind != markdown.Listing {
		l.optionalf(name.pos(), "this label has no effect; to number a listing, start it with lst-")
		listing.Label = ""
	}
	if listing.Label == "" && listing.Caption == nil {
		return
	}
	if listing.Label != "" {
		listing.LabelPos = name.pos()
		l.defineOptional(listing.Label, listing.LabelPos, &markdown.Float{Of: markdown.Listing})
	}
	if listing.Caption != nil {
		for _, place := range listing.Caption.origin.places {
			l.markOptionalLine(place.pos)
		}
		l.visit(listing.Caption)
	}
	p.Listings[c] = listing
}
