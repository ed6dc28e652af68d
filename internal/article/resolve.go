package article

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// Resolve returns the article of a report. If the prose has faults, and
// in.Draft is not set, the error is a diag.List of them.
func Resolve(in Input) (*Article, error) {
	if len(in.Run.Cells) != len(in.Doc.Code) {
		return nil, fmt.Errorf("the report has %d cells and inline expressions, but there are results for %d",
			len(in.Doc.Code), len(in.Run.Cells))
	}
	r := newResolver(in)
	r.adoptFaults()
	r.gather()
	r.number()
	r.build()
	r.sortFaults()
	if len(r.article.Faults) > 0 && !in.Draft {
		return nil, r.article.Errors()
	}
	return r.article, nil
}

// resolver makes an article in three passes. gather follows the source, as
// macros do; number follows the text as it is shown; build makes the tree.
type resolver struct {
	Input
	article *Article
	faults

	gathered
	numbering
	ids, files names
	cases      []string // the names of the scoreboard's columns

	forIndex bool // the text is being built again, as the Summary
}

func newResolver(in Input) *resolver {
	in.Format = cmp.Or(in.Format, HTML)
	name := strings.TrimSuffix(in.Doc.Sources[0].Name, filepath.Ext(in.Doc.Path))
	settings := in.Doc.Front
	if in.Format == LaTeX {
		settings.NumberSections = settings.LaTeX.NumberSections
	}
	return &resolver{
		Input:   in,
		article: &Article{Name: name, Settings: &settings, doc: in.Doc},
		ids:     names{},
		files:   names{},
		gathered: gathered{
			macros:     in.Doc.HeaderMacros(),
			formulas:   map[*markdown.Math]*formula{},
			cells:      map[*document.Cell]*shownCell{},
			cellOf:     map[int]*shownCell{},
			noteByName: map[string]*note{},
			images:     in.Doc.NewImageReader(string(in.Format), in.OnImage),
			renamed:    map[ast.Node]string{},
			labelledAt: map[string]diag.Pos{},
			pictures:   map[ast.Node]picture{},
		},
	}
}

func (r *resolver) build() {
	a, front := r.article, &r.Doc.Front
	a.Title, a.Subtitle, a.Date = r.prose(front.Title), r.prose(front.Subtitle), r.prose(front.Date)
	a.Abstract = r.prose(front.Abstract)
	a.PlainTitle = r.plainText(front.Title)
	a.Description = r.plainText(cmp.Or(front.Description, front.Abstract))

	a.Claims = r.claims() // before the cells, which link to their claims
	a.Body = r.prose(r.Doc.Body)
	r.resolveNotes()
	if len(a.References) > 0 && r.listHome == nil {
		a.ReferencesID = r.ids.take("references")
	}
	a.SelfCitation = r.selfCitation()
	if p := front.Publication; p.Citable || p.License != "" || p.Copyright != "" {
		a.CiteThisID = r.ids.take("cite-this")
	}
	a.Provenance = r.provenance()
	a.Summary = r.summary()
	a.IDs = slices.Sorted(maps.Keys(r.ids))
}

// summary returns what the index says of the report: its abstract, its
// description, or its first paragraph.
func (r *resolver) summary() []Node {
	r.forIndex = true
	defer func() { r.forIndex = false }()
	if p := cmp.Or(r.Doc.Front.Abstract, r.Doc.Front.Description); p != nil {
		return r.prose(p)
	}
	for n := r.Doc.Body.Root.FirstChild(); n != nil; n = n.NextSibling() {
		if n.Kind() == ast.KindParagraph && r.plain(r.Doc.Body, n) != "" {
			return r.appendNode(nil, r.Doc.Body, n)
		}
	}
	return nil
}

func (r *resolver) kindOf(label string) string { return r.Doc.Front.Crossref.KindOf(label) }

func (r *resolver) labelOf(ref *markdown.Ref) string { return r.Doc.Front.Crossref.LabelOf(ref) }

// hides reports whether the conditions on n keep it out of this format.
func (r *resolver) hides(n ast.Node) bool {
	return document.IsHidden(markdown.AttrsOf(n), string(r.Format))
}

// names hands out names that differ. It maps each name taken to the last
// suffix tried after it.
type names map[string]int

func (n names) has(name string) bool {
	_, taken := n[name]
	return taken
}

// take returns base, or failing that the first free one of base-1, base-2...
func (n names) take(base string) string {
	name := base
	for n.has(name) {
		n[base]++
		name = base + "-" + strconv.Itoa(n[base])
	}
	n[name] = 0
	return name
}

// Clean replaces what no format may hold: invalid UTF-8 and control characters.
func Clean(s string) string {
	return strings.Map(func(c rune) rune {
		if c < ' ' && c != '\n' && c != '\t' && c != '\r' || c == 0x7f {
			return '\uFFFD'
		}
		return c
	}, s)
}
