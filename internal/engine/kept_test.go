package engine

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/engine/cache"
	"github.com/hopbook/hopbook/internal/engine/toolchain"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/program"
)

// editor renders one report again and again, with a cache that takes every cell for slow.
type editor struct {
	t    *testing.T
	dir  string
	opts Options
}

func newEditor(t *testing.T, opts Options) *editor {
	eager := defaultLimits
	eager.slow, eager.noted = 0, 0
	dir := t.TempDir()
	opts.limits, opts.Files = &eager, host.Files{Dir: dir}
	opts.Cache = cache.Cache{Dir: t.TempDir(), Limit: 256 << 20}
	return &editor{t, dir, opts}
}

func (e *editor) write(name, text string) string {
	e.t.Helper()
	path := filepath.Join(e.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		e.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		e.t.Fatal(err)
	}
	return path
}

func (e *editor) load(markdown string) *document.Document {
	e.t.Helper()
	doc, err := document.Load(e.write("r.md", markdown), nil)
	if err != nil {
		e.t.Fatalf("%v\n%s", err, markdown)
	}
	return doc
}

// rendering is what a run gave.
type rendering struct {
	results  string         // all that reaches the page
	notes    map[int]string // why a cell was not kept
	restored []int
}

func (e *editor) renderWith(markdown string, opts Options) rendering {
	e.t.Helper()
	doc := e.load(markdown)
	prog, err := program.Build(doc)
	if err != nil {
		e.t.Fatalf("%v\n%s", err, markdown)
	}
	var restored []int
	opts.Restored = func(code int) { restored = append(restored, code) }
	notes := map[int]string{}
	opts.NotKept = func(code int, why string) { notes[code] = why }
	run, err := Run(e.t.Context(), doc, prog, opts)
	if err != nil {
		e.t.Fatalf("%v\n%s", err, markdown)
	}
	return renderingOf(run, restored, notes)
}

func renderingOf(run *output.Run, restored []int, notes map[int]string) rendering {
	results, _ := json.Marshal(run)
	return rendering{string(results), notes, restored}
}

func (e *editor) render(markdown string) rendering {
	e.t.Helper()
	return e.renderWith(markdown, e.opts)
}

// check renders with the cache, and requires the results of a run without it.
func (e *editor) check(markdown string) rendering {
	e.t.Helper()
	uncached := e.opts
	uncached.Cache = cache.Cache{}
	got, want := e.render(markdown), e.renderWith(markdown, uncached)
	if got.results != want.results {
		e.t.Fatalf("with the cells %v restored, got\n%s\nwant\n%s\nfrom\n%s",
			got.restored, got.results, want.results, markdown)
	}
	return got
}

// A case in testdata/kept.txt is a report with edits: «old¦new». The cell with the
// comment "// kept" must be restored after it, and that with "// runs" must run.
// After "// note: text" it runs, and its note has that text.
type keptCase struct {
	name          string
	before, after string
}

func readKeptCases(t *testing.T) []keptCase {
	text, err := os.ReadFile("testdata/kept.txt")
	if err != nil {
		t.Fatal(err)
	}
	var cases []keptCase
	for _, section := range strings.Split(string(text), "\n== ")[1:] {
		name, body, _ := strings.Cut(section, "\n")
		front, body, hasFront := strings.Cut(body, "\n====\n")
		if hasFront {
			front = "---\n" + front + "\n---\n"
		} else {
			front, body = "", front
		}
		report := front + cells(strings.Split(strings.TrimSpace(body), "\n--\n")...)
		cases = append(cases, keptCase{name, edit.ReplaceAllString(report, "$1"), edit.ReplaceAllString(report, "$2")})
	}
	return cases
}

var edit = regexp.MustCompile(`«([^¦]*)¦([^»]*)»`)

func (e *editor) expect(markdown string, got rendering) {
	e.t.Helper()
	for i, code := range e.load(markdown).Code {
		_, note, hasNote := strings.Cut(code.Text, "// note: ")
		note, _, _ = strings.Cut(note, "\n")
		switch restored := slices.Contains(got.restored, i); {
		case strings.Contains(code.Text, "// kept") && !restored:
			e.t.Errorf("cell %d ran again; its note is %q", i, got.notes[i])
		case restored && (hasNote || strings.Contains(code.Text, "// runs")):
			e.t.Errorf("cell %d was restored", i)
		case !strings.Contains(got.notes[i], note):
			e.t.Errorf("cell %d has the note %q, want %q", i, got.notes[i], note)
		}
	}
}

var compileAll = flag.Bool("compile-all", false, "run every case of kept cells on the go engine too")

func TestKeptCells(t *testing.T) {
	onBothEngines(t, func(t *testing.T, opts Options) {
		for _, c := range readKeptCases(t) {
			if opts.Engine == Compiler && !*compileAll && !strings.HasSuffix(c.name, "(compiled too)") {
				continue
			}
			t.Run(c.name, func(t *testing.T) {
				e := newEditor(t, opts)
				e.write("d.csv", "x,y\n1,2.5\n2,3.5\n3,5\n")
				e.render(c.before)
				e.expect(c.after, e.check(c.after))
			})
		}
	})
}

func TestKeptCellFollowsItsFiles(t *testing.T) {
	e := newEditor(t, Options{})
	report := cells("text, _ := report.ReadText(\"a.txt\")", "text")
	for i, step := range []struct {
		text string
		kept bool
	}{{"", false}, {"", true}, {"one", false}, {"one", true}, {"two", false}} {
		if step.text != "" {
			e.write("a.txt", step.text)
		}
		if got := e.check(report); slices.Contains(got.restored, 0) != step.kept {
			t.Errorf("step %d: restored %v, with the notes %v", i, got.restored, got.notes)
		}
	}
}

func TestKeptCellGivesItsHintsAgain(t *testing.T) {
	e := newEditor(t, Options{})
	e.write("a.csv", "x,y\n1,2\n3,4\nTotal,6\n")
	report := cells(`data := must(report.ReadTable("a.csv"))`, "data")
	e.render(report)
	got := e.check(report)
	if !slices.Contains(got.restored, 0) || !strings.Contains(got.results, `"Hints":["a.csv`) {
		t.Errorf("restored %v, and got %s", got.restored, got.results)
	}
}

func TestKeptCellFollowsItsSurroundings(t *testing.T) {
	const sum, chart = 0, 1
	report := cells(
		`must(time.Parse(time.RFC3339, "2020-01-02T10:00:00-05:00")).AddDate(0, 6, 0).Unix()`,
		`report.NewChart("x", "y").Line("", []float64{0, 1}, []float64{0, 1})`)
	for name, c := range map[string]struct {
		change func(*testing.T, *Options)
		kept   []int
	}{
		"nothing":   {func(*testing.T, *Options) {}, []int{sum, chart}},
		"formats":   {func(_ *testing.T, o *Options) { o.PDF = true }, []int{sum}},
		"toolchain": {func(_ *testing.T, o *Options) { o.Identity = "another" }, nil},
		"time zone": {func(t *testing.T, _ *Options) { t.Setenv("TZ", "America/New_York") }, nil},
		"GODEBUG":   {func(t *testing.T, _ *Options) { t.Setenv("GODEBUG", "panicnil=1") }, nil},
	} {
		t.Run(name, func(t *testing.T) {
			t.Setenv("TZ", "UTC")
			e := newEditor(t, Options{})
			e.render(report)
			c.change(t, &e.opts)
			if got := e.check(report); !slices.Equal(got.restored, c.kept) {
				t.Errorf("restored %v, want %v", got.restored, c.kept)
			}
		})
	}
}

func TestDamagedCellIsRunAgain(t *testing.T) {
	e := newEditor(t, Options{})
	report := cells("xs := slices.Repeat([]float64{1.5}, 40)", "fmt.Println(xs)")
	for _, damage := range []func([]byte) []byte{
		func(b []byte) []byte { b[60] ^= 1; return b },
		func(b []byte) []byte { b[len(b)-20] ^= 1; return b },
		func(b []byte) []byte { return b[:len(b)/2] },
		func([]byte) []byte { return nil },
	} {
		e.render(report)
		entries, _ := filepath.Glob(filepath.Join(e.opts.Cache.Dir, "*"))
		if len(entries) != 1 {
			t.Fatalf("the cache holds %q, want one entry", entries)
		}
		data, err := os.ReadFile(entries[0])
		if err := errors.Join(err, os.WriteFile(entries[0], damage(data), 0o600)); err != nil {
			t.Fatal(err)
		}
		if got := e.check(report); len(got.restored) > 0 {
			t.Error("a damaged entry was restored")
		}
	}
}

func TestKeptCellsStayWithinTheLimit(t *testing.T) {
	e := newEditor(t, Options{})
	e.opts.Cache.Limit = 1 << 20
	const fill = "//| cache: trusted\nxs := slices.Repeat([]byte{%d}, %d)"
	for i := range 5 {
		e.render(cells(fmt.Sprintf(fill, i, 400<<10), "len(xs)"))
	}
	got := e.render(cells(fmt.Sprintf(fill, 0, 600<<10), "len(xs)"))
	if !strings.Contains(got.notes[0], "too large to store") {
		t.Errorf("got the note %q for more than half of the limit", got.notes[0])
	}
	entries, _ := os.ReadDir(e.opts.Cache.Dir)
	if len(entries) != 2 {
		t.Errorf("the cache holds %d entries of 400 KiB, want 2", len(entries))
	}
}

// evaluate renders as the command does, with the whole report's cache too.
func (e *editor) evaluate(markdown string) (Result, rendering, string) {
	e.t.Helper()
	doc := e.load(markdown)
	result, hints, err := Evaluate(e.t.Context(), doc, Request{Options: e.opts})
	if err != nil {
		e.t.Fatal(err)
	}
	notes := map[int]string{}
	hints = slices.DeleteFunc(hints, func(hint *diag.Error) bool {
		why, isNote := strings.CutPrefix(hint.Msg, notKept)
		if isNote {
			notes[slices.IndexFunc(doc.Code, func(c document.Code) bool { return c.Pos == hint.Pos })] = why
		}
		return isNote
	})
	return result, renderingOf(result.Run, result.Kept, notes), hints.Error()
}

func TestCacheOption(t *testing.T) {
	const stamp = "func now() int64 { return time.Now().UnixNano() }\nnow()"
	for name, c := range map[string]struct {
		cells        []string
		same, cached bool
		hint         string
	}{
		"true":            {cells: []string{"//| cache: true\n" + stamp}, hint: "not cached: time.Now"},
		"trusted":         {cells: []string{"//| cache: trusted\n" + stamp}, same: true},
		"trusted for one": {cells: []string{"//| cache: trusted\n" + stamp, "now()"}, hint: "not cached: time.Now"},
		"false":           {cells: []string{"//| cache: false\nstrings.Repeat(\"a\", 2)"}, same: true},
		"none":            {cells: []string{"strings.Repeat(\"a\", 2)"}, same: true, cached: true},
	} {
		t.Run(name, func(t *testing.T) {
			e := newEditor(t, Options{})
			_, first, _ := e.evaluate(cells(c.cells...))
			result, second, hints := e.evaluate(cells(c.cells...))
			if (first.results == second.results) != c.same || result.Cached != c.cached {
				t.Errorf("got %s and then %s; cached: %t", first.results, second.results, result.Cached)
			}
			if wantRestored := strings.HasPrefix(name, "trusted"); slices.Contains(second.restored, 0) != wantRestored {
				t.Errorf("restored %v", second.restored)
			}
			if !strings.Contains(hints, c.hint) || (hints == "") != (c.hint == "") {
				t.Errorf("got the hints %q, want %q", hints, c.hint)
			}
		})
	}
}

func TestMapOrderIsNeverCachedInSilence(t *testing.T) {
	e := newEditor(t, Options{})
	report := cells("m := map[string]int{\"a\": 1, \"b\": 2}\nfor k := range m {\n\tfmt.Print(k)\n}")
	for range 2 {
		result, got, hints := e.evaluate(report)
		if result.Cached || len(got.restored) > 0 ||
			!strings.Contains(hints, "r.md:3:1: not cached: this loop depends on the order") {
			t.Errorf("cached: %t, restored %v, with the hints %q", result.Cached, got.restored, hints)
		}
	}
}

func TestWorkIsCountedAlikeWithTheCache(t *testing.T) {
	loop := func(name string, passes int) string {
		return fmt.Sprintf("%s := 0\nfor i := range %d {\n\t%[1]s += i\n}", name, passes)
	}
	givesUp := func(e *editor, markdown string) (heavy bool, last int) {
		doc := e.load(markdown)
		prog, err := program.Build(doc)
		if err != nil {
			t.Fatal(err)
		}
		opts := e.opts
		opts.Read = func(output.Read) { last++ }
		_, err = Run(t.Context(), doc, prog, opts)
		if err != nil && !isRefusal(err) {
			t.Fatal(err)
		}
		return err != nil, last
	}
	e := newEditor(t, Options{Budget: 1_000_000})
	first := loop("a", 50_000)
	if heavy, _ := givesUp(e, cells(first)); heavy {
		t.Fatal("one loop is over the budget")
	}
	if heavy, _ := givesUp(e, cells(first, loop("b", 50_000))); !heavy {
		t.Error("the work of a restored cell does not count")
	}

	// The read shows whether the cell began. Large inputs are digested only once it has proved heavy.
	for _, size := range []int{1, 4 << 20} {
		input := fmt.Sprintf("input := make([]byte, %d)", size)
		report := cells(input, "report.ReadFile(\"none\")\n_ = input\n"+loop("c", 1_000_000))
		for run, want := range []int{1, 0} {
			if heavy, reads := givesUp(e, report); !heavy || reads != want {
				t.Errorf("%d bytes, run %d: gave up: %t, after %d reads, want %d", size, run, heavy, reads, want)
			}
		}
	}
}

func TestCellsOverOwnPackagesAreKept(t *testing.T) {
	e := newEditor(t, Options{})
	e.write("go.mod", "module study\n\ngo 1.26\n")
	const source = `package sim

import "os"

type Result struct {
	Mean   float64
	values []float64
}

var weights = []float64{1, 2}
var scale float64
var calls int

func init() { scale = %d }

func Run(n int) *Result {
	r := new(Result)
	for i := range n {
		r.values = append(r.values, scale*weights[i%%len(weights)])
		r.Mean += r.values[i] / float64(n)
	}
	return r
}

func (r *Result) Last() float64 { return r.values[len(r.values)-1] }
func Next() int                 { calls++; return calls }
func Home() string              { return os.Getenv("HOME") }
`
	report := func(label string) string {
		return cells("import \"study/sim\"\nresult := sim.Run(4) // kept",
			"sim.Next() // note: sim.calls is a package's variable", "len(sim.Home()) > -1 // note: os.Getenv",
			"fmt.Println("+label+", result.Mean, result.Last(), sim.Next())")
	}
	e.write("sim/sim.go", fmt.Sprintf(source, 2))
	e.evaluate(report(`"a"`))
	edited := report(`strings.ToUpper("b")`)
	_, got, _ := e.evaluate(edited)
	e.expect(edited, got)
	if !strings.Contains(got.results, "B 3 4 2") {
		t.Errorf("got %s", got.results)
	}
	e.write("sim/sim.go", fmt.Sprintf(source, 4))
	if _, got, _ = e.evaluate(edited); !strings.Contains(got.results, "B 6 8 2") {
		t.Errorf("after an edit of the package, got %s", got.results)
	}
}

func TestCellFollowsThePackagesThatItReaches(t *testing.T) {
	const simulates, prints = 1, 2
	e := newEditor(t, Options{})
	e.write("go.mod", "module study\n\ngo 1.26\n")
	files := map[string]string{
		"base":  "var Scale = 2",
		"sim":   "import \"study/base\"\nfunc Run() int { return 10 * base.Scale }",
		"label": "type Text string\nfunc (Text) String() string { return \"one\" }",
		"setup": "import \"study/base\"\nfunc init() { base.Scale += 0 }",
	}
	report := cells(
		"import (\"study/label\"; _ \"study/setup\"; \"study/sim\")\nvar text any = label.Text(\"\")",
		"n := sim.Run()", "shown := strings.ToUpper(fmt.Sprint(text))", "fmt.Println(n, shown)")
	for _, step := range []struct {
		name, old, new, added, want string
		kept                        []int
	}{
		{want: "20 ONE"},
		{added: "distuv.UnitNormal.CDF(0)", want: "20 ONE", kept: []int{simulates, prints}},
		{name: "label", old: "one", new: "two", want: "20 TWO", kept: []int{simulates}},
		{name: "base", old: "2", new: "3", want: "30 TWO"}, // through setup, it bears on every cell
		{name: "setup", old: "0", new: "1", want: "40 TWO"},
	} {
		for name, text := range files {
			if name == step.name {
				files[name] = strings.Replace(text, step.old, step.new, 1)
			}
			e.write(name+"/"+name+".go", "package "+name+"\n"+files[name]+"\n")
		}
		_, got, _ := e.evaluate(report + cells(step.added))
		kept := slices.DeleteFunc(got.restored, func(cell int) bool { return cell == 0 })
		if !strings.Contains(got.results, step.want) || !slices.Equal(kept, step.kept) {
			t.Errorf("%+v: restored %v, and got %s", step, kept, got.results)
		}
	}
}

func TestToolchainSettingsAreInTheKey(t *testing.T) {
	if !HasToolchain() {
		t.Skip("there is no go command")
	}
	identity := func(t *testing.T) string {
		workspace, err := toolchain.Open(t.Context(), runGo, nil)
		if err != nil {
			t.Fatal(err)
		}
		defer workspace.Close()
		return workspace.Identity()
	}
	settings := map[string][2]string{"GOEXPERIMENT": {"arenas", "noarenas"}, "GODEBUG": {"panicnil=0", "panicnil=1"}}
	if runtime.GOARCH == "amd64" {
		settings["GOAMD64"] = [2]string{"v1", "v3"}
	}
	for name, values := range settings {
		t.Run(name, func(t *testing.T) {
			t.Setenv(name, values[0])
			first := identity(t)
			t.Setenv(name, values[1])
			if identity(t) == first {
				t.Errorf("both have the identity %s", first)
			}
		})
	}
}
