package latex

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// view is what the template is executed on. Every string in it is LaTeX;
// docs/latex.md lists the fields for authors.
type view struct {
	Class, ClassOptions, Geometry string
	TwoColumns, Conference        bool
	OwnFonts                      bool   // an option of the class chooses the fonts
	Packages                      string // all that the body needs, as lines of a preamble
	Header                        string // the author's own
	Definitions                   string // macros, theorems and characters
	Lang                          string

	Title, Subtitle, Date    string
	PlainTitle, PlainAuthors string
	Authors                  []author
	Affiliations             []affiliation
	Abstract, Keywords       string
	Publication              string
	Draft                    string // the banner; "" if nothing is marked

	Contents                     bool
	ContentsTitle                string
	ContentsDepth, NumberedDepth int

	Scoreboard, Body, References, Ledger, Provenance string

	BibStyle   string // "" if nothing is cited
	AuthorYear bool
}

type author struct {
	Name, Email, URL, ORCID, Note   string
	Affiliations                    []string
	Marks                           string // the numbers of those, as in "1,2"
	Corresponding, EqualContributor bool
	Remarks                         string // all but the name and the affiliations, for a footnote
}

type affiliation struct{ Mark, Name string }

// view writes the whole article, in the order in which it is read.
func (w *writer) view(form *form) *view {
	a, settings := w.Article, w.Article.Settings
	v := &view{
		Class: w.paper.class, ClassOptions: strings.Join(w.paper.options, ","),
		Geometry:   strings.Join(w.paper.geometry, ","),
		TwoColumns: w.paper.twoColumns(), Conference: w.paper.has("conference"), OwnFonts: w.paper.has("times"),
		Lang: key(settings.Lang), PlainTitle: bookmark(a.PlainTitle), AuthorYear: settings.AuthorYear,
		Contents: settings.LaTeX.TOC, ContentsTitle: w.line(settings.TOCTitle), ContentsDepth: settings.TOCDepth,
	}
	w.ownTemplate = form.own != nil
	w.defineHidden()
	v.Header = w.header()
	w.titleBlock(v)
	notes := w.deferredNotes()
	if a.Claims != nil {
		v.Scoreboard = w.scoreboard(a.Claims)
	}
	v.Body = lines(notes, w.blocks(a.Body))
	if len(a.References) > 0 || len(w.cited) > 0 {
		v.References, v.BibStyle = w.referenceList(), cmp.Or(settings.LaTeX.BibStyle, w.bibStyle())
	}
	if a.Claims != nil {
		v.Ledger = w.ledger(a.Claims)
	}
	v.Provenance = w.provenance(a.Provenance, form.own)
	v.Draft = w.draftBanner()

	nocite := w.writeBibliography()
	v.Body = strings.Replace(v.Body, string(nociteMark), nocite, 1)
	v.References = strings.Replace(v.References, string(nociteMark), nocite, 1)
	v.NumberedDepth = w.numberedDepth
	if w.paper.chapters { // LaTeX counts their depth from 0
		v.NumberedDepth, v.ContentsDepth = v.NumberedDepth-1, v.ContentsDepth-1
	}
	v.Packages = w.packages(v.BibStyle != "")
	v.Definitions = lines(w.definitions(), w.macroPreamble())
	return v
}

// header returns what the author adds to the preamble.
func (w *writer) header() string {
	var parts []string
	settings := w.Article.Settings.LaTeX
	for i, text := range settings.Header {
		var pos diag.Pos
		if i < len(settings.HeaderPos) {
			pos = settings.HeaderPos[i]
		}
		if _, refused := w.Refused[pos]; !refused {
			w.noteAuthorsLaTeX(text)
			parts = append(parts, w.places.mark(pos, true, strings.TrimRight(withoutControls(text), "\n")))
		}
	}
	return lines(parts...)
}

func (w *writer) titleBlock(v *view) {
	defer w.enter()()
	a := w.Article
	w.boxed, w.notes.asThanks = true, w.paper.class != "elsarticle" // which drops the text of a \thanks
	v.Title, v.Subtitle, v.Date = w.phrase(a.Title), w.phrase(a.Subtitle), w.phrase(a.Date)
	w.notes.asThanks = false

	var places, names []string
	for _, person := range a.Settings.Authors {
		out := author{
			Name: w.name(person.Name), Email: w.line(person.Email), URL: w.line(person.URL),
			ORCID: w.line(person.ORCID), Note: w.line(person.Note),
			Corresponding: person.Corresponding, EqualContributor: person.EqualContributor,
		}
		var marks []string
		for _, place := range person.Affiliations {
			if !slices.Contains(places, place) {
				places = append(places, place)
				v.Affiliations = append(v.Affiliations, affiliation{strconv.Itoa(len(places)), w.name(place)})
			}
			marks = append(marks, strconv.Itoa(slices.Index(places, place)+1))
			out.Affiliations = append(out.Affiliations, w.name(place))
		}
		out.Marks, out.Remarks = strings.Join(marks, ","), out.remarks()
		v.Authors, names = append(v.Authors, out), append(names, person.Name)
	}
	v.PlainAuthors = bookmark(strings.Join(names, ", "))

	w.nested, w.boxed, w.argument = true, true, true // some classes keep the abstract in a box
	v.Abstract = w.blocks(a.Abstract)
	v.Keywords = w.line(strings.Join(a.Settings.Keywords, ", "))
	v.Publication = w.publication()
}

func (a author) remarks() string {
	var parts []string
	if a.Corresponding {
		parts = append(parts, "Corresponding author")
	}
	if a.EqualContributor {
		parts = append(parts, "Contributed equally")
	}
	parts = append(parts, strings.TrimSuffix(a.Note, "."), a.Email, a.URL)
	if a.ORCID != "" {
		parts = append(parts, "ORCID "+a.ORCID)
	}
	return joinFull(parts, ". ")
}
