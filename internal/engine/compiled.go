package engine

import (
	"bytes"
	"context"
	"errors"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/engine/toolchain"
	"github.com/hopbook/hopbook/internal/host"
)

// HasToolchain reports whether there is a go command for the go engine to try.
func HasToolchain() bool { return toolchain.Installed() }

func runCompiled(ctx context.Context, c *collector, job host.Job) error {
	compile := c.opts.compile
	if compile == nil {
		workspace, err := toolchain.Open(ctx, runGo, nil)
		if err != nil {
			return err
		}
		defer workspace.Close()
		compile = workspace.Build
	}
	binary, err := compile(ctx, c.prog.Source)
	if err != nil {
		return c.compileFault(err)
	}
	return runChild(ctx, c, binary, func() ([]any, error) { return []any{c.withKeeping(job)}, nil })
}

// runGo is the toolchain.Runner whose commands end with ctx.
func runGo(ctx context.Context, dir string, env, args []string) (stdout, stderr []byte, err error) {
	var out, messages bytes.Buffer
	cmd := command(ctx, "go", args...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), env...)
	cmd.Stdout, cmd.Stderr = &out, &messages
	err = cmd.Run()
	return out.Bytes(), messages.Bytes(), err
}

// compileFault places a compiler's message. The type check has passed, so these
// are rare: a limit of the compiler, or of the linker.
func (c *collector) compileFault(err error) error {
	refused, ok := errors.AsType[toolchain.BuildError](err)
	if !ok {
		return err
	}
	for line := range strings.Lines(refused.Output) {
		place, msg, _ := strings.Cut(strings.TrimSpace(line), ": ")
		parts := strings.Split(filepath.Base(place), ":")
		if len(parts) < 2 {
			continue
		}
		number, _ := strconv.Atoi(parts[1])
		stack := []host.Frame{{File: parts[0], Line: number}}
		if len(c.places(stack)) > 0 {
			return c.faultAt(stack, msg)
		}
	}
	return c.fault(err.Error())
}
