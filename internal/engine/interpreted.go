package engine

import (
	"context"
	"errors"
	"os"
	"runtime"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/engine/interpret"
	"github.com/hopbook/hopbook/internal/engine/lower"
	"github.com/hopbook/hopbook/internal/host"
)

const wayOut = "use --engine go, or put engine: go in the front matter"

// Child must be the first call in main or TestMain. In a process that Run
// started to interpret a report, it runs the report and exits. Likewise in one
// that a compiled report started to convert a workbook.
func Child() {
	convertIfAsked()
	if os.Getenv(host.EnvVar) == "" {
		return
	}
	var core lower.Core
	host.Connect(&core)
	if err := interpret.Run(&core); err != nil {
		host.Fail("the interpreter cannot load this report (" + err.Error() + "); " + wayOut)
	}
	os.Exit(0)
}

// refusal is the failure of a program that the compiler may still run, and
// that has done nothing so far that a second run would do again.
type refusal struct {
	diag.List             // for a user who asked for the interpreter
	why       *diag.Error // for one who did not
	heavy     bool        // the interpreter could run it, slowly
}

func (r refusal) Unwrap() error { return r.List }

func isRefusal(err error) bool {
	_, refused := errors.AsType[refusal](err)
	return refused
}

func runInterpreted(ctx context.Context, c *collector, job host.Job) error {
	self, err := executable()
	if err != nil {
		return c.fault("cannot start the process that runs the cells: " + err.Error())
	}
	err = runChild(ctx, c, self, func() ([]any, error) {
		job := c.withKeeping(job) // before lower takes the program's syntax
		core, err := c.lower()
		return []any{job, core}, err
	})
	if err == nil || isRefusal(err) || ctx.Err() != nil {
		return err
	}
	faults := diag.From(err)
	switch {
	case c.fatal != nil && c.fatal.Text == host.TooHeavy:
		return refusal{faults, faults[0], true}
	case c.fatal != nil && strings.HasPrefix(c.fatal.Text, interpret.TooDeep) && len(c.cells) <= c.prog.FirstWriter:
		why := *faults[0]
		why.Msg = "its calls nest too deep for the interpreter (is there an endless recursion?)"
		return refusal{faults, &why, false}
	case len(c.cells) == 0 && !strings.HasPrefix(faults[0].Msg, "timed out"):
		// No cell has begun, so the interpreter itself has failed.
		why := *faults[0]
		why.Msg = strings.TrimSuffix(why.Msg, "; "+wayOut)
		return refusal{faults, &why, false}
	}
	return err
}

// lower rewrites the program for the interpreter.
func (c *collector) lower() (*lower.Core, error) {
	checked := c.prog.Take()
	budget := host.Budget{Steps: c.opts.Budget, FirstWriter: c.prog.FirstWriter}
	core, refusals := lower.RewriteWithin(budget, checked.Fset, checked.File, checked.Package, checked.Info)
	if len(refusals) > 0 {
		// Keeping cells must not be what the interpreter refuses.
		if plain, differs := c.prog.TakePlain(); differs {
			core, refusals = lower.RewriteWithin(budget, plain.Fset, plain.File, plain.Package, plain.Info)
		}
	}
	if len(refusals) == 0 {
		return core, nil
	}
	refused := refusal{why: c.prog.Errorf(refusals[0].Pos, "%s", refusals[0].Msg)}
	for _, r := range refusals {
		refused.List = append(refused.List, c.prog.Errorf(r.Pos, "%s; %s", r.Msg, wayOut))
	}
	return nil, refused
}

// executable names this program. On Linux the name holds even after the file
// has been replaced, as by a new install under a running server.
func executable() (string, error) {
	const own = "/proc/self/exe"
	if _, err := os.Stat(own); err == nil && runtime.GOOS == "linux" {
		return own, nil
	}
	return os.Executable()
}
