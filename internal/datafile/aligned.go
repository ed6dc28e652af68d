package datafile

import (
	"slices"
	"strconv"
	"strings"
)

// span is some text, and the characters of its line that it takes.
type span struct {
	text     string
	from, to int
}

// spans splits a line wherever it has at least gap spaces.
func spans(line string, gap int) (found []span) {
	runes := []rune(strings.TrimRight(line, " \n"))
	from, blanks := -1, 0
	for i, r := range append(runes, []rune(strings.Repeat(" ", gap))...) {
		if r != ' ' {
			if blanks = 0; from < 0 {
				from = i
			}
			continue
		}
		if blanks++; blanks == gap && from >= 0 {
			to := i + 1 - gap
			found, from = append(found, span{string(runes[from:to]), from, to}), -1
		}
	}
	return found
}

// phrases returns the parts of a comment that wide gaps keep apart.
func phrases(comment record) []span {
	line := strings.ReplaceAll(comment.text, "\t", "  ")
	text := strings.TrimLeft(line, " #/%")
	return spans(strings.Repeat(" ", len(line)-len(text))+text, 2)
}

// commentHeader returns the header that the comments just above the first row of
// data give to space-separated columns. Its line is 0 if they give none.
func commentHeader(comments []record, data record) record {
	last := comments[len(comments)-1]
	if n := len(comments); n > 1 && isUnitsOf(last, comments[n-2]) && last.width() == data.width() {
		return comments[n-2]
	}
	columns := spans(data.text, 1)
	aligned, lines := make([]string, len(columns)), 0
	// NOAA's names may run over two lines, above the columns that they belong to.
	for _, comment := range slices.Backward(comments) {
		names, ok := namesAbove(phrases(comment), columns)
		if !ok || !comment.comment || comment.line != last.line-lines || len(columns) != data.width() {
			break
		}
		for j, name := range names {
			aligned[j] = strings.TrimSpace(name + " " + aligned[j])
		}
		lines++
	}
	apart := phrases(last)
	switch {
	case lines < 2 && last.width() == data.width():
	case lines < 2 && len(apart) == data.width():
		last.fields = nil
		for _, phrase := range apart {
			last.fields = append(last.fields, phrase.text)
		}
	case lines > 0:
		for j, name := range aligned {
			if name == "" {
				aligned[j] = "#" + strconv.Itoa(j+1)
			}
		}
		last.fields = aligned
	default:
		return record{}
	}
	return last
}

// isUnitsOf reports whether a comment gives the units for the one above it, as in
// NOAA's buoy files. Units of one letter are no sign: they are common names too.
func isUnitsOf(r, above record) bool {
	known := count(r.fields, func(f string) bool { return len(f) > 1 && isUnit(strings.TrimLeft(f, "#")) })
	return above.comment && above.line == r.line-1 && above.width() == r.width() && 2*known >= r.width()
}

// namesAbove returns the phrase over each column, if there are several and each
// stands over exactly one.
func namesAbove(phrases, columns []span) (names []string, ok bool) {
	names = make([]string, len(columns))
	for _, phrase := range phrases {
		isUnder := func(c span) bool { return c.from < phrase.to && phrase.from < c.to }
		j := slices.IndexFunc(columns, isUnder)
		if count(columns, isUnder) != 1 || names[j] != "" {
			return nil, false
		}
		names[j] = phrase.text
	}
	return names, len(phrases) > 1
}
