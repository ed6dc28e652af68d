// Package mathfont embeds Latin Modern Math in a page.
package mathfont

import (
	_ "embed"
	"encoding/base64"
	"strings"

	"codeberg.org/go-fonts/latin-modern/lmmath"
)

//go:embed style.css
var style string

// CSS returns the rules for the maths in html, or "" if it has none.
func CSS(html string) string {
	if !strings.Contains(html, "<math") {
		return ""
	}
	return `@font-face{font-family:"Hopbook Math";src:url(data:font/otf;base64,` +
		base64.StdEncoding.EncodeToString(lmmath.TTF) + `)}` + style
}
