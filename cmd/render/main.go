// Render turns Markdown reports with Go cells into self-contained HTML pages.
// Run "render --help", or see docs/commands.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/engine"
	"github.com/hopbook/hopbook/internal/site"
)

const (
	exitFailed      = 1
	exitWrongCall   = 2
	exitInterrupted = 130 // as shells report Ctrl-C
)

func main() {
	deferCollection()
	engine.Child()
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	os.Exit(status(newRoot().ExecuteContext(ctx)))
}

// status prints err, unless that has been done, and returns the exit status.
func status(err error) int {
	_, wrongCall := errors.AsType[build.CallError](err)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, site.ErrFailed):
		return exitFailed
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(os.Stderr, "render: interrupted")
		return exitInterrupted
	case wrongCall:
		fmt.Fprintln(os.Stderr, err)
		return exitWrongCall
	}
	fmt.Fprintln(os.Stderr, err)
	return exitFailed
}
