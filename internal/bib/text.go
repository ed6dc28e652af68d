package bib

import (
	"html"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/tex"
)

// Text is styled text: a field once its TeX is read, or a whole reference.
type Text []Run

// Run is text in one style, a link or a formula.
type Run struct {
	Text                         string // of a formula, its plain form
	Italic, Bold, Code, Sub, Sup bool
	URL                          string       // if it is a link; always http, https or ftp
	Math                         *tex.Formula // if it is a formula,
	TeX                          string       // with its source
}

// style is the looks of a Run as a set, for reading nested commands.
type style uint8

const (
	italic style = 1 << iota
	bold
	code
	subscript
	superscript
)

func (s style) run(text string) Run {
	return Run{
		Text: text, Italic: s&italic != 0, Bold: s&bold != 0, Code: s&code != 0,
		Sub: s&subscript != 0, Sup: s&superscript != 0,
	}
}

// Plain returns the text without its styles.
func (t Text) Plain() string {
	var b strings.Builder
	for _, r := range t {
		b.WriteString(r.Text)
	}
	return b.String()
}

// HTML returns the text as the content of an element.
func (t Text) HTML() string {
	var b strings.Builder
	for _, r := range t {
		if r.Math != nil {
			b.WriteString(r.Math.MathML(false))
			continue
		}
		markup := html.EscapeString(r.Text)
		for i, set := range []bool{r.Italic, r.Bold, r.Code, r.Sub, r.Sup} {
			if name := [...]string{"i", "b", "code", "sub", "sup"}[i]; set {
				markup = "<" + name + ">" + markup + "</" + name + ">"
			}
		}
		if r.URL != "" {
			markup = `<a href="` + html.EscapeString(r.URL) + `">` + markup + "</a>"
		}
		b.WriteString(markup)
	}
	return b.String()
}

// emphasised returns t in italics. Italics within italics are upright.
func (t Text) emphasised() Text {
	t = slices.Clone(t)
	for i := range t {
		t[i].Italic = !t[i].Italic && t[i].Math == nil
	}
	return t
}

func plain(text string) Text {
	if text == "" {
		return nil
	}
	return Text{{Text: text}}
}

// join puts separator between the parts that are not empty.
func join(separator string, parts ...Text) (whole Text) {
	for _, part := range parts {
		if len(whole) > 0 && len(part) > 0 {
			whole = append(whole, plain(separator)...)
		}
		whole = append(whole, part...)
	}
	return whole
}

// between puts t between two strings, unless it is empty.
func between(before string, t Text, after string) Text {
	if len(t) == 0 {
		return nil
	}
	return slices.Concat(plain(before), t, plain(after))
}

func prefixed(prefix string, t Text) Text { return between(prefix, t, "") }

// stopped ends t with a mark, unless it ends a sentence already.
func stopped(t Text, mark string) Text {
	if len(t) == 0 {
		return nil
	}
	end := strings.TrimSuffix(t.Plain(), "”")
	if t[len(t)-1].Math == nil && end != strings.TrimRight(end, ".?!") {
		return t
	}
	return between("", t, mark)
}

func sentence(t Text) Text { return stopped(t, ".") }

// first returns the first of texts that is not empty.
func first(texts ...Text) Text {
	for _, t := range texts {
		if len(t) > 0 {
			return t
		}
	}
	return nil
}
