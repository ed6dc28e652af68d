package latex

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
	"github.com/hopbook/hopbook/internal/tex"
)

// valuesFile is the fragment that defines the named values.
const valuesFile = "values.tex"

// Mark starts every fragment, and the built-in template.
const Mark = "% Written by Hopbook"

// Fragments returns files for a manuscript that is already LaTeX to \input, by
// name: a tabular for each table, and the named values. Each stands alone.
// in.Article is the page's, and onPaper adds the values that when-format keeps off it.
func Fragments(in Input, onPaper *article.Article) (files map[string][]byte, hints diag.List, err error) {
	files = map[string][]byte{}
	// One pass over the whole article finds its macros.
	whole := newWriter(in, nil)
	whole.defineHidden()
	whole.blocks(in.Article.Body)

	var faults diag.List
	add := func(name string, write func(*writer) string) {
		w := newWriter(in, nil)
		w.macros.defined, w.nested, w.isFragment = whole.macros.defined, true, true
		if text := write(w); text != "" {
			text = lines(whole.macrosFor(text), text)
			w.noteUnknownCommands(text)
			files[name] = w.fragment(text)
			hints = append(hints, w.hints...)
		}
	}
	add(valuesFile, func(w *writer) (text string) {
		text, faults = w.namedValues(onPaper)
		return text
	})
	for _, t := range tablesOf(in.Article) {
		name := t.Name + ".tex"
		if strings.EqualFold(name, valuesFile) {
			name = t.Name + ".table.tex"
		}
		add(name, func(w *writer) string { return w.bareTabular(t) })
	}
	return files, hints, faults.Err()
}

// noteUnknownCommands notes the packages that the author's macros use.
func (w *writer) noteUnknownCommands(text string) {
	for _, token := range tokenize(text) {
		if !w.macros.defined[token] && isWord(token) {
			w.noteCommand(token)
		}
	}
}

// fragment puts before text what it needs, and says what it cannot load itself.
func (w *writer) fragment(text string) []byte {
	packages := w.needs.packages()
	if strings.Contains(text, `\toprule`) {
		packages = append(packages, "booktabs")
	}
	if strings.Contains(text, `\arraybackslash`) {
		packages = append(packages, "array")
	}
	if strings.Contains(text, "$") || strings.Contains(text, `\ensuremath`) {
		packages = append(packages, "amsmath", "amssymb")
	}
	head := Mark + "; to change it, edit the report."
	if packages != nil {
		head += "\n% It needs " + strings.Join(packages, ", ") + "."
	}
	definitions := strings.ReplaceAll(w.needs.lines(), "\n", "%\n")
	if definitions != "" {
		definitions += "%"
	}
	return w.places.strip(lines(head, definitions, text) + "%\n")
}

// tablesOf returns the tables that cells made, shown or not, and the Markdown
// tables that have a label.
func tablesOf(a *article.Article) (tables []*article.Table) {
	taken := map[string]bool{}
	for _, t := range a.Tables {
		tables, taken[t.Name] = append(tables, cellTable(t)), true
	}
	walk(everything(a), func(n article.Node) {
		f, isFloat := n.(*article.Float)
		if !isFloat || f.Kind != markdown.Table || f.Target == nil {
			return
		}
		if t := soleTable(f.Content); t != nil && !taken[t.Name] {
			labelled := *t
			labelled.Name = safeName(f.Target.Label)
			tables, taken[labelled.Name] = append(tables, &labelled), true
		}
	})
	return tables
}

// cellTable returns a cell's table as nodes. A hidden one is not in the tree.
func cellTable(from article.DataTable) *article.Table {
	withMaths := func(text string) (cell article.TableCell) {
		for _, part := range tex.Split(text) {
			if part.Math {
				cell.Content = append(cell.Content, &article.Math{TeX: part.Text})
			} else {
				cell.Content = append(cell.Content, &article.Value{Text: part.Text})
			}
		}
		return cell
	}
	t := &article.Table{Name: from.Name}
	for _, c := range from.Columns {
		column := article.Column{Numeric: c.Numeric}
		if c.Numeric {
			column.Align = "right"
		}
		t.Columns, t.Header = append(t.Columns, column), append(t.Header, withMaths(c.Header))
	}
	for _, texts := range from.Rows {
		var row []article.TableCell
		for i, text := range texts {
			cell := article.TableCell{Content: []article.Node{&article.Value{Text: text}}}
			if from.Columns[i].Labels {
				cell = withMaths(text)
			}
			row = append(row, cell)
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// bareTabular returns a table with no float and no caption, which are the
// manuscript's to give. Only long text is wrapped, as the paper is not known.
func (w *writer) bareTabular(t *article.Table) string {
	const line, longest = 430, 30 // points, em
	g := w.gridOf(t)
	if len(g.columns) == 0 {
		return ""
	}
	f, _ := g.fit(line, 10, normalSize, normalSize)
	for i := range g.columns {
		natural, _, mustWrap := g.measure(i)
		f.wraps[i] = mustWrap || f.wraps[i] && natural > longest
	}
	return w.tabular(g, f.specification(g))
}

// namedValues defines \reportvalue{NAME} for each span with a name.
func (w *writer) namedValues(onPaper *article.Article) (text string, faults diag.List) {
	validName := regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9.:_-]*$`)
	values, first := map[string]string{}, map[string]diag.Pos{}
	var definitions []string
	errorf := func(format string, args ...any) { faults = append(faults, w.Doc.Errorf(w.pos, format, args...)) }
	walk(slices.Concat(everything(w.Article), everything(onPaper)), func(n article.Node) {
		w.at(n)
		span, isSpan := n.(*article.Span)
		if !isSpan {
			return
		}
		name, named := span.Attrs.Values["name"]
		if !named {
			return
		}
		value := string(w.places.strip(w.value(span.Content)))
		switch old, seen := values[name]; {
		case !validName.MatchString(name):
			errorf("%q cannot name a value: use letters, digits and . : _ -", name)
		case holds(span.Content, isFault):
			errorf("the value %s has a fault; --to latex says which", name)
		case seen && old != value:
			errorf("the name %s has another value at line %d", name, first[name].Line)
		case !seen:
			values[name], first[name] = value, w.pos
			definitions = append(definitions, `\expandafter\gdef\csname reportvalue:`+name+`\endcsname{`+value+"}%")
		}
	})
	if definitions == nil {
		return "", faults
	}
	const use = `\providecommand{\reportvalue}[1]{%
  \ifcsname reportvalue:#1\endcsname\csname reportvalue:#1\expandafter\endcsname
  \else\PackageError{hopbook}{The report names no value \detokenize{#1}}{}\fi}%`
	return strings.TrimSuffix(lines(use, lines(definitions...)), "%"), faults.Distinct()
}

func isFault(n article.Node) bool {
	_, is := n.(*article.Fault)
	return is
}

// value returns content so that it reads the same in text and in a formula.
func (w *writer) value(content []article.Node) string {
	if len(content) == 1 {
		if m, isMath := content[0].(*article.Math); isMath {
			return `\ensuremath{` + strings.Trim(string(w.places.strip(w.phrase([]article.Node{m}))), "$") + "}"
		}
	}
	text := w.phrase(content)
	if digits := strings.TrimPrefix(text, "-"); strings.Trim(digits, "0123456789.") == "" {
		return text // a plain number, which siunitx's \num can read too
	}
	return `\textup{` + text + "}"
}
