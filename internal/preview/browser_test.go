package preview

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/hopbook/hopbook/internal/browsertest"
)

// tab is a page of the preview, open in a browser.
type tab struct {
	server
	ctx context.Context
}

func open(s server, page string) tab {
	t := tab{s, browsertest.New(s.TB)}
	s.must(chromedp.Do(t.ctx, chromedp.EmulateViewport(1000, 700), chromedp.Navigate(s.url+page)))
	return t
}

// eval returns the value of a JavaScript expression, as text.
func (t tab) eval(expression string) string {
	t.Helper()
	value, err := chromedp.Run(t.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	t.must(err)
	return value
}

// until waits for a JavaScript expression to be true, and then for the browser
// to draw.
func (t tab) until(condition string) {
	t.Helper()
	_, err := chromedp.Run(t.ctx, chromedp.Poll[bool]("Boolean("+condition+")", chromedp.WithPollingTimeout(patience)))
	if err != nil {
		t.Fatalf("waiting for %s: %v", condition, err)
	}
	const drawn = "new Promise(f => requestAnimationFrame(() => setTimeout(f, 0, true)))"
	_, err = chromedp.Run(t.ctx, chromedp.Evaluate[bool](drawn, chromedp.EvalAwaitPromise))
	t.must(err)
}

func (t tab) untilText(text string) {
	t.Helper()
	t.until(fmt.Sprintf("document.querySelector('main')?.textContent.includes(%q)", text))
}

func longReport() string {
	text := "---\nexecute:\n  code-fold: true\n---\nOpening.\n\n"
	for i := range 30 {
		text += fmt.Sprintf("## Part %[1]d\n\nText %[1]d.\n\n```{go}\nfmt.Println(\"cell\", %[1]d)\n```\n\n", i)
	}
	return text
}

func TestAnOpenPageFollowsEdits(t *testing.T) {
	text := longReport()
	page := open(serve(t, files{"reports/a.md": text}), "a.html")
	edit := func(from, to string) {
		text = strings.Replace(text, from, to, 1)
		page.save("reports/a.md", text)
	}
	page.untilText("Text 29.")
	page.eval(`window.notReloaded = true`)
	page.eval(`[2, 16].forEach(i => document.querySelectorAll("main details")[i].open = true)`)
	page.eval(`document.getElementById("part-15").scrollIntoView({behavior: "instant"})`)
	page.until(`scrollY > 1000`)

	const reader = `[window.notReloaded, Math.round(document.getElementById("part-15").getBoundingClientRect().top / 4),
		...Array.from(document.querySelectorAll("main details[open]"), fold => fold.textContent.match(/, (\d+)/)[1])]`
	want := page.eval(reader)
	if !strings.HasSuffix(want, ",2,16") {
		t.Fatalf("the reader starts at %s", want)
	}
	undisturbed := func(after string) {
		t.Helper()
		if got := page.eval(reader); got != want {
			t.Errorf("after %s: [not reloaded, place, open folds...] is %s, want %s", after, got, want)
		}
	}

	edit("Text 15.", "Edited.")
	page.untilText("Edited.")
	undisturbed("an edit in view")

	edit("Opening.", "Opening.\n\nA new paragraph.\n\n```{go}\nfmt.Println(\"a new cell\")\n```")
	page.untilText("a new cell")
	undisturbed("an addition above")

	edit(`"cell", 16`, `"changed", 16`)
	page.untilText("changed 16")
	undisturbed("an edit of an open cell")

	edit(`"cell", 20`, `nowhere, 20`)
	page.until(`document.getElementById("hopbook-error")`)
	if got := page.eval(`document.getElementById("hopbook-error").innerText`); !strings.Contains(got, "a.md:") ||
		!strings.Contains(got, "undefined: nowhere") || !strings.Contains(got, "fmt.Println(nowhere, 20)") {
		t.Errorf("the error reads %q", got)
	}
	page.untilText("changed 16")
	undisturbed("an error")

	const endless = `func() int { for {} }()`
	edit("nowhere", endless)
	page.until(`document.getElementById("hopbook-status").textContent === "Running…"`)
	edit(endless, `"mended"`)
	page.untilText("mended 20")
	page.until(`!document.getElementById("hopbook-error") && document.getElementById("hopbook-status").hidden`)
	undisturbed("the cure")

	page.must(os.Remove("reports/a.md"))
	page.until(`document.getElementById("hopbook-error")?.textContent.includes("gone")`)
	edit("A new paragraph.", "Back again.")
	page.untilText("Back again.")
	undisturbed("the file came back")

	// The patched page is the one that a fresh load gives.
	const content = `document.querySelector("main").innerHTML.replaceAll(' open=""', "")`
	patched := page.eval(content)
	page.must(chromedp.Do(page.ctx, chromedp.Reload()))
	if page.eval(content) != patched {
		t.Error("the patched page differs from a fresh one")
	}
}
