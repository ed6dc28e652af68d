package console

import (
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// session runs a slow task beside a quick one, on a fake clock.
func session(t *testing.T, quiet bool, width func() int) string {
	var out strings.Builder
	synctest.Test(t, func(*testing.T) {
		c := New(&out, quiet)
		c.width = width
		c.Start("quick.md").Finish()
		task := c.Start("slow.md")
		task.Set("cell 1/2", 0, 0)
		time.Sleep(2550 * time.Millisecond)
		c.Tell([]string{"a note"}, errors.New("a fault"))
		task.Set("cell 2/2", 5, 10)
		time.Sleep(time.Second)
		task.Finish()
		c.Say("done")
	})
	return out.String()
}

func TestPlainLines(t *testing.T) {
	want := "slow.md: cell 1/2\na note\na fault\nslow.md: cell 2/2, 50%\ndone\n"
	if got := session(t, false, nil); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestQuietShowsErrorsAlone(t *testing.T) {
	if got := session(t, true, func() int { return 80 }); got != "a fault\n" {
		t.Errorf("got %q", got)
	}
}

func TestLiveLineLeavesOnlyMessages(t *testing.T) {
	raw := session(t, false, func() int { return 41 })
	if !strings.Contains(raw, "\rslow.md: cell 2/2 [####----] 50%\r") {
		t.Errorf("no bar in %q", raw)
	}
	var screen []string
	for line := range strings.SplitSeq(raw, "\n") {
		shown := ""
		for part := range strings.SplitSeq(line, "\r") {
			shown = part + shown[min(len(part), len(shown)):]
		}
		screen = append(screen, strings.TrimSpace(shown))
	}
	if got := strings.Join(screen, "|"); got != "a note|a fault|done|" {
		t.Errorf("the screen shows %q", got)
	}
}

func TestLiveLineNeverWraps(t *testing.T) {
	task := &Task{name: "報告/résumé.md", step: "cell 3/12 (fig-a-long-label)", done: 1, total: 3}
	for n := 1; n < 6; n++ {
		tasks := []*Task{task, task, task, task, task}[:n]
		for columns := range 200 {
			if line := liveLine(tasks, columns); columnsOf(line) > columns {
				t.Fatalf("%q is wider than %d", line, columns)
			}
		}
	}
}
