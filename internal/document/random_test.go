package document

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/diag"
)

// marks are the pieces of the syntax, to be put together at random.
var marks = []string{
	"\n", "\n", "\n", "\n\n", " ", "  ", "    ", "\t", "a", "é", "1", "> ", "- ", "1. ", "# ", "---\n", "===\n", ": ", "|", "|-|\n", "|a|\n",
	"```", "```{go}\n", "```\n", "~~~", "`", "`{go} ", "`{go} x`", "//| ", "//| fig-cap: ", "//| label: fig-a\n", "title: ", "abstract: |\n  ", `"`, "'",
	"$", "$$", `\`, `\text{`, `\begin{align}`, `\end{align}`, `\newcommand{`, "{", "}", "{#fig-a}", "{#tbl-a}", "{.c}", "{=html}",
	"[", "]", "(", ")", "![", "](a.png)", "](a b.png)", "^", "~", "*", "_", "[^n]", "[^n]: ", "[r]: ", "[ ] ", "@", "@fig-a", "-", "--", "&amp;",
	":::", ":::\n", "::: callout-tip\n", "::: {#fig-b}\n", `::: {.callout title="`, "<!--", "-->", "<div>", "<", ">", "<img src=", "<pre>",
	"{{< include _p.md >}}\n", "{{<", ">}}", `\label{eq-a}`, "\\newpage\n", "```{#lst-a lst-cap=", "--- ---\n", "a. ", ",",
}

// checkPlaces holds that any text is read without a panic, that every fault is
// in a file, and that code is found where it is said to be.
func checkPlaces(t *testing.T, text string) {
	defer func() {
		if r := recover(); r != nil {
			t.Errorf("%q", text)
			panic(r)
		}
	}()
	if err := os.WriteFile("r.md", []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	doc, err := Load("r.md", nil)
	if doc.Body == nil {
		return
	}
	for _, c := range doc.Code {
		first, _, _ := strings.Cut(strings.TrimSpace(c.Text), "\n")
		if e := doc.Errorf(c.Lines[0], ""); err == nil && !strings.ContainsAny(text, `'"`) && !strings.Contains(e.Source, strings.TrimSpace(first)) && !c.Inline {
			t.Errorf("%q: the code %q is not at %v", text, first, c.Lines[0])
		}
	}
	for _, e := range append(diag.From(err), doc.Hints...) {
		if e.Pos.File == "" || e.Pos.Line == 0 && !strings.HasPrefix(e.Msg, "too many") {
			t.Errorf("%q: no place for %v", text, e)
		}
	}
}

func FuzzLoad(f *testing.F) {
	for i := range marks {
		f.Add(strings.Join(marks[i:min(i+8, len(marks))], ""))
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, text string) {
		t.Chdir(dir)
		checkPlaces(t, text)
	})
}

func TestRandomReports(t *testing.T) {
	mustLoad(t, files{"r.md": "a", "_p.md": "p `{go} q`\n\n```{go}\nr\n```\n", "a.png": png})
	random := rand.New(rand.NewPCG(1, 2))
	for i := 0; i < 1500 && !t.Failed(); i++ {
		var b strings.Builder
		for range 1 + random.IntN(25) {
			b.WriteString(marks[random.IntN(len(marks))])
		}
		checkPlaces(t, b.String())
	}
}
