package bib

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/diag"
)

func sample(t testing.TB) string {
	data, err := os.ReadFile("testdata/exports.bib")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func one(t *testing.T, fields string) Entry {
	t.Helper()
	entries, err := Parse("a.bib", "@misc{k,\n"+fields+"}")
	if err != nil || len(entries) != 1 {
		t.Fatalf("%s: %d entries, %v", fields, len(entries), err)
	}
	return entries[0]
}

func spaced(s string) string { return strings.ReplaceAll(s, "\u00a0", " ") }

func TestExports(t *testing.T) {
	want := [][3]string{
		{"zotero_bibtex_1948", "Shannon", `C. E. Shannon, “A Mathematical Theory of Communication,” <i>The Bell System Technical Journal</i>, vol. 27, no. 3, pp. 379–423, Jul. 1948. doi: <a href="https://doi.org/10.1002/j.1538-7305.1948.tb01338.x">10.1002/j.1538-7305.1948.tb01338.x</a>.`},
		{"zoteroBiblatex", "van den Berg and World Health Organization", `J. van den Berg and World Health Organization, “Outage: A “closed” form,” <i>Letters &amp; Notes</i>, Art. no. e12, Nov. 2012. arXiv: <a href="https://arxiv.org/abs/1207.3451">1207.3451</a>.`},
		{"JabRef:2013/a", "Müller et al.", `J. Müller, F. Été, and C.-J. de la Vallée Poussin, “Is it optimal?” in <i>Proc. IEEE Int. Conf. Commun.</i>, Budapest: IEEE, Jun. 2013, pp. 1–6. doi: <a href="https://doi.org/10.1109/ICC.2013_6655">10.1109/ICC.2013_6655</a>.`},
		{"icc", "Proc. IEEE Int. Conf. Commun.", `<i>Proc. IEEE Int. Conf. Commun.</i>, Budapest: IEEE, 2013. doi: <a href="https://doi.org/10.1109/whole">10.1109/whole</a>.`},
		{"scholar2012", "Tolkien et al.", `J. R. R. Tolkien, X.-M. Li <i>et al.</i>, “TCP in <i>ad hoc</i> networks,” <i>IEEE Trans. Commun.</i>, vol. 60, p. 10, 2012.`},
		{"book", "Cover and Thomas", `T. M. Cover and J. A. Thomas, <i>Elements of Information Theory</i>, 2nd ed., Hoboken, NJ: Wiley, 2006.`},
		{"chapter", "King", `M. L. King, Jr., “A part,” in <i>The </i>Whole<i> Book</i>, A. One and B. Two, Eds., Press, 1999, ch. 3, pp. 5–9.`},
		{"thesis", "van Beethoven", `L. van Beethoven, “Hops,” Ph.D. dissertation, A University, 2001.`},
		{"report", "Barnes and Noble, Inc.", `Barnes and Noble, Inc., “Sales,” Tech. Rep. TR-7, A Lab, 1990.`},
		{"web", "A page", `“A page.” Accessed 5 May 2020. <a href="https://example.org/~me/a_b?x=1&amp;y=2">https://example.org/~me/a_b?x=1&amp;y=2</a>`},
		{"crossref", "A et al.", `A. A <i>et al.</i>, “<i>E. coli</i> in H<sub>2</sub>O &amp; &lt;script&gt;,” <i>J</i>, pp. 1–2, Sep. 2020. doi: <a href="https://doi.org/10.1002/%28SICI%291097%3C1::AID%3E3.0.CO;2-%23">10.1002/(SICI)1097&lt;1::AID&gt;3.0.CO;2-#</a>.`},
	}
	entries, err := Parse("a.bib", sample(t))
	if err != nil || len(entries) != len(want) {
		t.Fatalf("%d entries, %v", len(entries), err)
	}
	for i, e := range entries {
		if got := [3]string{e.Key, e.Authors(), spaced(e.HTML())}; got != want[i] {
			t.Errorf("got  %s\nwant %s", got, want[i])
		}
		if hints := e.Check(); hints != nil {
			t.Errorf("%s: %v", e.Key, hints)
		}
	}
	if got := entries[0].Pos.String(); got != "a.bib:8:1" {
		t.Errorf("the first entry is at %s", got)
	}
}

func TestPreprints(t *testing.T) {
	const link = `arXiv: <a href="https://arxiv.org/abs/1207.3451">1207.3451</a>.`
	for fields, want := range map[string]string{
		"note = {arXiv:1207.3451 [cs, math]\nPublisher: IEEE\nIn French}": "“T.” In French. " + link,
		"note = {arXiv: 1207.3451}":                                       "“T.” " + link,
		"journal = {arXiv preprint arXiv:1207.3451}, year = 2012":         "“T,” <i>arXiv preprint</i>, 2012. " + link,
		"note = {arXiv:1207.3451 has the proofs}":                         "“T.” arXiv:1207.3451 has the proofs.",
	} {
		if got := spaced(one(t, "title = {T}, "+fields).HTML()); got != want {
			t.Errorf("%s: got %s", fields, got)
		}
	}
}

func TestTeX(t *testing.T) {
	for src, want := range map[string]string{
		`\'e \'{e} {\'e} {\'{e}} \' e`:                                         "é é é é é",
		`\"{\i} \'\i{} \v{S} \v S \H{o} \k{a} \r{A} \.{Z}`:                     "ï í Š Š ő ą Å Ż",
		`Nguy{\~{\^e}}n {\L}ukasz Gau\ss{} \o\ x`:                              "Nguyễn Łukasz Gauß ø x",
		`a--b---c ` + "``d'' `e'":                                              "a–b—c “d” ‘e’",
		`50\% \& \#1 \$2 a\_b 5% R&D`:                                          "50% &amp; #1 $2 a_b 5% R&amp;D",
		`from $3 to $4`:                                                        "from $3 to $4",
		`\~{}x {\textasciitilde} {\textless}b{\textgreater}`:                   "~x ~ &lt;b&gt;",
		"  two\n\t lines ":                                                     "two lines",
		`{\em a \emph{b} c} {\bf d} x\textsuperscript{2}`:                      "<i>a</i> b <i>c</i> <b>d</b> x<sup>2</sup>",
		`{\noopsort{b}}a \href{http://x}{text} hy\-phen`:                       "a text hyphen",
		`{\textless}i{\textgreater}a{\textless}/i{\textgreater} {\textless} b`: "<i>a</i> &lt; b",
		"e\u0301": "é",
	} {
		if text, problem := convert(src); text.HTML() != want || problem != "" {
			t.Errorf("%s: got %q (%s), want %q", src, text.HTML(), problem, want)
		}
	}
	if got := one(t, `title = {The $\alpha$-stable law}`).HTML(); !strings.HasPrefix(got, "“The <math") || !strings.HasSuffix(got, "</math>-stable law.”") {
		t.Errorf("maths gives %s", got)
	}
}

func TestNames(t *testing.T) {
	for src, want := range map[string]string{
		`J.R.R. Tolkien`:                   "J. R. R. Tolkien",
		`Serre, J.-P. AND Valenti, MC`:     "J.-P. Serre and M. C. Valenti",
		`WANG, LEI`:                        "L. WANG",
		`Beethoven, Ludwig van`:            "L. van Beethoven",
		`{\'E}mile Zola and Plato`:         "É. Zola and Plato",
		`Per {Brinch Hansen}`:              "P. Brinch Hansen",
		`Pe\~na, Jos\'e and Mu{\~n}oz, A.`: "J. Peña and A. Muñoz",
		`Smith, John, Jr.`:                 "J. Smith, Jr.",
		`John Smith Jr.`:                   "J. Smith Jr.",
		`A. Smith et al.`:                  "A. Smith <i>et al.</i>",
		"A. One and\n B. Two, and":         "A. One and B. Two",
		`王, 小明`:                            "王小明",
		`{{The R Core Team}}`:              "The R Core Team",
		`Agency, Food \{and\} Water`:       "Food and Water Agency",
		`Coastal Survey Office, `:          "Coastal Survey Office",
		`Tide Watchers, and Bo Li`:         "Tide Watchers and B. Li",
		`R Core Team and Team, R Core`:     "R Core Team and R Core Team",
		`J. -P. Serre and Li, X.~-M.`:      "J.-P. Serre and X.-M. Li",
		`Fisher R.A.`:                      "R. A. Fisher",
		`A. One, B. Two`:                   "A. One, B. Two",
		`Ann Reed, et al.`:                 "A. Reed <i>et al.</i>",
		`Sandy Anderson`:                   "S. Anderson",
	} {
		f := reader{Entry: one(t, "author = {"+src+"}")}
		if got := f.names("author").numeric().HTML(); got != want {
			t.Errorf("%s: got %q, want %q", src, got, want)
		}
	}
}

func TestLinks(t *testing.T) {
	const doi = `doi: <a href="https://doi.org/10.1/a_b">10.1/a_b</a>.`
	for fields, want := range map[string]string{
		`doi = {10.1/a_b}`:                          doi,
		`doi = {doi: 10.1/a{\_}b}`:                  doi,
		`doi = {10.1/a\textunderscore b}`:           doi,
		`doi = {http://dx.doi.org/10.1%2Fa_b}`:      doi,
		`url = {https://doi.org/10.1/a\_b}`:         doi,
		"note = {type: book\nDOI: 10.1/a\\_b.}":     doi,
		`note = {DOI: 10.1/x is withdrawn}`:         "DOI: 10.1/x is withdrawn.",
		`url = {www.example.org}`:                   `<a href="https://www.example.org">www.example.org</a>`,
		`url = {javascript:alert(1)}`:               "javascript:alert(1)",
		`url = {http://example.org/"onclick="x--y}`: `<a href="http://example.org/&#34;onclick=&#34;x--y">http://example.org/&#34;onclick=&#34;x--y</a>`,
	} {
		if got := spaced(one(t, fields).HTML()); got != want {
			t.Errorf("%s: got %s", fields, got)
		}
	}
}

func TestDates(t *testing.T) {
	for fields, want := range map[string]string{
		`year = 2020, month = {05}`:            "May 2020.",
		`year = 2020, month = jun # "/" # jul`: "Jun./Jul. 2020.",
		`year = {in press}`:                    "in press.",
		`date = {2020-02-29T10:00}`:            "Feb. 2020.",
		`date = {2019-12-30/2020-01-02}`:       "2019–2020.",
		`date = {2020-06-09/2020-06-13}`:       "Jun. 2020.",
		`year = 2020, date = {2020-03}`:        "Mar. 2020.",
		`year = 2020, year = 1999, month = {}`: "2020.",
	} {
		if got := one(t, fields).HTML(); got != want {
			t.Errorf("%s: got %s", fields, got)
		}
	}
}

func TestSyntaxErrors(t *testing.T) {
	const next = "\n@misc{sound, title = {T}}\n"
	for text, want := range map[string]string{
		"@misc{k,\n title = {T}\n year = 1}":        "2:13: a comma is missing after the value of title",
		"@misc{k,\n title = {T,\n year = {1}\n}":    "2:10: the value of title is not closed",
		"@misc{k,\n title = \"T,\n year = \"1\"\n}": "2:10: the value of title is not closed",
		"@misc{k,\n title = \"T}":                   `2:10: this " is not closed`,
		"@misc{k,\n title = {{{T}":                  "2:10: this { is not closed",
		"@misc{k,\n title = {T},":                   "1:1: the entry k is not closed",
		"@misc{k\n title = {T}}":                    "1:8: a comma is missing after the key k",
		"@misc{k title = {T}}":                      "1:8: a comma is missing after the key k",
		"@misc{title = {T}}":                        "1:1: this entry has no key",
		"@misc{k, title {T}}":                       "1:10: expected a field of the entry k",
		"@misc{k, title = #}":                       "1:18: a value is missing",
		"@misc{k, title = Two words}":               "1:22: the value of title ends here",
		"@misc{k, title = “T”}":                     "1:18: a value goes in braces or straight double quotes",
		"@misc k, title = {T}}":                     "1:1: @misc must be followed by {",
		"@{k, title = {T}}":                         "1:1: this entry has no type",
		"@misc{k, t = " + strings.Repeat("{", 1e6):  "1:114: braces are nested more than 100 deep",
	} {
		entries, err := Parse("a.bib", text+next)
		if list := diag.From(err); len(list) != 1 || !strings.HasPrefix(list[0].Error(), "a.bib:"+want) {
			t.Errorf("%.50q: got %v, want %s", text, err, want)
		}
		if len(entries) != 1 || entries[0].Key != "sound" {
			t.Errorf("%.50q: the next entry is lost", text)
		}
	}
	if _, err := Parse("a.ris", "\nTY  - JOUR\nAU  - me@example.org\n"); err == nil || !strings.HasPrefix(err.Error(), "a.ris:2:1: this file has no entry") {
		t.Errorf("RIS gives %v", err)
	}
	if _, err := Parse("a.bib", "% nothing yet\n"); err != nil {
		t.Error(err)
	}
}

func TestCheck(t *testing.T) {
	for fields, want := range map[string]string{
		`journal = tcom`:                          "hint a.bib:2:1: in the entry k: no @string defines tcom",
		`title = {T}, crossref = {gone}`:          "hint a.bib:2:14: in the entry k: the bibliography has no entry gone",
		`keywords = {x}`:                          "hint a.bib:1:1: in the entry k: it has no author",
		`title = {\odd}`:                          `hint a.bib:2:1: in the entry k: the command \odd is unknown`,
		`author = {A. One, B. Two, C. Three}`:     "hint a.bib:2:1: in the entry k: a name has too many commas",
		`title = {T}, doi = {n/a}`:                "hint a.bib:2:14: in the entry k: n/a is no DOI",
		`title = {T}, owner = me, crossref = {K}`: "none",
	} {
		got := "none"
		if hints := one(t, fields).Check(); hints != nil {
			got = "hint " + hints.Error()
		}
		if !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s", fields, got)
		}
	}
}

func TestFilesShareStringsAndParents(t *testing.T) {
	var l Library
	err := errors.Join(
		l.Add("a.bib", `@string{J = "Journal"} @inproceedings{a, title = {A}, crossref = {p}}`),
		l.Add("b.bib", `@article{b, journal = j} @proceedings{p, title = {P}, year = 2000}`))
	entries := l.Entries()
	if got := entries[0].HTML() + entries[1].HTML(); err != nil || got != "“A,” in <i>P</i>, 2000.<i>Journal</i>." {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestLimits(t *testing.T) {
	doubling := `@string{s = "0123456789"}` + strings.Repeat("\n@string{s = s # s}", 60)
	many := `@string{s = "` + strings.Repeat("x", 1e6) + `"}` + strings.Repeat("\n@misc{k, title = s # {.}}", 100)
	for text, want := range map[string]string{doubling: "longer than 1 MB", many: "expand to more than 32 MB"} {
		if _, err := Parse("a.bib", text); len(diag.From(err)) != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("got %.200v, want %s", err, want)
		}
	}
	if _, err := Parse("a.bib", strings.Repeat("@misc{k, title}\n", 1e5)); len(diag.From(err)) != maxErrors {
		t.Errorf("%d errors", len(diag.From(err)))
	}
	if got := one(t, "title = {"+strings.Repeat(`\emph`, 1e5)+" end}").HTML(); !strings.Contains(got, "nd") {
		t.Errorf("a chain of commands gives %.100s", got)
	}
}

// FuzzParse holds that every fault has a place in the file, and that every
// entry is well-formed markup with no element that its fields chose.
func FuzzParse(f *testing.F) {
	for entry := range strings.SplitSeq(sample(f), "\n\n") {
		f.Add(entry)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ToValidUTF8(text, "?")
		entries, err := Parse("a.bib", text)
		for _, e := range diag.From(err) {
			if e.Pos.Line < 1 || e.Pos.Line > strings.Count(text, "\n")+1 || e.Pos.Col > len(e.Source)+1 {
				t.Errorf("misplaced: %v", e)
			}
		}
		for _, e := range entries {
			if e.Authors() == "" {
				t.Errorf("%s has no name", e.Key)
			}
			printable := strings.Map(func(r rune) rune {
				if r < ' ' || r == 0xfffe || r == 0xffff {
					return ' '
				}
				return r
			}, strings.ToValidUTF8(e.HTML(), "<"))
			for d := xml.NewDecoder(strings.NewReader(printable)); ; {
				token, err := d.Token()
				if errors.Is(err, io.EOF) {
					break
				}
				if err != nil {
					t.Fatalf("%s: %v", printable, err)
				}
				if s, ok := token.(xml.StartElement); ok && s.Name.Local[0] != 'm' && !strings.Contains(" a i b code sub sup semantics annotation ", " "+s.Name.Local+" ") {
					t.Fatalf("%s has the element %s", printable, s.Name.Local)
				}
			}
		}
	})
}

func BenchmarkParse(b *testing.B) {
	for _, copies := range []int{100, 1000} {
		text := strings.Repeat(sample(b), copies)
		b.Run(fmt.Sprint(copies), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				if _, err := Parse("a.bib", text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestARangeOfOnePage(t *testing.T) {
	f := reader{Entry: one(t, "pages = {14--14}")}
	if got := spaced(f.pages()); got != "14" {
		t.Errorf("got %s", got)
	}
}
