package page

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestWhatTheIndexIsTold(t *testing.T) {
	const figures = "\n```{go}\n//| include: false\n- figure: {svg: hidden}\n```\n" +
		"```{go}\n//| label: fig-a\n- figure: {svg: whole, panels: [small, other]}\n```\n"
	for source, want := range map[string][3]string{
		"---\ntitle: A *b* 10^3^ `{go} 1`\nbibliography: r.bib\nabstract: '[A](other.md){#x} [@a], @a and @fig-a.^[Note.]'\n---\n" + figures: {
			"A b 10^3 1", "<p>A, Alpha and Figure" + nbsp + "1.</p>\n", "small",
		},
		"---\ndescription: Short.\n---\nFirst.":              {"", "<p>Short.</p>\n", ""},
		"# T\n\n$$\\newcommand{\\a}{1}$$\n\nFirst.\n\nNext.": {"T", "<p>First.</p>\n", ""},
		"": {},
	} {
		p := mustRender(t, map[string]string{"report.md": source, "r.bib": "@misc{a, author = {A. Alpha}, title = {A}}"})
		if got := [3]string{p.Title, string(p.Abstract), p.Thumbnail}; got != want {
			t.Errorf("%q:\ngot  %q\nwant %q", source, got, want)
		}
	}
}

func TestIndex(t *testing.T) {
	entries := []Entry{
		{URL: "sub/a%20b.html", Title: "<A>", Abstract: "<p><math></math></p>", Thumbnail: "<svg/>"},
		{URL: "c.html", Title: "C"},
	}
	page, err := Index("R & D", entries, "")
	if err != nil {
		t.Fatal(err)
	}
	checkPage(t, string(page))
	wantInOrder(t, string(page), "<title>R &amp; D</title>", "@font-face", `<a href="sub/a%20b.html">&lt;A&gt;</a>`,
		"<p><math></math></p>", "<svg/>", `<a href="c.html">C</a>`)

	if page, _ = Index("R", nil, ""); !strings.Contains(string(page), "no report yet") {
		t.Error("an empty index does not say so")
	}
	own := project(t, map[string]string{"templates/index.html": "{{range .Entries}}{{.Title}};{{end}}"})
	if page, err = Index("R", entries, filepath.Join(own, "templates")); string(page) != "&lt;A&gt;;C;" {
		t.Errorf("a project's own index gives %q, %v", page, err)
	}
}
