package console

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// tally is what has been reported since the last count.
type tally struct {
	hints, marked, errors int
	files                 []string // those with errors
}

// Say prints notes, unless the console is quiet.
func (c *Console) Say(notes ...string) { c.Report(nil, notes, nil) }

// Tell is Report without hints.
func (c *Console) Tell(notes []string, err error) { c.Report(nil, notes, err) }

// Report prints how one piece of work went: its hints, its notes, and last its
// errors, if err is not nil. A quiet console prints only the errors.
func (c *Console) Report(hints diag.List, notes []string, err error) {
	c.ReportDraft(hints, nil, notes, err)
}

// ReportDraft is Report with the faults that a draft has marked, which are
// errors in any other build.
func (c *Console) ReportDraft(hints, marked diag.List, notes []string, err error) {
	if c.quiet {
		hints, marked, notes = nil, nil, nil
	}
	faults := diag.From(err)
	var b strings.Builder
	b.WriteString(hints.AsHints())
	b.WriteString(marked.AsMarked())
	for _, note := range notes {
		fmt.Fprintln(&b, note)
	}
	b.WriteString(faults.AsErrors())

	c.mu.Lock()
	defer c.mu.Unlock()
	c.tally.add(hints.Distinct(), faults.Distinct())
	c.tally.marked += len(marked.Distinct())
	c.print(b.String())
}

// Count prints how many errors and hints have been reported since the last
// call, as in "2 errors in a.md, 1 hint". It prints nothing if there were none.
func (c *Console) Count() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.print(c.tally.String())
	c.tally = tally{}
}

func (c *Console) print(text string) {
	if text != "" {
		c.draw("")
		fmt.Fprint(c.w, text)
	}
}

func (t *tally) add(hints, faults diag.List) {
	t.hints += len(hints)
	t.errors += len(faults)
	for _, e := range faults {
		if e.Pos.File != "" && !slices.Contains(t.files, e.Pos.File) {
			t.files = append(t.files, e.Pos.File)
		}
	}
}

func (t tally) String() string {
	const maxFiles = 3
	errors := plural(t.errors, "error")
	switch {
	case len(t.files) > maxFiles:
		errors += " in " + plural(len(t.files), "file")
	case len(t.files) > 0:
		errors += " in " + strings.Join(slices.Sorted(slices.Values(t.files)), " and ")
	}
	if t.marked > 0 {
		errors += fmt.Sprintf(", %d marked", t.marked)
	}
	switch {
	case t.hints > 0:
		return errors + ", " + plural(t.hints, "hint") + "\n"
	case t.errors > 0, t.marked > 0:
		return errors + "\n"
	}
	return ""
}

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
