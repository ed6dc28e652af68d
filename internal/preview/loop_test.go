package preview

import (
	"encoding/base64"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/robustio"

	"github.com/hopbook/hopbook/internal/engine"
)

const readsData = "Got `{go} must(must(report.ReadTable(\"data/x.csv\", \"x\")).Numbers(\"x\"))[0]`.\n"

const watchedFolder = "a folder cannot be renamed while one inside it is watched"

func skipOnWindows(t *testing.T, why string) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip(why)
	}
}

func TestEveryKindOfInputIsWatched(t *testing.T) {
	s := serve(t, files{
		"reports/a.md": "---\nbibliography: refs.bib\n---\n{{< include parts/_part.md >}}\n\n" +
			"See [@k]. " + readsData,
		"reports/parts/_part.md": "Old part.",
		"reports/refs.bib":       "@book{k, title={Oldtitle}, year=2000}",
		"reports/data/x.csv":     "x\n1\n",
	})
	s.await("a.html", "Old part.", "Oldtitle", "Got 1.")
	s.write("reports/parts/_part.md", "New part.")
	s.await("a.html", "New part.")
	s.write("reports/refs.bib", "@book{k, title={Newtitle}, year=2000}")
	s.await("a.html", "Newtitle")
	s.write("reports/data/x.csv", "x\n2\n")
	s.await("a.html", "Got 2.")
	s.write("templates/page.css", ".first-rule{color:red}")
	s.await("a.html", ".first-rule")
	s.write("templates/page.css", ".second-rule{color:red}")
	s.await("a.html", ".second-rule")
	s.await("", ".second-rule")
}

func TestWaysOfSaving(t *testing.T) {
	const report = "reports/a.md"
	s := serve(t, files{report: "First."})
	s.await("a.html", "First.")
	for _, text := range []string{"Renamed over.", "And again."} {
		s.save(report, text)
		s.await("a.html", text)
	}
	s.must(robustio.Rename(report, report+"~")) // as Vim does
	s.write(report, "After a backup.")
	s.must(os.Remove(report + "~"))
	s.await("a.html", "After a backup.")
	for _, text := range []string{"One.", "Two.", "The last of a burst."} {
		s.write(report, text)
	}
	s.await("a.html", "The last of a burst.")
}

func TestALinkedReportFollowsItsTarget(t *testing.T) {
	skipOnWindows(t, "making a link takes a privilege")
	s := serve(t, files{"reports/a.md": "A.", "elsewhere/b.md": "Before."})
	s.must(os.Symlink("../elsewhere/b.md", "reports/b.md"))
	s.await("b.html", "Before.")
	s.write("elsewhere/b.md", "After.")
	s.await("b.html", "After.")
}

func TestAPrintedImageIsWatchedEvenIfMissing(t *testing.T) {
	s := serve(t, files{"reports/a.md": "```{go}\n//| output: asis\nfmt.Println(\"![Map](pictures/map.gif)\")\n```\n"})
	s.await("a.html", "cannot read the image pictures/map.gif")
	for _, image := range []string{"GIF89a first", "GIF89a second"} {
		s.write("reports/pictures/map.gif", image)
		s.await("a.html", base64.StdEncoding.EncodeToString([]byte(image)))
	}
}

func TestFilesThatComeAndGo(t *testing.T) {
	s := serve(t, files{"reports/a.md": readsData})
	s.await("a.html", errorBox, "x.csv")
	s.write("reports/data/x.csv", "x\n1\n")
	s.await("a.html", "Got 1.")
	s.must(robustio.RemoveAll("reports/data"))
	s.await("a.html", errorBox, "x.csv", "Got 1.")
	s.write("reports/data/x.csv", "x\n2\n")
	s.await("a.html", "Got 2.")

	s.write("reports/new/b.md", "Newcomer.")
	s.await("new/b.html", "Newcomer.")
	s.await("", `href="new/b.html"`)
	s.must(robustio.RemoveAll("reports/new/b.md"))
	s.await("new/b.html", errorBox, "this file is gone", "Newcomer.")

	// The whole folder, as when git changes branch.
	skipOnWindows(t, watchedFolder)
	s.must(os.Rename("reports", "aside"))
	s.await("", errorBox, "reports")
	s.write("reports/a.md", "Back.")
	s.await("a.html", "Back.")
	s.write("reports/a.md", "Still watched.")
	s.await("a.html", "Still watched.")
}

func TestAFolderSwappedForAnother(t *testing.T) {
	skipOnWindows(t, watchedFolder)
	s := serve(t, files{
		"reports/a.md": readsData, "reports/data/x.csv": "x\n1\n",
		"next/a.md": readsData, "next/data/x.csv": "x\n2\n",
	})
	s.await("a.html", "Got 1.")
	s.must(os.Rename("reports", "previous"))
	s.must(os.Rename("next", "reports"))
	s.await("a.html", "Got 2.")
	s.write("reports/data/x.csv", "x\n3\n")
	s.await("a.html", "Got 3.")

	s.write("reports/old/deep/b.md", "Before the move.")
	s.await("old/deep/b.html", "Before the move.")
	s.must(os.Rename("reports/old", "reports/new"))
	s.await("new/deep/b.html", "Before the move.")
	s.write("reports/new/deep/b.md", "After the move.")
	s.await("new/deep/b.html", "After the move.")
}

func TestAnEditCancelsTheRunUnderWay(t *testing.T) {
	const endless = `os.WriteFile("../started", nil, 0o666); for {}`
	s := serve(t, files{"reports/a.md": cell(endless), "reports/b.md": "Other."})
	awaitStart(t)
	s.write("reports/b.md", "Not held up.")
	s.await("b.html", "Not held up.")
	s.write("reports/a.md", "Mended.")
	s.await("a.html", "Mended.")
}

func TestADataEditCancelsTheFirstRun(t *testing.T) {
	const code = `mode := must(report.ReadText("mode.txt"))
os.WriteFile("../started", nil, 0o666)
for mode == "spin" {}
mode`
	s := serve(t, files{"reports/mode.txt": "spin", "reports/a.md": cell(code)})
	awaitStart(t)
	s.write("reports/mode.txt", "mended")
	s.await("a.html", "mended")
}

// awaitStart waits for a cell to write the file "started".
func awaitStart(t *testing.T) {
	t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(5 * time.Millisecond) {
		if _, err := os.Stat("started"); err == nil {
			return
		} else if time.Now().After(deadline) {
			t.Fatal("the cell never ran")
		}
	}
}

func TestThePageFollowsTheProjectsPackage(t *testing.T) {
	const source = `package model

import "embed"

//go:embed notes
var notes embed.FS

func Describe() (string, int) { list, _ := notes.ReadDir("notes"); return "First", len(list) }
`
	s := serve(t, files{
		"go.mod": "module example.test/study\n\ngo 1.26.0\n", "model/model.go": source, "model/notes/a.txt": "",
		"reports/a.md": cell(`import "example.test/study/model"` + "\nfmt.Println(model.Describe())"),
	})
	s.await("a.html", "First 1")
	s.save("model/model.go", strings.Replace(source, `"First"`, "word", 1))
	s.await("a.html", errorBox, "undefined: word")
	s.save("model/word.go", "package model\n\nconst word = \"Second\"\n")
	s.await("a.html", "Second 1")
	s.save("model/notes/b.csv", "")
	s.await("a.html", "Second 2")
}

func TestCodeThatIsEditedBeforeItIsKnown(t *testing.T) {
	t.Chdir(t.TempDir())
	s := server{TB: t}
	began := time.Now().Add(-time.Minute)
	for _, name := range []string{"m[1]/a.go", "m[1]/data/a.csv"} {
		s.write(name, "old")
		s.must(os.Chtimes(name, time.Time{}, began.Add(-time.Minute)))
	}
	code := engine.Code{Files: []string{"m[1]/data/*.csv"}, Folders: []string{"m[1]"}}
	for _, c := range []struct {
		written string
		stale   bool
	}{
		{"m[1]/out.png", false}, {"m[1]/a_test.go", false}, {"m[1]/data/b.txt", false},
		{"m[1]/b.go", true}, {"m[1]/data/b.csv", true}, {"m[1]/a.go", true},
	} {
		s.write(c.written, "new")
		noted := newInputs(new(watcher))
		noted.addCode(code, began)
		if got := len(noted.changes(nil)) > 0; got != c.stale {
			t.Errorf("after a write of %s, stale is %t", c.written, got)
		}
		s.must(os.Remove(c.written))
	}
}

func TestADraftIsShownAndProjectSettingsAreWatched(t *testing.T) {
	s := serve(t, files{"reports/a.md": "See @fig-none."})
	s.await("a.html", "See ", "fig-none")
	s.save("reports/_metadata.yml", "author: Given Later\n")
	s.await("a.html", "Given Later")
}

func TestSettingsThatAppearFarAbove(t *testing.T) {
	withPolling(t)
	s := serve(t, files{"reports/deep/a.md": "Text."})
	s.await("deep/a.html", "Text.")
	s.save("_quarto.yaml", "author: From Above\n")
	s.await("deep/a.html", "From Above")
}
