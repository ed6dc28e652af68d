package document

import (
	"path/filepath"

	"go.yaml.in/yaml/v3"

	"github.com/hopbook/hopbook/internal/bib"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/tex"
)

// Load reads the report at path and the files that it names, and finds every
// fault that can be found before it runs. params override the report's
// parameters; names that it does not declare are ignored.
//
// The error is a diag.List. Even then the Document is not nil, and its Sources
// say which files to watch.
func Load(path string, params map[string]string) (*Document, error) {
	l := newLoader(&Document{Path: path})
	l.load(params)
	l.doc.Hints = l.sorted(l.doc.Hints)
	return l.doc, l.sorted(l.errs).Err()
}

// LoadDraft is Load for an unfinished report. Its error holds only what keeps
// the text from being read, or the cells from running as written. The faults
// of the prose are the Document's Faults.
func LoadDraft(path string, params map[string]string) (*Document, error) {
	l := newLoader(&Document{Path: path})
	l.draft = true
	l.most *= 10 // each has its mark
	l.load(params)
	l.doc.Hints = l.sorted(l.doc.Hints)
	fatal := l.stops
	if len(l.doc.Code) > 0 {
		fatal = append(fatal, l.codeErrs...)
	}
	if len(fatal) == 0 {
		l.doc.Faults = l.sorted(l.errs)
	}
	return l.doc, l.sorted(fatal).Err()
}

// loader holds what is needed only while a document is read.
type loader struct {
	doc *Document
	dir string // the report's folder
	faultLog

	files    map[string]*file // by path
	includes int

	namesakes map[string][]bib.Entry // entries whose key an earlier one has
	checked   map[string]bool        // keys of the entries checked

	settings, projectVariables value // the front matter over its defaults, and _variables.yml

	root           string                   // the folder of _quarto.yml, or ""
	origins        map[*yaml.Node]*yamlText // of the nodes that merge has moved
	unused         []value                  // settings that have no effect
	defaults       cellOptions
	macros         *tex.Macros
	labels         map[string]label
	shownIn        formats // of the node being visited
	notes          map[string]*note
	refs           []placedRef
	noteRefs       []placedRef
	printers       []string // the source of each cell that prints Markdown
	plainGo        diag.Pos // of the first go fence that is only shown
	foreign        []foreignCell
	optionalLabels []optionalLabel
	hasCell        bool
	hasBadMath     bool // so a label that is not found may be on one of its lines
	brokenBib      bool // so a key that is not found may be no fault of its own
	printed        bool // the text is a cell's output
	overflowed     bool // a limit was passed, and the text is incomplete
}

func newLoader(doc *Document) *loader {
	return &loader{
		doc: doc, dir: filepath.Dir(doc.Path), defaults: defaultOptions, shownIn: allFormats,
		faultLog: faultLog{most: maxErrors, hinted: map[string]int{}},
		files:    map[string]*file{}, origins: map[*yaml.Node]*yamlText{},
		labels: map[string]label{}, notes: map[string]*note{},
		namesakes: map[string][]bib.Entry{}, checked: map[string]bool{},
	}
}

func (l *loader) load(params map[string]string) {
	l.doc.optional = map[diag.Pos]bool{}
	report := l.readText(l.doc.Path, RoleReport)
	if report.err != nil {
		l.stopf(diag.Pos{File: l.doc.Path}, "cannot read the report: %v", report.err)
		return
	}
	restore := l.forCode(true) // the parameters may be in what cannot be read
	front, body := l.splitFront(report)
	own := l.parseYAML(front, "the front matter")
	restore()
	l.settings = l.readSettings(append(l.projectLayers(), l.withMetadataFiles(own)...), params)

	var whole mapped
	l.expand(&whole, body, []*file{report})
	if l.overflowed {
		return
	}
	l.doc.Body = l.parse(whole, markdown.Options{})
	l.readTitles(l.settings)

	l.macros = l.doc.HeaderMacros()
	l.visit(l.doc.Body)
	for _, p := range l.doc.Front.Prose() {
		l.visit(p)
	}
	l.defineOptionalLabels()
	l.shortenKeys()
	l.adoptForeignFloats()
	l.checkRefs()
	l.checkNotes()
	if l.plainGo.Line > 0 && !l.hasCell {
		l.hintf(l.plainGo, "this code is only shown; to run it, open the fence with ```{go}")
	}
}

// Printed reads the Markdown that a cell with "output: asis" printed. Nothing
// in it runs, and its faults are reported at the cell.
func (d *Document) Printed(cell *Cell, text string) (*Prose, diag.List) {
	scratch := *d
	scratch.Hints = nil
	l := newLoader(&scratch)
	l.printed = true
	m := mapped{text: []byte(text), places: []place{{pos: cell.Pos}}, fixed: true}
	p := l.parse(m, markdown.Options{Printed: true})
	l.visit(p)
	l.shortenKeys()
	for _, e := range l.errs {
		e.Msg = p.Context() + e.Msg
	}
	return p, l.errs
}
