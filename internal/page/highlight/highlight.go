// Package highlight marks up source code for a page. Go is read by go/scanner,
// and other languages by their comments, strings, numbers and keywords.
//
// It does not use chroma, whose lexers register themselves in every process at
// a cost of 31,000 allocations: more than the rest of a light page takes.
package highlight

import (
	"html"
	"strings"
)

// The classes of tokens, as the style sheet names them.
const (
	plain    = ""
	comment  = "com"
	keyword  = "key"
	text     = "str"
	number   = "num"
	function = "fun"
	builtin  = "typ"
)

// HTML returns code, escaped, with spans around its tokens. Code in a language
// that it does not know gets none.
func HTML(code, lang string) string {
	var w writer
	w.code(code, lang)
	return w.String()
}

type writer struct{ strings.Builder }

func (w *writer) code(code, lang string) {
	lang = strings.ToLower(lang)
	switch lang {
	case "go", "golang":
		w.golang(code)
	case "markdown", "md", "qmd":
		w.markdown(code)
	default:
		if s, ok := syntaxOf(lang); ok {
			w.generic(code, s)
		} else {
			w.token(plain, code)
		}
	}
}

func (w *writer) token(class, s string) {
	if class == plain || s == "" {
		w.WriteString(html.EscapeString(s))
		return
	}
	w.WriteString(`<span class="` + class + `">` + html.EscapeString(s) + "</span>")
}

// hasWord reports whether list, with a space around each entry, holds word.
func hasWord(list, word string) bool { return strings.Contains(list, " "+word+" ") }
