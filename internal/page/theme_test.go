package page

import (
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/templates"
)

// wantInOrder fails unless text holds each of parts after the one before.
func wantInOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		var found bool
		if _, text, found = strings.Cut(text, part); !found {
			t.Errorf("no %q, or not in its place", part)
			return
		}
	}
}

func TestAProjectsStyle(t *testing.T) {
	page := string(mustRender(t, map[string]string{
		"report.md":             "Text.",
		"templates/theme.css":   ":root { --own: 1 }",
		"templates/b.css":       `b::after { content: "</style>" }`,
		"templates/a.css":       "a { --added: 1 }",
		"templates/page.js":     `own("</script>", "</SCRIPT>")`,
		"templates/.#a.css":     "an editor's lock",
		"templates/a.css~":      "an editor's backup",
		"templates/sub/sub.css": "in a folder",
	}).HTML)
	wantInOrder(t, page, "--own: 1", ".title-block", "@media print", "--added: 1", `"<\/style>"`, `own("<\/script>", "<\/SCRIPT>")`,
		"templates/a.css", "templates/b.css", "templates/page.js", "templates/theme.css")
	for _, absent := range []string{"--serif:", "an editor's", "in a folder"} {
		if strings.Contains(page, absent) {
			t.Errorf("the page holds %q", absent)
		}
	}
}

func TestAProjectsPage(t *testing.T) {
	p := mustRender(t, map[string]string{
		"report.md":           "# A & B\n\nText.",
		"templates/page.html": `{{template "head.html" .}}{{.Title}}|{{.Body}}`,
		"templates/head.html": "<title>{{.PageTitle}}</title>",
	})
	if got, want := string(p.HTML), "<title>A &amp; B</title>A &amp; B|<p>Text.</p>\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAProjectsPageThatLacksAPartSaysSo(t *testing.T) {
	p := mustRender(t, map[string]string{
		"report.md":           "---\nlicense: CC BY\n---\n# A\n\n# B",
		"templates/page.html": `{{range .Contents.Entries}}{{.ID}} {{end}}`,
	})
	if string(p.HTML) != "a b provenance " || len(p.Hints) != 1 || !strings.Contains(p.Hints[0].Msg, "CiteThis") {
		t.Errorf("got %q, and the hints %v", p.HTML, p.Hints)
	}
}

// A page made in the checkout is the page made anywhere else.
func TestCopiesOfTheTemplatesChangeNothing(t *testing.T) {
	files := map[string]string{"report.md": "Text."}
	want := mustRender(t, files).HTML
	names, _ := fs.Glob(templates.FS, "*")
	for _, name := range names {
		data, _ := fs.ReadFile(templates.FS, name)
		files["templates/"+name] = strings.ReplaceAll(string(data), "\n", "\r\n")
		if strings.HasSuffix(name, ".css") && !slices.Contains(templates.StyleSheets(), name) {
			t.Errorf("no page uses %s", name)
		}
	}
	if !slices.Equal(mustRender(t, files).HTML, want) {
		t.Error("the page differs")
	}
}

func TestTemplateFaults(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"page.html", "\n{{if .Title}}", "templates/page.html:2:1: unexpected EOF"},
		{"page.html", "\n\n  {{.Titel}}", "templates/page.html:3:5: there is no .Titel here; did you mean Title?"},
		{"page.html", "\n{{template \"logo.html\"}}", `templates/page.html:2:12: no such template "logo.html"`},
		{"page.html", `<a href="{{.Home}}`, "templates/page.html: it ends inside a tag, a comment, a script or a style"},
		{"head.html", "\n{{shout .}}", `templates/head.html:2:1: function "shout" not defined`},
		{"provenance.html", "{{range .Files}}\n{{.Hash}}{{end}}", "templates/provenance.html:2:3: there is no .Hash here"},
		{"page.html", "", "templates/page.html: it makes an empty page"},
	} {
		dir := project(t, map[string]string{"report.md": "Text.", "templates/" + c.name: c.text})
		_, err := renderDir(t, dir)
		if got := faults(dir, "", diag.From(err)); got != c.want+"\n" {
			t.Errorf("%q gives %q, want %q", c.text, got, c.want)
		}
	}
}

func TestTheMathsFontComesOnlyWithMaths(t *testing.T) {
	for source, want := range map[string]bool{"$x$": true, "$3 and `<math>`": false} {
		if page := string(mustRender(t, map[string]string{"report.md": source}).HTML); strings.Contains(page, "@font-face") != want {
			t.Errorf("%q: want the font: %v", source, want)
		}
	}
}
