package latex

import (
	"fmt"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
)

// notes follows the footnotes. LaTeX numbers them, since a class may use up
// numbers of its own.
type notes struct {
	written  map[*article.Note]bool
	deferred []string // texts that wait for the end of a box
	asThanks bool     // the writer is in the title
}

func (w *writer) footnote(note *article.Note) string {
	if w.isFragment { // a note cannot leave the float that the author puts it in
		return " (" + w.phrase(note.Content) + ")"
	}
	name := fmt.Sprint("note:", note.Number)
	mark, label := `\textsuperscript{\ref{`+name+"}}", `\label{`+name+"}"
	if w.notes.written[note] {
		return mark
	}
	boxed, thanks := w.boxed, w.notes.asThanks
	w.notes.written[note] = !thanks
	w.scope = scope{pos: w.pos, width: w.paper.column, nested: true, boxed: true, argument: true}
	text := w.blocks(note.Content)
	switch {
	case thanks:
		return `\thanks{` + text + "}"
	case boxed:
		w.notes.deferred = append(w.notes.deferred, `\stepcounter{footnote}\footnotetext{`+label+text+"}")
		return mark
	case len(note.MarkIDs) > 1:
		text = label + text
	}
	return `\footnote{` + text + "}" + w.deferredNotes()
}

// deferredNotes returns the texts of the footnotes whose marks stand in a box
// that has just ended.
func (w *writer) deferredNotes() string {
	texts := w.notes.deferred
	w.notes.deferred = nil
	return strings.Join(texts, "%\n")
}
