package datafile

// grid holds the values of a table's rows. It has no pointer for each, so that
// the collector and the cell cache get through millions of them quickly.
type grid struct {
	text   string   // all the values, row by row
	ends   []uint32 // value k is text[ends[k]:ends[k+1]]
	stride int      // the values in a row
	lines  []int32  // where each row starts in the file
}

func (g *grid) field(i, j int) string {
	k := i*g.stride + j
	return g.text[g.ends[k]:g.ends[k+1]]
}

func (g *grid) record(i int) record {
	r := record{line: int(g.lines[i]), fields: make([]string, g.stride)}
	for j := range r.fields {
		r.fields[j] = g.field(i, j)
	}
	return r
}

// truncate keeps the first n rows, and returns the lines of the others.
func (g *grid) truncate(n int) (lines []int) {
	for _, line := range g.lines[n:] {
		lines = append(lines, int(line))
	}
	g.lines, g.ends = g.lines[:n], g.ends[:n*g.stride+1]
	return lines
}
