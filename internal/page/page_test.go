package page

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
	"golang.org/x/tools/txtar"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/output"
)

var update = flag.Bool("update", false, "rewrite the want files in testdata")

// project writes files to a new folder, and returns it.
func project(t testing.TB, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

// pretend stands in for the engine. A cell's code is a YAML list of what it
// outputs, and an inline expression is its own value, quoted or not.
func pretend(t testing.TB, doc *document.Document) *output.Run {
	t.Helper()
	run := &output.Run{Cells: make([]output.Cell, len(doc.Code))}
	for i, code := range doc.Code {
		cell := &run.Cells[i]
		if code.Inline {
			var err error
			if cell.Value, err = strconv.Unquote(code.Text); err != nil {
				cell.Value = code.Text
			}
		} else if err := yaml.Unmarshal([]byte(code.Text), &cell.Items); err != nil {
			t.Fatalf("%s: %v", code.Pos, err)
		}
	}
	return run
}

// load reads the report.md of dir, as part of a site that has other.md too.
// If there is a file named draft, the report is one.
func load(t testing.TB, dir string) (article.Input, error) {
	t.Helper()
	read := document.Load
	_, err := os.Stat(filepath.Join(dir, "draft"))
	isDraft := err == nil
	if isDraft {
		read = document.LoadDraft
	}
	doc, err := read(filepath.Join(dir, "report.md"), nil)
	if err != nil {
		return article.Input{}, err
	}
	return article.Input{
		Doc: doc, Run: pretend(t, doc), Draft: isDraft,
		Links: map[string]string{filepath.Join(dir, "other.md"): "other.html", filepath.Join(dir, "sub", "é b.md"): "sub/%C3%A9%20b.html"},
	}, nil
}

// render resolves a report and writes it, with the hints of both stages.
func render(in article.Input) (*Page, error) {
	a, err := article.Resolve(in)
	if err != nil {
		return nil, err
	}
	p, err := Render(Input{Article: a, Home: in.Home, Templates: filepath.Join(filepath.Dir(in.Doc.Path), "templates")})
	if err != nil {
		return nil, err
	}
	p.Hints = append(a.Hints, p.Hints...)
	return p, nil
}

func renderDir(t testing.TB, dir string) (*Page, error) {
	t.Helper()
	in, err := load(t, dir)
	if err != nil {
		return nil, err
	}
	return render(in)
}

func mustRender(t testing.TB, files map[string]string) *Page {
	t.Helper()
	p, err := renderDir(t, project(t, files))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// between returns what lies between the first open and the last end.
func between(s, open, end string) string {
	_, s, _ = strings.Cut(s, open)
	return s[:max(strings.LastIndex(s, end), 0)]
}

var (
	mathElement  = regexp.MustCompile(`(?s)<math\b.*?</math>`)
	annotation   = regexp.MustCompile(`(?s)<annotation\b.*?</annotation>`)
	tagOrUnseen  = regexp.MustCompile(`<[^>]*>|[\x{2061}-\x{2064}]`)
	wrappedMath  = regexp.MustCompile(`<span class="math">(⟦[^⟧]*⟧)</span>`)
	csvLink      = regexp.MustCompile(`<p class="data"><a download="([^"]*)" [^>]*href="([^"]*)">CSV</a></p>`)
	copyButton   = regexp.MustCompile(`<button type="button" class="copy"[^>]*></button>`)
	provenanceAt = regexp.MustCompile(`(?s)<section class="provenance".*?</section>\n`)
	emptyParts   = regexp.MustCompile(`<header class="title-block">\s*</header>|<footer class="end-matter">\s*</footer>`)
)

// digest returns a page's body without what other tests cover: the provenance,
// and the markup inside formulas. It spells out each CSV.
func digest(t testing.TB, p *Page) string {
	_, body, _ := strings.Cut(between(string(p.HTML), "\n<body", "</body>"), ">")
	body = mathElement.ReplaceAllStringFunc(body, func(m string) string {
		return "⟦" + tagOrUnseen.ReplaceAllString(annotation.ReplaceAllString(m, ""), "") + "⟧"
	})
	body = wrappedMath.ReplaceAllString(body, "$1")
	body = csvLink.ReplaceAllStringFunc(body, func(link string) string {
		m := csvLink.FindStringSubmatch(link)
		return fmt.Sprintf("⟦%s: %q⟧", m[1], decodeURL(t, m[2]))
	})
	for _, drop := range []*regexp.Regexp{copyButton, provenanceAt, emptyParts} {
		body = drop.ReplaceAllString(body, "")
	}
	return strings.TrimSpace(strings.ReplaceAll(body, nbsp, "&nbsp;")) + "\n"
}

func faults(dir, kind string, list diag.List) (text string) {
	for _, e := range list {
		text += filepath.ToSlash(strings.TrimPrefix(e.Pos.String(), dir+string(filepath.Separator))) + ": " + kind + e.Msg + "\n"
	}
	return text
}

// TestFiles renders each archive's report.md, and compares it with its want.
func TestFiles(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	if len(paths) == 0 {
		t.Fatal("no archives")
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			archive, files := readArchive(t, path)
			dir := project(t, files)
			p, err := renderDir(t, dir)
			got := faults(dir, "", diag.From(err))
			if err == nil {
				got = faults(dir, "hint: ", p.Hints) + digest(t, p)
				checkPage(t, string(p.HTML))
				if again := mustRender(t, files); !slices.Equal(again.HTML, p.HTML) {
					t.Error("the page differs in another folder")
				}
			}
			if *update {
				archive.Files = slices.DeleteFunc(archive.Files, func(f txtar.File) bool { return f.Name == "want" })
				archive.Files = append(archive.Files, txtar.File{Name: "want", Data: []byte(got)})
				if err := os.WriteFile(path, txtar.Format(archive), 0o666); err != nil {
					t.Fatal(err)
				}
			} else if got != files["want"] {
				t.Errorf("got\n%s\nwant\n%s", got, files["want"])
			}
		})
	}
}

func readArchive(t testing.TB, path string) (*txtar.Archive, map[string]string) {
	t.Helper()
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, f := range archive.Files {
		files[f.Name] = string(f.Data)
	}
	return archive, files
}

func TestResultsMustMatchTheDocument(t *testing.T) {
	in, _ := load(t, project(t, map[string]string{"report.md": "`{go} 1`"}))
	in.Run = new(output.Run)
	if _, err := render(in); err == nil || !strings.Contains(err.Error(), "results for 0") {
		t.Errorf("got %v", err)
	}
}
