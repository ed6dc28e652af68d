package main

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/performance"
	"github.com/chromedp/chromedp"

	"github.com/hopbook/hopbook/internal/browsertest"
)

// servePaper starts a preview of the paper, and returns its address.
func servePaper(b *testing.B) (p project, url string) {
	p = benchProject(b)
	p.run("new", ".", "--template", "paper")
	p.run() // fills the cache
	return p, benchServer(b, p)
}

// benchServer starts a preview, and returns its address.
func benchServer(b *testing.B, p project, args ...string) string {
	cmd := p.command(append([]string{"serve", "--addr", "127.0.0.1:0"}, args...)...)
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		b.Fatal(err)
	}
	b.Cleanup(func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	})
	line, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		b.Fatal(err)
	}
	return strings.TrimSpace(line[strings.Index(line, "http"):])
}

// BenchmarkServe times a prose edit of the paper, from the save until a client
// holds the new page, and until Chromium has drawn it.
func BenchmarkServe(b *testing.B) {
	b.Run("fetched", func(b *testing.B) {
		p, url := servePaper(b)
		get := func(path string) io.ReadCloser {
			resp, err := http.Get(url + path)
			if err != nil {
				b.Fatal(err)
			}
			return resp.Body
		}
		shows := func(word string) bool {
			page := get("paper.html")
			defer page.Close()
			html, _ := io.ReadAll(page)
			return strings.Contains(string(html), word)
		}
		shows("") // waits for the first build
		stream := get("_events?page=/paper.html")
		defer stream.Close()
		events, edit := bufio.NewScanner(stream), proseEditor(p, "reports/paper.md")
		for b.Loop() {
			for word := edit(); !strings.Contains(events.Text(), `"busy":false`) || !shows(word); {
				if !events.Scan() {
					b.Fatal("the preview stopped")
				}
			}
			events.Scan() // the blank line that ends an event
		}
		reportMilliseconds(b)
	})
	b.Run("drawn", func(b *testing.B) {
		p, url := servePaper(b)
		tab := browsertest.New(b)
		if err := chromedp.Do(tab, chromedp.Navigate(url+"paper.html"), chromedp.WaitReady("main")); err != nil {
			b.Fatal(err)
		}
		edit := proseEditor(p, "reports/paper.md")
		save := func() {
			script := fmt.Sprintf(untilDrawn, edit())
			_, err := chromedp.Run(tab, chromedp.Evaluate[bool](script, chromedp.EvalAwaitPromise))
			if err != nil {
				b.Fatal(err)
			}
		}
		save() // so that the first load is over
		byCPU := performance.EnableParams{TimeDomain: performance.EnableTimeDomainThreadTicks}
		_, err := chromedp.Call(tab, performance.Enable, byCPU)
		if err != nil {
			b.Fatal(err)
		}
		for b.Loop() {
			save()
		}
		reportMilliseconds(b)
		spent, err := chromedp.Call(tab, performance.GetMetrics, cdp.Empty{})
		if err != nil {
			b.Fatal(err)
		}
		units := map[string]string{
			"TaskDuration": "tab-cpu-ms/op", "LayoutDuration": "layout-ms/op", "RecalcStyleDuration": "style-ms/op",
		}
		for _, m := range spent.Metrics {
			if unit, ok := units[m.Name]; ok {
				b.ReportMetric(m.Value*1e3/float64(b.N), unit)
			}
		}
	})
}

// BenchmarkControl times a change of the design report's SNR to a value that the
// cache does not have, from the control until Chromium has drawn the new page.
func BenchmarkControl(b *testing.B) {
	p := benchProject(b)
	p.run("new", ".", "--template", "design")
	tab := browsertest.New(b)
	err := chromedp.Do(tab, chromedp.Navigate(benchServer(b, p)+"design.html"), chromedp.WaitReady("main"))
	if err != nil {
		b.Fatal(err)
	}
	for i := 0; b.Loop(); i++ {
		script := fmt.Sprintf(moveControl, fmt.Sprintf("10.%03d1", i))
		_, err := chromedp.Run(tab, chromedp.Evaluate[bool](script, chromedp.EvalAwaitPromise))
		if err != nil {
			b.Fatal(err)
		}
	}
	reportMilliseconds(b)
}

// moveControl sets snr, and settles after the first frame of the page that has it.
const moveControl = `new Promise((done) => {
	const box = document.getElementById("hopbook-param-snr"), value = %q;
	const look = () => document.getElementById("hopbook-command").textContent.endsWith(value)
		? requestAnimationFrame(() => setTimeout(done, 0, true))
		: document.addEventListener("hopbook:update", look, { once: true });
	box.value = value;
	box.dispatchEvent(new Event("change", { bubbles: true }));
	look();
})`

// untilDrawn settles after the first frame in which the page holds a word.
const untilDrawn = `new Promise((done) => {
	const look = () => document.querySelector("main").textContent.includes(%q)
		? requestAnimationFrame(() => setTimeout(done, 0, true))
		: document.addEventListener("hopbook:update", look, { once: true });
	look();
})`
