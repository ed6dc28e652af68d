package engine

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/program"
)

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
