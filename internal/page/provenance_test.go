package page

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/output"
)

func TestProvenance(t *testing.T) {
	files := map[string]string{
		"report.md": "---\nbibliography: r.bib\nparams:\n  n: 1\n  nodes: a.csv\n  more: [a, b]\n---\n" +
			"é `{go} 1` [@a] ![](a.svg)\n\n{{< include sub/_part.md >}}\n\n{{< include sub/_part.md >}}\n",
		"sub/_part.md": "Part.\n", "r.bib": "@misc{a, title = {A}}\n", "a.svg": "<svg/>", "templates/a.css": "a {}\n",
	}
	dir := project(t, files)
	nodes := filepath.Join(dir, "nodes.csv")
	doc, err := document.Load(filepath.Join(dir, "report.md"), map[string]string{"nodes": nodes, "more": "c," + nodes})
	if err != nil {
		t.Fatal(err)
	}
	run := pretend(t, doc)
	run.Reads = []output.Read{{Name: nodes, SHA256: "abc"}, {Name: "gone.csv"}}
	p, err := render(article.Input{Doc: doc, Run: run, Versions: []article.Version{{Name: "Go", Version: "1.2.3"}}})
	if err != nil {
		t.Fatal(err)
	}
	page := string(p.HTML)
	if strings.Contains(page, filepath.Base(filepath.Dir(dir))) {
		t.Error("the page names the folder")
	}

	section := provenanceAt.FindString(page)
	sum := func(name string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(files[name]))) }
	want := []string{
		"Provenance Files and their SHA-256",
		"report.md report", sum("report.md"), "r.bib bibliography", sum("r.bib"),
		"sub/_part.md include", sum("sub/_part.md"), "a.svg image", sum("a.svg"),
		"…/nodes.csv data abc gone.csv data could not be read templates/a.css template", sum("templates/a.css"),
		"Parameters n = 1 nodes = …/nodes.csv set with -P more = c, …/nodes.csv set with -P Software Go 1.2.3",
	}
	if got := strings.Join(strings.Fields(stripTags(section)), " "); got != strings.Join(want, " ") {
		t.Errorf("got  %s\nwant %s", got, strings.Join(want, " "))
	}

	offered := regexp.MustCompile(`download="[^"]*" href="([^"]*)">([^<]*)`).FindAllStringSubmatch(section, -1)
	if len(offered) != 2 {
		t.Errorf("%d files are offered, want the report and its include", len(offered))
	}
	for _, m := range offered {
		if decodeURL(t, m[1]) != files[m[2]] {
			t.Errorf("%s downloads as %q", m[2], decodeURL(t, m[1]))
		}
	}
}

func TestScholarsTags(t *testing.T) {
	_, files := readArchive(t, "testdata/publication.txtar")
	tag := regexp.MustCompile(`<meta name="citation_(\w+)" content="([^"]*)">`)
	got := ""
	for _, m := range tag.FindAllStringSubmatch(string(mustRender(t, files).HTML), -1) {
		got += m[1] + "=" + m[2] + "|"
	}
	const want = "title=Hops &amp; gaps at 50% in Å|author=van Öre, Ada|author_institution=U|author=Bo Li|" +
		"author=The Radio Group|publication_date=2024/07/12|journal_title=Radio|volume=3|issue=2|" +
		"firstpage=10|lastpage=20|doi=10.1000/a_b|language=en|"
	if got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
