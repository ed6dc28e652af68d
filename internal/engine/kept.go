package engine

import (
	"encoding/json"
	"fmt"
	"path/filepath"

	"github.com/hopbook/hopbook/internal/engine/cache"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
)

// The parent's side of keeping cells. Package keep has the child's.

const notKept = "this cell cannot be kept for the next run: "

// withKeeping returns a job that lets the child keep slow cells, if there is a cache.
func (c *collector) withKeeping(job host.Job) host.Job {
	opts := c.opts
	store, ok := opts.Cache.Cells(fmt.Sprintf("%q %q %d", opts.Engine, opts.Identity, opts.Budget))
	if ok {
		store.Slow, store.Noted = opts.limits.slow, opts.limits.noted
		store.Report = filepath.Join(opts.Files.Dir, filepath.Base(c.doc.Path))
		job.Store, job.Plan = store, c.prog.Plan()
	}
	return job
}

// keep adds what the running cell read and gave to the entry that the child has begun.
func (c *collector) keep(kept *host.Kept) {
	cell := c.cells[len(c.cells)-1]
	cell.Items = joinText(cell.Items)
	kept.Reads = c.cellReads
	if !kept.TooHeavy {
		kept.Cell, _ = json.Marshal(cell) // it came as JSON
	}
	record, _ := json.Marshal(kept.Record)
	c.opts.Cache.Complete(kept.File, cache.Key(kept.Key), record)
	c.stored = true
}

// restore gives the running cell its stored results.
func (c *collector) restore(r *host.Record) {
	var cell output.Cell
	if json.Unmarshal(r.Cell, &cell) != nil {
		c.stop(limitError("this cell's entry in the cache is damaged; render with --no-cache"))
		return
	}
	for _, read := range r.Reads {
		c.read(read)
	}
	for _, item := range cell.Items {
		c.textSize += len(item.Text)
	}
	hints := c.cells[len(c.cells)-1].Hints
	c.cells[len(c.cells)-1] = cell
	for _, hint := range hints {
		c.hint(hint)
	}
	if c.opts.Restored != nil {
		c.opts.Restored(len(c.cells) - 1)
	}
}
