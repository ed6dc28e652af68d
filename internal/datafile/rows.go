package datafile

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// with returns a table of other rows, which shares the file with t.
func (t *Table) with(rows []int32) *Table {
	other := *t
	other.rows = rows
	return &other
}

// Filter returns the rows for which keep is true.
func (t *Table) Filter(keep func(i int) bool) *Table {
	var rows []int32
	for i, row := range t.rows {
		if keep(i) {
			rows = append(rows, row)
		}
	}
	return t.with(rows)
}

// Head returns the first n rows, or all if there are fewer.
func (t *Table) Head(n int) *Table { return t.with(t.rows[:min(n, len(t.rows))]) }

// Where returns the rows whose value in a column passes a test.
func (t *Table) Where(column string, passes func(value string) bool) (*Table, error) {
	j, err := t.find(column)
	if err != nil {
		return nil, err
	}
	return t.Filter(func(i int) bool { return passes(t.text(i, j)) }), nil
}

// WithoutMissing returns the rows that have a value in a column.
func (t *Table) WithoutMissing(column string) (*Table, error) {
	return t.Where(column, func(value string) bool { return !isMissing(value) })
}

// Select returns the given columns, in that order.
func (t *Table) Select(columns []string) (*Table, error) {
	other := *t
	other.headers, other.columns = nil, nil
	for _, column := range columns {
		j, err := t.find(column)
		if err != nil {
			return nil, err
		}
		other.headers, other.columns = append(other.headers, t.headers[j]), append(other.columns, t.columns[j])
	}
	return &other, nil
}

// Group returns the different values of a column, in the order in which they
// first appear, and the rows that have each.
func (t *Table) Group(column string) (names []string, groups []*Table, err error) {
	j, err := t.find(column)
	if err != nil {
		return nil, nil, err
	}
	byName := map[string]*Table{}
	for i, row := range t.rows {
		name := t.text(i, j)
		group := byName[name]
		if group == nil {
			group = t.with(nil)
			byName[name] = group
			names, groups = append(names, name), append(groups, group)
		}
		group.rows = append(group.rows, row)
	}
	return names, groups, nil
}

// sortKey places a row: numbers and times first, then text, then what is missing.
type sortKey struct {
	class  int
	number float64
	text   string
	row    int32
}

const numberClass, textClass, missingClass = 0, 1, 2

// Sort returns the rows in the order of a column's values. Equal ones keep their order.
func (t *Table) Sort(column string, descending bool) (*Table, error) {
	j, err := t.find(column)
	if err != nil {
		return nil, err
	}
	keys, err := t.sortKeys(j, column)
	if err != nil {
		return nil, err
	}
	direction := 1
	if descending {
		direction = -1
	}
	order := countUp[int32](len(keys))
	slices.SortFunc(order, func(i, k int32) int {
		a, b := &keys[i], &keys[k]
		byValue := cmp.Or(cmp.Compare(a.number, b.number), strings.Compare(a.text, b.text))
		return cmp.Or(a.class-b.class, direction*byValue, int(i-k))
	})
	for i, k := range order {
		order[i] = keys[k].row
	}
	return t.with(order), nil
}

func (t *Table) sortKeys(j int, column string) ([]sortKey, error) {
	keys, reader := make([]sortKey, len(t.rows)), t.numberReader(j)
	_, areTimes := t.dateFormats[t.columns[j]]
	formatted, texts := areTimes, 0
	for i := range keys {
		field := t.field(i, j)
		number, err := reader.read(field)
		infinity, infinite := 0.0, false
		if err != nil {
			infinity, infinite = parseInfinity(field)
		}
		keys[i] = sortKey{row: t.rows[i], number: number + infinity}
		switch {
		case err == nil || infinite:
		case isMissing(field):
			keys[i].class = missingClass
		case !errors.Is(err, errNoNumber) && !formatted:
			return nil, t.Errorf(i, column, "%w", err)
		default:
			keys[i].class, keys[i].text = textClass, strings.ToLower(field)
			areTimes = areTimes || texts == 0 && isTime(field)
			texts++
		}
	}
	if !areTimes {
		return keys, nil
	}
	present := t.Filter(func(i int) bool { return keys[i].class != missingClass })
	times, _, err := present.Times(column)
	if err != nil {
		return nil, err
	}
	for i := range keys {
		if keys[i].class != missingClass {
			keys[i] = sortKey{row: t.rows[i], number: float64(times[0].UnixMicro())}
			times = times[1:]
		}
	}
	return keys, nil
}
