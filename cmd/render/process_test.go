package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// project is a temporary folder with a cache of its own.
type project struct {
	testing.TB
	dir, binary string
	env         []string
}

func newProject(t testing.TB, binary string) project {
	return project{t, t.TempDir(), binary, append(goSettings(t), cacheAt(t.TempDir())...)}
}

func (p project) write(name, text string) {
	p.Helper()
	file := filepath.Join(p.dir, name)
	if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
		p.Fatal(err)
	}
	if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
		p.Fatal(err)
	}
}

func (p project) read(name string) string {
	p.Helper()
	data, err := os.ReadFile(filepath.Join(p.dir, name))
	if err != nil {
		p.Fatal(err)
	}
	return string(data)
}

func (p project) command(args ...string) *exec.Cmd {
	cmd := exec.Command(p.binary, args...)
	cmd.Dir = p.dir
	cmd.Env = append(cmd.Environ(), p.env...)
	return cmd
}

// run returns what the command prints.
func (p project) run(args ...string) string {
	p.Helper()
	out, err := p.command(args...).CombinedOutput()
	if err != nil {
		p.Errorf("render %s: %v\n%s", strings.Join(args, " "), err, out)
	}
	return string(out)
}

func TestAnotherBinaryDoesNotUseTheCache(t *testing.T) {
	p := newProject(t, testBinary(t))
	p.write("reports/a.md", "`{go} 6*7`")
	p.run()
	if out := p.run(); !strings.Contains(out, "cached") {
		t.Fatalf("the same binary ran the cells again:\n%s", out)
	}

	// The linker gives every build an ID of its own; nothing else need differ.
	id, err := exec.Command("go", "tool", "buildid", p.binary).Output()
	if id = bytes.TrimSpace(id); err != nil || len(id) == 0 {
		t.Skipf("the test binary has no build ID: %v", err)
	}
	binary, err := os.ReadFile(p.binary)
	if err != nil {
		t.Fatal(err)
	}
	other := append(bytes.Clone(id[:len(id)-6]), "other0"...)
	p.binary = filepath.Join(t.TempDir(), filepath.Base(p.binary))
	if err := os.WriteFile(p.binary, bytes.ReplaceAll(binary, id, other), 0o777); err != nil {
		t.Fatal(err)
	}
	if p.command("--version").Run() != nil {
		t.Skip("this system does not run an altered binary")
	}
	if out := p.run(); strings.Contains(out, "cached") {
		t.Errorf("another binary used the cache:\n%s", out)
	}
}

func TestRendersAtOnce(t *testing.T) {
	p := newProject(t, testBinary(t))
	p.run("new", ".")
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() { p.run() })
	}
	wg.Wait()
	if out := p.run("-o", "again", "--figures", "figures2"); !strings.Contains(out, "cached") {
		t.Errorf("no render left a sound entry in the cache:\n%s", out)
	}
	for raced, calm := range map[string]string{
		"site/cooling.html":            "again/cooling.html",
		"site/index.html":              "again/index.html",
		"figures/cooling/results.json": "figures2/cooling/results.json",
	} {
		if p.read(raced) != p.read(calm) {
			t.Errorf("%s differs from %s", raced, calm)
		}
	}
	if left, _ := filepath.Glob(filepath.Join(p.dir, "site", ".new-*")); left != nil {
		t.Errorf("temporary files are left: %v", left)
	}
}

func TestNewerResultsAreKept(t *testing.T) {
	const file, newer = "figures/a/results.json", `{"version": 2, "values": {}}`
	p := newProject(t, testBinary(t))
	p.write("reports/a.md", "`{go} 6*7`")
	p.run()
	recorded := p.read(file)

	p.write(file, newer)
	for _, args := range [][]string{nil, {"check"}} {
		out, err := p.command(args...).CombinedOutput()
		if err == nil || !strings.Contains(string(out), "results.json: recorded by a newer render (format 2;") {
			t.Errorf("render %v: %v\n%s", args, err, out)
		}
	}
	if got := p.read(file); got != newer {
		t.Errorf("the newer results became %s", got)
	}

	p.write(file, "<<<<<<< HEAD")
	if p.run(); p.read(file) != recorded {
		t.Error("damaged results were not recorded afresh")
	}
}
