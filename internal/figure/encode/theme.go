package encode

import (
	"encoding/hex"
	"image/color"

	"gonum.org/v1/plot/vg"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

// paint writes the item's colour as its fill or stroke, along with what a dark
// page needs to recolour it. Black is the current colour, white has the class
// "paper", and another colour that would not do gives its stand-in as --dark.
func (w *svgWriter) paint(property string, item scene.Item) {
	c := item.Color
	if c.A < 0xff {
		w.attribute("opacity", number(vg.Length(c.A)/0xff))
		c.A = 0xff
	}
	if c == (color.NRGBA{A: 0xff}) && !item.Literal {
		w.attribute(property, "currentColor")
		return
	}
	w.attribute(property, hexColor(c))
	switch dark := onDark(c); {
	case item.Literal || dark == c:
	case min(c.R, c.G, c.B) == 0xff:
		w.attribute("class", "paper")
	default:
		w.attribute("style", "--dark:"+hexColor(dark))
	}
}

func hexColor(c color.NRGBA) string { return "#" + hex.EncodeToString([]byte{c.R, c.G, c.B}) }

// onDark returns the colour that does on a dark page what c does on a white one.
// Greys and pale tints are turned over; deep colours are lightened in their hue.
func onDark(c color.NRGBA) color.NRGBA {
	const (
		page, ink = 28, 228 // the grey levels of a dark page
		dimmest   = 122     // the luma that a line needs to stand out on it
		pale      = 215
	)
	r, g, b := int(c.R), int(c.G), int(c.B)
	luma, chroma := (299*r+587*g+114*b)/1000, max(r, g, b)-min(r, g, b) // ITU-R BT.601
	each := func(f func(v int) int) color.NRGBA {
		channel := func(v int) uint8 { return uint8(max(0, min(f(v), 0xff))) }
		return color.NRGBA{R: channel(r), G: channel(g), B: channel(b), A: c.A}
	}
	switch {
	case chroma < 24, luma > pale && chroma < 80:
		return each(func(v int) int { return ink - luma*(ink-page)/0xff + (v-luma)/2 })
	case luma < dimmest:
		return each(func(v int) int { return v + (0xff-v)*(dimmest-luma)/(0xff-luma) })
	}
	return c
}
