package figure

import (
	"reflect"
	"unsafe"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

// hidden returns a pointer to an unexported field of an addressable struct.
// gonum has no way to ask a plot what it holds. The tests of plain plots fail
// if a new version renames a field.
func hidden[T any](v reflect.Value, field string) *T {
	f := v.FieldByName(field)
	return reflect.NewAt(f.Type(), unsafe.Pointer(f.UnsafeAddr())).Interface().(*T)
}

func plottersOf(p *plot.Plot) *[]plot.Plotter {
	return hidden[[]plot.Plotter](reflect.ValueOf(p).Elem(), "plotters")
}

// legendNames returns a function that gives a plotter's name in l, or "".
func legendNames(l *plot.Legend) func(plot.Plotter) string {
	isPointer := func(v any) bool { return reflect.ValueOf(v).Kind() == reflect.Pointer }
	names := map[any]string{}
	entries := reflect.ValueOf(l).Elem().FieldByName("entries")
	for i := range entries.Len() {
		for _, thumb := range *hidden[[]plot.Thumbnailer](entries.Index(i), "thumbs") {
			if isPointer(thumb) {
				names[thumb] = *hidden[string](entries.Index(i), "text")
			}
		}
	}
	return func(p plot.Plotter) string {
		if !isPointer(p) {
			return ""
		}
		return names[p]
	}
}

// datasets returns the numbers that a plotter draws, as far as it shows them.
func datasets(name string, p plot.Plotter, in *plot.Plot) []dataset {
	set := dataset{name: name}
	points := func(kind string, xys plotter.XYer) {
		set.kind = kind
		set.grow(xys.Len(), xColumn, yColumn)
		for i := range xys.Len() {
			x, y := xys.XY(i)
			set.add(xColumn, x, y)
		}
	}
	values := func(kind string, vs plotter.Values, sideways bool, at func(i int) float64) {
		set.kind, set.sideways = kind, sideways
		for i, v := range vs {
			set.add(xColumn, at(i), v)
		}
		if set.categories[xColumn] = nominal(in.X); sideways {
			set.columns[xColumn], set.columns[yColumn] = set.columns[yColumn], set.columns[xColumn]
			set.categories[xColumn], set.categories[yColumn] = nil, nominal(in.Y)
		}
	}
	grid := func(g plotter.GridXYZ) {
		nx, ny := g.Dims()
		set = gridDataset(name, nx, ny, func(i, j int) (x, y, z float64) { return g.X(i), g.Y(j), g.Z(i, j) })
	}
	switch p := p.(type) {
	case *plotter.Labels:
		return nil
	case *plotter.Line:
		points("line", p)
	case *plotter.YErrorBars:
		points("error bars", p)
		for i, e := range p.YErrors {
			set.add(lowColumn, p.XYs[i].Y-max(e.Low, -e.Low), p.XYs[i].Y+max(e.High, -e.High))
		}
	case *plotter.XErrorBars:
		points("x error bars", p)
		for i, e := range p.XErrors {
			set.add(lowColumn, p.XYs[i].X-max(e.Low, -e.Low), p.XYs[i].X+max(e.High, -e.High))
		}
	case *plotter.BarChart:
		values("bars", p.Values, p.Horizontal, func(i int) float64 { return p.XMin + float64(i) })
		set.offset = p.Offset
		for i, v := range p.Values {
			set.feet = append(set.feet, p.BarHeight(i)-v)
		}
	case *plotter.BoxPlot:
		values("box plot", p.Values, p.Horizontal, func(int) float64 { return p.Location })
		set.offset = p.Offset
	case *plotter.QuartPlot:
		values("quartile plot", p.Values, p.Horizontal, func(int) float64 { return p.Location })
		set.offset = p.Offset
	case *plotter.Histogram:
		set.kind = "histogram"
		for _, bin := range p.Bins {
			set.add(xColumn, (bin.Min+bin.Max)/2, bin.Weight, bin.Min, bin.Max)
		}
	case *plotter.Polygon:
		for _, ring := range p.XYs {
			points("polygon", ring)
		}
	case *plotter.HeatMap:
		grid(p.GridXYZ)
	case *plotter.Contour:
		grid(p.GridXYZ)
		set.kind = "contours"
	case plotter.XYer:
		points("points", p)
	default:
		return nil
	}
	return []dataset{set}
}

// nominal returns the names that NominalX or NominalY gave to places on an axis.
func nominal(a plot.Axis) map[float64]string {
	ticks, ok := a.Tick.Marker.(plot.ConstantTicks)
	if !ok || a.Tick.Length != 0 {
		return nil
	}
	names := map[float64]string{}
	for _, t := range ticks {
		if !t.IsMinor() {
			names[t.Value] = plain(t.Label)
		}
	}
	return names
}

// watcher is the one plotter of a plot that is being drawn. It draws the
// author's, and notes where they go and what they cover.
type watcher struct {
	plotters []plot.Plotter
	boxes    []plot.GlyphBox
	recorder *scene.Recorder

	frame vg.Rectangle
	items []scene.Item
}

func (w *watcher) GlyphBoxes(*plot.Plot) []plot.GlyphBox { return w.boxes }

func (w *watcher) Plot(c draw.Canvas, in *plot.Plot) {
	w.frame = c.Rectangle
	for _, p := range w.plotters {
		first := w.recorder.Next()
		switch p.(type) {
		case *plotter.HeatMap, *plotter.Image, *plotter.ColorBar:
			w.recorder.Literal = true // for what lies over it too
		}
		p.Plot(c, in)
		if _, isGrid := p.(*plotter.Grid); !isGrid {
			w.items = append(w.items, w.recorder.Items[first:]...)
		}
	}
}
