package conformance

import (
	"flag"
	"go/build"
	"go/doc"
	"go/format"
	"go/parser"
	"go/token"
	"io/fs"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/engine"
)

var allExamples = flag.Bool("all-examples", false, "run every example of Go and gonum, not a sample")

// example is an Example function with an output comment, as a cell.
type example struct {
	name, cell, output string
	unordered          bool
}

// reachesOut matches code that may dial, listen, start a program or signal one.
var reachesOut = regexp.MustCompile(`"(net/(http|rpc|smtp)[a-z/]*|crypto/tls|log/syslog|os/exec|os/signal|syscall|plugin)"|\.(Dial|Listen|Lookup(Addr|CNAME|Host|IP|MX|NS|Port|SRV|TXT)|Resolve[A-Z]+Addr|Resolver|StartProcess|FindProcess)`)

// findExamples reads the examples of the installed Go and gonum in place. It
// leaves out those that need other files of their package's tests.
func findExamples(t *testing.T) (examples []example) {
	var roots []string
	for _, args := range [][]string{{"list", "-f", "{{.Root}}/src", "fmt"}, {"list", "-m", "-f", "{{.Dir}}", "gonum.org/v1/gonum", "gonum.org/v1/plot"}} {
		out, err := exec.Command("go", args...).Output()
		if err != nil {
			t.Fatalf("go %v: %v", args, err)
		}
		roots = append(roots, strings.Split(strings.TrimSpace(string(out)), "\n")...)
	}
	for _, root := range roots {
		err := filepath.WalkDir(root, func(path string, d fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return err
			case d.IsDir() && slices.Contains([]string{"cmd", "internal", "testdata", "vendor"}, d.Name()):
				return fs.SkipDir
			case strings.HasSuffix(path, "_test.go") && (*allExamples || strings.Contains(d.Name(), "example")):
				examples = append(examples, examplesIn(t, path)...)
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return examples
}

func examplesIn(t *testing.T, path string) (examples []example) {
	if built, err := build.Default.MatchFile(filepath.Split(path)); err != nil || !built {
		return nil
	}
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, path, nil, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range doc.Examples(file) {
		var source strings.Builder
		if e.Output == "" || e.Play == nil || format.Node(&source, fset, e.Play) != nil || reachesOut.MatchString(source.String()) {
			continue
		}
		_, cell, _ := strings.Cut("\n"+source.String(), "\npackage main\n")
		cell = strings.Replace(cell, "\nfunc main()", "\nfunc runExample()", 1) + "\nrunExample()"
		examples = append(examples, example{filepath.Base(filepath.Dir(path)) + ".Example" + e.Name, cell, e.Output, e.Unordered})
	}
	return examples
}

func (e example) matches(got string) bool {
	lines := func(text string) []string {
		var list []string
		for line := range strings.Lines(strings.TrimSpace(text)) {
			list = append(list, strings.TrimSpace(line))
		}
		if e.unordered {
			slices.Sort(list)
		}
		return list
	}
	return slices.Equal(lines(got), lines(e.output))
}

func TestExamples(t *testing.T) {
	t.Parallel()
	if !engine.HasToolchain() {
		t.Skip("no go command")
	}
	const sampled = 16
	tried, right := 0, 0
	for i, e := range findExamples(t) {
		if !*allExamples && i%sampled != 0 {
			continue
		}
		tried++
		cells, err := run(t, "yaegi", e.cell)
		if _, invalid := err.(typeError); invalid || isRefusal(err) { //nolint:errorlint // run does not wrap it
			t.Logf("%s did not run: %v", e.name, err)
			continue
		}
		if err == nil && e.matches(printed(cells...)) {
			right++
			continue
		}
		// In a report, %T says "main", standard error shows, and there is no testdata.
		want, wantErr := run(t, "go", e.cell)
		switch e.output = printed(want...); {
		case err != nil && wantErr != nil:
			t.Logf("%s fails on both engines: %v", e.name, err)
		case err == nil && wantErr == nil && e.matches(printed(cells...)):
			right++
		default:
			t.Errorf("%s\ninterpreted: %q, %v\ncompiled:    %q, %v", e.name, printed(cells...), err, e.output, wantErr)
		}
	}
	t.Logf("%d of %d examples ran, and gave the right output", right, tried)
	if tried == 0 || right*10 < tried*9 {
		t.Error("want at least 90%")
	}
}
