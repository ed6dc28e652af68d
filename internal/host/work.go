package host

import (
	"sync"
	"sync/atomic"
)

// Budget limits the interpreter's work, so that heavy loops go to the compiler.
type Budget struct {
	Steps int64 // 0 means no limit
	// FirstWriter is the first cell that may have changed something outside the
	// process. From there on, the program must not be started again.
	FirstWriter int
}

// TooHeavy is the failure with which the interpreter gives up.
const TooHeavy = "its loops are too heavy for the interpreter"

var (
	budget Budget
	worked atomic.Int64
)

// SetBudget must be called before any cell runs.
func SetBudget(b Budget) { budget = b }

// Worked returns how many steps have been counted.
func Worked() int64 { return worked.Load() }

// Work counts steps of the interpreter. Past the budget it ends the process,
// or gives a hint if the program cannot be started again.
func Work(steps int) {
	total := worked.Add(int64(steps))
	if budget.Steps == 0 || total <= budget.Steps {
		return
	}
	if current < budget.FirstWriter {
		giveUp.Do(func() {
			rememberTooHeavy()
			Fail(TooHeavy)
		})
	}
	giveUp.Do(func() {
		Hint("these loops would be far faster compiled, but the report is not started again, " +
			"since it may have written something by now; put engine: go in the front matter")
	})
}

// giveUp also holds back every other goroutine that passes the budget.
var giveUp sync.Once
