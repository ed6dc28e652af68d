// Package latex writes an article as a manuscript for pdflatex: one .tex file
// that a co-author can edit, and a folder of what that reads. It runs no TeX.
// The same input always gives the same bytes.
package latex

import (
	"crypto/sha256"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
)

// Input is all that a manuscript is made from.
type Input struct {
	Article   *article.Article // resolved for article.LaTeX
	Doc       *document.Document
	Templates string // a folder that may hold a manuscript.tex; may be ""

	// Refused has TeX's complaint about formulas, raw LaTeX and headers of a
	// draft, by place. They are marked like its other faults.
	Refused map[diag.Pos]string
}

// Manuscript is a report as LaTeX.
type Manuscript struct {
	Source []byte
	Files  map[string][]byte // what Source reads, by slash-separated path from its folder
	Hints  diag.List

	BibFile, BibStyle string // as \bibliography and \bibliographystyle name them
	Cited             []string

	places sourceMap
}

// Write returns the manuscript of an article.
func Write(in Input) (*Manuscript, error) {
	form, err := loadTemplate(in.Templates)
	if err != nil {
		return nil, err
	}
	w := newWriter(in, nil)
	view := w.view(form)
	if dead := w.labels.dead(); len(dead) > 0 { // only now is it known what has no label here
		w = newWriter(in, dead)
		view = w.view(form)
	}
	marked, err := form.execute(view)
	if err != nil {
		return nil, err
	}
	marked = w.withLocalFiles(marked)
	return &Manuscript{
		Source: w.places.strip(marked), Files: w.files, Hints: w.hints, places: w.places,
		BibFile: w.bibFile(), BibStyle: view.BibStyle, Cited: w.cited,
	}, nil
}

// writer turns nodes into LaTeX, and notes what the preamble must provide for them.
type writer struct {
	Input
	paper  paper
	folder string // of the figures, from the .tex file
	files  map[string][]byte
	hints  diag.List
	places sourceMap

	needs    needs
	macros   macros
	labels   labels
	counters counters
	notes    notes
	cited    []string // BibTeX keys, in order of first use

	characters  map[rune]string   // those that the preamble declares, with their LaTeX
	lacksFont   map[diag.Pos]bool // where a hint has said so
	ownTemplate bool              // the project has its own
	isFragment  bool              // there is no preamble

	scope
	inAppendix    bool
	numberedDepth int  // of the deepest heading with a number
	listed        bool // the reference list has been written
}

// scope says where the writer stands. A function that changes it puts it back.
type scope struct {
	pos   diag.Pos // of the nearest node that has a place
	width float64  // of a line, in points

	nested   bool // within an environment, where nothing may float
	boxed    bool // within a box, which no page break can part and no footnote can leave
	argument bool // within a command's argument, where verbatim text is not read
	oneLine  bool // where no display or paragraph can stand
	lists    int  // how many lists and quotations are open
	numbered int  // how many of them are enumerations
}

func newWriter(in Input, dead map[string]bool) *writer {
	w := &writer{
		Input:    in,
		paper:    paperOf(in.Article.Settings.LaTeX),
		folder:   folderName(in.Article.Name),
		files:    map[string][]byte{},
		needs:    needs{},
		labels:   newLabels(in.Article, dead),
		counters: counters{},
		notes:    notes{written: map[*article.Note]bool{}},

		characters: map[rune]string{},
		lacksFont:  map[diag.Pos]bool{},
	}
	w.scope = scope{pos: diag.Pos{File: in.Doc.Path}, width: w.paper.column}
	return w
}

// enter returns a function that puts the scope back as it is now.
func (w *writer) enter() (leave func()) {
	outer := w.scope
	return func() { w.scope = outer }
}

func (w *writer) hintf(format string, args ...any) {
	hint := &diag.Error{Pos: w.pos, Msg: fmt.Sprintf(format, args...)}
	if !slices.ContainsFunc(w.hints, func(h *diag.Error) bool { return *h == *hint }) {
		w.hints = append(w.hints, hint)
	}
}

// folderName returns where a report's figures go.
func folderName(report string) string { return safeName(report) + "_files" }

// safeName returns a name for a file that TeX, BibTeX and a journal's upload
// form all read. Different names stay different.
func safeName(name string) string {
	safe := strings.Map(func(r rune) rune {
		if isAlphanumeric(r) || r == '-' || r == '_' {
			return r
		}
		return '-'
	}, name)
	if safe == name && !strings.HasPrefix(name, "-") {
		return name
	}
	sum := sha256.Sum256([]byte(name))
	return strings.TrimLeft(fmt.Sprintf("%s-%x", safe, sum[:3]), "-")
}

// addFile puts a file in the manuscript's folder, and returns its path.
func (w *writer) addFile(name, ext string, data []byte) string {
	file := path.Join(w.folder, safeName(name)+ext)
	for n := 2; w.files[file] != nil && !slices.Equal(w.files[file], data); n++ {
		file = path.Join(w.folder, fmt.Sprint(safeName(name), "-", n, ext))
	}
	w.files[file] = data
	return file
}

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

func isAlphanumeric(r rune) bool { return isLetter(r) || '0' <= r && r <= '9' }

// environment puts body between \begin and \end, each on a line of its own.
func environment(name, arguments, body string) string {
	return lines(`\begin{`+name+"}"+arguments, body, `\end{`+name+"}")
}

// lines joins those of parts that are not empty.
func lines(parts ...string) string { return joinFull(parts, "\n") }

// paragraphs is lines with a blank line between them.
func paragraphs(parts ...string) string { return joinFull(parts, "\n\n") }

func joinFull(parts []string, separator string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(s string) bool { return s == "" }), separator)
}
