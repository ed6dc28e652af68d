package preview

import (
	"encoding/base64"
	"os"
	"runtime"
	"testing"
	"time"
)

const readsData = "Got `{go} must(must(report.ReadTable(\"data/x.csv\", \"x\")).Numbers(\"x\"))[0]`.\n"

func TestEveryKindOfInputIsWatched(t *testing.T) {
	s := serve(t, files{
		"reports/a.md":           "---\nbibliography: refs.bib\n---\n{{< include parts/_part.md >}}\n\nSee [@k]. " + readsData,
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
		s.write("reports/.a.md.tmp", text)
		s.must(os.Rename("reports/.a.md.tmp", report))
		s.await("a.html", text)
	}
	s.must(os.Rename(report, report+"~")) // as Vim does
	s.write(report, "After a backup.")
	s.must(os.Remove(report + "~"))
	s.await("a.html", "After a backup.")
	for _, text := range []string{"One.", "Two.", "The last of a burst."} {
		s.write(report, text)
	}
	s.await("a.html", "The last of a burst.")
}

func TestALinkedReportFollowsItsTarget(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("making a link takes a privilege")
	}
	s := serve(t, files{"reports/a.md": "A.", "elsewhere/b.md": "Before."})
	s.must(os.Symlink("../elsewhere/b.md", "reports/b.md"))
	s.await("b.html", "Before.")
	s.write("elsewhere/b.md", "After.")
	s.await("b.html", "After.")
}

func TestAPrintedImageIsWatchedEvenIfMissing(t *testing.T) {
	s := serve(t, files{"reports/a.md": "```{go}\n//| output: asis\nfmt.Println(\"![Map](pictures/map.gif)\")\n```\n"})
	s.await("a.html", errorBox, "map.gif")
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
	s.must(os.RemoveAll("reports/data"))
	s.await("a.html", errorBox, "x.csv", "Got 1.")
	s.write("reports/data/x.csv", "x\n2\n")
	s.await("a.html", "Got 2.")

	s.write("reports/new/b.md", "Newcomer.")
	s.await("new/b.html", "Newcomer.")
	s.await("", `href="new/b.html"`)
	s.must(os.Remove("reports/new/b.md"))
	s.await("new/b.html", errorBox, "this file is gone", "Newcomer.")

	// The whole folder, as when git changes branch.
	s.must(os.Rename("reports", "aside"))
	s.await("", errorBox, "reports")
	s.write("reports/a.md", "Back.")
	s.await("a.html", "Back.")
	s.write("reports/a.md", "Still watched.")
	s.await("a.html", "Still watched.")
}

func TestAFolderSwappedForAnother(t *testing.T) {
	s := serve(t, files{"reports/a.md": readsData, "reports/data/x.csv": "x\n1\n", "next/a.md": readsData, "next/data/x.csv": "x\n2\n"})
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
	s := serve(t, files{"reports/a.md": "```{go}\nos.WriteFile(\"../started\", nil, 0o666)\nfor {\n}\n```\n", "reports/b.md": "Other."})
	awaitStart(t)
	s.write("reports/b.md", "Not held up.")
	s.await("b.html", "Not held up.")
	s.write("reports/a.md", "Mended.")
	s.await("a.html", "Mended.")
}

func TestADataEditCancelsTheFirstRun(t *testing.T) {
	s := serve(t, files{"reports/mode.txt": "spin", "reports/a.md": "```{go}\nmode := must(report.ReadText(\"mode.txt\"))\n" +
		"os.WriteFile(\"../started\", nil, 0o666)\nfor mode == \"spin\" {\n}\nmode\n```\n"})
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
