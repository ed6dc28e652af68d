package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	labelSize  vg.Length = 12
	tickSize   vg.Length = 10.5
	legendSize vg.Length = 11

	lineWidth    vg.Length = 1.5
	markerRadius vg.Length = 2.7
	starRadius   vg.Length = 5.5
)

func rgb(v uint32) color.NRGBA {
	return color.NRGBA{R: uint8(v >> 16), G: uint8(v >> 8), B: uint8(v), A: 0xff}
}

var (
	ink, paper = rgb(0x000000), rgb(0xffffff)
	heatEdge   = rgb(0x202020) // around what lies over a heat map

	frameLine     = draw.LineStyle{Color: ink, Width: 0.6}
	gridLine      = draw.LineStyle{Color: rgb(0xe8e8e8), Width: 0.5}
	legendLine    = draw.LineStyle{Color: rgb(0xb8b8b8), Width: 0.5}
	referenceLine = draw.LineStyle{Color: rgb(0x606060), Width: 0.8, Dashes: []vg.Length{3, 2.5}}

	// Okabe and Ito's colours, which stay apart under colour blindness, less the
	// yellow, which is faint on white.
	colors = []color.NRGBA{
		rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0xe69f00), rgb(0x56b4e9), ink,
	}
	// Those that stand out from a heat map, given a dark edge.
	colorsOverHeat = []color.NRGBA{paper, rgb(0xff7a3d), rgb(0xf7a8d8), rgb(0x8fd3ff)}

	// The three lists have lengths with no common factor, so that their
	// combinations do not soon repeat.
	dashes  = [][]vg.Length{nil, {6, 2.5}, {1.5, 2}, {7, 2, 1.5, 2}, {11, 3}, {6, 2, 1.5, 2, 1.5, 2}}
	markers = []draw.GlyphDrawer{draw.CircleGlyph{}, polygon{4, 0.5, 1.2, 0}, polygon{3, 0, 1.4, 0},
		polygon{4, 0, 1.3, 0}, polygon{3, 0.5, 1.4, 0}}
	star = polygon{5, 0, 1, 0.45}
)

// polygon is a regular marker with a corner at the top, before it is turned.
type polygon struct {
	corners int
	turn    float64 // as a share of the angle between corners
	radius  float64 // relative to a disc that looks as large
	notch   float64 // the radius between corners, which makes a star; or 0
}

func (p polygon) DrawGlyph(c *draw.Canvas, style draw.GlyphStyle, at vg.Point) {
	points := make([]vg.Point, 0, 2*p.corners)
	add := func(corner, radius float64) {
		sin, cos := math.Sincos(2 * math.Pi * (corner + p.turn) / float64(p.corners))
		vertex := vg.Point{X: vg.Length(sin * radius), Y: vg.Length(cos * radius)}
		points = append(points, at.Add(vertex.Scale(style.Radius)))
	}
	for i := range p.corners {
		add(float64(i), p.radius)
		if p.notch > 0 {
			add(float64(i)+0.5, p.notch)
		}
	}
	c.FillPolygon(style.Color, points)
}

// style is how one series looks.
type style struct {
	number int
	color  color.NRGBA
	dashes []vg.Length
	marker draw.GlyphDrawer
}

func nthStyle(n int, overHeat bool) style {
	palette := colors
	if overHeat {
		palette = colorsOverHeat
	}
	return style{n, palette[n%len(palette)], dashes[n%len(dashes)], markers[n%len(markers)]}
}

// assignStyles returns the style number, from 0, of each series of each panel.
// A name keeps its style throughout, and no two share one unless asked to.
func assignStyles(panels []Panel) [][]int {
	named, reserved := map[string]int{}, map[int]bool{}
	each := func(visit func(panel, i int, s Series)) {
		for p, panel := range panels {
			for i := 0; panel.Chart != nil && i < len(panel.Chart.Series); i++ {
				if s := panel.Chart.Series[i]; s.Kind.IsData() {
					visit(p, i, s)
				}
			}
		}
	}
	each(func(_, _ int, s Series) {
		if _, ok := named[s.Name]; s.Style > 0 && s.Name != "" && !ok {
			named[s.Name], reserved[s.Style-1] = s.Style-1, true
		}
	})
	next := 0
	each(func(_, _ int, s Series) {
		if _, ok := named[s.Name]; s.Name != "" && !ok {
			for reserved[next] {
				next++
			}
			named[s.Name], reserved[next] = next, true
		}
	})

	styles := make([][]int, len(panels))
	taken := make([]map[int]bool, len(panels))
	each(func(p, i int, s Series) {
		if styles[p] == nil {
			styles[p], taken[p] = make([]int, len(panels[p].Chart.Series)), map[int]bool{}
		}
		styles[p][i] = s.Style - 1
		if s.Style == 0 && s.Name != "" {
			styles[p][i] = named[s.Name]
		}
		taken[p][styles[p][i]] = true
	})
	free := make([]int, len(panels))
	each(func(p, i int, _ Series) {
		if styles[p][i] < 0 {
			for taken[p][free[p]] {
				free[p]++
			}
			styles[p][i], taken[p][free[p]] = free[p], true
		}
	})
	return styles
}
