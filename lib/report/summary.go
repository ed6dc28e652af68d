package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/hopbook/hopbook/internal/stats"
)

// Stats describes the values that are not missing. What too few values leave
// undefined is NaN.
type Stats struct {
	Count, Missing           int
	Mean, StdDev             float64 // the deviation is the sample's, over Count - 1
	Min, Q1, Median, Q3, Max float64

	sorted []float64
}

// StatsOf describes values, of which NaN is missing.
func StatsOf(values []float64) Stats {
	sorted := stats.Sorted(values)
	s := Stats{Count: len(sorted), Missing: len(values) - len(sorted), sorted: sorted}
	s.Mean, s.StdDev = stat.MeanStdDev(sorted, nil)
	if s.Count < 2 {
		s.StdDev = math.NaN()
	}
	s.Min, s.Median, s.Max = s.Quantile(0), s.Quantile(0.5), s.Quantile(1)
	s.Q1, s.Q3 = s.Quantile(0.25), s.Quantile(0.75)
	return s
}

// Quantile returns the value below which a share p of them lie. It interpolates
// as R, NumPy and spreadsheets do by default.
func (s Stats) Quantile(p float64) float64 {
	require(p >= 0 && p <= 1, "Quantile", "p must be from 0 to 1, not %v", p)
	return stats.Quantile(p, s.sorted)
}

// String gives the counts, the mean and the deviation.
func (s Stats) String() string {
	return fmt.Sprintf("mean %s, SD %s, n = %d, %d missing",
		Number(s.Mean, defaultSize), Number(s.StdDev, defaultSize), s.Count, s.Missing)
}

// Stats describes a column of numbers. Empty values and marks such as NA are missing.
func (d *Data) Stats(column string) Stats {
	values, err := d.file.Sample(column)
	check("Stats", err)
	return StatsOf(values)
}

// Summary returns a table of the [Stats] of each column, or with none given, of
// each that holds numbers.
func (d *Data) Summary(columns ...string) *Table {
	if len(columns) == 0 {
		columns = d.numericColumns()
	}
	t := summaryTable("Column")
	for _, column := range columns {
		d.addSummary(t, column, d.heading(column))
	}
	return t
}

// Summary returns a table of each group's [Stats] for each column, or with none
// given, for each that holds numbers.
func (g *Groups) Summary(columns ...string) *Table {
	all := &Data{g.all}
	named := len(columns) == 1
	if len(columns) == 0 {
		columns = slices.DeleteFunc(all.numericColumns(), func(c string) bool { return all.heading(c) == g.header })
	}
	t := summaryTable("Column", Literal(g.header))
	if named {
		t = summaryTable(Literal(g.header))
	}
	for _, column := range columns {
		header := all.heading(column)
		for i, name := range g.names {
			start := []any{header, groupLabel(name)}
			if named {
				start = start[1:]
			}
			(&Data{g.groups[i]}).addSummary(t, column, start...)
		}
	}
	return t
}

func summaryTable(first ...string) *Table {
	return NewTable(append(first, "Count", "Missing", "Mean", "SD", "Min", "Q1", "Median", "Q3", "Max")...)
}

func (d *Data) addSummary(t *Table, column string, start ...any) {
	values, err := d.file.Sample(column)
	check("Summary", err)
	s := StatsOf(values)
	row := append(start, s.Count, s.Missing)
	for _, v := range [...]float64{s.Mean, s.StdDev, s.Min, s.Q1, s.Median, s.Q3, s.Max} {
		if math.IsNaN(v) {
			row = append(row, nil)
		} else {
			row = append(row, v)
		}
	}
	t.Row(row...)
}

func (d *Data) heading(column string) string {
	header, err := d.file.Header(column)
	check("Summary", err)
	return header
}

// allColumns returns a name for each column: its place, if its header is not the only such.
func (d *Data) allColumns() []string {
	names := d.Columns()
	for j, name := range names {
		if _, err := d.file.Header(name); err != nil {
			names[j] = "#" + strconv.Itoa(j+1)
		}
	}
	return names
}

// numericColumns returns the columns in which most values that are not missing
// are numbers. One with a stray word is then refused, and not passed over.
func (d *Data) numericColumns() (names []string) {
	for j, name := range d.allColumns() {
		if d.file.IsNumeric(j) {
			names = append(names, name)
		}
	}
	require(len(names) > 0, "Summary", "no column holds numbers")
	return names
}
