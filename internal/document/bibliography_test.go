package document

import (
	"strings"
	"testing"
)

func TestWhatBibTeXOnlyWarnsOfIsAHint(t *testing.T) {
	doc, errs := load(t, files{
		"r.md":  "---\nbibliography: [a.bib, b.bib]\n---\n[@twice; @trail_]",
		"a.bib": "@book{twice, title = {First}}\n@misc{trail_, title = odd}",
		"b.bib": "@book{twice, title = {Second}}",
	}, nil)
	for _, want := range []string{"a.bib:2:15: in the entry trail_: no @string defines odd", "b.bib:1:1: duplicate key twice"} {
		if errs != nil || !strings.Contains(doc.Hints.Error(), want) {
			t.Errorf("errors %v, hints %v; want the hint %s", errs, doc.Hints, want)
		}
	}
}
