package article

import (
	"strconv"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// note is a footnote with its source. It has a number once something refers to it.
type note struct {
	Note
	prose *document.Prose
	text  ast.Node // whose children are the text
}

func (r *resolver) numberNote(p *document.Prose, ref *markdown.NoteRef) {
	n := r.noteByName[ref.Name]
	if ref.Name == "" {
		n = &note{prose: p, text: ref}
	} else if n == nil {
		return // noteMark says so
	}
	isNew := n.Number == 0
	if isNew {
		r.notes = append(r.notes, n)
		n.Number = len(r.notes)
		n.ID = r.ids.take("fn" + strconv.Itoa(n.Number))
	}
	mark := &NoteMark{At: at(p, ref), ID: r.ids.take("fnref" + strconv.Itoa(n.Number)), Note: &n.Note}
	r.noteAt[ref] = mark
	n.MarkIDs = append(n.MarkIDs, mark.ID)
	if isNew {
		r.numberChildren(n.prose, n.text, scope{aside: true})
	}
}

// noteMark returns nil where no note can be shown.
func (r *resolver) noteMark(p *document.Prose, ref *markdown.NoteRef) Node {
	switch mark := r.noteAt[ref]; {
	case r.forIndex:
		return nil
	case mark != nil:
		return mark
	}
	const format = `the footnote [^%s] has no text: add a paragraph that starts with "[^%[1]s]:"`
	return r.inPlace(r.errorf(p.Pos(ref.Pos()), format, ref.Name), "[^"+ref.Name+"]")
}

func (r *resolver) resolveNotes() {
	for _, n := range r.notes {
		n.Content, n.Plain = r.children(n.prose, n.text), r.plain(n.prose, n.text)
		r.article.Notes = append(r.article.Notes, &n.Note)
	}
	if len(r.notes) > 0 {
		r.article.NotesID = r.ids.take("notes")
	}
}
