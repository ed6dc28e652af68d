// Package templates embeds the pages' HTML, style sheets and script. A file of
// the same name in a project's own templates folder takes the place of each.
package templates

import "embed"

// FS holds the files.
//
//go:embed *.html *.css *.js
var FS embed.FS

// StyleSheets returns the names of the style sheets, in the order of the cascade.
func StyleSheets() []string {
	return []string{
		"theme.css", "page.css", "blocks.css", "pseudocode.css", "faults.css", "figure.css", "claims.css", "index.css",
		"print.css",
	}
}
