package engine

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/host"
	"github.com/hopbook/hopbook/internal/output"
	"github.com/hopbook/hopbook/internal/program"
	"github.com/hopbook/hopbook/internal/program/programtest"
)

func TestMain(m *testing.M) {
	Child()
	os.Exit(m.Run())
}

var cells = programtest.Cells

func run(ctx context.Context, t *testing.T, doc *document.Document, opts Options) (*output.Run, error) {
	t.Helper()
	prog, err := program.Build(doc)
	if err != nil {
		t.Fatal(err)
	}
	opts.Files = host.Files{Dir: filepath.Dir(doc.Path)}
	return Run(ctx, doc, prog, opts)
}

func onBothEngines(t *testing.T, test func(t *testing.T, opts Options)) {
	for _, name := range []string{"yaegi", "go"} {
		t.Run(name, func(t *testing.T) { test(t, Options{Engine: name}) })
	}
}

func TestCellsRunAsOneProgram(t *testing.T) {
	source, err := os.ReadFile("testdata/scopes.md")
	if err != nil {
		t.Fatal(err)
	}
	want := regexp.MustCompile(`<!-- (.*) -->`).FindAllStringSubmatch(string(source), -1)
	onBothEngines(t, func(t *testing.T, opts Options) {
		doc := programtest.Load(t, string(source))
		got, err := run(t.Context(), t, doc, opts)
		if err != nil || len(got.Cells) != len(want) {
			t.Fatalf("got %d results for %d comments: %v", len(got.Cells), len(want), err)
		}
		for i, cell := range got.Cells {
			text := cell.Value
			for _, item := range cell.Items {
				text += item.Text
			}
			if text = strings.TrimSpace(text); text != want[i][1] {
				t.Errorf("line %d: got %q, want %q", doc.Code[i].Pos.Line, text, want[i][1])
			}
		}
	})
}

func TestUnsetVariablesFail(t *testing.T) {
	const tolerant = "//| error: true\n"
	steps := []struct{ code, want string }{
		{tolerant + "early := 1\nlate, grid := must(strconv.Atoi(\"x\")), [2]int{}", "strconv.Atoi"},
		{"early++\n[len(grid)]int{early}", "[2 0]"},
		{tolerant + "late * 2", "late has no value"},
		{tolerant + "late = late + 1", "late has no value"},
		{"func mend() { late = 4 }\nmend()\nlate * 2", "8"},
		{"if early > 0 { return }\nskipped := 1", ""},
		{tolerant + "map[int]int{skipped: 1}", "skipped has no value"},
		{tolerant + "var a = next()\nvar b = 2\nfunc next() int { return b + 1 }", "b has no value"},
		{tolerant + "type rod struct{}\nrod{}.mass()", "density has no value"},
		{"density := 7.8\nfunc (rod) mass() (declared float64) { return density }\nrod{}.mass()", "7.8"},
	}
	var codes []string
	for _, step := range steps {
		codes = append(codes, step.code)
	}
	onBothEngines(t, func(t *testing.T, opts Options) {
		got, err := run(t.Context(), t, programtest.Load(t, cells(codes...)), opts)
		if err != nil {
			t.Fatal(err)
		}
		for i, step := range steps {
			text := ""
			for _, item := range got.Cells[i].Items {
				if text += item.Text; item.Failure != nil {
					text += item.Failure.Message
				}
			}
			if !strings.HasPrefix(text, step.want) {
				t.Errorf("%s: got %q, want %q", step.code, text, step.want)
			}
		}
	})
}

func TestResultsKeepTheirOrder(t *testing.T) {
	onBothEngines(t, func(t *testing.T, opts Options) {
		doc := programtest.Load(t, cells(
			"func at(i int) int {\n\treturn []int{1}[i]\n}",
			"//| error: true\nfmt.Print(1)\nreport.ReadFile(\"none.csv\")\nfmt.Print(2)\nreport.Show(plot.New())\nfmt.Print(3)\nat(5)",
			"fmt.Print(4)"))
		got, err := run(t.Context(), t, doc, opts)
		if err != nil {
			t.Fatal(err)
		}
		items := got.Cells[1].Items
		if len(items) != 4 || items[1].Figure == nil {
			t.Fatalf("got %+v", items)
		}
		items[1].Figure = nil
		want := &output.Run{
			Cells: []output.Cell{{}, {Items: []output.Item{{Text: "12"}, {}, {Text: "3"}, {Failure: &output.Failure{
				Message: "runtime error: index out of range [5] with length 1", Code: 0, Line: 1,
			}}}}, {Items: []output.Item{{Text: "4"}}}},
			Reads: []output.Read{{Name: "none.csv"}},
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v with %+v", got, items[3].Failure)
		}
	})
}

func TestFailuresAreContained(t *testing.T) {
	for _, test := range []struct {
		name, code, want string
		compiled         bool // worth a compilation too
		timeout          time.Duration
	}{
		{name: "panic", code: "func f() {\n\tpanic(\"no\")\n}\n```\n```{go}\nf()", compiled: true,
			want: "r.md:6:2: panic: no (called from the cell at r.md:9:1)"},
		{name: "must", code: "x := 1\nmust(strconv.Atoi(\"a\"))", compiled: true,
			want: `r.md:6:1: strconv.Atoi: parsing "a": invalid syntax`},
		{name: "recursion", code: "func f(n int) int { return f(n+1) + 1 }\nf(0)", compiled: true, want: "r.md:4:1: stack overflow"},
		{name: "exit", code: "os.Exit(0)", want: "r.md:4:1: this cell ended the program (os.Exit or log.Fatal) with exit status 0"},
		{name: "fatal", code: "log.SetFlags(0)\nlog.Fatal(\"why\")",
			want: "r.md:4:1: this cell ended the program (os.Exit or log.Fatal) with exit status 1; it last printed: why"},
		{name: "loop", code: "//| error: true\nfor {}", timeout: 2 * time.Second, want: "r.md:4:1: timed out after 2s"},
		{name: "flood", code: "for { fmt.Println(strings.Repeat(\"x\", 1000)) }", want: "r.md:4:1: too much output: a report may print 1 MiB"},
		{name: "flood of figures", code: "for { report.Show(plot.New()) }", want: "r.md:4:1: too much output: a report's figures"},
		{name: "memory", code: "var all [][]byte\nfor { all = append(all, bytes.Repeat([]byte{1}, 1<<20)) }", want: "r.md:4:1: out of memory"},
		{name: "one allocation", code: "n := 1 << 45\nlen(make([]byte, n))", want: "r.md:4:1: out of memory"},
		{name: "deadlock", code: "var wg sync.WaitGroup\nwg.Add(1)\nwg.Wait()", want: "r.md:4:1: deadlock"},
	} {
		onBothEngines(t, func(t *testing.T, opts Options) {
			if opts.Engine == "go" && !test.compiled {
				return
			}
			opts.Timeout = test.timeout
			opts.limits = &limits{text: 1 << 20, results: 1 << 20, stack: 16 << 20, memory: 256 << 20}
			doc := programtest.Load(t, cells("fine := 1", test.code))
			_, err := run(t.Context(), t, doc, opts)
			if got := programtest.Headlines(doc, err); len(got) != 1 || !strings.HasPrefix(got[0], test.want) {
				t.Errorf("%s: got %q, want %q", test.name, got, test.want)
			}
		})
	}
}

func TestPanicInGoroutineNamesItsLine(t *testing.T) {
	doc := programtest.Load(t, cells("go func() {\n\tpanic(\"no\")\n}()\nselect {}"))
	_, err := run(t.Context(), t, doc, Options{Engine: "go"})
	if got, want := programtest.Headlines(doc, err), []string{"r.md:3:2: panic: no"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCancelEndsTheRun(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := run(ctx, t, programtest.Load(t, cells("for {}")), Options{Progress: func(Event) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestGoEngineWithoutToolchain(t *testing.T) {
	t.Setenv("PATH", "")
	_, err := run(t.Context(), t, programtest.Load(t, cells("1")), Options{Engine: "go"})
	if err == nil || !strings.Contains(err.Error(), "install Go 1.26 or later") {
		t.Errorf("got %v", err)
	}
}

func TestCollectorTakesAnySplit(t *testing.T) {
	doc := programtest.Load(t, cells("1"))
	stream := "<>{\"Begin\":true}\na<b\n<>{\"End\":true}\n"
	for size := 1; size <= len(stream); size++ {
		c := &collector{doc: doc, marker: []byte("<>"), opts: Options{limits: &defaultLimits}}
		for part := range slices.Chunk([]byte(stream), size) {
			if _, err := c.Write(part); err != nil {
				t.Fatal(err)
			}
		}
		if want := []output.Cell{{Items: []output.Item{{Text: "a<b\n"}}}}; !reflect.DeepEqual(c.cells, want) {
			t.Errorf("in parts of %d: got %+v", size, c.cells)
		}
	}
}
