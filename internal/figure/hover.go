package figure

import (
	"encoding/json"
	"math"
	"slices"

	"gonum.org/v1/plot"

	"github.com/hopbook/hopbook/internal/figure/scene"
)

// hoverMap tells templates/chart.js where in a frame the rows of the figure's CSV are drawn.
type hoverMap struct {
	X      hoverAxis     `json:"x"`
	Y      hoverAxis     `json:"y"`
	Series []hoverSeries `json:"series"`
}

type hoverAxis struct {
	Label string  `json:"label,omitempty"`
	From  float64 `json:"from"` // at the left or the bottom; a logarithm if Log
	To    float64 `json:"to"`
	Log   bool    `json:"log,omitempty"`
	// Zone is set on an axis of seconds since 1970: how many it is ahead of UTC.
	Zone *int `json:"zone,omitempty"`
	// Names gives the values for which the CSV has names.
	Names map[string]float64 `json:"names,omitempty"`
}

type hoverSeries struct {
	Name     string    `json:"name,omitempty"`
	Kind     string    `json:"kind"`
	First    int       `json:"first"` // its first row, from 0 below the header
	Rows     int       `json:"rows"`
	Shift    float64   `json:"shift,omitempty"` // from its category, in points
	Feet     []float64 `json:"feet,omitempty"`  // of stacked bars
	Sideways bool      `json:"sideways,omitempty"`
}

// numberRows notes where in the CSV each dataset starts.
func numberRows(panels []content) {
	row := 0
	for _, p := range panels {
		for i := range p.sets {
			p.sets[i].firstRow = row
			row += p.sets[i].rows()
		}
	}
}

func (s scale) hoverAxis(label string) hoverAxis {
	a := hoverAxis{Label: label, From: s.low, To: s.high, Log: s.log}
	if s.zone != nil {
		_, offset := timeAt(s.low, s.zone).Zone()
		a.Zone = &offset
	}
	return a
}

// plainScale returns the scale of a plain plot's axis, unless it is of the author's own making.
func plainScale(a plot.Axis) (s scale, ok bool) {
	s.log = isLog(a.Scale)
	s.low, s.high = position(a.Min, s.log), position(a.Max, s.log)
	if ticker, ok := a.Tick.Marker.(calendarTicker); ok && !s.log {
		s.zone = ticker.zone(a.Min, a.Max)
	}
	normalizer := a.Scale
	if inverted, ok := normalizer.(plot.InvertedScale); ok {
		s.low, s.high, normalizer = s.high, s.low, inverted.Normalizer
	}
	_, linear := normalizer.(plot.LinearScale)
	return s, linear || s.log
}

// hoverFrames returns the frame of a panel that shows c, or none if it has no point.
func hoverFrames(c content, on plane) []scene.Frame {
	m := hoverMap{X: on.x.hoverAxis(c.xLabel), Y: on.y.hoverAxis(c.yLabel)}
	names := c.names()
	for i, set := range c.sets {
		if set.rows() == 0 || set.remark && set.kind != kindNames[Mark] {
			continue
		}
		s := hoverSeries{Kind: set.kind, First: set.firstRow, Rows: set.rows(), Sideways: set.sideways}
		if set.name != "" || len(c.sets) > 1 {
			s.Name = names[i]
		}
		shift := set.offset + on.atX(on.x.low+set.shift) - on.atX(on.x.low)
		s.Shift = math.Round(shift.Points()*100) / 100
		if !slices.ContainsFunc(set.feet, func(v float64) bool { return math.IsNaN(position(v, false)) }) {
			s.Feet = set.feet
		}
		m.X.addNames(set.categories[xColumn])
		m.Y.addNames(set.categories[yColumn])
		m.Series = append(m.Series, s)
	}
	data, err := json.Marshal(m)
	if err != nil || len(m.Series) == 0 { // JSON has no NaN
		return nil
	}
	return []scene.Frame{{Rectangle: on.frame, Data: string(data)}}
}

func (a *hoverAxis) addNames(categories map[float64]string) {
	if a.Names != nil || len(categories) == 0 {
		return
	}
	a.Names = map[string]float64{}
	for at, name := range categories {
		if other, twice := a.Names[name]; !twice || at < other {
			a.Names[name] = at
		}
	}
}
