package fhaci

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/hopbook/hopbook/internal/progress"
)

// parallel calls do(0) to do(n−1) on all cores.
func parallel(n int, do func(i int)) {
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			do(i)
		}
	}
	var workers sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
}

// sweep is like parallel, and shows its progress.
func sweep(n int, do func(i int)) {
	task := progress.Start(n)
	defer task.Finish()
	parallel(n, func(i int) {
		do(i)
		task.Step()
	})
}

// sweepEach applies f to the inputs on all cores. Its error is that of the first
// input that fails, named as an element of the argument called name.
func sweepEach[T any](name string, inputs []T, f func(T) (Result, error)) ([]Result, error) {
	results, errs := make([]Result, len(inputs)), make([]error, len(inputs))
	sweep(len(inputs), func(i int) { results[i], errs[i] = f(inputs[i]) })
	for i, err := range errs {
		if err != nil {
			return nil, fmt.Errorf("%s[%d]: %w", name, i, err)
		}
	}
	return results, nil
}
