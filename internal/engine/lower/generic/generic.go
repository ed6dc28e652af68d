// Package generic stands in for the generic functions of the standard library,
// which a binary cannot hold for types that it has not seen. It is interpreted
// with the report: slices.Sort becomes SlicesSort. Each function has the type
// parameters and the behaviour of its original, capacities and the order of
// equal elements included.
//
// The package has no variables and no methods, and no local name is that of an import.
package generic

import "embed"

// Source holds the functions.
//
//go:embed slices.go sorting.go maps.go others.go
var Source embed.FS
