package engine

import (
	"context"
	"os"
	"runtime"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/engine/interpret"
	"github.com/hopbook/hopbook/internal/engine/lower"
	"github.com/hopbook/hopbook/internal/host"
)

const wayOut = "use --engine go, or put engine: go in the front matter"

// Child must be the first call in main or TestMain. In a process that Run
// started to interpret a report, it runs the report and exits.
func Child() {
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

func runInterpreted(ctx context.Context, c *collector, job host.Job) error {
	self, err := executable()
	if err != nil {
		return c.fault("cannot start the process that runs the cells: " + err.Error())
	}
	return runChild(ctx, c, self, func() ([]any, error) {
		checked := c.prog.Take()
		core, refusals := lower.Rewrite(checked.Fset, checked.File, checked.Package, checked.Info)
		if len(refusals) == 0 {
			return []any{job, core}, nil
		}
		var faults diag.List
		for _, r := range refusals {
			faults = append(faults, c.prog.Errorf(r.Pos, "%s; %s", r.Msg, wayOut))
		}
		return nil, faults
	})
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
