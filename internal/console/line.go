package console

import (
	"fmt"
	"strings"

	"golang.org/x/text/width"
)

// liveLine shares the given columns among the tasks, and counts those for which
// there is no room.
func liveLine(tasks []*Task, columns int) string {
	const least, gap = 36, " | "
	shown, more := tasks, ""
	if fit := max(columns/least, 1); len(tasks) > fit {
		shown, more = tasks[:fit], fmt.Sprintf(" +%d", len(tasks)-fit)
	}
	each := (columns - len(more) - len(gap)*(len(shown)-1)) / len(shown)
	parts := make([]string, len(shown))
	for i, t := range shown {
		bar := ""
		if t.total > 0 {
			size := min(max(each/5, 4), 24)
			full := t.done * size / t.total
			percent := t.done * 100 / t.total
			bar = fmt.Sprintf(" [%s%s] %d%%", strings.Repeat("#", full), strings.Repeat("-", size-full), percent)
		}
		parts[i] = cut(t.name+": "+t.step, each-len(bar)) + bar
	}
	return cut(strings.Join(parts, gap)+more, columns)
}

// cut shortens s to at most the given columns.
func cut(s string, columns int) string {
	if columnsOf(s) <= columns {
		return s
	}
	dots := strings.Repeat(".", min(max(columns, 0), 2))
	columns -= len(dots)
	for i, r := range s {
		columns -= runeColumns(r)
		if columns < 0 {
			return s[:i] + dots
		}
	}
	return ""
}

func columnsOf(s string) (n int) {
	for _, r := range s {
		n += runeColumns(r)
	}
	return n
}

func runeColumns(r rune) int {
	if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
		return 2
	}
	return 1
}
