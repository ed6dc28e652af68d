// Package console tells the user what is going on: whole messages, and below
// them the progress of long work.
package console

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	liveEvery  = 100 * time.Millisecond
	plainEvery = time.Second
)

// Console is safe for concurrent use. The lines of one call stay together.
type Console struct {
	w     io.Writer
	quiet bool
	width func() int // of the terminal; nil if w is none

	mu    sync.Mutex
	tasks []*Task
	drawn int // the length of the live line on the screen
	tally tally
}

// New returns a Console on w. A quiet one shows errors alone.
func New(w io.Writer, quiet bool) *Console {
	c := &Console{w: w, quiet: quiet}
	if f, ok := w.(*os.File); ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" {
		c.width = func() int {
			if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
				return width
			}
			return 80
		}
	}
	return c
}

// Task is a piece of work whose progress is shown if it lasts.
type Task struct {
	c    *Console
	name string
	stop chan struct{}

	// Guarded by c.mu.
	step        string
	done, total int
	said        string // the last plain line
}

// Start begins a task; call Finish when it ends.
func (c *Console) Start(name string) *Task {
	t := &Task{c: c, name: name, step: "starting", stop: make(chan struct{})}
	if c.quiet {
		return t
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.tasks = append(c.tasks, t)
	every := plainEvery
	if c.width != nil {
		every = liveEvery
	}
	go func() {
		tick := time.NewTicker(every)
		defer tick.Stop()
		for {
			select {
			case <-tick.C:
				t.show()
			case <-t.stop:
				return
			}
		}
	}()
	return t
}

// Set says what the task is doing, and how far its sweep has come if total > 0.
func (t *Task) Set(step string, done, total int) {
	t.c.mu.Lock()
	defer t.c.mu.Unlock()
	if done >= total {
		total = 0 // the sweep is over, but the step goes on
	}
	t.step, t.done, t.total = step, max(done, 0), total
}

// Finish takes the task off the screen.
func (t *Task) Finish() {
	close(t.stop)
	t.c.mu.Lock()
	defer t.c.mu.Unlock()
	t.c.tasks = slices.DeleteFunc(t.c.tasks, func(other *Task) bool { return other == t })
	t.c.draw("")
}

func (t *Task) show() {
	c := t.c
	c.mu.Lock()
	defer c.mu.Unlock()
	switch {
	case !slices.Contains(c.tasks, t): // it finished just now
	case c.width != nil:
		c.draw(liveLine(c.tasks, c.width()-1)) // the last column would wrap
	default:
		line := t.name + ": " + t.step
		if t.total > 0 {
			line += fmt.Sprintf(", %d%%", t.done*100/t.total)
		}
		if line != t.said {
			t.said = line
			fmt.Fprintln(c.w, line)
		}
	}
}

// draw replaces the live line. It needs no escape sequence, so any terminal can
// show it.
func (c *Console) draw(line string) {
	n := columnsOf(line)
	if n > 0 || c.drawn > 0 {
		fmt.Fprint(c.w, "\r"+line+strings.Repeat(" ", max(c.drawn-n, 0))+"\r")
	}
	c.drawn = n
}
