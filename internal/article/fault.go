package article

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// maxFaults bounds a list that nobody would read to its end.
const maxFaults = 100

// faults keeps each fault once, and knows which have yet to be marked in the tree.
type faults struct {
	early    map[diag.Pos]*Fault // those that the document found
	seen     map[faultKey]*Fault
	unmarked []unmarkedFault
	marked   int
}

type faultKey struct {
	pos     diag.Pos
	message string
}

type unmarkedFault struct {
	*Fault
	offset int // in the source of the body
}

// Errorf returns a message about a place in a's source, which quotes that line.
func (a *Article) Errorf(pos diag.Pos, format string, args ...any) *diag.Error {
	return a.doc.Errorf(pos, format, args...)
}

// Errors returns a's Faults, or the first of very many, as messages.
func (a *Article) Errors() diag.List {
	var list diag.List
	for _, f := range a.Faults[:min(len(a.Faults), maxFaults)] {
		list = append(list, a.Errorf(f.Pos, "%s", f.withPaths))
	}
	return list
}

// adoptFaults takes over what was found when a draft was loaded.
func (r *resolver) adoptFaults() {
	r.seen = map[faultKey]*Fault{}
	early := map[diag.Pos]*Fault{}
	for _, e := range r.Doc.Faults {
		early[e.Pos] = r.errorf(e.Pos, "%s", e.Msg)
	}
	r.early = early
}

// errorf records a fault, unless it is known, and returns it.
func (r *resolver) errorf(pos diag.Pos, format string, args ...any) *Fault {
	return r.faultf(false, pos, format, args...)
}

// faultf is errorf for syntax that may be optional. Outside a draft, a fault in
// that is a hint, and inPlace shows what was written.
func (r *resolver) faultf(optional bool, pos diag.Pos, format string, args ...any) *Fault {
	if !r.Draft && (optional || r.Doc.IsOptional(pos)) {
		hinted := slices.ContainsFunc(r.Doc.Hints, func(e *diag.Error) bool { return e.Pos == pos })
		if !hinted && !r.forIndex {
			r.hintf(pos, format, args...)
		}
		return &Fault{At: At{pos}}
	}
	if known := r.early[pos]; known != nil {
		return known
	}
	key := faultKey{pos, fmt.Sprintf(format, args...)}
	if known := r.seen[key]; known != nil {
		return known
	}
	f := &Fault{At: At{pos}, Place: r.place(pos), Message: key.message, withPaths: key.message}
	for _, s := range r.Doc.Sources {
		f.Message = strings.ReplaceAll(f.Message, " "+s.Path+":", " "+s.Name+":")
	}
	if r.forIndex {
		return f
	}
	r.seen[key] = f
	r.article.Faults = append(r.article.Faults, f)
	if r.Draft && len(r.article.Faults) <= 10*maxFaults {
		if offset, ok := r.Doc.Body.Offset(pos); ok {
			r.unmarked = append(r.unmarked, unmarkedFault{f, offset})
		}
	}
	return f
}

// sortFaults puts the faults in the order of their files and lines.
func (r *resolver) sortFaults() {
	rank := map[string]int{}
	for i, s := range r.Doc.Sources {
		rank[s.Path] = i
	}
	slices.SortStableFunc(r.article.Faults, func(a, b *Fault) int {
		return cmp.Or(rank[a.Pos.File]-rank[b.Pos.File], a.Pos.Line-b.Pos.Line, a.Pos.Col-b.Pos.Col)
	})
}

// inPlace returns the node that shows f instead of the written text.
func (r *resolver) inPlace(f *Fault, written string) Node {
	if r.forIndex || !r.Draft {
		return &Text{Text: written}
	}
	mark := *f
	mark.Written = written
	if f.ID == "" {
		f.ID = r.ids.take("fault-" + strconv.Itoa(r.marked+1))
		mark.ID = f.ID
		r.marked++
	} else {
		mark.ID = "" // only the first mark is linked to
	}
	return &mark
}

// appendFaults marks the faults before an offset of the body that no node has
// stood in for.
func (r *resolver) appendFaults(list []Node, before int) []Node {
	r.unmarked = slices.DeleteFunc(r.unmarked, func(f unmarkedFault) bool {
		if f.ID == "" && f.offset < before {
			list = append(list, r.inPlace(f.Fault, ""))
		}
		return f.ID != ""
	})
	return list
}

func (r *resolver) hintf(pos diag.Pos, format string, args ...any) {
	hints := &r.article.Hints
	if len(*hints) >= maxFaults {
		return
	}
	e := r.Doc.Errorf(pos, format, args...)
	if !slices.ContainsFunc(*hints, func(known *diag.Error) bool { return *known == *e }) {
		*hints = append(*hints, e)
	}
}

// place names a line wherever the report's folder is.
func (r *resolver) place(pos diag.Pos) string {
	for _, s := range r.Doc.Sources {
		switch {
		case s.Path != pos.File:
		case pos.Line == 0:
			return s.Name
		default:
			return fmt.Sprintf("%s:%d", s.Name, pos.Line)
		}
	}
	return fmt.Sprint("line ", pos.Line)
}
