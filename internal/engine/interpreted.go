package engine

import (
	"context"

	"github.com/hopbook/hopbook/internal/host"
)

// Child must be the first call in main or TestMain.
func Child() {}

// Until the interpreter is connected, every report is compiled.
func runInterpreted(ctx context.Context, c *collector, job host.Job) error {
	return runCompiled(ctx, c, job)
}
