package document

import (
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// Cell says how a {go} fence is shown.
type Cell struct {
	Code     int // its index in the document's Code; -1 if it does not run
	Pos      diag.Pos
	Label    string
	LabelPos diag.Pos

	Source  string // to show; "" for none
	Fold    bool   // under a summary
	Open    bool   // though folded, open at first
	Summary string

	Hidden  string // the option that keeps the output off the page, or ""
	AsIs    bool   // what it prints is Markdown
	Columns int    // layout-ncol, or 0

	// One for each figure or table, or one for all. An item may be nil.
	FigCaps, FigSubcaps, FigAlts, TblCaps []*Prose
}

// Captions returns the Markdown in c's options.
func (c *Cell) Captions() []*Prose {
	return slices.DeleteFunc(slices.Concat(c.FigCaps, c.FigSubcaps, c.FigAlts, c.TblCaps),
		func(p *Prose) bool { return p == nil })
}

// Caching is a cell's cache option.
type Caching int

// The values of the cache option.
const (
	CacheIfSafe  Caching = iota // true, the default
	CacheNever                  // false: the cell always runs
	CacheTrusted                // trusted: it is kept though it uses the clock or the system
)

func readCaching(v value) Caching {
	switch strings.ToLower(v.Value) {
	case "true", "yes":
	case "false", "no", "refresh": // the last is Quarto's
		return CacheNever
	case "trusted":
		return CacheTrusted
	default:
		v.l.hintf(v.pos(), "cache takes true, false or trusted; this value is read as true")
	}
	return CacheIfSafe
}

// Trusted returns the cells that are kept on their author's word.
func (d *Document) Trusted() []Code {
	return slices.DeleteFunc(slices.Clone(d.Code), func(c Code) bool { return c.Options.Cache != CacheTrusted })
}

// cellOptions are the options that can have defaults.
type cellOptions struct {
	Options
	echo, output, fold string // "true", "false" or a word of the option's own
	eval, include      bool
	summary            string
}

var defaultOptions = cellOptions{echo: "true", output: "true", fold: "true", eval: true, include: true, summary: "Code"}

var (
	defaultNames = []string{
		"echo", "eval", "include", "output", "error", "cache", "code-fold", "code-summary", "fig-width", "fig-height",
	}
	optionNames = slices.Concat(defaultNames,
		[]string{"label", "fig-cap", "fig-subcap", "fig-alt", "tbl-cap", "layout-ncol"})
)

// read sets the option v, and reports whether it is one of o's.
func (o *cellOptions) read(v value) bool {
	switch v.key {
	case "echo":
		o.echo = v.choice("fenced")
	case "output":
		o.output = v.choice("asis")
	case "code-fold":
		o.fold = v.choice("show")
	case "code-summary":
		o.summary = v.text()
	case "eval":
		o.eval = v.bool()
	case "include":
		o.include = v.bool()
	case "error":
		o.Error = v.bool()
	case "cache":
		o.Cache = readCaching(v)
	case "fig-width":
		o.FigWidth = v.inches()
	case "fig-height":
		o.FigHeight = v.inches()
	case "warning", "message": // habits from R; Go has neither
	default:
		return false
	}
	return true
}

// readDefault sets the default v, and reports whether it is an option that has one.
func (l *loader) readDefault(v value) bool {
	if v.isShared() && isReportsOwn(v) {
		l.hintf(v.keyPos, sharedOptionAdvice, v.key, v.Value)
		return true
	}
	return l.defaults.read(v)
}

func (l *loader) readDefaults(execute value) {
	for _, v := range execute.fields() {
		switch {
		case l.readDefault(v):
		case v.key == "freeze" || v.key == "daemon": // Quarto's, and not needed
		case slices.Contains(optionNames, v.key):
			l.errorf(v.keyPos, "%s belongs to one cell, and cannot be a default", v.key)
		default:
			l.unknownOption(v, defaultNames)
		}
	}
}

// optionText returns what follows the "//|" of an option line.
func optionText(line string) (string, bool) {
	line = strings.TrimLeft(line, " \t")
	for _, mark := range []string{"//|", "// |"} {
		if rest, ok := strings.CutPrefix(line, mark); ok {
			return strings.TrimPrefix(strings.TrimPrefix(rest, "\u00a0"), " "), true
		}
	}
	return "", false
}

// splitCell parts a cell's options from its code.
func (l *loader) splitCell(p *Prose, f *markdown.Fence) (options mapped, code Code) {
	code.Pos = p.Pos(f.Pos())
	var lines []string
	for i := range f.Lines().Len() {
		segment := f.Lines().At(i)
		line, pos := string(segment.Value(p.Source)), p.Pos(segment.Start)
		pos.Col = max(pos.Col-segment.Padding, 1)
		text, isOption := optionText(line)
		name, _, _ := strings.Cut(text, ":")
		switch {
		case lines == nil && isOption:
			pos.Col += len(line) - len(text)
			options.add(text, pos)
			continue
		case lines == nil && strings.TrimSpace(line) == "":
			continue
		case lines == nil && strings.HasPrefix(line, "#|"):
			l.errorf(pos, "in a Go cell, an option starts with //|, not #|")
			continue
		case isOption && slices.Contains(optionNames, name):
			l.hintf(pos, "this option has no effect: options come before all else in a cell")
		}
		lines, code.Lines = append(lines, line), append(code.Lines, pos)
	}
	code.Text = strings.TrimSuffix(strings.Join(lines, ""), "\n")
	if lines == nil {
		code.Lines = []diag.Pos{code.Pos}
	}
	return options, code
}

func (l *loader) readCell(p *Prose, f *markdown.Fence) *Cell {
	yamlText, code := l.splitCell(p, f)
	c, o := &Cell{Code: -1, Pos: code.Pos}, l.defaults
	for _, v := range l.parseYAML(yamlText, "the cell's options").fields() {
		if !o.read(v) && !c.read(v) {
			l.unknownOption(v, optionNames)
		}
	}
	code.Options = o.Options
	code.Options.Label = c.Label
	if o.eval {
		c.Code = len(l.doc.Code)
		l.doc.Code = append(l.doc.Code, code)
	}
	switch {
	case !o.include:
		c.Hidden = "include: false"
	case !o.eval:
		c.Hidden = "eval: false"
	case o.output == "false":
		c.Hidden = "output: false"
	}
	if c.Hidden != "" {
		c.FigCaps, c.FigSubcaps, c.FigAlts, c.TblCaps = nil, nil, nil, nil
	}
	c.AsIs, c.Fold, c.Open, c.Summary = o.output == "asis", o.fold != "false", o.fold == "show", o.summary
	switch {
	case !o.include:
	case o.echo == "true":
		c.Source = strings.TrimRight(code.Text, " \t\n")
	case o.echo == "fenced":
		c.Source = fenced(string(f.Lines().Value(p.Source)))
	}
	if c.AsIs {
		l.printers = append(l.printers, code.Text)
	}
	return c
}

// fenced returns a cell as it is written, less the option that asks for that.
func fenced(source string) string {
	lines := slices.DeleteFunc(strings.SplitAfter(source, "\n"), func(line string) bool {
		text, _ := optionText(line)
		return strings.HasPrefix(text, "echo:")
	})
	return "```{go}\n" + strings.Join(lines, "") + "```"
}

// read sets the option v, and reports whether it is one of c's.
func (c *Cell) read(v value) bool {
	switch v.key {
	case "label":
		c.Label, c.LabelPos = markdown.Label(v.text()), v.pos()
	case "fig-cap":
		c.FigCaps = captions(v)
	case "fig-subcap":
		c.FigSubcaps = captions(v)
	case "fig-alt":
		c.FigAlts = captions(v)
	case "tbl-cap":
		c.TblCaps = captions(v)
	case "layout-ncol":
		c.Columns = v.whole(1, MaxColumns)
	default:
		return false
	}
	return true
}

// MaxColumns is the greatest layout-ncol.
const MaxColumns = 12

func captions(v value) []*Prose {
	var list []*Prose
	for _, item := range v.items() {
		list = append(list, item.prose(markdown.Options{Inline: true}))
	}
	return list
}
