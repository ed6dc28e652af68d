package page

import (
	"slices"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/article"
)

func TestFileNames(t *testing.T) {
	const figure, table = "- figure: {svg: <svg/>}\n", "- table: {columns: [{header: a}]}\n"
	var source string
	for _, cell := range [][2]string{
		{"fig-a", figure + table}, {"tbl-b", figure + table + table}, {"fig-A", figure}, {"fig-été 2", figure},
		{"../up", figure}, {"nul", table}, {"", figure + table}, {"hidden\n//| include: false", figure},
	} {
		source += "```{go}\n"
		if cell[0] != "" {
			source += "//| label: " + cell[0] + "\n"
		}
		source += cell[1] + "```\n"
	}
	files := map[string]string{"report.md": source}
	checkPage(t, string(mustRender(t, files).HTML))
	in, _ := load(t, project(t, files))
	a, _ := article.Resolve(in)
	var got []string
	for _, f := range a.Figures {
		got = append(got, f.Name)
	}
	for _, f := range a.Tables {
		got = append(got, f.Name)
	}
	want := strings.Fields("fig-a tbl-b-figure fig-A-1 fig-été-2 up figure-6 hidden fig-a-table tbl-b-1 tbl-b-2 _nul table-5")
	if !slices.Equal(got, want) {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestManyClaimsMakeBars(t *testing.T) {
	source := "```{go}\n" + strings.Repeat("- claim: {text: a}\n", 30) + strings.Repeat("- claim: {text: b, holds: true}\n", 70) + "```\n"
	page := string(mustRender(t, map[string]string{"report.md": source}).HTML)
	wantInOrder(t, page, "70 of 100 claims hold", `"bar holds" style="--claims:70"`, `"bar fails" style="--claims:30"`)
	if rows := strings.Count(page, `<tr id="claim-`); rows != 100 {
		t.Errorf("the ledger has %d rows", rows)
	}
}
