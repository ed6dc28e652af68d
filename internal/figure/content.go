package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/plot/vg"

	"github.com/hopbook/hopbook/internal/tex"
)

// content is what a panel shows, for its CSV and its description. Its texts are plain.
type content struct {
	title, xLabel, yLabel string
	sets                  []dataset
	leftOut               int // missing values that leave no gap to see
}

// dataset is the numbers of one series.
type dataset struct {
	name, kind string
	remark     bool // it is no data, but a mark or a reference line
	columns    [columnCount][]float64
	categories [columnCount]map[float64]string // the names that stand for some values
	zone       *time.Location                  // if the CSV gives x as a time
	timeLayout string

	// Where the page finds its points.
	firstRow int
	shift    float64   // from its category, along the x axis
	offset   vg.Length // the same on paper, as gonum gives it
	feet     []float64
	sideways bool
}

func (d *dataset) rows() int { return max(len(d.columns[xColumn]), len(d.columns[yColumn])) }

const (
	xColumn = iota
	yColumn
	lowColumn
	highColumn
	valueColumn // of a heat map's cell, or a circle's radius
	columnCount
)

var kindNames = [...]string{
	Line: "line", Points: "points", ErrorBars: "error bars", Band: "band", Bars: "bars",
	Steps: "steps", Histogram: "histogram", Boxes: "boxes",
	Mark: "mark", Note: "note", HLine: "horizontal line", VLine: "vertical line", Circle: "circle",
}

func plain(label string) string { return strings.Join(strings.Fields(tex.Plain(label)), " ") }

func (c *Chart) content() content {
	out := content{title: plain(c.Title), xLabel: plain(c.X.Label), yLabel: plain(c.Y.Label)}
	if h := c.Heat; h != nil {
		out.sets = append(out.sets, gridDataset(plain(h.Label), len(h.X), len(h.Y),
			func(i, j int) (x, y, z float64) { return h.X[i], h.Y[j], h.Z[i][j] }))
	}
	categories := map[float64]string{}
	for i, category := range c.Categories {
		categories[float64(i)] = plain(category)
	}
	for _, s := range c.Series {
		set := dataset{name: plain(s.Name), kind: kindNames[s.Kind], remark: !s.Kind.IsData(), shift: s.shift}
		set.columns = [columnCount][]float64{s.X, s.Y, s.Low, s.High}
		out.leftOut += s.LeftOut
		switch s.Kind {
		case Note:
			continue
		case Circle:
			set.columns[valueColumn] = []float64{s.Radius}
		case Bars:
			set.categories[xColumn] = categories
			set.columns[highColumn], set.feet = nil, s.feet
		case Boxes:
			set.categories[xColumn] = categories
			out.sets = append(out.sets, boxDatasets(s, set)...)
			continue
		case Histogram:
			if n := len(s.edges); n > 0 {
				set.columns[lowColumn], set.columns[highColumn] = s.edges[:n-1], s.edges[1:]
			}
		}
		out.sets = append(out.sets, set)
		if fit := s.Fit; fit != nil {
			set.kind, set.columns = "fitted line", [columnCount][]float64{fit.X, fit.Y, fit.Low, fit.High}
			out.sets = append(out.sets, set)
		}
	}
	if c.X.Time {
		for i := range out.sets {
			out.sets[i].writeTimes(c.X.zone())
		}
	}
	return out
}

// writeTimes has the CSV give x in ISO 8601: as dates alone, if all are at midnight in UTC.
func (d *dataset) writeTimes(zone *time.Location) {
	d.zone, d.timeLayout = zone, time.DateOnly
	inDay := func(seconds float64) bool { return math.Abs(math.Mod(seconds, day.Seconds())) > 0 }
	if zone != time.UTC || slices.ContainsFunc(d.columns[xColumn], inDay) {
		d.timeLayout = time.RFC3339Nano
	}
}

func gridDataset(name string, nx, ny int, at func(i, j int) (x, y, z float64)) dataset {
	set := dataset{name: name, kind: "heat map"}
	set.grow(nx*ny, xColumn, yColumn, valueColumn)
	for i := range nx {
		for j := range ny {
			x, y, z := at(i, j)
			set.add(xColumn, x, y)
			set.add(valueColumn, z)
		}
	}
	return set
}

func (d *dataset) grow(rows int, columns ...int) {
	for _, k := range columns {
		d.columns[k] = slices.Grow(d.columns[k], rows)
	}
}

// add appends values to the columns from first on.
func (d *dataset) add(first int, values ...float64) {
	for k, v := range values {
		d.columns[first+k] = append(d.columns[first+k], v)
	}
}

// names returns a different name for each dataset.
func (c content) names() []string {
	uses := map[string]int{}
	for _, set := range c.sets {
		uses[set.name]++
	}
	names, seen := make([]string, len(c.sets)), map[string]int{}
	for i, set := range c.sets {
		name := cmp.Or(set.name, set.kind)
		if set.name != "" && uses[name] > 1 {
			name += " (" + set.kind + ")"
		}
		if seen[name]++; seen[name] > 1 {
			name += " " + strconv.Itoa(seen[name])
		}
		names[i] = name
	}
	return names
}

// describe returns a sentence or so for each panel, for those who cannot see it.
func describe(panels []content) string {
	var sentences []string
	if len(panels) > 1 {
		sentences = append(sentences, fmt.Sprintf("%d panels.", len(panels)))
	}
	for _, p := range panels {
		sentences = append(sentences, p.describe())
	}
	return strings.Join(sentences, " ")
}

func (c content) describe() string {
	const mostNames = 8
	text := "Chart"
	var names []string
	for _, set := range c.sets {
		switch {
		case set.kind == "heat map":
			text = strings.TrimSuffix("Heat map of "+set.name, " of ")
		case set.name == "" || set.remark || slices.Contains(names, set.name):
		case len(names) < mostNames:
			names = append(names, set.name)
		case len(names) == mostNames:
			names = append(names, "and more")
		}
	}
	switch x, y := cmp.Or(c.xLabel, "x"), cmp.Or(c.yLabel, "y"); {
	case text != "Chart":
		text += " over " + x + " and " + y
	case c.xLabel != "" && c.yLabel != "":
		text += " of " + y + " against " + x
	case c.xLabel+c.yLabel != "":
		text += " of " + c.xLabel + c.yLabel
	}
	if len(names) > 0 {
		text += ", showing " + strings.Join(names, "; ")
	}
	if c.title != "" {
		text = c.title + ": " + text
	}
	switch {
	case c.leftOut == 1:
		text += ". One missing value is left out"
	case c.leftOut > 1:
		text += fmt.Sprintf(". %d missing values are left out", c.leftOut)
	}
	return text + "."
}
