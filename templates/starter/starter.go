// Package starter holds the project that "render new" writes.
package starter

import "embed"

// Files is the project's tree.
//
//go:embed reports
var Files embed.FS
