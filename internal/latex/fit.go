package latex

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// This file fits a table to the paper. In order of preference, the table is set
// as it is; with its text wrapped; in smaller type; and in several parts, each
// with the first column.

// typeSize is a size in which a table may be set.
type typeSize struct {
	command string
	scale   float64 // relative to the text; smaller type is also wider for its size
	padding float64 // on each side of a column, in points
}

// The indices of typeSizes.
const (
	normalSize = iota
	smallSize
	footnoteSize
	scriptSize
)

var typeSizes = []typeSize{{"", 1, 6}, {`\small`, 0.93, 5}, {`\footnotesize`, 0.86, 4}, {`\scriptsize`, 0.8, 3}}

// fit is how a table is set.
type fit struct {
	size   int       // in typeSizes
	em     float64   // in points
	line   float64   // the width that it was made for
	widths []float64 // of each column, in points
	wraps  []bool
	tight  bool // the estimate leaves little to spare
}

// isCramped reports whether the table would be better off with more room.
func (f fit) isCramped() bool { return f.size > smallSize && slices.Contains(f.wraps, true) }

// measure returns the widths of a column in em: with no line wrapped, and the
// least that still reads well.
func (g grid) measure(column int) (natural, least float64, mustWrap bool) {
	const comfortable = 9
	for i, row := range g.rows {
		c := row[column]
		if c.columns != 1 {
			continue
		}
		natural, mustWrap = max(natural, c.width), mustWrap || c.wraps
		switch {
		case i < g.head:
			least = max(least, c.longest, c.width/3)
		case g.columns[column].numeric:
			least = max(least, c.width)
		default:
			least = max(least, c.longest, min(c.width, comfortable))
		}
	}
	return natural, min(least, natural), mustWrap
}

// fit tries the sizes from largest to smallest on a line of that width. If none
// will do, it returns the last with ok false.
func (g grid) fit(line, fontSize float64, largest, smallest int) (f fit, ok bool) {
	n := len(g.columns)
	natural, least, mustWrap := make([]float64, n), make([]float64, n), make([]bool, n)
	for i := range n {
		natural[i], least[i], mustWrap[i] = g.measure(i)
	}
	for size := largest; size <= smallest && !ok; size++ {
		f = fit{size: size, em: fontSize * typeSizes[size].scale, line: line, wraps: slices.Clone(mustWrap)}
		room := (line - 2*typeSizes[size].padding*float64(n-1)) / f.em
		ok = sum(least) <= room
		// A little smaller reads better than wrapped.
		if size == normalSize && sum(natural) > room && sum(natural)*typeSizes[smallSize].scale < room {
			ok = false
		}
		widths := share(room, least, natural)
		for i := range n {
			f.widths = append(f.widths, widths[i]*f.em)
			f.wraps[i] = f.wraps[i] || widths[i] < natural[i]
		}
		f.tight = sum(widths) > 0.85*room
	}
	return f, ok
}

// share gives each column its least width, and then widens the narrowest first,
// each up to its natural width, until the room is used.
func share(room float64, least, natural []float64) []float64 {
	at := func(level float64) (widths []float64) {
		for i := range least {
			widths = append(widths, max(least[i], min(natural[i], level)))
		}
		return widths
	}
	if sum(natural) <= room {
		return natural
	}
	low, high := 0.0, slices.Max(natural)
	for range 30 { // bisection
		if level := (low + high) / 2; sum(at(level)) > room {
			high = level
		} else {
			low = level
		}
	}
	return at(low)
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}

// settings returns the commands that choose the type.
func (f fit) settings() string {
	if f.size == normalSize {
		return ""
	}
	return fmt.Sprintf(`%s\setlength{\tabcolsep}{%vpt}`, typeSizes[f.size].command, typeSizes[f.size].padding)
}

// specification returns the argument of tabular.
func (f fit) specification(g grid) string {
	ragged := map[string]string{"l": `\raggedright`, "c": `\centering`, "r": `\raggedleft`}
	var each []string
	for i, c := range g.columns {
		if f.wraps != nil && f.wraps[i] {
			each = append(each, fmt.Sprintf(`>{%s\arraybackslash}p{%s}`, ragged[c.align], ofLine(f.widths[i]/f.line)))
		} else {
			each = append(each, c.align)
		}
	}
	if last := each[len(each)-1]; len(last) > 1 && len(each) > 1 && count(each, last) == len(each) {
		return fmt.Sprintf("@{}*{%d}{%s}@{}", len(each), last)
	}
	return "@{}" + strings.Join(each, "") + "@{}"
}

// split returns the table in as many parts as its width calls for.
func (g grid) split(line, fontSize float64) (parts []grid) {
	if _, ok := g.fit(line, fontSize, normalSize, scriptSize); ok || len(g.columns) < 3 {
		return []grid{g}
	}
	for from := 1; from < len(g.columns); {
		to := from + 1
		for to < len(g.columns) {
			if _, ok := g.slice(from, to+1).fit(line, fontSize, normalSize, footnoteSize); !ok {
				break
			}
			to++
		}
		parts, from = append(parts, g.slice(from, to)), to
	}
	return parts
}

// slice returns the first column, and those from from up to to.
func (g grid) slice(from, to int) grid {
	part := grid{head: g.head, columns: slices.Concat(g.columns[:1], g.columns[from:to])}
	for _, row := range g.rows {
		cells := slices.Concat(row[:1], row[from:to])
		for i := range cells {
			cells[i].columns = min(cells[i].columns, len(cells)-i)
		}
		part.rows = append(part.rows, cells)
	}
	return part
}

// pages cuts the table into pieces no taller than height, each with the header.
func (g grid) pages(f fit, height float64) (pages []grid) {
	heightOf := func(row []gridCell) float64 {
		most := 1.0
		for i, c := range row {
			if f.wraps[i] && c.columns == 1 {
				wrapped := math.Ceil(1.1 * c.width * f.em / max(f.widths[i], 1))
				most = max(most, wrapped+float64(strings.Count(c.text, `\item`)))
			}
		}
		return 1.2 * f.em * most
	}
	for _, row := range g.rows[:g.head] {
		height -= heightOf(row)
	}
	start, used := g.head, 0.0
	cut := func(end int) {
		pages = append(pages, grid{g.columns, slices.Concat(g.rows[:g.head], g.rows[start:end]), g.head})
		start, used = end, 0
	}
	for i := g.head; i < len(g.rows); i++ {
		if i > start && used+heightOf(g.rows[i]) > height {
			cut(i)
		}
		used += heightOf(g.rows[i])
	}
	cut(len(g.rows))
	return pages
}
