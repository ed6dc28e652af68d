// Package restorable lets a library declare the private types that it puts
// behind interfaces, so that the cache can restore a kept cell's variables that
// hold them. It imports nothing of the cache.
//
// A field with the tag keep:"memo" only saves time: it follows from the other
// fields. The cache leaves it out when it compares values, and restores it as zero.
package restorable

import "reflect"

// Types maps each declared type T to what completes a restored *T.
var Types = map[reflect.Type]func(pointer any){}

// Declare makes T restorable. complete sets those of its memo fields that must
// not be zero, and may be nil. Call it from an init function.
func Declare[T any](complete func(*T)) {
	Types[reflect.TypeFor[T]()] = func(pointer any) {
		if complete != nil {
			complete(pointer.(*T))
		}
	}
}
