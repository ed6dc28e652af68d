package page

import (
	"html/template"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/document"
)

// front is the title block.
type front struct {
	Title, Subtitle, Date, Abstract template.HTML

	Description  string // for search engines
	Authors      []author
	Affiliations []affiliation
	AuthorNotes  []authorNote
	Keywords     []string
	DOI, DOIURL  string
}

type author struct {
	document.Author
	Marks []int    // the numbers of its affiliations, unless all authors share them
	Signs []string // of its AuthorNotes
}

type authorNote struct{ Sign, Text string }

type affiliation struct {
	Mark int // 0 if all authors share it
	Name string
}

func (w *writer) front() front {
	from := w.article.Settings
	f := front{
		Title:       w.html(w.article.Title),
		Subtitle:    w.html(w.article.Subtitle),
		Date:        w.html(w.article.Date),
		Abstract:    w.html(w.article.Abstract),
		Description: shorten(w.article.Description),
		Keywords:    from.Keywords,
	}
	differ := slices.ContainsFunc(from.Authors, func(a document.Author) bool {
		return !slices.Equal(a.Affiliations, from.Authors[0].Affiliations)
	})
	marks := map[string]int{}
	for _, a := range from.Authors {
		shown := author{Author: a}
		if a.ORCID != "" {
			shown.ORCID = a.ORCID[strings.LastIndexByte(a.ORCID, '/')+1:] // it may be given as a URL
		}
		for _, name := range a.Affiliations {
			if marks[name] == 0 {
				marks[name] = len(marks) + 1
				f.Affiliations = append(f.Affiliations, affiliation{Name: name})
			}
			if differ {
				shown.Marks, f.Affiliations[marks[name]-1].Mark = append(shown.Marks, marks[name]), marks[name]
			}
		}
		shown.Signs = f.noteOn(a)
		f.Authors = append(f.Authors, shown)
	}
	if doi := from.Publication.DOI; doi != "" {
		f.DOI, f.DOIURL = doi, doiURL(doi)
	}
	return f
}

// noteOn returns the signs of the notes on an author, and lists those that are new.
func (f *front) noteOn(a document.Author) (signs []string) {
	var texts []string
	if a.Corresponding {
		texts = append(texts, "Corresponding author.")
	}
	if a.EqualContributor {
		texts = append(texts, "These authors contributed equally.")
	}
	if a.Note != "" {
		texts = append(texts, a.Note)
	}
	for _, text := range texts {
		i := slices.IndexFunc(f.AuthorNotes, func(n authorNote) bool { return n.Text == text })
		if i < 0 {
			i = len(f.AuthorNotes)
			f.AuthorNotes = append(f.AuthorNotes, authorNote{footnoteSign(i), text})
		}
		signs = append(signs, f.AuthorNotes[i].Sign)
	}
	return signs
}

// footnoteSign counts *, †, ‡, §, ¶, **, †† and so on, as printers do.
func footnoteSign(i int) string {
	signs := []string{"*", "†", "‡", "§", "¶"}
	return strings.Repeat(signs[i%len(signs)], 1+i/len(signs))
}
