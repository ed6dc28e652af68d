package page

import (
	"bytes"
	"strconv"

	"github.com/hopbook/hopbook/internal/article"
)

func (w *writer) references() {
	tag, class := "ol", "references"
	if w.article.Settings.AuthorYear {
		tag, class = "ul", "references author-year"
	}
	w.write("<", tag, ` class="`, class, `">`, "\n")
	for _, r := range w.article.References {
		w.write(`<li id="`, escape(r.ID), `">`, r.Text.HTML(), "</li>\n")
	}
	w.write("</", tag, ">\n")
}

func (w *writer) noteMark(m *article.NoteMark, followsAnother bool) {
	if w.bare {
		return
	}
	w.write(`<sup class="note-mark" id="`, m.ID, `">`)
	if followsAnother { // else 1 and 2 read as 12
		w.write(",")
	}
	w.anchor(m.Note.ID, "footnote", shorten(m.Note.Plain), strconv.Itoa(m.Note.Number))
	w.write("</sup>")
}

func (w *writer) notes() {
	w.write(`<ol class="notes">`, "\n")
	for _, n := range w.article.Notes {
		w.note(n)
	}
	w.write("</ol>\n")
}

func (w *writer) note(n *article.Note) {
	w.write(`<li id="`, n.ID, `">`)
	w.nodes(n.Content)
	end := "</p>\n" // the way back belongs on the last line
	if bytes.HasSuffix(w.out.Bytes(), []byte(end)) {
		w.out.Truncate(w.out.Len() - len(end))
	} else {
		end = ""
	}
	for _, id := range n.MarkIDs {
		w.write(nbsp)
		w.anchor(id, "back", "Back to the text", "↑")
	}
	w.write(end, "</li>\n")
}
