// Package hopbook holds the files of this module that the render command
// carries with it. It has no use outside that command.
package hopbook

import "embed"

// Sources holds the libraries and what they import, for the go engine to
// compile reports against.
//
//go:embed go.mod go.sum lib/*/*.go internal/*/*.go internal/figure/*/*.go
//go:embed internal/tex/mathfont/*.go internal/tex/mathfont/*.css
var Sources embed.FS

// Reports holds the shipped reports, which "render new" offers as templates.
//
//go:embed all:reports
var Reports embed.FS
