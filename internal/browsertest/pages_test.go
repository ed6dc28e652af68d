package browsertest

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/hopbook/hopbook/internal/engine"
)

func TestMain(m *testing.M) {
	engine.Child()
	os.Exit(m.Run())
}

// TestShippedPages holds each shipped report, and their index, to what every page promises.
func TestShippedPages(t *testing.T) {
	if find() == "" {
		New(t) // skips or fails, before the work of rendering
	}
	out := render(t, "../../reports")
	pages, _ := filepath.Glob(filepath.Join(out, "*.html"))
	if !slices.Contains(pages, filepath.Join(out, "paper.html")) || !slices.Contains(pages, filepath.Join(out, "index.html")) {
		t.Fatalf("the site is %v", pages)
	}
	b := newBrowser(t)
	for _, page := range pages {
		t.Run(filepath.Base(page), func(t *testing.T) { tab{t, b}.checkPage(page, 375, 1280) })
	}
	t.Run("links", func(t *testing.T) {
		tab := tab{t, b}
		tab.open(filepath.Join(out, "index.html"))
		tab.do(click(`h2 a[href="paper.html"]`), chromedp.WaitVisible(chromedp.CSS(".scoreboard")))
		tab.want(`all(".ledger .verdict").every((v) => one(v.querySelector("a").hash).querySelector("code"))`)
		tab.want(`all(".scoreboard .count b").reduce((sum, b) => sum + +b.textContent, 0) == all(".ledger tr.holds").length`)
		tab.want(`all("main .scroll").every((s) => s.scrollWidth <= s.clientWidth)`)
		tab.do(click(".home"), chromedp.WaitVisible(chromedp.CSS(".index")))
	})
}

func (t tab) checkPage(path string, widths ...int64) {
	if info, err := os.Stat(path); err != nil || info.Size() > 1_500_000 {
		t.Errorf("the page is missing or over 1.5 MB: %v", err)
	}
	url := t.open(path)
	t.want(`document.fonts.ready.then((fonts) => [...fonts].every((f) => f.status != "error"))`)
	t.want(`new Set(all("[id]").map((e) => e.id)).size == all("[id]").length`)
	t.want(`all('a[href^="#"]').every((a) => document.getElementById(decodeURIComponent(a.hash.slice(1))))`)
	t.want(`all(".drawing").every((d) => d.ariaLabel.length > 10) && all("img").every((i) => i.alt && i.naturalWidth)`)

	eval[bool](t, `all("details").forEach((d) => d.open = true); true`)
	for _, width := range widths {
		t.show(width, "screen", "light")
		t.wantNoOverflow(fmt.Sprint("at ", width, " px"))
		t.want(`all(".drawing").every((d) => d.offsetHeight > 50)`)
	}

	// Ink is what a figure's text is drawn in, and paper what lies behind it.
	const lightness = `const level = (colour) => colour.match(/[\d.]+/g).slice(0, 3).reduce((sum, c) => sum + c / 765, 0),
		paper = level(getComputedStyle(document.documentElement).backgroundColor),
		ink = all(".hopbook-figure text:not([style], .paper)").map((e) => level(getComputedStyle(e).fill));
		ink.length > 0 && `
	t.want(lightness + `paper > 0.9 && ink.every((l) => l < 0.5)`)
	t.show(1280, "screen", "dark")
	t.want(lightness + `paper < 0.2 && ink.every((l) => l > 0.5) && !all(".backdrop").some((e) => e.getClientRects().length)`)
	t.show(643, "print", "dark") // the text's width on A4
	t.want(lightness + `paper > 0.9 && ink.every((l) => l < 0.5)`)

	if requests, messages := t.heard(); !slices.Equal(requests, []string{url}) || len(messages) > 0 {
		t.Errorf("the page asked for %q, and the console says %q", requests, messages)
	}
}

func (t tab) wantNoOverflow(when string) {
	t.Helper()
	const culprits = `const edge = document.documentElement.clientWidth;
		document.documentElement.scrollWidth <= edge ? [] : ["the page", ...all("body *")
			.filter((e) => !e.parentNode.closest("math, svg, pre") && e.getBoundingClientRect().right > edge)
			.slice(0, 8).map((e) => e.tagName + "." + e.classList)]`
	if list := eval[[]string](t, culprits); len(list) > 0 {
		t.Errorf("%s, these are too wide: %s", when, strings.Join(list, ", "))
	}
}

func TestAnAwkwardPage(t *testing.T) {
	b := newBrowser(t)
	page := filepath.Join(render(t, "testdata/awkward.md"), "awkward.html")
	for name, test := range map[string]func(tab){
		"is as any other": func(t tab) { t.checkPage(page, 320, 375, 700, 820, 1090, 1280) },
		"scrolls":         tab.scrolls,
		"prints":          tab.prints,
		"copies":          tab.copies,
		"downloads":       tab.downloads,
		"needs no script": tab.needsNoScript,
		"opens a claim's code": func(t tab) {
			t.do(click(".verdict a"))
			t.want(`one("#claims details").open && Math.abs(one("#claims").getBoundingClientRect().top) < 100`)
		},
		"keeps a formula by its punctuation": func(t tab) {
			t.want(`one("#tied p").offsetHeight < 40`)
		},
	} {
		t.Run(name, func(t *testing.T) {
			tab := tab{t, b}
			tab.open(page)
			test(tab)
		})
	}
}

func (t tab) scrolls() {
	t.show(375, "screen", "light")
	for _, selector := range []string{"#eq-wide .scroll", "#tbl-wide .scroll", ".output", "main .long-math"} {
		t.want(fmt.Sprintf(`const e = one(%q); e.scrollLeft = 100; e.scrollLeft == 100`, selector))
	}
}

func (t tab) prints() {
	t.show(1280, "screen", "light")
	t.want(`document.fonts.ready.then(() => dispatchEvent(new Event("beforeprint")))`)
	t.show(643, "print", "light")
	t.want(`one("#eq-wide math").getBoundingClientRect().right <= one("#eq-wide .number").getBoundingClientRect().left`)
	for _, selector := range []string{"main > p .long-math math", "#tbl-wide table", "#fig-wide svg", ".ledger table", ".scoreboard table"} {
		if edge := eval[float64](t, fmt.Sprintf("one(%q).getBoundingClientRect().right", selector)); edge > 643.5 {
			t.Errorf("%s runs off the paper, to %v px", selector, edge)
		}
	}
	t.want(`one(".output").scrollWidth <= 643 && !all(".data, .copy").some((e) => e.offsetWidth)`)
}

func (t tab) copies() {
	call(t, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	callBrowser(t, cdpbrowser.SetPermission, cdpbrowser.SetPermissionParams{
		Permission: &cdpbrowser.PermissionDescriptor{Name: "clipboard-read"}, Setting: cdpbrowser.PermissionSettingGranted,
	})
	t.do(click("#first summary"), click("#first .copy"), chromedp.WaitReady(chromedp.CSS("#first .copied")))
	const want = "long := strings.Repeat(\"wide\", 60) // <b> & \"quotes\"\nfmt.Println(long)"
	if got := eval[string](t, "navigator.clipboard.readText()"); strings.ReplaceAll(got, "\r", "") != want {
		t.Errorf("the clipboard holds %q", got)
	}
}

func (t tab) downloads() {
	dir := t.TempDir()
	callBrowser(t, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{
		Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, DownloadPath: dir,
	})
	for name, want := range map[string]string{
		"tbl-été.csv":  "Text,Number\n'=1+1 é,0.3333333333333333\n",
		"fig-wide.csv": "2,4\n",
		"awkward.md":   "panic(long)\n```\n",
	} {
		t.do(click(fmt.Sprintf("a[download=%q]", name)))
		var got []byte
		for len(got) == 0 && t.ctx.Err() == nil { // the file gets its name once it is whole
			time.Sleep(20 * time.Millisecond)
			got, _ = os.ReadFile(filepath.Join(dir, name))
		}
		if !strings.HasSuffix(string(got), want) {
			t.Errorf("%s holds %q", name, got)
		}
	}
}

func (t tab) needsNoScript() {
	const text = "document.body.innerText"
	want := eval[string](t, text)
	call(t, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	defer call(t, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{})
	t.do(chromedp.Reload())
	if got := eval[string](t, text); strings.Join(strings.Fields(got), " ") != strings.Join(strings.Fields(want), " ") {
		t.Errorf("without scripts the page reads\n%s\nand with them\n%s", got, want)
	}
	t.do(click("#first summary"))
	t.want(`one("#first code").checkVisibility() && !one("#first .copy").checkVisibility()`)
}

func TestAReportCannotMakeItsPageAskAServer(t *testing.T) {
	tab := tab{t, newBrowser(t)}
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { t.Errorf("the page asked for %s", r.URL) }))
	defer server.Close()
	source := strings.ReplaceAll("![Remote](URL/a.png)\n\n<img src=\"URL/b.png\">\n\n<script src=\"URL/c.js\"></script>\n\n"+
		"<link rel=\"stylesheet\" href=\"URL/d.css\">\n\n<iframe src=\"URL/e.html\"></iframe>\n", "URL", server.URL)
	path := filepath.Join(t.TempDir(), "remote.md")
	if err := os.WriteFile(path, []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	tab.open(filepath.Join(render(t, path), "remote.html"))
	tab.want(`one("a.remote-image").href.endsWith("/a.png")`)
}
