package preview

import (
	"encoding/base64"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/fsnotify/fsnotify"
	"github.com/rogpeppe/go-internal/robustio"
	"golang.org/x/text/unicode/norm"
)

func cell(code string) string { return "```{go}\n" + code + "\n```\n\n" }

// countRun adds a byte to the file "runs", and sets run to its size.
const countRun = `count := must(os.OpenFile("../runs", os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o666))
count.WriteString("x")
run := fmt.Sprint(must(count.Stat()).Size())
count.Close()
`

// writing returns a cell that counts its run and writes a file. path and text are Go expressions.
func writing(path, text string) string {
	return cell(countRun + "os.WriteFile(" + path + ", []byte(" + text + "), 0o666)")
}

// expectRuns gives a needless run time to begin. On a slow
// machine it may miss one, but cannot fail by chance.
func (s server) expectRuns(want int) {
	s.Helper()
	time.Sleep(200 * time.Millisecond)
	if runs, _ := os.ReadFile("runs"); len(runs) != want {
		s.Errorf("the cells ran %d times, want %d", len(runs), want)
	}
}

func TestOwnWritesStartNoRun(t *testing.T) {
	const (
		read   = `must(report.ReadText("x.txt"))`
		notice = "Cells seem to rewrite"
	)
	for name, c := range map[string]struct {
		report, shows string
		runs          int // at the start; an edit then adds one
	}{
		"the same image":  {writing(`"o.gif"`, `"GIF89a"`) + "![](o.gif)\n\n", "image/gif", 1},
		"a new image":     {writing(`"o.gif"`, `"GIF89a"+run`) + "![](o.gif)\n\n", "image/gif", 1},
		"data, then read": {writing(`"x"+".txt"`, `"Made "+run`) + cell(read), "Made 1", 1},
		"read, then data": {cell(read) + writing(`"x.txt"`, "run"), notice, 1},
		"a computed name": {cell(read) + writing(`"x"+".txt"`, "run"), notice, ownAfter},
		"an include":      {writing(`"_a.md"`, "run") + "{{< include _a.md >}}\n\n", notice, 1},
	} {
		t.Run(name, func(t *testing.T) {
			withPolling(t)
			s := serve(t, files{"reports/a.md": c.report, "reports/x.txt": "0", "reports/_a.md": "A"})
			s.await("a.html", c.shows)
			s.expectRuns(c.runs)
			s.save("reports/a.md", c.report+"Edited.")
			s.await("a.html", "Edited.")
			s.expectRuns(c.runs + 1)
		})
	}
}

func TestEditsDuringRunsAreNotLost(t *testing.T) {
	// Each run waits for leave, and writes a file whose name is computed.
	code := `text := must(report.ReadText("x.txt"))
os.WriteFile("../"+"started", nil, 0o666)
for os.Remove("../leave") != nil { time.Sleep(time.Millisecond) }
text`
	s := serve(t, files{
		"reports/a.md": cell(code) + "{{< include _a.md >}}", "reports/x.txt": "Data 0", "reports/_a.md": "A",
	})
	during := func(name, text string) {
		awaitStart(t)
		s.must(robustio.RemoveAll("started")) // the cell may still have it open
		s.save(name, text)
	}
	for _, text := range []string{"Part 1", "Part 2", "Part 3", "Part 4"} {
		during("reports/_a.md", text) // cancels the run
	}
	during("reports/x.txt", "Data 1") // waits for its end
	s.write("leave", "")
	awaitStart(t)
	s.write("leave", "")
	s.await("a.html", "Data 1", "Part 4")
}

func TestAnImageThatTheCellsSaveIsStillWatched(t *testing.T) {
	code := `if _, err := os.Stat("o.gif"); err != nil { os.WriteFile("o.gif", []byte("GIF89a made"), 0o666) }` +
		"\nfmt.Println(\"![](o.gif)\")"
	s := serve(t, files{"reports/a.md": cell("//| output: asis\n" + code)})
	s.await("a.html", base64.StdEncoding.EncodeToString([]byte("GIF89a made")))
	s.save("reports/o.gif", "GIF89a edited")
	s.await("a.html", base64.StdEncoding.EncodeToString([]byte("GIF89a edited")))
}

func TestReportsThatWriteEachOthersFilesComeToRest(t *testing.T) {
	withPolling(t)
	report := func(name string) string {
		return writing(`"o.gif"`, `"GIF89a`+name+`"+run`) + "![](o.gif)\n\n"
	}
	s := serve(t, files{"reports/a.md": report("a"), "reports/b.md": report("b")})
	s.await("a.html", "image/gif")
	s.await("b.html", "image/gif")
	s.save("reports/b.md", report("b")+"Edited.")
	s.await("b.html", "Edited.")
	// On a slow machine this may end early, but cannot fail by chance.
	for before := -1; ; time.Sleep(500 * time.Millisecond) {
		runs, _ := os.ReadFile("runs")
		if len(runs) == before {
			return
		}
		if len(runs) > 40 {
			t.Fatal("each run starts another")
		}
		before = len(runs)
	}
}

func TestOneReportMakesAnothersData(t *testing.T) {
	maker := func(n int) string {
		return cell(fmt.Sprintf(`os.WriteFile("data/x.csv", []byte("x\n%d\n"), 0o666)`, n))
	}
	s := serve(t, files{"reports/a.md": readsData, "reports/data/x.csv": "x\n0\n", "reports/b.md": "B."})
	for n := range 2 * ownAfter {
		s.save("reports/b.md", maker(n))
		s.await("a.html", fmt.Sprintf("Got %d.", n))
	}
}

func TestWhoMayHaveWritten(t *testing.T) {
	t.Chdir(t.TempDir())
	server{TB: t}.write("data/x.csv", "")
	for code, want := range map[string]writer{
		`time.Now(); os.ReadFile("x.csv") // os.Create(name)`:            notTheCells,
		`os.WriteFile("other.csv", []byte("x.csv"), 0o666)`:              notTheCells,
		`os.Create("clean/x.csv")`:                                       perhapsTheCells,
		`os.Create("./data/x.csv")`:                                      theCells,
		`p.Save(vg.Length(min(1, 2)), []float64{1, 2}[0], "data/x.csv")`: theCells,
		`os.Rename("x.tmp", "data/x.csv")`:                               theCells,
		`os.Create(params.out)`:                                          perhapsTheCells,
		`create := os.Create`:                                            perhapsTheCells,
		`exec.Command("simulate").Run()`:                                 perhapsTheCells,
	} {
		var w writes
		w.read(code)
		if got := w.writerOf(input{role: dataFile, path: "data/x.csv"}); got != want {
			t.Errorf("%s: got %d, want %d", code, got, want)
		}
	}
}

func withPolling(t *testing.T) {
	before := pollEvery
	pollEvery = 20 * time.Millisecond
	t.Cleanup(func() { pollEvery = before })
}

func withoutEvents(t *testing.T) {
	withPolling(t)
	newNotifier = func() (*fsnotify.Watcher, error) { return nil, errors.New("no events") }
	t.Cleanup(func() { newNotifier = fsnotify.NewWatcher })
}

func TestPollingFindsWhatNoEventTells(t *testing.T) {
	for name, test := range map[string]func(*testing.T){
		"inputs": TestEveryKindOfInputIsWatched, "come and go": TestFilesThatComeAndGo,
		"during a run": TestADataEditCancelsTheFirstRun,
	} {
		t.Run(name, func(t *testing.T) {
			withoutEvents(t)
			test(t)
		})
	}
}

func TestAnEditThatKeepsSizeAndTime(t *testing.T) {
	t.Chdir(t.TempDir())
	s := server{TB: t}
	s.write("a.md", "First.")
	in := input{path: "a.md"}
	edit := func(text string) {
		in.look(true)
		in.used = in.now
		s.write("a.md", text)
		s.must(os.Chtimes("a.md", time.Time{}, in.info.ModTime()))
	}

	edit("Again.")
	in.since = in.since.Add(-2 * coarsestClock)
	in.settled = false
	in.look(false)
	if !in.changed() {
		t.Error("polling missed an edit within one step of the clock")
	}
	edit("Third.")
	in.look(true)
	if !in.changed() {
		t.Error("an edit was missed in spite of its event")
	}
}

func TestNamesMatchInAnyNormalForm(t *testing.T) {
	for _, forms := range [][2]norm.Form{{norm.NFC, norm.NFD}, {norm.NFD, norm.NFC}} {
		inText, onDisk := forms[0].String, forms[1].String
		text := strings.Replace(readsData, "data/x.csv", inText("été/é.csv"), 1) + inText("\n{{< include _é.md >}}\n")
		t.Run("", func(t *testing.T) {
			s := serve(t, files{"reports/a.md": text})
			s.await("a.html", errorBox, ".csv")
			s.write(onDisk("reports/_é.md"), "First part.")
			s.write(onDisk("reports/été/é.csv"), "x\n1\n")
			s.await("a.html", "Got 1.", "First part.")
			s.write(onDisk("reports/_é.md"), "Second part.")
			s.write(onDisk("reports/été/é.csv"), "x\n2\n")
			s.await("a.html", "Got 2.", "Second part.")
		})
	}
}
