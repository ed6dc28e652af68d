package figure

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// prepared is a panel ready to draw: a chart or a plain plot.
type prepared struct {
	chart   *layout
	plain   *plainPlot
	content content
}

// prepare settles each panel's ranges and styles.
func prepare(f Figure, w writer) ([]prepared, error) {
	panels := make([]prepared, len(f.Panels))
	across, up := make([]reach, len(panels)), make([]reach, len(panels))
	axes := make([]Axis, len(panels))
	charts := make([]*Chart, len(panels))
	for i, panel := range f.Panels {
		var err error
		if panel.Chart != nil {
			if charts[i], err = panel.Chart.arranged(); err == nil {
				across[i], up[i], err = charts[i].reach()
			}
			axes[i] = panel.Chart.Y
		} else if panels[i].plain, err = newPlainPlot(panel.Plot, w.Typesetter); err == nil {
			axes[i], up[i] = panels[i].plain.vertical()
		}
		if err != nil {
			return nil, inPanel(i, len(panels), err)
		}
	}
	if f.ShareY {
		if err := share(axes, up); err != nil {
			return nil, err
		}
	}
	styles := assignStyles(f.Panels)
	for i, panel := range f.Panels {
		p := &panels[i]
		y, err := newScale("y", axes[i], up[i])
		switch {
		case err != nil:
		case panel.Chart != nil:
			y.rigid = y.rigid || f.ShareY
			p.chart, err = newLayout(charts[i], across[i], y, styles[i], w)
			p.content = p.chart.content
		case f.ShareY:
			p.plain.setVertical(y)
			fallthrough
		default:
			p.content = p.plain.content
		}
		if err != nil {
			return nil, inPanel(i, len(panels), err)
		}
	}
	return panels, nil
}

// arranged returns a copy of c with its histograms counted and its bars in place.
func (c Chart) arranged() (*Chart, error) {
	c.Series = slices.Clone(c.Series)
	c.placeInCategories()
	if c.Stacked {
		c.stackBars()
	}
	err := c.countHistograms()
	return &c, err
}

func newLayout(c *Chart, across reach, y scale, styles []int, w writer) (l *layout, err error) {
	l = &layout{Chart: c, y: y, writer: w, content: c.content()}
	for _, n := range styles {
		l.styles = append(l.styles, nthStyle(n, c.Heat != nil))
	}
	if l.x, err = newScale("x", c.X, across); err == nil && c.Heat != nil {
		l.z, err = c.Heat.scale()
	}
	l.x.whole = c.countsAcross()
	l.y.whole = slices.ContainsFunc(c.Series, func(s Series) bool { return s.Kind == Histogram })
	return l, err
}

// share gives every axis the reach of all. A range fixed on any holds for all.
func share(axes []Axis, reaches []reach) error {
	all, common := newReach(), Axis{Log: axes[0].Log, Min: math.Inf(1), Max: math.Inf(-1)}
	for i, axis := range axes {
		if axis.Log != common.Log {
			return errors.New("panels that share their y range must all have a log y axis, or none")
		}
		if all.join(reaches[i]); axis.Fixed {
			common.Fixed, common.Min, common.Max = true, min(common.Min, axis.Min), max(common.Max, axis.Max)
		}
	}
	for i := range axes {
		axes[i], reaches[i] = common, all
	}
	return nil
}

func inPanel(i, panels int, err error) error {
	if panels == 1 {
		return err
	}
	return fmt.Errorf("panel %d: %w", i+1, err)
}
