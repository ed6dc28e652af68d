package templates

import _ "embed" // for the directive below

// Manuscript is the template of a report as LaTeX.
//
//go:embed manuscript.tex
var Manuscript string
