//go:build !gc || !(amd64 || arm64)

package forge

import "unsafe"

const hasStubs = false

func register(unsafe.Pointer) int32 { panic(unsupported) }

func firstStub() unsafe.Pointer { panic(unsupported) }

// Goroutine cannot tell goroutines apart here.
func Goroutine() uintptr { return 0 }
