package document

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"

	"go.yaml.in/yaml/v3"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// ForeignCell is a cell in another language than Go.
type ForeignCell struct {
	Lang string
	// MakesFloat is set if it has a figure's or a table's label, and the text refers
	// to such a cell. The float is then a fault, which a draft shows in its place.
	MakesFloat bool
}

// foreignCell is a ForeignCell while the document is read.
type foreignCell struct {
	*Cell
	prose   *Prose
	fence   *markdown.Fence
	options value
	shownIn formats
}

// splitOptions parts the leading "#|" lines of a fence from the rest.
func (l *loader) splitOptions(p *Prose, f *markdown.Fence) (options value, rest mapped) {
	var text mapped
	for i := range f.Lines().Len() {
		segment := f.Lines().At(i)
		line, pos := string(segment.Value(p.Source)), p.Pos(segment.Start)
		mark, option, _ := strings.Cut(line, "|")
		switch {
		case rest.text == nil && among("# // %% --", strings.TrimSpace(mark)) && option != "":
			option = strings.TrimPrefix(option, " ")
			pos.Col += len(line) - len(option)
			text.add(option, pos)
		case rest.text != nil || strings.TrimSpace(line) != "":
			rest.add(line, pos)
		}
	}
	defer l.mute()()
	return l.parseYAML(text, "the options"), rest
}

var (
	foreignOpening = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile("^[`~]+" + `\s*\{[a-zA-Z]\w*([ ,].*)?\}\s*$`)
	})
	knitrOption = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?:([\w.-]+)\s*=\s*)?("(?:[^"\\]|\\.)*"|'[^']*'|[^,\s]+)`)
	})
)

// noteForeignCell makes a Cell that does not run of a fence such as ```{r}.
func (l *loader) noteForeignCell(p *Prose, f *markdown.Fence) {
	opening, _, _ := bytes.Cut(p.Source[max(f.Pos(), 0):], []byte("\n"))
	match := foreignOpening().FindSubmatch(opening)
	if match == nil || l.printed || strings.EqualFold(f.Lang, "go") || markdown.AttrsOf(f).ID != "" {
		return
	}
	c := &Cell{Code: -1, Pos: p.Pos(f.Pos())}
	options, code := l.splitOptions(p, f)
	defer l.mute()()
	options = l.merge([]value{l.knitrOptions(string(match[1]), c.Pos), options})
	o := l.defaults
	for _, v := range options.fields() {
		o.read(v)
	}
	// A diagram's source is all that can be shown of it.
	isDiagram := among("mermaid dot tikz", f.Lang)
	if isDiagram || o.include && o.echo != "false" {
		c.Source = strings.TrimRight(string(code.text), " \t\n")
	}
	c.Fold, c.Open, c.Summary = o.fold != "false" && !isDiagram, o.fold == "show", o.summary
	p.Cells[f], p.Foreign[c] = c, &ForeignCell{Lang: f.Lang}
	if o.include {
		l.foreign = append(l.foreign, foreignCell{Cell: c, prose: p, fence: f, options: options, shownIn: l.shownIn})
	}
}

// knitrOptions reads those in a fence's braces: {r fig-a, echo=FALSE, fig.cap="Text"}.
func (l *loader) knitrOptions(header string, pos diag.Pos) value {
	options := map[string]string{}
	for i, m := range knitrOption().FindAllStringSubmatch(header, -1) {
		key, text := strings.ReplaceAll(m[1], ".", "-"), strings.ReplaceAll(strings.Trim(m[2], `"'`), `\\`, `\`)
		switch {
		case key == "" && i == 0:
			options["label"] = text
		case text == "F" || text == "T":
			options[key] = map[string]string{"F": "false", "T": "true"}[text]
		case key != "":
			options[key] = text
		}
	}
	if len(options) == 0 {
		return value{}
	}
	text, _ := yaml.Marshal(options) // strings cannot fail
	return l.parseYAML(mapped{text: text, places: []place{{pos: pos}}, fixed: true}, "the options")
}

// adoptForeignFloats gives the foreign cells their labels and captions, if the
// text refers to any of them. So a draft has the numbers that Quarto would
// give, and a report that merely shows such code has no fault.
func (l *loader) adoptForeignFloats() {
	crossref := &l.doc.Front.Crossref
	restore := l.mute()
	labels := map[string]bool{}
	cells := slices.DeleteFunc(l.foreign, func(c foreignCell) bool {
		name := markdown.Label(c.options.get("label").text())
		kind := crossref.KindOf(name)
		labels[name] = kind == markdown.Figure || kind == markdown.Table || crossref.IsCustom(kind)
		return !labels[name]
	})
	restore()
	needed := slices.ContainsFunc(l.refs, func(r placedRef) bool {
		name := crossref.LabelOf(r.ref)
		_, defined := l.labels[name]
		if !l.draft && (l.doc.IsOptionalRef(r.ref) || l.doc.IsOptional(r.pos)) {
			return false
		}
		return !defined && r.shownIn != 0 && (labels[name] || labels[stem(name)])
	})
	if !needed {
		return
	}
	for _, c := range cells {
		l.adoptForeignFloat(c)
	}
	l.shownIn = allFormats
	l.defineOptionalLabels() // of their captions
}

func (l *loader) adoptForeignFloat(c foreignCell) {
	l.shownIn, l.lenient = c.shownIn, true
	read := func(key string) (list []*Prose) {
		for _, item := range c.options.get(key).items() {
			if item.Tag != "!expr" && !item.isMap() {
				list = append(list, item.prose(markdown.Options{Inline: true, Printed: true}))
			}
		}
		return list
	}
	c.FigCaps, c.FigSubcaps, c.TblCaps = read("fig-cap"), read("fig-subcap"), read("tbl-cap")
	l.lenient = false
	name := c.options.get("label")
	c.Label, c.LabelPos = markdown.Label(name.text()), name.pos()
	c.prose.Foreign[c.Cell].MakesFloat = true
	l.define(c.Label, label{pos: c.LabelPos, cell: c.Cell}, c.fence)
	for _, caption := range c.Captions() {
		l.visit(caption)
	}
}
