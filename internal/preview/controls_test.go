package preview

import (
	"fmt"
	"io"
	"math"
	"net/http"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/hopbook/hopbook/internal/document"
)

const playable = `---
params:
  snr: {value: 10.0, label: SNR <dB>, min: 0, max: 20, step: 0.5}
  count: 3
  fading: true
  layout: {value: ring, choices: {A ring: ring, A grid: grid}}
  bands: {value: [low], choices: [low, 'mid, wide']}
  title: Plain
---
` + "Is `{go} fmt.Sprint(params.snr, params.count, params.fading, \" \", params.layout, params.bands, params.title)`.\n"

// post sends what a control would, with the page's token unless header replaces it.
func (s server) post(body string, header ...string) (status int, answer string) {
	s.Helper()
	_, page := s.request("GET", "a.html", "")
	req, err := http.NewRequest("POST", s.url+"_params?page=/a.html", strings.NewReader(body))
	s.must(err)
	req.Header.Set(tokenHeader, regexp.MustCompile(`data-token="(\w+)"`).FindStringSubmatch(page)[1])
	if header != nil {
		req.Header.Set(header[0], header[1])
	}
	resp, err := http.DefaultClient.Do(req)
	s.must(err)
	defer resp.Body.Close()
	data, err := io.ReadAll(resp.Body)
	s.must(err)
	return resp.StatusCode, string(data)
}

func TestOnlyThePageSetsOnlyWhatIsAllowed(t *testing.T) {
	s := serve(t, files{"reports/a.md": playable})
	s.await("a.html", "Is 10 3 true")
	const good = `{"text": {"snr": "20"}}`
	for _, c := range []struct {
		body   string
		header []string
		want   string
	}{
		{good, []string{tokenHeader, ""}, "403"},
		{good, []string{"Origin", "http://other.test"}, "403"},
		{good, []string{"Sec-Fetch-Site", "same-site"}, "403"}, // another port of this machine
		{`{"text": {"snr": "21"}}`, nil, "400 snr must be from 0 to 20"},
		{`{"text": {"count": "1; os.Exit(1)"}}`, nil, "400 expected an int"},
		{`{"text": {"snr": "20", "other": "1"}}`, nil, "400 the report has no such parameter"},
		{`{"items": {"bands": ["high"]}}`, nil, "400 bands must be one of"},
		{`snr=20`, nil, "400"},
	} {
		status, answer := s.post(c.body, c.header...)
		if got := fmt.Sprint(status, " ", answer); !strings.HasPrefix(got, c.want) {
			t.Errorf("%s with %q: got %s, want %s", c.body, c.header, got, c.want)
		}
	}
	s.post(`{"text": {"title": "\"+os.Args[0]+\"</script><b>*x*"}}`)
	s.await("a.html", "Is 10 3 true", "+os.Args[0]+", "&lt;/script&gt;&lt;b&gt;*x*")
}

func TestValuesOutliveEditsThatAllowThem(t *testing.T) {
	s := serve(t, files{"reports/a.md": playable, "reports/b.md": playable})
	s.await("a.html", "Is 10 3")
	s.post(`{"text": {"snr": "20", "count": "4"}}`)
	s.await("a.html", "Is 20 4")
	s.save("reports/a.md", strings.Replace(playable, "params:", "params: [", 1))
	s.await("a.html", errorBox, "hopbook-controls")
	s.save("reports/a.md", strings.Replace(playable, "max: 20", "max: 15", 1))
	s.await("a.html", "Is 10 4", "a.md</span> <span>-P count=4</span></code>")
	s.await("b.html", "Is 10 3")
}

func TestCommandLineIsReadBackByAShell(t *testing.T) {
	words := []string{"plain=1.5,2", "a=two words", "a=it's", `a="$HOME" \ *`, "a=~/x", "a=é\n!x", "a=[b]", "a=`b`;c"}
	want := `plain=1 'a=1,2' 'it''s $x' 'a’’b' reports\a.md`
	if got := commandLine([]string{"plain=1", "a=1,2", "it's $x", "a’b", `reports\a.md`}, "windows"); got != want {
		t.Errorf("for PowerShell: got %s, want %s", got, want)
	}
	skipOnWindows(t, "there is no sh")
	out, err := exec.Command("sh", "-c", `printf '%s|' `+commandLine(words, "linux")).Output()
	if want := strings.Join(words, "|") + "|"; err != nil || string(out) != want {
		t.Errorf("got %q, %v; want %q", out, err, want)
	}
}

func TestSliderStopsOnlyAtAllowedValues(t *testing.T) {
	for _, c := range []struct {
		typ, byDefault string
		min, max, step float64
		want           slider
	}{
		{"float64", "10", -10, 40, 0, slider{"-10", "40", "0.1"}},
		{"float64", "3", 2.01, 6, 0, slider{"2.01", "6", "0.01"}},
		{"float64", "0.5", 0.001, 1, 0, slider{"0.001", "1", "0.001"}},
		{"float64", "0.3", 0, 0.7, 0.1, slider{"0", "0.7", "0.1"}},
		{"float64", "1e-06", 1e-7, 1e-5, 0, slider{"0.0000001", "0.00001", "0.00000001"}},
		{"float64", "1", 1e-12, 1, 0, slider{"0.001", "1", "0.001"}},
		{"int", "10", 1, 99, 5, slider{"5", "95", "5"}},
		{"int", "1", 0.5, 1000, 0, slider{"1", "1000", "1"}},
		{"int", "1", 1, math.Inf(1), 0, slider{}},
	} {
		control := document.Control{Type: c.typ, Default: []string{c.byDefault}, Min: c.min, Max: c.max, Step: c.step}
		if got := newField(control).Slider; got != c.want {
			t.Errorf("%+v: got %+v", c, got)
		}
	}
}

func TestControlsInABrowser(t *testing.T) {
	page := open(serve(t, files{"reports/a.md": playable}), "a.html")
	page.untilText("Is 10 3 true ring[low]Plain.")
	page.eval(`window.notReloaded = true`)
	press := func(selector, keys string) {
		t.Helper()
		page.eval(fmt.Sprintf("(c => { c.focus(); c.select?.() })(document.querySelector(%q))", selector))
		page.must(chromedp.Do(page.ctx, chromedp.KeyEvent(keys)))
	}
	const values = `Array.from(document.querySelectorAll("#hopbook-controls [name]"),
		c => c.type === "checkbox" ? c.checked : c.value).join(" ")`

	press("[type=range]", strings.Repeat(kb.ArrowRight, 5))
	page.untilText("Is 12.5 3")
	press("#hopbook-param-count", "7"+kb.Enter)
	press("#hopbook-param-fading", " ")
	press("select", kb.ArrowDown)
	press("[value='mid, wide']", " ")
	press("#hopbook-param-title", "two words"+kb.Enter)
	page.untilText("Is 12.5 7 false grid[low mid, wide]two words.")
	page.until(values + ` === "12.5 12.5 7 false grid true true two words"`)
	want := `a.md -P snr=12.5 -P count=7 -P fading=false -P layout=grid ` +
		`-P 'bands=["low", "mid, wide"]' -P 'title=two words'`
	if got := page.eval(`document.getElementById("hopbook-command").textContent`); !strings.HasSuffix(got, want) {
		t.Errorf("the command is %s, want %s", got, want)
	}

	press("#hopbook-param-snr", "99"+kb.Enter)
	page.until(`document.getElementById("hopbook-field-snr").innerText.includes("snr must be from 0 to 20, not 99")`)

	// An edit of the report does not disturb someone who is typing.
	press("#hopbook-param-title", "unfinis")
	page.save("reports/a.md", playable+"Edited.")
	page.untilText("Edited.")
	if got := page.eval(`document.activeElement.value`); got != "unfinis" {
		t.Errorf("the box now holds %q", got)
	}

	press("#hopbook-reset", kb.Enter)
	page.untilText("Is 10 3 true ring[low]Plain.")
	page.until(values + ` === "10 10 3 true ring true false Plain"`)
	page.until(`window.notReloaded && !document.querySelector("[aria-invalid], .hopbook-behind")`)
}
