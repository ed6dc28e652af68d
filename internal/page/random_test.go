package page

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// Features nested at random give a sound page or an error, and never a panic.
func TestFeaturesInsideEachOther(t *testing.T) {
	// I stands for more inline text, B for blocks, N for a new number and ~ for a backtick.
	inlines := []string{
		"a", "$x$", "~{go} 1~", "@k", "[@k]", "@k [p. I]", "[see @k; @sec-a]", "@sec-a", "[@sec-a]", "[^n]", "^[I]", "*I*", "I I",
		"[I](other.md)", "![I](a.svg)", "[I]{#iN}", "$$1$$ {#eq-N}", "https://example.org/", "[I]{.content-hidden}",
		`\emph{I}`, `\footnote{I}`, `\href{other.md}{I}`, `\url{other.md}`, `a \newline I`,
	}
	blocks := []string{
		"I", "## I", "### I {#sec-N}", "## References", "::: {#refs}\n:::", "B\n\nB", "| I |\n|-|\n| I |\n\n: I {#tbl-N}", "![I](a.svg){#fig-N}",
		"::: {#fig-N}\nB\n\nI\n:::", "::: callout-tip\nB\n:::", "::: {#thm-N}\nB\n:::", "::: content-hidden\nB\n:::", "- I", "> I",
		"~~~{go}\n//| label: fig-N\n//| fig-cap: 'I'\n//| fig-alt: 'I'\n- figure: {svg: <svg/>}\n- claim: {text: c}\n~~~",
		"~~~{go}\n//| output: asis\n- text: 'I'\n~~~",
	}
	random, n := rand.New(rand.NewPCG(1, 2)), 0
	var expand func(pattern string, depth int) string
	expand = func(pattern string, depth int) string {
		var b strings.Builder
		for _, c := range pattern {
			switch from := map[rune][]string{'I': inlines, 'B': blocks}[c]; {
			case c == 'N':
				n++
				b.WriteString(strconv.Itoa(n))
			case from == nil:
				b.WriteRune(c)
			case depth == 0:
				b.WriteString("a")
			default:
				b.WriteString(expand(from[random.IntN(len(from))], depth-1))
			}
		}
		return strings.ReplaceAll(b.String(), "~", "`")
	}
	dir := project(t, map[string]string{"a.svg": "<svg/>", "r.bib": "@misc{k, title = {K}}"})
	const trials = 150
	pages := 0
	for range trials {
		source := expand("---\nbibliography: r.bib\ntitle: 'I'\ndescription: 'I'\n---\nB\n\n## I {#sec-a}\n\nB\n\n[^n]: I\n", 4)
		if err := os.WriteFile(filepath.Join(dir, "report.md"), []byte(source), 0o666); err != nil {
			t.Fatal(err)
		}
		if p, err := renderDir(t, dir); err == nil {
			pages++
			if checkPage(t, "<body"+between(string(p.HTML), "\n<body", "</html>")); t.Failed() {
				t.Fatal(source)
			}
		}
	}
	if pages < trials/2 {
		t.Errorf("only %d of %d reports gave a page", pages, trials)
	}
}
