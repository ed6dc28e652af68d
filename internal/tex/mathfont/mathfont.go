// Package mathfont embeds Latin Modern Math in a page.
package mathfont

import (
	"encoding/base64"
	"strings"

	"codeberg.org/go-fonts/latin-modern/lmmath"
)

// CSS returns the rules for the maths in html, or "" if it has none.
func CSS(html string) string {
	if !strings.Contains(html, "<math") {
		return ""
	}
	return `@font-face{font-family:"Hopbook Math";src:url(data:font/otf;base64,` +
		base64.StdEncoding.EncodeToString(lmmath.TTF) + `)}math{font-family:"Hopbook Math",math}`
}
