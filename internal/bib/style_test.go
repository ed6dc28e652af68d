package bib

import (
	"fmt"
	"strings"
	"testing"
)

func arranged(t *testing.T, text string, style Style) []Cited {
	t.Helper()
	entries, err := Parse("a.bib", text)
	if err != nil {
		t.Fatal(err)
	}
	return Arrange(entries, style)
}

func TestAuthorYear(t *testing.T) {
	const text = `
@article{later, author={Reed, Ann and Li, Bo}, title={Waves?}, journal={\apj}, volume=1, number=2, pages={3-4}, year=2001}
@book{zulu, editor={Zola, {\'E}mile}, title={The \pkg{tide} book}, edition=2, publisher={Acme}, address={Paris}, year=1999}
@inproceedings{earlier, author={A. Reed and B. Li}, title={Tides}, booktitle={Proc. X}, editor={C. Dee}, pages=5, year=2001}
@misc{undated, author={Reed, Ann}, title={Notes}, urldate={2020-01-02}}
@phdthesis{accent, author={{\'E}t{\'e}, F. and B, B. and C, C.}, title={T}, school={U}, year=2010}
@misc{nobody, title={Almanac}, year=1900}`
	const want = `nobody: Almanac 1900: “Almanac.” 1900.
accent: Été et al. 2010: Été, F., B. B, and C. C. 2010. “T.” Ph.D. dissertation. U.
undated: Reed n.d.: Reed, Ann. n.d. “Notes.” Accessed 2020-01-02.
earlier: Reed and Li 2001a: Reed, A., and B. Li. 2001a. “Tides.” In Proc. X, edited by C. Dee, 5.
later: Reed and Li 2001b: Reed, Ann, and Bo Li. 2001b. “Waves?” The Astrophysical Journal 1 (2): 3–4.
zulu: Zola 1999: Zola, Émile, ed. 1999. The tide book. 2nd ed. Paris: Acme.
`
	var got strings.Builder
	for _, c := range arranged(t, text, AuthorYear) {
		fmt.Fprintf(&got, "%s: %s %s: %s\n", c.Key, c.Names, c.Year, c.Text.Plain())
	}
	if got.String() != want {
		t.Errorf("got\n%s", &got)
	}
	if c := arranged(t, text, Numeric)[0]; c.Key != "later" || c.Year != "2001" {
		t.Errorf("a numbered list starts with %s %s", c.Key, c.Year)
	}
}

// The type of an entry is often wrong, so no type may lose a field.
func TestNoFieldIsLost(t *testing.T) {
	fields := strings.Fields("title subtitle titleaddon series volume number chapter edition version howpublished note " +
		"addendum year publisher school institution organization address author editor translator")
	kinds := "article book inbook incollection inproceedings proceedings manual techreport phdthesis misc online software"
	for kind := range strings.FieldsSeq(kinds) {
		for _, container := range []string{"booktitle", "journal"} {
			text := "@" + kind + "{k, pages={10--20}"
			want := []string{"10–20"}
			for _, name := range append(fields, container) {
				text += fmt.Sprintf(", %s={X%[1]sX}", name)
				// A journal is known by its name alone.
				ofJournal := strings.Contains("publisher school institution organization address editor", name)
				if kind != "article" || container != "journal" || !ofJournal {
					want = append(want, "X"+name+"X")
				}
			}
			numeric := arranged(t, text+"}", Numeric)[0]
			_, classic := numeric.Classic()
			authorYear := arranged(t, text+"}", AuthorYear)[0]
			for _, got := range []string{numeric.Text.Plain(), authorYear.Text.Plain(), fmt.Sprint(classic)} {
				for _, word := range want {
					if !strings.Contains(got, word) {
						t.Errorf("@%s lacks %s: %s", kind, word, got)
					}
				}
			}
		}
	}
}

func TestClassic(t *testing.T) {
	kind, fields := one(t, `author={Ann Reed and others}, title={On $x^2$}, journaltitle={\mnras}, date={2020-03},
		doi={10/abc}`).Classic()
	got := kind
	for _, f := range fields {
		got += fmt.Sprintf("|%s=%s", f.Name, f.Text.Plain())
	}
	const want = "article|author=|title=On x²|journal=Monthly Notices of the Royal Astronomical Society|" +
		"month=Mar.|year=2020|doi=10/abc"
	if got != want || !fields[0].More || fields[0].People[0].Family != "Reed" || fields[1].Text[1].TeX != "x^2" {
		t.Errorf("got %s from %+v", got, fields)
	}
}

func TestWhatPandocAccepts(t *testing.T) {
	got := ""
	for _, c := range arranged(t, "@misc{a, title={a \\{ b}, year=,}\n@misc{b, title={c \\} d}}\n@misc{c, title=jacm}", Numeric) {
		got += c.Text.Plain()
	}
	if want := "“a { b.”“c } d.”“Journal of the ACM.”"; got != want {
		t.Errorf("got %s", got)
	}
}

func TestStyleOfCSL(t *testing.T) {
	for csl, want := range map[[2]string]Style{
		{"ieee.csl", `<category citation-format="author-date"/>`}: AuthorYear,
		{"apa.csl", `<category citation-format="numeric"/>`}:      Numeric,
		{"own.csl", `<citation><text variable="citation-number"`}: Numeric,
		{"https://www.zotero.org/styles/nature", ""}:              Numeric,
		{"springer-vancouver-author-date.csl", ""}:                AuthorYear,
		{"apa.csl", ""}: AuthorYear,
	} {
		if got := StyleOfCSL(csl[0], csl[1]); got != want {
			t.Errorf("%s: got %v", csl, got)
		}
	}
}

func TestHabitsOfExportersAndOfBibLaTeX(t *testing.T) {
	for text, want := range map[string]string{
		`@article{a, title={T}, journal={{\textbackslash}apj}}`:             "The Astrophysical Journal",
		`@misc{a, title={Fr{\textbackslash}'echet and Jos{\a'e}}}`:          "Fréchet and José",
		`@article{a, title={T}, journal={J}, series={newseries}}`:           "J, new series",
		`@article{a, title={T}, journal={J}, series=3}`:                     "J, series 3",
		`@periodical{a, title={J}, issuetitle={Tides}}`:                     "J: Tides",
		`@inbook{a, title={T}, booktitle={Early}, maintitle={Whole Works}}`: "Early, Whole Works",
	} {
		if got := arranged(t, text, Numeric)[0].Text.Plain(); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q in it", text, got, want)
		}
	}
}
