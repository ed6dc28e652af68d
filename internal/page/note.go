package page

import (
	"bytes"
	"strconv"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// note is a footnote. It has a number once something refers to it.
type note struct {
	prose  *document.Prose
	text   ast.Node // whose children are the text
	number int
	id     string
	marks  []string // the id of each
	plain  string   // the text, once it has been needed
}

type noteMark struct {
	*note
	markID string
}

func (r *renderer) numberNote(p *document.Prose, ref *markdown.NoteRef) {
	n := r.noteByName[ref.Name]
	if ref.Name == "" {
		n = &note{prose: p, text: ref}
	} else if n == nil {
		r.errorf(p.Pos(ref.Pos()), `the footnote [^%s] has no text: add a paragraph that starts with "[^%[1]s]:"`, ref.Name)
		return
	}
	isNew := n.number == 0
	if isNew {
		r.notes = append(r.notes, n)
		n.number = len(r.notes)
		n.id = r.ids.take("fn" + strconv.Itoa(n.number))
	}
	mark := noteMark{n, r.ids.take("fnref" + strconv.Itoa(n.number))}
	r.noteAt[ref], n.marks = mark, append(n.marks, mark.markID)
	if isNew {
		r.numberChildren(n.prose, n.text, scope{aside: true})
	}
}

func (r *renderer) noteMark(ref *markdown.NoteRef) {
	mark, ok := r.noteAt[ref]
	if !ok || r.bare {
		return
	}
	r.write(`<sup class="note-mark" id="`, mark.markID, `">`)
	if _, follows := ref.PreviousSibling().(*markdown.NoteRef); follows { // else 1 and 2 read as 12
		r.write(",")
	}
	r.anchor(mark.id, "footnote", shorten(r.noteText(mark.note)), strconv.Itoa(mark.number))
	r.write("</sup>")
}

func (r *renderer) noteText(n *note) string {
	if n.plain == "" {
		n.plain = r.plain(n.prose, n.text)
	}
	return n.plain
}

func (r *renderer) noteList() *endMatter {
	if len(r.notes) == 0 {
		return nil
	}
	return &endMatter{ID: r.ids.take("notes"), HTML: r.capture(func() {
		r.write(`<ol class="notes">`, "\n")
		for _, n := range r.notes {
			r.note(n)
		}
		r.write("</ol>\n")
	})}
}

func (r *renderer) note(n *note) {
	r.write(`<li id="`, n.id, `">`)
	r.children(n.prose, n.text)
	end := "</p>\n" // the way back belongs on the last line
	if bytes.HasSuffix(r.out.Bytes(), []byte(end)) {
		r.out.Truncate(r.out.Len() - len(end))
	} else {
		end = ""
	}
	for _, id := range n.marks {
		r.write(nbsp)
		r.anchor(id, "back", "Back to the text", "↑")
	}
	r.write(end, "</li>\n")
}
