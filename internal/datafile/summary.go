package datafile

import (
	"cmp"
	"math"
	"strings"
)

const (
	totals = " total totals grandtotal sum summe gesamt totale totaal somme "
	means  = " mean average avg mittelwert durchschnitt moyenne "
)

// dropSummaries leaves out the totals and means that a spreadsheet has under
// its data. The heading alone is no proof, since a row of data may be so named.
func (p *parser) dropSummaries(b *body) error {
	const most = 4
	end := len(b.lines)
	for end > max(1, len(b.lines)-most) && strings.Contains(totals+means, headingKey(b.record(end-1))) {
		end--
	}
	for i := len(b.lines) - 1; i >= end; i-- {
		switch r := b.record(i); {
		case strings.Contains(means, headingKey(r)):
			if !b.sumsUp(r, end, true) {
				return nil
			}
		case hasNumber(r) && !b.sumsUp(r, end, false):
			first := int(b.lines[0])
			return p.errorf(r.line, "it is headed %s, but does not add up the rows above it; "+
				"keep it with %s, or leave it out with Rows(%d, %d)",
				quote(heading(r)), p.options.withRows(first, r.line).call(p.name), first, r.line-1)
		}
		b.omitted[summaryRow] = append(b.truncate(i), b.omitted[summaryRow]...)
	}
	return nil
}

func heading(r record) string {
	return cmp.Or(r.fields...)
}

// headingKey is between spaces, to be looked for in a list of words.
func headingKey(r record) string {
	if k := key(heading(r)); k != "" {
		return " " + k + " "
	}
	return "?"
}

// sumsUp reports whether a number of r is the sum or the mean of its column in
// the first rows, but for rounding, with either decimal mark.
func (g *grid) sumsUp(r record, rows int, mean bool) bool {
	for j, field := range r.fields {
		for _, mark := range []byte{'.', ','} {
			stated := parseNumber(field).with(mark)
			if !stated.ok {
				continue
			}
			var sum, size, count float64
			for i := range rows {
				if n := parseNumber(g.field(i, j)).with(mark); n.ok {
					sum, size, count = sum+n.value, size+math.Abs(n.value), count+1
				}
			}
			if mean {
				sum, size = sum/count, size/count
			}
			_, decimals, _ := strings.Cut(field, string(mark))
			if math.Abs(sum-stated.value) <= 0.5*math.Pow10(-len(decimals))+0.001*size {
				return true
			}
		}
	}
	return false
}
