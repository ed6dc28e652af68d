package outdir

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestOnlyAbandonedTemporaryFilesAreSwept(t *testing.T) {
	ended := exec.Command(os.Args[0], "-test.run=^$")
	if err := ended.Run(); err != nil {
		t.Fatal(err)
	}
	by := func(machine string, pid int) string { return fmt.Sprintf(".new-%s-%d-%s", machine, pid, rand.Text()) }
	killed, elsewhere := by(machine(), ended.Process.Pid), by("00000000", ended.Process.Pid)
	const fresh, old = time.Duration(0), 72 * time.Hour

	d := newDir(t)
	want := tree{"a.html": "A"}
	commit(t, d, want)
	for _, c := range []struct {
		name  string
		age   time.Duration
		stays bool
	}{
		{killed, fresh, false},
		{"another/report/" + killed, fresh, false},
		{".hopbook/pages/" + killed, fresh, false},
		{tempName(), fresh, true}, // a render that is still at work
		{elsewhere, fresh, true},
		{"another/" + elsewhere, old, false},
		{".new-" + rand.Text(), fresh, true},
		{".new-" + rand.Text(), old, false},
		{".new-ideas", old, true},
	} {
		put(t, d.file(c.name), "x")
		if err := os.Chtimes(d.file(c.name), time.Time{}, time.Now().Add(-c.age)); err != nil {
			t.Fatal(err)
		}
		if c.stays {
			want[c.name] = "x"
		}
	}
	commit(t, d, tree{"a.html": "A"})
	expect(t, d, want)
}

// Windows does not replace a file that is open.
func TestARenameWaitsForAReader(t *testing.T) {
	d := newDir(t)
	commit(t, d, tree{"a.html": "old"})
	reader, err := os.Open(d.file("a.html"))
	if err != nil {
		t.Fatal(err)
	}
	closed := make(chan error)
	time.AfterFunc(20*time.Millisecond, func() { closed <- reader.Close() })
	commit(t, d, tree{"a.html": "new"})
	if err := <-closed; err != nil {
		t.Fatal(err)
	}
	expect(t, d, tree{"a.html": "new"})
}

func TestARefusedRenameLeavesNoHalfUpdate(t *testing.T) {
	d := newDir(t)
	before := tree{"a.html": "old", "c.csv": "old", "d.csv": "old"}
	commit(t, d, before)

	real := rename
	t.Cleanup(func() { rename = real })
	rename = func(from, to string) error {
		if filepath.Base(to) == "c.csv" {
			return &os.LinkError{Op: "rename", Old: from, New: to, Err: errors.New("in use")}
		}
		return real(from, to)
	}
	_, err := Commit(update(d, tree{"a.html": "new", "b.csv": "new", "c.csv": "new", "d.csv": "new"}))
	if err == nil || !strings.Contains(err.Error(), "c.csv: in use") {
		t.Errorf("got the error %v", err)
	}
	expect(t, d, before)

	rename = real
	if notes := commit(t, d, tree{"a.html": "newer", "c.csv": "newer", "d.csv": "newer"}); notes != "" {
		t.Errorf("the record was not put back: %s", notes)
	}
}
