package bib

import (
	"html"
	"strings"
)

type style uint8

const (
	italic style = 1 << iota
	bold
	code
	subscript
	superscript
)

// elements are in the order of the styles' bits.
var elements = [...]string{"i", "b", "code", "sub", "sup"}

// run is text in one style, or a formula.
type run struct {
	text   string
	style  style
	mathML string
}

// rich is the text of a field once its TeX is read.
type rich []run

func (r rich) plain() string {
	var b strings.Builder
	for _, part := range r {
		b.WriteString(part.text)
	}
	return b.String()
}

func (r rich) html() string { return r.styled(0) }

// styled sets the text in base. Italics within italics are upright.
func (r rich) styled(base style) string {
	var b strings.Builder
	for _, part := range r {
		if part.mathML != "" {
			b.WriteString(part.mathML)
			continue
		}
		text := html.EscapeString(part.text)
		for bit, name := range elements {
			if (part.style^base)&(1<<bit) != 0 {
				text = "<" + name + ">" + text + "</" + name + ">"
			}
		}
		b.WriteString(text)
	}
	return b.String()
}
