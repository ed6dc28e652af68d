package page

import (
	"strconv"

	"github.com/hopbook/hopbook/internal/article"
)

// banner says that the page is a draft, and lists its faults.
func (w *writer) banner() {
	faults := w.article.Faults
	if len(faults) == 0 {
		return
	}
	count := "1 fault"
	if len(faults) > 1 {
		count = strconv.Itoa(len(faults)) + " faults"
	}
	const fitsOpen = 5
	w.write(`<details class="draft-banner"`)
	if len(faults) <= fitsOpen {
		w.write(" open")
	}
	w.write("><summary><b>Draft</b>, with ", count, " to mend</summary>\n<ol>\n")
	for _, f := range faults {
		w.write("<li>")
		if f.ID != "" {
			w.anchor(f.ID, "place", "", escape(f.Place))
		} else {
			w.write(escape(f.Place))
		}
		w.write(": ", escape(f.Message), "</li>\n")
	}
	w.write("</ol>\n</details>\n")
}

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
