// Package progress lets a library say how far a long sweep has come without
// knowing who listens.
package progress

import "sync/atomic"

var (
	listener atomic.Pointer[func(done, total int)]
	shown    atomic.Pointer[Task]
)

// Listen sends progress to f, which may be called from any goroutine.
func Listen(f func(done, total int)) { listener.Store(&f) }

// Task is a sweep under way. It is safe for concurrent use.
type Task struct {
	total int
	done  atomic.Int64
}

// Start begins a sweep of total steps; call Finish when it ends. A sweep
// started while another runs stays silent, so only the outermost is shown.
func Start(total int) *Task {
	t := &Task{total: total}
	shown.CompareAndSwap(nil, t)
	return t
}

// Step counts one finished step.
func (t *Task) Step() {
	if f := listener.Load(); f != nil && shown.Load() == t {
		(*f)(int(t.done.Add(1)), t.total)
	}
}

// Finish ends the sweep.
func (t *Task) Finish() { shown.CompareAndSwap(t, nil) }
