package engine

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/subprocess"
)

// runChild runs the executable at path to its end, with its output going to c.
// input gives the values to send, and is called once the child is on its way,
// so that its work overlaps the child's start.
func runChild(ctx context.Context, c *collector, path string, input func() ([]any, error)) error {
	ctx, c.stop = context.WithCancelCause(ctx)
	defer c.stop(nil)

	crash := &head{room: 64 << 10}
	cmd := command(ctx, path)
	cmd.Args[0] = os.Args[0] // so that ps shows whose child it is
	cmd.Dir = c.opts.Files.Dir
	cmd.Env = append(cmd.Environ(), host.EnvVar+"=1", converterEnv())
	cmd.Stdout, cmd.Stderr = c, crash
	stdin, err := cmd.StdinPipe() // left open: the child takes its end for ours
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return c.fault(fmt.Sprintf("cannot start the process that runs the cells: %v", err))
	}

	if values, err := input(); err != nil {
		c.stop(err)
	} else {
		if timeout := c.opts.Timeout; timeout > 0 {
			defer time.AfterFunc(timeout, func() {
				c.stop(limitError(fmt.Sprintf("timed out after %v; "+
					"if the report needs longer, raise --timeout", timeout)))
			}).Stop()
		}
		send(stdin, values)
	}
	_ = cmd.Wait() // the messages and the exit status say more than this error

	cause := context.Cause(ctx)
	if limit, ok := errors.AsType[limitError](cause); ok {
		return c.fault(string(limit))
	}
	if cause != nil {
		return cause
	}
	return c.finish(cmd.ProcessState, crash.String())
}

// limitError is why a run was cut short.
type limitError string

func (e limitError) Error() string { return string(e) }

func send(w io.Writer, values []any) {
	enc := json.NewEncoder(w)
	for _, v := range values {
		_ = enc.Encode(v) // a child that died early is reported by its status
	}
}

// command returns a command that ends with ctx, and takes its own children along.
func command(ctx context.Context, name string, args ...string) *subprocess.Cmd {
	return subprocess.Command(ctx, name, args...)
}

// head keeps the start of what is written to it.
type head struct {
	text bytes.Buffer
	room int
}

func (h *head) Write(p []byte) (int, error) {
	h.text.Write(p[:min(len(p), h.room-h.text.Len())])
	return len(p), nil
}

func (h *head) String() string { return h.text.String() }
