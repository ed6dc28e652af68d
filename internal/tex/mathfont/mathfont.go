// Package mathfont embeds in a page the glyphs of Latin Modern that its MathML
// uses.
//
// Browsers lay MathML out from a font's MATH table, which general subsetters
// drop. So this package writes its own small OpenType fonts. As the GUST Font
// License asks of a derived work, they have a new name, and keep the notice.
package mathfont

import (
	_ "embed"
	"encoding/base64"
	"html"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"
)

//go:embed style.css
var style string

// CSS returns the fonts and the rules for the maths in page, or "" if it has none.
func CSS(page string) string {
	used := charactersIn(page)
	if used == nil {
		return ""
	}
	var b strings.Builder
	b.WriteString("/* Parts of the Latin Modern fonts by B. Jackowski, " +
		"J. M. Nowacki, P. Strzelczyk and P. Pianowski, renamed.\n" +
		"   GUST Font License: tug.org/fonts/licenses/GUST-FONT-LICENSE.txt. " +
		"Originals: gust.org.pl/projects/e-foundry */\n")
	for _, class := range slices.Sorted(maps.Keys(used)) {
		f := faces[class]()
		b.WriteString(`@font-face{font-family:"` + f.family + `";src:url(data:font/otf;base64,`)
		b.WriteString(base64.StdEncoding.EncodeToString(f.subset(slices.Sorted(maps.Keys(used[class])))))
		b.WriteString(")}\n")
	}
	return b.String() + style
}

// charactersIn returns the characters that the math elements of page draw, by
// their key in faces. It returns nil if there is no such element.
func charactersIn(page string) (used map[string]map[rune]bool) {
	for {
		_, rest, found := strings.Cut(page, "<math")
		if !found {
			return used
		}
		if used == nil {
			// A browser takes its measures from the first font that has a space.
			used = map[string]map[rune]bool{"": {' ': true}}
		}
		var formula string
		formula, page, _ = strings.Cut(rest, "</math>")
		for piece := range strings.SplitSeq(formula, "<") {
			tag, text, _ := strings.Cut(piece, ">")
			if strings.HasPrefix(tag, "msqrt") || strings.HasPrefix(tag, "mroot") {
				used[""]['√'] = true
			}
			if text != "" {
				note(used, tag, html.UnescapeString(text))
			}
		}
	}
}

// note adds to used the text of the element that tag opens.
func note(used map[string]map[rune]bool, tag, text string) {
	_, class, _ := strings.Cut(tag, `class="`)
	class, _, _ = strings.Cut(class, `"`)
	if faces[class] == nil {
		class = ""
	}
	if used[class] == nil {
		used[class] = map[rune]bool{}
	}
	slanted := strings.HasPrefix(tag, "mi") && !strings.Contains(tag, `"normal"`) && utf8.RuneCountInString(text) == 1
	for _, r := range text {
		if slanted {
			r = Italic(r)
		}
		used[class][r] = true
	}
}
