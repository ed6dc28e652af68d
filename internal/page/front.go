package page

import (
	"cmp"
	"html/template"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/document"
)

// front is the title block.
type front struct {
	Title, Subtitle, Date, Abstract template.HTML

	Description  string // for search engines
	Authors      []author
	Affiliations []affiliation
	Keywords     []string
}

type author struct {
	document.Author
	Marks []int // the numbers of its affiliations, unless all authors share them
}

type affiliation struct {
	Mark int // 0 if all authors share it
	Name string
}

func (r *renderer) front() front {
	from := &r.Doc.Front
	f := front{
		Title: r.html(from.Title), Subtitle: r.html(from.Subtitle), Date: r.html(from.Date), Abstract: r.html(from.Abstract),
		Description: shorten(r.plainText(cmp.Or(from.Description, from.Abstract))), Keywords: from.Keywords,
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
		f.Authors = append(f.Authors, shown)
	}
	return f
}

// summary returns what the index says of the report: its abstract, its
// description, or its first paragraph.
func (r *renderer) summary() template.HTML {
	r.bare, r.alone = true, true
	if p := cmp.Or(r.Doc.Front.Abstract, r.Doc.Front.Description); p != nil {
		return r.html(p)
	}
	for n := r.Doc.Body.Root.FirstChild(); n != nil; n = n.NextSibling() {
		if n.Kind() == ast.KindParagraph && r.plain(r.Doc.Body, n) != "" {
			return r.capture(func() { r.node(r.Doc.Body, n) })
		}
	}
	return ""
}
