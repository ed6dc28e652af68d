package figure

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/hopbook/hopbook/internal/figure/encode"
	"github.com/hopbook/hopbook/internal/figure/scene"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
)

// printScale takes the labels from 12 points on a screen to 9.6 on paper, and
// the ticks' to 8.4, which suits text of 10 or 11.
const printScale = 0.8

// narrowestPanel leaves a frame worth reading beside a panel's labels.
const narrowestPanel = 2.2 * vg.Inch

// forPrint lays the panels out again for the room in a manuscript. screen is
// how the page shows them.
func (f Figure) forPrint(panels []prepared, screen sheet, options host.FigureOptions) (*output.Print, error) {
	room, out := options.Room, new(output.Print)
	if room.Across > 0 && screen.columns > 1 && (options.Width == 0 || options.Width*72 > room.Width) {
		room.Width, out.Across = room.Across, true
	}
	isSquare := func(p Panel) bool { return p.Chart != nil && p.Chart.EqualAspect }
	width := vg.Length(room.Width / printScale)
	if options.Width != 0 {
		width = min(width, vg.Length(options.Width/printScale)*vg.Inch)
	} else if slices.ContainsFunc(f.Panels, isSquare) {
		width = min(width, screen.width())
	}

	blank := sheet{columns: screen.columns, grow: true}
	for blank.columns > 1 && width/vg.Length(blank.columns) < min(narrowestPanel, screen.size.X) {
		blank.columns--
	}
	blank.size.X = (width+gutter)/vg.Length(blank.columns) - gutter
	tallest := (vg.Length(room.Height/printScale)+gutter)/vg.Length(blank.rows(len(panels))) - gutter
	inProportion := blank.size.X * screen.size.Y / screen.size.X
	if options.Height == 0 {
		inProportion = min(inProportion, screen.size.Y) // a wide column needs no taller frame
	}
	blank.size.Y = max(min(inProportion, tallest), min(2*vg.Inch, screen.size.Y))
	if f.ShareY {
		blank = blank.labelRowsOnce(panels)
	}

	drawn, err := drawPanels(panels, blank)
	if err != nil { // its labels need the room that they have on the page, so it shrinks whole
		drawn = screen
	}
	whole := drawn.tile()
	scale := min(printScale*float64(width/whole.Size.X), max(room.Height, 72)/whole.Size.Y.Points())
	out.Width = scale * whole.Size.X.Points()
	out.PDF, err = encode.ScaledPDF(withKnownLetters(whole), scale)
	return out, err
}

// withKnownLetters returns s with a question mark for each character that no font
// has, so that one label does not keep a whole manuscript from being written.
func withKnownLetters(s *scene.Scene) *scene.Scene {
	known := &scene.Scene{Size: s.Size, Items: slices.Clone(s.Items)}
	for i, item := range known.Items {
		if item.Text == nil {
			continue
		}
		text := *item.Text
		text.Runs = slices.Clone(text.Runs)
		for j, run := range text.Runs {
			text.Runs[j].Text = strings.Map(func(r rune) rune {
				if glyph, _ := run.Face.Face.GlyphIndex(nil, r); glyph == 0 {
					return '?'
				}
				return r
			}, run.Text)
			if text.Runs[j].Text != run.Text {
				const hint = "the manuscript's figure shows %q as %q, for want of a font"
				host.Hint(fmt.Sprintf(hint, run.Text, text.Runs[j].Text))
			}
		}
		known.Items[i].Text = &text
	}
	return known
}
