package document

import (
	"strings"

	"github.com/hopbook/hopbook/internal/document/markdown"
)

// IsHidden applies Quarto's conditions on content to the format "html" or "latex".
func IsHidden(a markdown.Attrs, format string) bool {
	if a.Classes == nil {
		return false
	}
	matches := func(name string) bool {
		return strings.HasPrefix(name, format) || format == "latex" && (name == "pdf" || name == "tex")
	}
	when, unless := a.Values["when-format"], a.Values["unless-format"]
	applies := (when == "" || matches(when)) && !matches(unless)
	return a.Has("content-hidden") && applies || a.Has("content-visible") && !applies
}

// formats is a set of output formats.
type formats uint8

const (
	inHTML formats = 1 << iota
	inLaTeX
	allFormats = inHTML | inLaTeX
)

// shownIn returns the formats that the conditions in a allow.
func shownIn(a markdown.Attrs) (set formats) {
	if !IsHidden(a, "html") {
		set |= inHTML
	}
	if !IsHidden(a, "latex") {
		set |= inLaTeX
	}
	return set
}
