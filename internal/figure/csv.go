package figure

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/output"
)

// asCSV returns a row for each point, at full precision; "" if there are none.
func asCSV(panels []content) string {
	// Text is quoted once for a series; numbers need no quoting.
	start := func(panel, series string) string {
		if len(panels) == 1 {
			return csvField(series)
		}
		return csvField(panel) + "," + csvField(series)
	}
	columns, headers := csvColumns(panels)
	var csv strings.Builder
	csv.WriteString(start("panel", "series") + "," + output.CSV([][]string{headers}))
	empty := csv.Len()
	var row []byte
	for n, p := range panels {
		for s, name := range p.names() {
			set, prefix := &p.sets[s], start(cmp.Or(p.title, strconv.Itoa(n+1)), name)
			const numberWidth = 20 // as a rule, with its comma
			rows := set.rows()
			csv.Grow(rows * (len(prefix) + numberWidth*len(columns) + 1))
			for i := range rows {
				row = append(row[:0], prefix...)
				for _, k := range columns {
					row = set.appendField(append(row, ','), k, i)
				}
				row = append(row, '\n')
				csv.Write(row)
			}
		}
	}
	if csv.Len() == empty {
		return ""
	}
	return csv.String()
}

func csvField(text string) string { return strings.TrimSuffix(output.CSV([][]string{{text}}), "\n") }

// csvColumns returns the columns that some series fills, and their headers.
func csvColumns(panels []content) (columns []int, headers []string) {
	names := [columnCount]string{cmp.Or(panels[0].xLabel, "x"), cmp.Or(panels[0].yLabel, "y"), "low", "high", "value"}
	used := [columnCount]bool{xColumn: true, yColumn: true}
	for _, p := range panels {
		if p.xLabel != panels[0].xLabel {
			names[xColumn] = "x"
		}
		if p.yLabel != panels[0].yLabel {
			names[yColumn] = "y"
		}
		for _, set := range p.sets {
			for k, column := range set.columns {
				used[k] = used[k] || column != nil
			}
		}
	}
	for k, name := range names {
		if used[k] {
			columns, headers = append(columns, k), append(headers, name)
		}
	}
	return columns, headers
}

func (d *dataset) appendField(row []byte, column, i int) []byte {
	if i >= len(d.columns[column]) {
		return row
	}
	v := d.columns[column][i]
	if name, ok := d.categories[column][v]; ok {
		return append(row, csvField(name)...)
	}
	if column == xColumn && d.zone != nil && math.Abs(v) <= mostSeconds {
		return timeAt(v, d.zone).AppendFormat(row, d.timeLayout)
	}
	if size := math.Abs(v); size >= 1e6 && size < 1e15 {
		return strconv.AppendFloat(row, v, 'f', -1, 64)
	}
	return strconv.AppendFloat(row, v, 'g', -1, 64)
}
