//go:build !amd64 && !arm64

package forge

import "unsafe"

// firstStub is nil where there are no stubs.
func firstStub() unsafe.Pointer { return nil }
