package engine

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook"
	"github.com/hopbook/hopbook/internal/host"
)

// HasToolchain reports whether the go engine can be used.
func HasToolchain() bool {
	_, err := exec.LookPath("go")
	return err == nil
}

func runCompiled(ctx context.Context, c *collector, job host.Job) error {
	if !HasToolchain() {
		return c.fault("the go engine needs a Go toolchain, and there is no go command on the PATH; install Go 1.26 or later, or use --engine yaegi")
	}
	work, err := os.MkdirTemp("", "hopbook-")
	if err != nil {
		return c.fault("cannot compile the report: " + err.Error())
	}
	defer os.RemoveAll(work)
	binary := filepath.Join(work, "report.exe") // Windows needs the suffix; the others do not mind it
	if err := compile(ctx, c.prog.Source, work, binary); err != nil {
		return c.compileFault(err)
	}
	return runChild(ctx, c, binary, func() ([]any, error) { return []any{job}, nil })
}

// compile builds source against the embedded libraries. The go command sees
// them through an overlay on an empty folder that is the same for every run,
// which lets it reuse its build cache while two runs share no file.
func compile(ctx context.Context, source, work, binary string) error {
	root := moduleRoot(work)
	replace := map[string]string{}
	add := func(name string, data []byte) error {
		file := filepath.Join(work, strconv.Itoa(len(replace)))
		replace[filepath.Join(root, name)] = file
		return os.WriteFile(file, data, 0o600)
	}
	err := fs.WalkDir(hopbook.Sources, ".", func(name string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() || strings.HasSuffix(name, "_test.go") {
			return err
		}
		data, err := hopbook.Sources.ReadFile(name)
		return errors.Join(err, add(name, data))
	})
	if err := errors.Join(err, add("program/main.go", []byte(source))); err != nil {
		return err
	}
	overlay := filepath.Join(work, "overlay.json")
	data, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err := errors.Join(err, os.WriteFile(overlay, data, 0o600)); err != nil {
		return err
	}

	cmd := command(ctx, "go", "build", "-overlay", overlay, "-ldflags=-s -w", "-o", binary, "./program")
	cmd.Dir = root
	cmd.Env = append(cmd.Environ(), "GOFLAGS=-mod=readonly -buildvcs=false", "GOWORK=off", "GO111MODULE=on",
		"GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH, "GOTMPDIR="+work)
	if out, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, strings.TrimSpace(string(out)))
	}
	return nil
}

func moduleRoot(fallback string) string {
	cache, err := os.UserCacheDir()
	root := filepath.Join(cache, "hopbook-module")
	if err != nil || os.MkdirAll(root, 0o700) != nil {
		root = fallback
	}
	if resolved, err := filepath.EvalSymlinks(root); err == nil {
		return resolved // as the go command will see it
	}
	return root
}

// compileFault places a compiler's message. The type check has passed, so these
// are rare: a limit of the compiler, an old toolchain, a module not to be had.
func (c *collector) compileFault(err error) error {
	for line := range strings.Lines(err.Error()) {
		place, msg, _ := strings.Cut(strings.TrimSpace(line), ": ")
		if parts := strings.Split(filepath.Base(place), ":"); len(parts) >= 2 {
			n, _ := strconv.Atoi(parts[1])
			if stack := []host.Frame{{File: parts[0], Line: n}}; len(c.places(stack)) > 0 {
				return c.faultAt(stack, msg)
			}
		}
	}
	return c.fault("go build failed: " + err.Error())
}
