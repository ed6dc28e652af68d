//go:build gc && (amd64 || arm64)

package forge

import "unsafe"

// hasStubs says that there is assembly for this processor.
const hasStubs = true

// register returns the offset by which a type made at run time refers to p, and
// keeps p alive. The Go project keeps this function linkable (go.dev/issue/67401).
//
//go:linkname register reflect.addReflectOff
func register(p unsafe.Pointer) int32

func firstStub() unsafe.Pointer

// Goroutine returns a number that no other live goroutine has. On a processor
// without stubs, it is 0 for all.
func Goroutine() uintptr
