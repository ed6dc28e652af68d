package diag

import (
	"fmt"
	"slices"
	"strings"
)

const (
	maxExcerpts = 8  // faults shown with their line; the rest take one line each
	maxRepeats  = 10 // further places listed for one message
)

// AsErrors returns l for people to read, with each message once. Every line
// ends with a newline.
func (l List) AsErrors() string { return l.folded("") }

// AsHints is like AsErrors, but has "hint:" after the place of each fault.
func (l List) AsHints() string { return l.folded("hint: ") }

// AsMarked is like AsHints, for the faults that a draft shows in its page.
func (l List) AsMarked() string { return l.folded("marked: ") }

// Distinct returns l without the faults that repeat both place and message.
func (l List) Distinct() List {
	seen := map[Error]bool{}
	return slices.DeleteFunc(slices.Clone(l), func(e *Error) bool {
		key := Error{Pos: e.Pos, Msg: e.Msg}
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
}

func (l List) folded(mark string) string {
	var b strings.Builder
	for i, group := range l.Distinct().byMessage() {
		first := *group[0]
		first.Msg = mark + first.Msg
		if i >= maxExcerpts {
			first.Source = ""
		}
		fmt.Fprintln(&b, first.Error())
		if len(group) > 1 {
			fmt.Fprintln(&b, "    also at", group[1:].places(first.Pos.File))
		}
	}
	return b.String()
}

// byMessage groups the faults that say the same, in order of first appearance.
// A fault with no line stays alone.
func (l List) byMessage() []List {
	var groups []List
	index := map[string]int{}
	for _, e := range l {
		i, known := index[e.Msg]
		switch {
		case e.Pos.Line == 0:
			groups = append(groups, List{e})
		case known:
			groups[i] = append(groups[i], e)
		default:
			index[e.Msg] = len(groups)
			groups = append(groups, List{e})
		}
	}
	return groups
}

// places lists where the faults are. It names a file only where that changes,
// starting from file.
func (l List) places(file string) string {
	var places []string
	for _, e := range l[:min(len(l), maxRepeats)] {
		place := e.Pos.String()
		if e.Pos.File == file {
			place = strings.TrimPrefix(place, file+":")
		}
		file = e.Pos.File
		places = append(places, place)
	}
	text := strings.Join(places, ", ")
	if len(l) > maxRepeats {
		text += fmt.Sprintf(" and %d more", len(l)-maxRepeats)
	}
	return text
}
