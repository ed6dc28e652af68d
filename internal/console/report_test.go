package console

import (
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/diag"
)

func at(file string, line int, msg string) *diag.Error {
	return &diag.Error{Pos: diag.Pos{File: file, Line: line, Col: 1}, Msg: msg}
}

func TestReportAndCount(t *testing.T) {
	hints := diag.List{at("a.md", 1, "odd"), at("a.md", 2, "rare"), at("a.md", 3, "odd"), at("_b.md", 4, "odd")}
	faults := diag.List{at("a.md", 5, "wrong"), at("a.md", 5, "wrong"), at("a.md", 6, "wrong")}
	const errors = "a.md:5:1: wrong\n    also at 6:1\n"
	for quiet, want := range map[bool]string{
		true: errors + "2 errors in a.md\n",
		false: "a.md:1:1: hint: odd\n    also at 3:1, _b.md:4:1\na.md:2:1: hint: rare\na note\n" +
			errors + "2 errors in a.md, 4 hints\n",
	} {
		var out strings.Builder
		c := New(&out, quiet)
		c.Report(hints, []string{"a note"}, faults)
		c.Count()
		c.Count() // nothing new
		if out.String() != want {
			t.Errorf("quiet %v: got\n%s\nwant\n%s", quiet, &out, want)
		}
	}
}

func TestManyFaultsTakeFewLines(t *testing.T) {
	var hints diag.List
	for line := 1; line <= 100; line++ {
		hint := at("a.md", line, strings.Repeat("x", 1+min(line, 20)))
		hint.Source = "the line"
		hints = append(hints, hint)
	}
	var out strings.Builder
	c := New(&out, false)
	c.Report(hints, nil, nil)
	c.Count()
	if got := strings.Count(out.String(), "\n"); got != 38 {
		t.Errorf("got %d lines:\n%s", got, &out)
	}
	if !strings.HasSuffix(out.String(), "30:1 and 70 more\n0 errors, 100 hints\n") {
		t.Errorf("got\n%s", &out)
	}
}

func TestDraftKeepsItsMarksApartFromHints(t *testing.T) {
	var out strings.Builder
	c := New(&out, false)
	c.ReportDraft(diag.List{at("a.md", 2, "odd")}, diag.List{at("a.md", 1, "wrong")}, nil, nil)
	c.Count()
	if want := "a.md:2:1: hint: odd\na.md:1:1: marked: wrong\n0 errors, 1 marked, 1 hint\n"; out.String() != want {
		t.Errorf("got\n%s\nwant\n%s", &out, want)
	}
}
