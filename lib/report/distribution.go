package report

import (
	"slices"

	"github.com/hopbook/hopbook/internal/figure"
	"github.com/hopbook/hopbook/internal/stats"
)

// Histogram counts the values in bins of a round width, each of which includes
// its left edge. The histograms of one chart share their bins, and overlap.
// Values that are NaN or infinite are left out.
func (c *Chart) Histogram(name string, values []float64) *Chart {
	return c.add("Histogram", figure.Series{Kind: figure.Histogram, Name: name, Values: slices.Clone(values)})
}

// BinWidth sets the width of the chart's bins, whose edges are its multiples.
// On a log axis it is in powers of ten.
func (c *Chart) BinWidth(width float64) *Chart {
	require(width > 0 && isFinite(width), "BinWidth", "the width must be finite and above 0, not %v", width)
	c.chart.BinWidth = width
	return c
}

// Boxes draws a box plot for each group, where values[i] belongs to groups[i].
// A box spans the quartiles. Its whiskers reach the furthest values within 1.5
// times its height, and those beyond are marked. Values that are NaN or
// infinite are left out. The boxes of several calls stand side by side.
func (c *Chart) Boxes(name string, groups []string, values []float64) *Chart {
	require(len(groups) == len(values), "Boxes", "there are %d names of groups but %d values", len(groups), len(values))
	s := figure.Series{Kind: figure.Boxes, Name: name}
	var categories []string
	samples := map[string][]float64{}
	for i, group := range groups {
		sample, seen := samples[group]
		if !seen {
			categories = append(categories, group)
		}
		if isFinite(values[i]) {
			sample = append(sample, values[i])
		} else {
			s.LeftOut++
		}
		samples[group] = sample
	}
	labels := make([]string, len(categories))
	for i, group := range categories {
		labels[i] = Literal(groupLabel(group))
	}
	for i, x := range c.places("Boxes", labels) {
		sample := samples[categories[i]]
		if len(sample) == 0 {
			continue
		}
		slices.Sort(sample)
		s.X = append(s.X, x)
		s.Boxes = append(s.Boxes, stats.NewBox(sample))
		s.Y = append(s.Y, stats.Quantile(0.5, sample))
		s.Low, s.High = append(s.Low, sample[0]), append(s.High, sample[len(sample)-1])
	}
	return c.add("Boxes", s)
}

// groupLabel gives the group of empty values a name to show.
func groupLabel(group string) string {
	if group == "" {
		return "(blank)"
	}
	return group
}
