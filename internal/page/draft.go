package page

import "github.com/hopbook/hopbook/internal/article"

// fault marks a mistake of a draft, in a line or between blocks.
func (w *writer) fault(f *article.Fault) {
	if f.Written == "" {
		w.open("p", article.Attrs{ID: f.ID}, "fault")
		w.write(escape(f.Place), ": ", escape(f.Message), "</p>\n")
		return
	}
	w.open("mark", article.Attrs{ID: f.ID, Values: map[string]string{"title": f.Place + ": " + f.Message}}, "fault")
	w.write(escape(f.Written), "</mark>")
}
