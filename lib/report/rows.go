package report

import (
	"slices"

	"github.com/hopbook/hopbook/internal/datafile"
	"github.com/hopbook/hopbook/internal/diag"
)

// Filter returns the rows for which keep is true. It gets each row's place in
// the slices of [Data.Numbers].
func (d *Data) Filter(keep func(i int) bool) *Data {
	require(keep != nil, "Filter", "the function is nil")
	return &Data{d.file.Filter(keep)}
}

// Where returns the rows whose text in a column is one of the given values.
func (d *Data) Where(column string, values ...string) *Data {
	require(len(values) > 0, "Where", "there is no value to look for")
	file, err := d.file.Where(column, func(value string) bool { return slices.Contains(values, value) })
	check("Where", err)
	return &Data{file}
}

// WithoutMissing returns the rows that have a value in each of the columns, or
// with none given in all. Empty values and marks such as NA are missing.
func (d *Data) WithoutMissing(columns ...string) *Data {
	if len(columns) == 0 {
		columns = d.allColumns()
	}
	file := d.file.Head(d.Len())
	for _, column := range columns {
		var err error
		file, err = file.WithoutMissing(column)
		check("WithoutMissing", err)
	}
	return &Data{file}
}

// SortBy returns the rows in rising order of the first column, then of the next
// where those are equal. Numbers and dates go by their values, text by the
// alphabet in any letter case, and missing values last.
func (d *Data) SortBy(columns ...string) *Data { return d.sorted("SortBy", columns, false) }

// SortByDescending is like [Data.SortBy] in falling order. Missing values are still last.
func (d *Data) SortByDescending(columns ...string) *Data {
	return d.sorted("SortByDescending", columns, true)
}

func (d *Data) sorted(called string, columns []string, descending bool) *Data {
	require(len(columns) > 0, called, "there is no column to sort by")
	file := d.file
	for _, column := range slices.Backward(columns) {
		var err error
		file, err = file.Sort(column, descending)
		check(called, err)
	}
	return &Data{file}
}

// Head returns the first n rows, or all if there are fewer.
func (d *Data) Head(n int) *Data {
	require(n >= 0, "Head", "the number of rows cannot be %d", n)
	return &Data{d.file.Head(n)}
}

// Select returns the given columns, in that order.
func (d *Data) Select(columns ...string) *Data {
	require(len(columns) > 0, "Select", "there is no column to select")
	file, err := d.file.Select(columns)
	check("Select", err)
	return &Data{file}
}

// Groups is a table's rows, parted by their text in one column.
type Groups struct {
	all    *datafile.Table
	header string
	names  []string
	places map[string]int
	groups []*datafile.Table
}

// GroupBy parts the rows by their text in a column. No row is left out: empty
// values make a group, and so does NA.
func (d *Data) GroupBy(column string) *Groups {
	header, err := d.file.Header(column)
	check("GroupBy", err)
	g := &Groups{all: d.file.Head(d.Len()), header: header, places: map[string]int{}}
	g.names, g.groups, err = d.file.Group(column)
	check("GroupBy", err)
	for i, name := range g.names {
		g.places[name] = i
	}
	return g
}

// Names returns the name of each group, in the order of their first rows.
func (g *Groups) Names() []string { return slices.Clone(g.names) }

// Group returns the rows of one group.
func (g *Groups) Group(name string) *Data {
	i, ok := g.places[name]
	if !ok {
		require(false, "Group", "there is no group %q%s", name, diag.Suggest(name, g.names))
	}
	return &Data{g.groups[i].Head(g.groups[i].Len())}
}

// table shows the size of each group.
func (g *Groups) table() *Table {
	t := NewTable(Literal(g.header), "Count")
	for i, name := range g.names {
		t.Row(groupLabel(name), g.groups[i].Len())
	}
	return t
}
