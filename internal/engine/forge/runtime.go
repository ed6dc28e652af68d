//go:build gc && !go1.27 && (amd64 || arm64)

package forge

import "unsafe"

// known says that abi.go was written for this release of Go. To admit another,
// compare abi.go with its internal/abi, raise the release in the constraints of
// the four runtime files, and run the tests of this package and of conformance.
const known = true

// register returns the offset by which a type made at run time refers to p, and
// keeps p alive. The Go project keeps this function linkable (go.dev/issue/67401).
//
//go:linkname register reflect.addReflectOff
func register(p unsafe.Pointer) int32

func firstStub() unsafe.Pointer

// Goroutine returns a number that no other live goroutine has. Where Supported
// is false, it may be 0 for all.
func Goroutine() uintptr
