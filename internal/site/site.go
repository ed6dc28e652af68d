// Package site turns reports into a static site and a folder of figures, and
// checks them against what that folder records.
package site

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/hopbook/hopbook/internal/build"
)

// ErrFailed says that a report failed or differed. The console has the details.
var ErrFailed = errors.New("a report failed")

// Workers is how many reports run at once: never one, so that a slow report
// does not hold up the rest.
func Workers() int { return max(runtime.GOMAXPROCS(0), 2) }

// finisher does a command's work on a report that has been built.
type finisher func(made *build.Build) (notes []string, err error)

// forEach builds and finishes the reports in parallel, tells the user how each
// went, and returns how many failed.
func forEach(ctx context.Context, b *build.Builder, reports []build.Report, layout *build.Layout, finish finisher) int {
	var wg sync.WaitGroup
	var failed atomic.Int64
	slots := make(chan struct{}, Workers())
	for _, r := range reports {
		slots <- struct{}{}
		if ctx.Err() != nil {
			break
		}
		wg.Go(func() {
			defer func() { <-slots }()
			var notes []string
			made, err := b.Make(ctx, r, layout)
			if err == nil {
				notes, err = finish(made)
			}
			if err != nil && ctx.Err() != nil {
				return // the interruption is no fault of the report's
			}
			b.Tell(made, notes, err)
			if err != nil {
				failed.Add(1)
			}
		})
	}
	wg.Wait()
	return int(failed.Load())
}
