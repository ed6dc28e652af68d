// Package subprocess runs programs that take their own children along when they
// end: by a process group on Unix, and by a job object on Windows.
package subprocess

import (
	"context"
	"os/exec"
	"time"
)

// Cmd is an exec.Cmd with a group of its own. Use Run, or Start and Wait; the
// Output methods of exec.Cmd know nothing of the group.
type Cmd struct {
	*exec.Cmd
	group group
}

// Command returns a command whose whole group ends with ctx, or with the command.
func Command(ctx context.Context, name string, args ...string) *Cmd {
	c := &Cmd{Cmd: exec.CommandContext(ctx, name, args...)}
	c.group.prepare(c.Cmd)
	c.Cancel = func() error {
		c.group.kill(c.Process)
		return nil
	}
	c.WaitDelay = time.Second // a process that was left behind may hold the pipes
	return c
}

// Start starts the command in its group.
func (c *Cmd) Start() error {
	err := c.Cmd.Start()
	if err == nil {
		c.group.join(c.Process)
	}
	return err
}

// Wait waits for the command, and then ends what it left running.
func (c *Cmd) Wait() error {
	err := c.Cmd.Wait()
	if c.Process != nil {
		c.group.kill(c.Process)
	}
	return err
}

// Run is Start and then Wait.
func (c *Cmd) Run() error {
	if err := c.Start(); err != nil {
		return err
	}
	return c.Wait()
}
