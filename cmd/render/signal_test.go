//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// patience is only reached by a test that fails.
const patience = time.Minute

// The cell holds a named pipe open, so the pipe's end is the end of its process.
const endless = "```{go}\n" + `
alive := must(os.OpenFile("../alive", os.O_WRONLY, 0))
fmt.Fprintln(alive, "running")
for alive.Name() != "" {
	time.Sleep(time.Millisecond)
}
` + "```\n"

func TestASignalLeavesNoChildAndTheLastGoodPage(t *testing.T) {
	for _, c := range []struct {
		args   string
		signal syscall.Signal
		status int
	}{
		{"", syscall.SIGINT, exitInterrupted},
		{"", syscall.SIGTERM, exitInterrupted},
		{"", syscall.SIGKILL, -1},
		{"check", syscall.SIGINT, exitInterrupted},
		{"serve --addr 127.0.0.1:0", syscall.SIGINT, 0},
	} {
		t.Run(c.args+" "+c.signal.String(), func(t *testing.T) {
			p := newProject(t, testBinary(t))
			p.write("reports/a.md", "Good.")
			p.run()
			good := p.read("site/a.html") + p.read("figures/a/results.json")

			p.write("reports/a.md", endless)
			pipe := filepath.Join(p.dir, "alive")
			if err := syscall.Mkfifo(pipe, 0o600); err != nil {
				t.Fatal(err)
			}
			cmd := p.command(strings.Fields(c.args)...)
			cmd.Stderr = t.Output()
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			defer time.AfterFunc(patience, func() { _ = cmd.Process.Kill() }).Stop()
			ended := make(chan struct{})
			go func() {
				defer close(ended)
				_ = cmd.Wait()
				// Frees the Open below if the cell never ran.
				if f, err := os.OpenFile(pipe, os.O_WRONLY|syscall.O_NONBLOCK, 0); err == nil {
					f.Close()
				}
			}()
			alive, err := os.Open(pipe)
			if err != nil {
				t.Fatal(err)
			}
			defer alive.Close()
			if _, err := bufio.NewReader(alive).ReadString('\n'); err != nil {
				t.Fatal("the cell did not run: ", err)
			}
			if err := cmd.Process.Signal(c.signal); err != nil {
				t.Fatal(err)
			}
			<-ended
			if got := cmd.ProcessState.ExitCode(); got != c.status {
				t.Errorf("exit status %d, want %d", got, c.status)
			}
			if !closesSoon(alive) {
				t.Error("the child is still running")
			}
			if p.read("site/a.html")+p.read("figures/a/results.json") != good {
				t.Error("the last good output changed")
			}
		})
	}
}

func TestAnInterruptedRenderKeepsTheIndexTrue(t *testing.T) {
	p := newProject(t, testBinary(t))
	p.write("reports/a.md", "Good.")
	p.write("reports/b.md", "---\nabstract: Old finding.\n---\n")
	p.run()
	p.write("reports/a.md", "```{go}\nfor {\n}\n```\n")
	p.write("reports/b.md", "---\nabstract: New finding.\n---\n")
	cmd := p.command("--timeout", patience.String())
	messages, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	for lines := bufio.NewScanner(messages); lines.Scan(); {
		if strings.Contains(lines.Text(), "b.html") {
			_ = cmd.Process.Signal(syscall.SIGINT)
		}
	}
	if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted {
		t.Errorf("render ended with %v", cmd.ProcessState)
	}
	if index := p.read("site/index.html"); !strings.Contains(index, "New finding.") || !strings.Contains(index, `href="a.html"`) {
		t.Error("the index does not list the pages as they now are")
	}
}

func closesSoon(r io.Reader) bool {
	closed := make(chan struct{})
	go func() {
		_, _ = io.Copy(io.Discard, r)
		close(closed)
	}()
	select {
	case <-closed:
		return true
	case <-time.After(patience):
		return false
	}
}
