package outdir

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

type tree map[string]string

func newDir(t *testing.T) Dir { return Dir{Path: filepath.Join(t.TempDir(), "out"), Kind: "pages"} }

func update(d Dir, files tree) Update {
	u := Update{Dir: d, Name: "a", Files: map[string][]byte{}}
	for name, text := range files {
		u.Files[name] = []byte(text)
	}
	return u
}

func commit(t *testing.T, d Dir, files tree) string {
	t.Helper()
	notes, err := Commit(update(d, files))
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(notes, "\n")
}

func put(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
}

// expect compares all that d holds, but for its records, with want.
func expect(t *testing.T, d Dir, want tree) {
	t.Helper()
	got := tree{}
	_ = fs.WalkDir(os.DirFS(d.Path), ".", func(name string, e fs.DirEntry, err error) error {
		isRecord := strings.HasPrefix(name, ".hopbook/") && strings.HasSuffix(name, ".json")
		if err == nil && e.Type().IsRegular() && !isRecord {
			data, _ := os.ReadFile(d.file(name))
			got[name] = string(data)
		}
		return nil
	})
	if !maps.Equal(got, want) {
		t.Errorf("the folder holds %v, want %v", got, want)
	}
}

func TestOnlyUntouchedOutputIsRemoved(t *testing.T) {
	d := newDir(t)
	commit(t, d, tree{"a/stays": "1", "a/goes": "2", "a/edited": "3", "a/deep/goes": "4"})
	put(t, d.file("a/edited"), "mine now")
	put(t, d.file("a/own"), "mine")
	notes := commit(t, d, tree{"a/stays": "5"})
	if !strings.Contains(notes, "edited: no report produces this any more; kept") {
		t.Errorf("notes: %s", notes)
	}
	expect(t, d, tree{"a/stays": "5", "a/edited": "mine now", "a/own": "mine"})
	if _, err := os.Stat(d.file("a/deep")); err == nil {
		t.Error("an empty folder is left")
	}
	if removed, _ := d.Remove("a"); len(removed) != 1 || d.Names() != nil {
		t.Errorf("removed %v, and left the records %v", removed, d.Names())
	}
	expect(t, d, tree{"a/edited": "mine now", "a/own": "mine"})
}

func TestUnchangedFileIsNotRewritten(t *testing.T) {
	d, then := newDir(t), time.Unix(1e9, 0)
	commit(t, d, tree{"x": "1"})
	for _, name := range []string{"x", d.recordName("a")} {
		_ = os.Chtimes(d.file(name), then, then)
		commit(t, d, tree{"x": "1"})
		if info, _ := os.Stat(d.file(name)); !info.ModTime().Equal(then) {
			t.Errorf("%s was written again", name)
		}
	}
}

func TestEditedOutputIsRestoredWithANote(t *testing.T) {
	d := newDir(t)
	commit(t, d, tree{"x": "1"})
	put(t, d.file("x"), "2")
	if notes := commit(t, d, tree{"x": "1"}); !strings.Contains(notes, "had been edited") {
		t.Errorf("notes: %s", notes)
	}
	expect(t, d, tree{"x": "1"})
}

func TestAFileInTheWayChangesNothing(t *testing.T) {
	pages, figures := newDir(t), newDir(t)
	commit(t, pages, tree{"page": "old"})
	commit(t, figures, tree{"a": "old", "stale": "old"})
	put(t, figures.file("b"), "mine")
	blocked := update(figures, tree{"a": "new", "b": "new"})
	blocked.Ours = func([]byte) bool { return true } // the record knows better
	if _, err := Commit(update(pages, tree{"page": "new"}), blocked); !errors.Is(err, ErrForeign) {
		t.Errorf("got %v", err)
	}
	expect(t, pages, tree{"page": "old"})
	expect(t, figures, tree{"a": "old", "stale": "old", "b": "mine"})
}

func TestLostRecord(t *testing.T) {
	for _, record := range []string{"", "{", "null", `{"version": 1, "files": 3}`} {
		d := newDir(t)
		put(t, d.file("x"), "made by the tool")
		if record != "" {
			put(t, d.file(d.recordName("a")), record)
		}
		u := update(d, tree{"x": "new"})
		if _, err := Commit(u); !errors.Is(err, ErrForeign) {
			t.Errorf("record %q: got %v", record, err)
		}
		u.Ours = func(old []byte) bool { return string(old) == "made by the tool" }
		if notes, err := Commit(u); err != nil || (len(notes) == 0) != (record == "") {
			t.Errorf("record %q: got %v, %v", record, notes, err)
		}
		expect(t, d, tree{"x": "new"})
	}
}

func TestNewerRecordIsRefused(t *testing.T) {
	d := newDir(t)
	put(t, d.file(d.recordName("a")), `{"version": 2, "files": []}`)
	if _, err := Commit(update(d, tree{"x": "1"})); err == nil || !strings.Contains(err.Error(), "newer render") {
		t.Errorf("got %v", err)
	}
	expect(t, d, tree{})
}

func TestRecordCannotReachOutside(t *testing.T) {
	d := newDir(t)
	outside := filepath.Join(filepath.Dir(d.Path), "thesis.tex")
	put(t, outside, "precious")
	commit(t, d, tree{"x": "1"})
	_ = os.Symlink("..", d.file("up"))
	_ = os.Symlink(outside, d.file("link"))
	record := Record{Version: version, Files: map[string]string{}}
	for _, name := range []string{
		"../thesis.tex", outside, "up/thesis.tex", "link", "x/../../thesis.tex", `..\thesis.tex`, "", ".",
	} {
		record.Files[name] = digest([]byte("precious"))
	}
	put(t, d.file(d.recordName("a")), string(record.encode()))
	commit(t, d, tree{"x": "1"})
	put(t, d.file(d.recordName("a")), string(record.encode()))
	if removed, _ := d.Remove("a"); removed != nil {
		t.Errorf("removed %v", removed)
	}
	if _, err := Commit(update(d, tree{"../new": "1"})); err == nil {
		t.Error("wrote outside the folder")
	}
	if data, _ := os.ReadFile(outside); string(data) != "precious" {
		t.Error("a file outside the folder was removed")
	}
}

func TestReadersSeeWholeFiles(t *testing.T) {
	d := newDir(t)
	commit(t, d, tree{"x": strings.Repeat("0", 1<<16)})
	var wg sync.WaitGroup
	for i := range 4 {
		wg.Go(func() {
			for range 10 {
				// Windows may refuse to replace an open file.
				_, _ = Commit(update(d, tree{"x": strings.Repeat(fmt.Sprint(i), 1<<16)}))
				data, err := os.ReadFile(d.file("x"))
				if err == nil && (len(data) != 1<<16 || data[0] != data[len(data)-1]) {
					t.Error("read part of a file")
				}
			}
		})
	}
	wg.Wait()
}

func TestSource(t *testing.T) {
	d := newDir(t)
	near := filepath.Join(filepath.Dir(d.Path), "reports")
	got := d.Source(near, "sub/a.md")
	if got != "../reports/sub/a.md" || d.Locate(got, nil) != filepath.Join(resolve(near), "sub", "a.md") {
		t.Errorf("the source is %s, at %s", got, d.Locate(got, nil))
	}
	far := resolve("/no-such-home/someone/reports")
	source := d.Source(far, "a.md")
	if strings.Contains(source, "someone") {
		t.Errorf("%s spells out an absolute path", source)
	}
	if d.Locate(source, []string{near}) != "" || d.Locate(source, []string{near, far}) != filepath.Join(far, "a.md") {
		t.Errorf("%s is not found in its folder alone", source)
	}
}
