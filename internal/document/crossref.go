package document

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/document/markdown"
)

// Algorithm is the kind of a label that starts with alg- or algo-.
const Algorithm = "Algorithm"

// Crossref is what the front matter says of labels and their numbers.
type Crossref struct {
	Chapters bool // a number starts with that of its top section: Figure 2.1

	names  map[string]KindNames // by kind
	custom map[string]string    // what the floats of each custom kind are set like, by its key
}

// KindNames are what precedes the number of one kind of thing, with the
// no-break space if there is one.
type KindNames struct{ InReference, InCaption string }

// Names returns the words for a kind.
func (c *Crossref) Names(kind string) KindNames {
	names, byDefault := c.names[kind], kind+noBreakSpace
	return KindNames{cmp.Or(names.InReference, byDefault), cmp.Or(names.InCaption, byDefault)}
}

const noBreakSpace = "\u00a0"

// KindOf is markdown.KindOf with the report's custom kinds, whose names are their keys.
func (c *Crossref) KindOf(label string) string {
	switch prefix, _, found := strings.Cut(label, "-"); {
	case found && c.IsCustom(prefix):
		return prefix
	case found && prefix == "algo": // as Quarto's pseudocode extension has it
		return Algorithm
	}
	return markdown.KindOf(label)
}

// IsCustom reports whether kind is a float of the report's own.
func (c *Crossref) IsCustom(kind string) bool { return c.custom[kind] != "" }

// LabelOf returns the label that r names if it is a cross-reference. Quarto
// allows @Fig-x at the start of a sentence.
func (c *Crossref) LabelOf(r *markdown.Ref) string {
	first, size := utf8.DecodeRuneInString(r.Key)
	for _, label := range []string{r.Key, string(unicode.ToLower(first)) + r.Key[size:]} {
		if c.KindOf(label) != "" {
			return label
		}
	}
	return ""
}

func (l *loader) readCrossref(settings value) {
	if !settings.isMap() {
		return
	}
	defer l.tolerate()() // Quarto knows more forms than these
	c := &l.doc.Front.Crossref
	c.names, c.custom = map[string]KindNames{}, map[string]string{}
	for _, v := range settings.fields() {
		kind := markdown.KindOf(v.key)
		names := c.names[kind]
		switch _, option, _ := strings.Cut(v.key, "-"); {
		case v.key == "custom":
			for _, item := range v.items() {
				l.readCustomKind(item)
			}
		case v.key == "chapters":
			c.Chapters = v.bool()
		case kind != "" && option == "prefix":
			names.InReference = numberPrefix(v, true)
			c.names[kind] = names
		case kind != "" && option == "title":
			names.InCaption = numberPrefix(v, true)
			c.names[kind] = names
		default:
			v.key = "crossref." + v.key
			l.unused = append(l.unused, v)
		}
	}
}

func (l *loader) readCustomKind(v value) {
	key, prefix := v.get("key").text(), v.get("reference-prefix")
	if key == "" || strings.Contains(key, "-") || markdown.KindOf(key+"-") != "" || prefix.absent() {
		v.errorf("a custom kind needs a new key with no hyphen, such as suppfig, and a reference-prefix")
		return
	}
	v.passOver("kind key reference-prefix caption-prefix caption-location space-before-numbering")
	spacing := v.get("space-before-numbering")
	spaced := spacing.absent() || spacing.bool()
	names := KindNames{InReference: numberPrefix(prefix, spaced)}
	names.InCaption = cmp.Or(numberPrefix(v.get("caption-prefix"), spaced), names.InReference)
	c := &l.doc.Front.Crossref
	c.names[key], c.custom[key] = names, markdown.Figure
	if v.get("caption-location").text() == "top" {
		c.custom[key] = markdown.Table
	}
}

// numberPrefix returns v as what precedes a number. "Figure S" takes no space after it.
func numberPrefix(v value, spaced bool) string {
	words := strings.Fields(strings.Trim(v.text(), "*_"))
	if len(words) == 0 {
		return ""
	}
	last := words[len(words)-1]
	if spaced && (len(words) == 1 || len(last) > 1) {
		words = append(words, "")
	}
	return strings.Join(words, noBreakSpace)
}

// makeCustomFloats gives the divs and lone images that have a custom label the
// form that the parser gives those with fig-.
func (c *Crossref) makeCustomFloats(parent ast.Node) {
	for n := parent.FirstChild(); n != nil && len(c.custom) > 0; n = n.NextSibling() {
		c.makeCustomFloats(n)
		labelled := n
		if image, ok := n.FirstChild().(*ast.Image); ok && n.Kind() == ast.KindParagraph && n.ChildCount() <= 2 {
			labelled = image
		}
		like := c.custom[c.KindOf(markdown.AttrsOf(labelled).ID)]
		if like == "" || labelled == n && n.Kind() != markdown.KindDiv {
			continue
		}
		float := newFloat(like, n, labelled)
		parent.ReplaceChild(parent, n, float)
		n = float
	}
}

// newFloat moves the children of from, and the attributes of labelled, to a
// float. A last paragraph of text is its caption.
func newFloat(of string, from, labelled ast.Node) *markdown.Float {
	float := &markdown.Float{Of: of}
	float.SetPos(from.Pos())
	name := labelled.Attributes()[0].Name // the parser keeps its Attrs under one name
	a := markdown.AttrsOf(labelled)
	if labelled == from {
		float.SetAttribute(name, a)
	} else {
		float.SetAttribute(name, markdown.Attrs{ID: a.ID, IDPos: a.IDPos})
		a.ID = ""
		labelled.SetAttribute(name, a)
	}
	for from.HasChildren() {
		float.AppendChild(float, from.FirstChild())
	}
	last, ok := float.LastChild().(*ast.Paragraph)
	if ok && float.ChildCount() > 1 && last.HasChildren() && last.FirstChild().Kind() != ast.KindImage {
		caption := &markdown.Caption{}
		for last.HasChildren() {
			caption.AppendChild(caption, last.FirstChild())
		}
		float.ReplaceChild(float, last, caption)
	}
	return float
}
