package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/hopbook/hopbook/internal/engine"
)

func TestMain(m *testing.M) {
	engine.Child() // testscript goes by the program's name, which a child need not have
	testscript.Main(cleanly{m}, map[string]func(){"render": main})
}

// cleanly removes the binary that benchmarks build, once they are over.
type cleanly struct{ *testing.M }

func (m cleanly) Run() int {
	defer func() { _ = os.RemoveAll(buildFolder) }()
	return m.M.Run()
}

// TestScripts runs testdata/*.txtar, each with a cache of its own and no Go on
// its PATH. A script gets Go with "env PATH=$WITH_GO".
func TestScripts(t *testing.T) {
	goEnv, self := goSettings(t), testBinary(t)
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, goEnv...)
			env.Vars = append(env.Vars, cacheAt(filepath.Join(env.WorkDir, ".cache"))...)
			env.Setenv("WITH_GO", os.Getenv("PATH"))
			env.Setenv("PATH", filepath.Dir(self))
			return nil
		},
		// With CI set, a script that needs TeX runs, and so fails without it.
		Condition: func(name string) (bool, error) {
			if name != "tex" {
				return false, errors.New("unknown condition " + name)
			}
			_, err := exec.LookPath("pdflatex")
			return err == nil || os.Getenv("CI") != "", nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "replace": replace},
	})
}

// testBinary returns the copy of this test that acts as the command.
func testBinary(t *testing.T) string {
	path, err := exec.LookPath("render")
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// cacheAt returns the settings that move os.UserCacheDir into dir, on any system.
func cacheAt(dir string) []string {
	return []string{"XDG_CACHE_HOME=" + dir, "HOME=" + dir, "LocalAppData=" + dir}
}

// goSettings keeps the go command's own caches where they are when cacheAt
// moves the user's.
func goSettings(t testing.TB) []string {
	names := []string{"GOCACHE", "GOMODCACHE", "GOPATH", "GOPROXY", "GOENV"}
	out, err := exec.Command("go", append([]string{"env"}, names...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	for i, value := range strings.Split(string(out), "\n")[:len(names)] {
		names[i] += "=" + value
	}
	return names
}

// exits STATUS PROGRAM ARGS... is exec for a program that must end with STATUS.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || strconv.Itoa(exit.ExitCode()) != args[0] {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

// replace FILE OLD NEW edits a file.
func replace(ts *testscript.TestScript, _ bool, args []string) {
	text := ts.ReadFile(args[0])
	if !strings.Contains(text, args[1]) {
		ts.Fatalf("%s does not hold %q", args[0], args[1])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(text, args[1], args[2])), 0o666))
}
