package fhaci

import "github.com/hopbook/hopbook/internal/restorable"

// A report's cache may store a Model and restore it. Whatever a Model fills in as
// it is used must have the tag keep:"memo", and be remade here if it cannot be zero.
func init() {
	restorable.Declare(func(a *annulus) { *a = *newAnnulus(a.Network) })
	restorable.Declare[ensemble](nil)
}
