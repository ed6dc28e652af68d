package host

import (
	"encoding/json"
	"sync/atomic"

	"github.com/hopbook/hopbook/internal/keep"
	"github.com/hopbook/hopbook/internal/output"
)

// Record is what is stored with a kept cell's variables.
type Record struct {
	Key  string
	Work int64 // the interpreter's steps
	// TooHeavy says that the interpreter gave up after that Work, and stored nothing.
	TooHeavy bool           `json:",omitempty"`
	Figure   *FigureOptions `json:",omitempty"` // if the cell drew

	// The parent adds these.
	Reads []output.Read   `json:",omitempty"`
	Cell  json.RawMessage `json:",omitempty"` // an output.Cell
}

// Kept asks the parent to complete an entry of the cache.
type Kept struct {
	File string // in the cache's folder
	Record
}

var (
	keeper *keep.Keeper // nil if no cell is kept

	// Of the running cell.
	attempt      *keep.Attempt // nil if it is never kept
	workedBefore int64
	hasDrawn     atomic.Bool
)

// Globals starts the keeping of cells, if the Job asks for it.
func Globals(pointers []any) {
	Connect(nil)
	if job.Plan == nil {
		return
	}
	keeper = keep.New(job.Plan, job.Store, pointers)
}

// Locals takes the running cell's variables that nothing else uses.
func Locals(pointers []any) {
	if attempt != nil {
		attempt.Locals(pointers)
	}
}

// restoreCell reports whether the cell that is to run has been restored instead.
func restoreCell() bool {
	if keeper == nil {
		return false
	}
	attempt = nil // so that Work, below, does not take the cell for one that is running
	next := keeper.Begin(current)
	if next == nil {
		return false
	}
	if entry, r := findRecord(next); entry != nil {
		switch {
		case r.TooHeavy && wouldGiveUp(r.Work):
			Work(int(r.Work))
		case !r.TooHeavy && next.Restore(entry):
			Work(int(r.Work)) // or the choice of engine would depend on the cache
			send(Message{Restored: &r})
			return true
		}
	}
	attempt, workedBefore = next, Worked()
	hasDrawn.Store(false)
	attempt.Start()
	return false
}

func wouldGiveUp(steps int64) bool {
	return budget.Steps > 0 && Worked()+steps > budget.Steps && current < budget.FirstWriter
}

// findRecord returns the cell's entry if its files and figure options are still the same.
func findRecord(a *keep.Attempt) (*keep.Entry, Record) {
	var r Record
	entry := a.Find()
	if entry == nil || json.Unmarshal(entry.Record, &r) != nil || r.Key != a.Key() {
		return nil, r
	}
	if r.Figure != nil && *r.Figure != Figure() || !job.Files.Unchanged(r.Reads) {
		return nil, r
	}
	return entry, r
}

// keepCell stores the cell that has run, or tells the author why a slow one is not kept.
func keepCell(failed bool) {
	if attempt == nil {
		return
	}
	file, note := attempt.Finish(failed)
	if note != "" {
		send(Message{NotKept: note})
	}
	if file != "" {
		send(Message{Kept: &Kept{file, record()}})
	}
	attempt = nil
}

func record() Record {
	r := Record{Key: attempt.Key(), Work: Worked() - workedBefore}
	if hasDrawn.Load() {
		r.Figure = new(Figure())
	}
	return r
}

// rememberTooHeavy lets the next run give up at once, at the start of this cell.
func rememberTooHeavy() {
	if attempt == nil {
		return
	}
	if file := attempt.Abandon(); file != "" {
		r := record()
		r.TooHeavy = true
		send(Message{Kept: &Kept{file, r}})
	}
}
