package page

import (
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"golang.org/x/text/encoding/charmap"

	"github.com/hopbook/hopbook/internal/article"
	"github.com/hopbook/hopbook/internal/output"
)

// everywhere has an inline expression in each place that takes one.
var everywhere = strings.NewReplacer("V", "`{go} v`").Replace(`---
title: T V
subtitle: S V
abstract: A V
execute: {echo: false}
---
P V *V* [V](other.md) and a note.^[V]

## H V {#sec-a .unnumbered}

@sec-a

| V |
|---|
| V |

: V {#tbl-a}

![V](a.svg)

<div title="V">V</div>

::: callout-note
## V
V
:::

` + "```{go}\n//| fig-cap: C V\n//| fig-alt: A V\n//| tbl-cap: C V\n[]\n```\n")

var markupLike = []string{
	"<script>alert(1)</script>", "</title></style><b>", `" onclick="x`, `' x='`, "*a* _b_ ~~c~~ ^d^", "a|b", "$x$", `\$ \alpha \`,
	"&amp; &#60; &", "[a](b) ![c](d) <https://e>", "@fig-a [@key] [^1]", "`{go} 1`", "{{.Title}} {{< include a >}}",
	"<!-- -->", "# 1. --- ...", mathRules, "é 漢 😀", "%s %!d",
}

// renderValue gives v to each inline expression, and to each text of a cell's outputs.
func renderValue(t *testing.T, in article.Input, v string) *Page {
	t.Helper()
	for i, code := range in.Doc.Code {
		if in.Run.Cells[i] = (output.Cell{Value: v}); !code.Inline {
			in.Run.Cells[i].Items = []output.Item{
				{Text: v},
				{Figure: &output.Figure{SVG: "<svg/>"}},
				{Table: &output.Table{Columns: []output.Column{{Header: "h"}}, Rows: [][]string{{v}}}},
				{Claim: &output.Claim{Text: "c", Stated: v, Computed: v, Deviation: v, Tolerance: v, Exact: v}},
				{Failure: &output.Failure{Message: v}},
			}
		}
	}
	p, err := render(in)
	if err != nil {
		t.Fatalf("with %q: %v", v, err)
	}
	return p
}

// A page with any value is the page with a harmless word, but for that word.
func TestAValueStaysText(t *testing.T) {
	in, err := load(t, project(t, map[string]string{"report.md": everywhere, "a.svg": "<svg/>"}))
	if err != nil {
		t.Fatal(err)
	}
	// These depend on a value's length, or hold it encoded.
	derived := regexp.MustCompile(` style="--least:\d+"| class="wordy"|base64,[^"]*`)
	parts := func(p *Page) []string {
		page := derived.ReplaceAllString(string(p.HTML)+string(p.Abstract), "")
		var list []string
		for _, tag := range anyTag.FindAllStringSubmatch(page, -1) {
			list = append(list, fmt.Sprint(tag[1], tag[2], strings.Count(tag[3], `"`)))
		}
		return append(list, html.UnescapeString(page))
	}
	const word = "harmless"
	want := parts(renderValue(t, in, word))
	last := len(want) - 1
	if n := strings.Count(want[last], word); n != 34 {
		t.Errorf("the value is shown in %d places", n)
	}
	for _, v := range markupLike {
		p := renderValue(t, in, v)
		got := parts(p)
		if len(got) != len(want) || !slices.Equal(got[:last], want[:last]) {
			t.Errorf("%q changes the markup", v)
		} else if got[last] != strings.ReplaceAll(want[last], word, v) {
			t.Errorf("%q is not shown as it is:\n%s", v, digest(t, p))
		}
		if p.Title != "T "+v {
			t.Errorf("the title is %q", p.Title)
		}
	}
	checkPage(t, string(renderValue(t, in, "\xff\x00\x1b").HTML))
}

func TestAValueInMaths(t *testing.T) {
	for _, source := range []string{"$`{go} v`$", "$$\\text{`{go} v`}$$", "$\\sqrt`{go} v`$"} {
		in, err := load(t, project(t, map[string]string{"report.md": source}))
		if err != nil {
			t.Fatal(err)
		}
		for _, v := range append([]string{"1.50", "007", "1,000", "50%", "}{", "a_b^c", "#1 ~"}, markupLike...) {
			page := string(renderValue(t, in, v).HTML)
			checkPage(t, page)
			squeeze := strings.NewReplacer(" ", "", nbsp, "", "\n", "", "−", "-")
			if got := squeeze.Replace(stripTags(between(page, "<main>", "</main>"))); got != squeeze.Replace(v) {
				t.Errorf("in %s, %q is shown as %q", source, v, got)
			}
		}
	}
}

func TestEncodingsGiveOnePage(t *testing.T) {
	files := map[string]string{
		"report.md":          "---\ntitle: Café – “3 €”\nbibliography: é b.bib\n---\nNaïve [@a]  \nline\n\n```{go}\n- text: é\n```\n\n{{< include \"_é b.md\" >}}\n",
		"_é b.md":            "## Über\n",
		"é b.bib":            "@misc{a,\n title = {Größe}}\n",
		"templates/more.css": "p::after { content: \"é\" }\n",
	}
	inUTF16 := func(first, second int) func(string) string {
		return func(s string) string {
			var b []byte
			for _, unit := range utf16.Encode([]rune("\uFEFF" + s)) {
				b = append(b, byte(unit>>first), byte(unit>>second))
			}
			return string(b)
		}
	}
	want := mustRender(t, files).HTML
	for name, save := range map[string]func(string) string{
		"BOM":          func(s string) string { return "\uFEFF" + s },
		"CRLF":         func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"UTF-16LE":     inUTF16(0, 8),
		"UTF-16BE":     inUTF16(8, 0),
		"Windows-1252": func(s string) string { s, _ = charmap.Windows1252.NewEncoder().String(s); return s },
	} {
		saved := map[string]string{}
		for file, text := range files {
			saved[file] = save(text)
		}
		if !slices.Equal(mustRender(t, saved).HTML, want) {
			t.Errorf("%s gives another page", name)
		}
	}
}
