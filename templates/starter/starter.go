// Package starter holds the projects that "render new" writes.
package starter

import "embed"

// Files holds their reports, and the package that one of them runs on.
//
//go:embed reports pendulum
var Files embed.FS
