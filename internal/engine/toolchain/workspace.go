package toolchain

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"
)

// oldestGo is the first release that compiles Hopbook's libraries.
const oldestGo = "1.26.0"

// Runner runs the go command in dir, with env added to the environment.
type Runner func(ctx context.Context, dir string, env, args []string) (stdout, stderr []byte, err error)

// Unusable says that the toolchain can compile no report, and what to install.
type Unusable struct{ Why string }

func (e Unusable) Error() string { return e.Why }

// Workspace is a temporary go.work that holds Hopbook's libraries, and perhaps
// a project. Close removes it.
type Workspace struct {
	GoVersion string // of the toolchain, as in go1.26.8

	run      Runner
	project  *Project // nil if only the built-in libraries are in it
	temp     string
	root     string            // of Hopbook's module: a clone, or an empty folder
	overlay  map[string]string // nil until it is written
	settings string            // of the go command, as JSON
	goFlags  string            // one of the settings
	pinned   bool              // modules have the project's versions, not the newest that anything requires
}

// settings are the variables of the go command that can change what a program computes.
var settings = strings.Fields(`GOVERSION GOROOT GOFLAGS GOEXPERIMENT GODEBUG GOFIPS140
	GOAMD64 GOARM64 GO386 GOARM GOPPC64 GORISCV64
	CGO_ENABLED CC CXX CGO_CFLAGS CGO_CPPFLAGS CGO_CXXFLAGS CGO_FFLAGS CGO_LDFLAGS`)

// Installed reports whether there is a go command on the PATH.
func Installed() bool {
	_, err := exec.LookPath("go")
	return err == nil
}

// Open makes a workspace, and finds which toolchain serves it. project may be nil.
func Open(ctx context.Context, run Runner, project *Project) (*Workspace, error) {
	if !Installed() {
		return nil, Unusable{"there is no go command on the PATH; install Go 1.26 or later"}
	}
	if project != nil {
		err := errors.Join(project.err, project.checkVendor())
		if err != nil {
			return nil, err
		}
	}
	removeAbandoned()
	temp, err := os.MkdirTemp("", tempPrefix)
	if err != nil {
		return nil, fmt.Errorf("cannot compile the report: %w", err)
	}
	w := &Workspace{run: run, project: project, temp: realPath(temp), pinned: true}
	if project != nil {
		w.root = project.Clone()
	}
	if w.root == "" {
		w.root = emptyRoot(w.temp)
	}
	err = w.writeGoWork()
	if err == nil {
		err = w.readSettings(ctx)
	}
	if err != nil {
		w.Close()
		return nil, err
	}
	return w, nil
}

const tempPrefix = "hopbook-workspace-"

// removeAbandoned removes the workspaces of renders that were killed. A run that
// is still going on after a day needs its own no longer.
var removeAbandoned = sync.OnceFunc(func() {
	dirs, _ := filepath.Glob(filepath.Join(os.TempDir(), tempPrefix+"*")) // the pattern is sound
	for _, dir := range dirs {
		info, err := os.Lstat(dir)
		if err == nil && time.Since(info.ModTime()) > 24*time.Hour {
			_ = os.RemoveAll(dir) // it may be another user's
		}
	}
})

// Close removes the workspace, and the executable that Build made.
func (w *Workspace) Close() { _ = os.RemoveAll(w.temp) }

// Identity tells this toolchain, with its settings, from any that may compute otherwise.
func (w *Workspace) Identity() string { return w.settings }

// emptyRoot returns a folder that is the same for every run, which lets the go
// command reuse its build cache while two runs share no file.
func emptyRoot(fallback string) string {
	cache, err := os.UserCacheDir()
	root := filepath.Join(cache, "hopbook-module")
	if err != nil || os.MkdirAll(root, 0o700) != nil {
		return fallback
	}
	return realPath(root)
}

func (w *Workspace) readSettings(ctx context.Context) error {
	stdout, stderr, err := w.goCommand(ctx, append([]string{"env", "-json"}, settings...)...)
	var values struct{ GOVERSION, GOFLAGS string }
	if err == nil {
		err = json.Unmarshal(stdout, &values)
	}
	if err != nil {
		said := cmp.Or(firstLine(stderr), err.Error())
		return Unusable{fmt.Sprintf("the go command cannot be used (%s); install Go %s or later", said, w.neededGo())}
	}
	w.settings = string(stdout)
	w.GoVersion, w.goFlags = values.GOVERSION, values.GOFLAGS
	// A development version has no patch number to compare.
	tooOld := version.Compare(w.release(), "go"+w.neededGo()) < 0 && !strings.Contains(w.GoVersion, "devel")
	if tooOld {
		installed := cmp.Or(w.GoVersion, "too old")
		return Unusable{fmt.Sprintf("the go command is %s; install Go %s or later", installed, w.neededGo())}
	}
	return nil
}

// release is GoVersion without the experiments that may follow it.
func (w *Workspace) release() string {
	release, _, _ := strings.Cut(strings.TrimPrefix(w.GoVersion, "devel "), " ")
	return release
}

// Language returns the newest language version that the toolchain compiles, as in go1.26.
func (w *Workspace) Language() string { return version.Lang(w.release()) }

// dir is where the go command runs, and so where its relative paths start.
func (w *Workspace) dir() string {
	if w.project != nil {
		return w.project.root()
	}
	return w.root
}

func (w *Workspace) goCommand(ctx context.Context, args ...string) (stdout, stderr []byte, err error) {
	env := []string{
		"GOWORK=" + filepath.Join(w.temp, "go.work"), "GO111MODULE=on", "GOTMPDIR=" + w.temp,
		"GOOS=" + runtime.GOOS, "GOARCH=" + runtime.GOARCH,
	}
	if w.project == nil {
		env = append(env, "GOFLAGS=-mod=readonly") // the user's flags are meant for their own code
	}
	stdout, stderr, err = w.run(ctx, w.dir(), env, args)
	stderr = bytes.ReplaceAll(stderr, []byte(filepath.Join(w.temp, "go.work")), []byte("the report's workspace"))
	return stdout, stderr, err
}

// buildCommand runs "go build" or "go list" with the overlay.
func (w *Workspace) buildCommand(ctx context.Context, verb string, args ...string) (stdout, stderr []byte, err error) {
	overlay, err := w.writeOverlay()
	if err != nil {
		return nil, nil, err
	}
	common := []string{verb, "-overlay", overlay, "-mod=readonly", "-buildvcs=false"}
	return w.goCommand(ctx, append(common, args...)...)
}

// BuildError is the compiler's refusal of a program.
type BuildError struct{ Output string }

func (e BuildError) Error() string { return "go build failed:\n" + e.Output }

// Build compiles the source of a main package, and returns the executable's path.
func (w *Workspace) Build(ctx context.Context, source string) (string, error) {
	// The constraint gives this file the toolchain's language, whatever go.mod says.
	source = "//go:build " + w.Language() + "\n\n" + source
	err := os.WriteFile(filepath.Join(w.temp, "main.go"), []byte(source), 0o600)
	if err != nil {
		return "", fmt.Errorf("cannot compile the report: %w", err)
	}
	binary := filepath.Join(w.temp, "report.exe") // Windows needs the suffix; the others do not mind it
	args := []string{"-o", binary, w.mainFile()}
	if !strings.Contains(w.goFlags, "-ldflags") { // ours, which only saves time, would replace the user's
		args = append([]string{"-ldflags=-s -w"}, args...)
	}
	_, stderr, err := w.buildCommand(ctx, "build", args...)
	if err == nil {
		return binary, nil
	}
	output := cmp.Or(strings.TrimSpace(string(stderr)), err.Error())
	if w.project == nil && !strings.Contains(output, "# command-line-arguments") {
		return "", cannotBuildLibraries(output)
	}
	return "", BuildError{output}
}

// mainFile is where the overlay puts the program: below the report, so that it
// may import the internal packages that a file there could.
func (w *Workspace) mainFile() string {
	dir := w.root
	if w.project != nil {
		dir = w.project.Dir
	}
	return filepath.Join(dir, "hopbook-program", "main.go")
}

func cannotBuildLibraries(output string) error {
	const remedy = "it needs Go 1.26 or later, and a network the first time, to download gonum"
	said := firstLine([]byte(output))
	return Unusable{fmt.Sprintf("the go command cannot build Hopbook's libraries (%s); %s", said, remedy)}
}

// firstLine returns the first line of the go command's output that is not about its progress.
func firstLine(output []byte) string {
	for line := range strings.Lines(string(output)) {
		line = strings.TrimSpace(line)
		if line != "" && !strings.HasPrefix(line, "go: downloading") && !strings.HasPrefix(line, "#") {
			return strings.TrimPrefix(line, "go: ")
		}
	}
	return ""
}
