package browsertest

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestPointingAtCharts(t *testing.T) {
	b := newBrowser(t)
	page := filepath.Join(render(t, "testdata/charts.md"), "charts.html")
	for name, test := range map[string]func(tab){
		"mouse":     tab.readsByMouse,
		"touch":     tab.readsByTouch,
		"keyboard":  tab.readsByKeyboard,
		"no script": tab.drawsWithoutScript,
	} {
		t.Run(name, func(t *testing.T) {
			tab := tab{t, b}
			url := tab.open(page)
			test(tab)
			requests, messages := tab.heard()
			if slices.ContainsFunc(requests, func(r string) bool { return r != url }) || len(messages) > 0 {
				t.Errorf("the page asked for %q, and the console says %q", requests, messages)
			}
		})
	}
}

// spot is a place in a panel's frame, in shares of its width and height from the lower left.
type spot struct {
	figure string
	panel  int
	x, y   float64
	tip    string
}

var spots = []spot{
	{"fig-lines", 0, 0.27, 0.22, `Low, "a" Time 1 Level 20`},
	{"fig-lines", 0, 0.55, 0.3, `Low, "a" Time 3 Level 30`}, // beside the missing point
	{"fig-lines", 0, 0.97, 0.9, "<b>High</b> Time 4 Level 95.5"},
	{"fig-stack", 0, 0.25, 0.2, "Oak Site =north Count 4"},
	{"fig-stack", 0, 0.25, 0.6, "Elm Site =north Count 5"},
	{"fig-panels", 0, 0.5, 0.5, "Day 2024-03-11 Rain 10"},
	{"fig-panels", 1, 0.5, 0.5, "Size 10 to 20 Trees 3"},
}

// scrollTo brings a spot into the window, and returns where it is there.
func (t tab) scrollTo(s spot) (x, y float64) {
	t.Helper()
	at := eval[[2]float64](t, fmt.Sprintf(`
		const frame = all("#%s [data-chart]").filter((f) => f.ownerSVGElement.clientWidth)[%d];
		frame.scrollIntoView({block: "center", behavior: "instant"});
		const box = frame.getBoundingClientRect();
		[box.left + %v * box.width, box.bottom - %v * box.height]`, s.figure, s.panel, s.x, s.y))
	return at[0], at[1]
}

func (t tab) wantTip(want string) {
	t.Helper()
	// The browser hands on a pointer's moves once a frame.
	text := eval[string](t, `new Promise(requestAnimationFrame).then(() => one(".chart-tip").innerText)`)
	if got := strings.Join(strings.Fields(text), " "); got != want {
		t.Errorf("the tip says %q, want %q", got, want)
	}
	t.want(`const box = one(".chart-tip").getBoundingClientRect();
		box.left >= 0 && box.top >= 0 && box.right <= innerWidth`)
}

func (t tab) readsByMouse() {
	moveTo := func(x, y float64) {
		call(t, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: "mouseMoved", X: x, Y: y})
	}
	for _, s := range spots {
		moveTo(t.scrollTo(s))
		t.wantTip(s.tip)
	}

	// The ring is on the point, and not at the pointer.
	moveTo(t.scrollTo(spots[0]))
	t.wantTip(spots[0].tip)
	x, y := t.scrollTo(spot{figure: "fig-lines", x: 0.25, y: 0.2})
	t.want(fmt.Sprintf(`const ring = one(".chart-ring").getBoundingClientRect();
		Math.hypot(ring.x + ring.width / 2 - %v, ring.y + ring.height / 2 - %v) < 1.5`, x, y))

	moveTo(1, 1)
	t.wantTip("")
}

func (t tab) readsByTouch() {
	t.show(375, "screen", "dark") // where panels stack
	call(t, emulation.SetTouchEmulationEnabled, emulation.SetTouchEmulationEnabledParams{Enabled: true})
	defer call(t, emulation.SetTouchEmulationEnabled, emulation.SetTouchEmulationEnabledParams{})
	eval[bool](t, `new Promise(requestAnimationFrame).then(() => true)`) // a resize hides the tip
	tap := func(x, y float64) {
		down := []*input.TouchPoint{{X: x, Y: y}}
		call(t, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: "touchStart", TouchPoints: down})
		call(t, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: "touchEnd", TouchPoints: down[:0]})
	}
	for _, s := range spots {
		tap(t.scrollTo(s))
		t.wantTip(s.tip)
	}
	tap(1, 1)
	t.wantTip("")
}

func (t tab) readsByKeyboard() {
	call(t, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	for range 10 {
		if !eval[bool](t, `document.activeElement.matches(".drawing")`) {
			t.do(chromedp.KeyEvent(kb.Tab))
		}
	}
	t.wantTip(`Low, "a" Time 0 Level 10`)
	for _, step := range [][2]string{
		{kb.ArrowRight, `Low, "a" Time 1 Level 20`},
		{kb.ArrowRight, `Low, "a" Time 3 Level 30`},
		{kb.ArrowUp, "<b>High</b> Time 3 Level 90"},
		{kb.End, "<b>High</b> Time 4 Level 95.5"},
		{kb.Escape, ""},
	} {
		t.do(chromedp.KeyEvent(step[0]))
		t.wantTip(step[1])
	}
}

func (t tab) drawsWithoutScript() {
	call(t, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	defer call(t, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{})
	t.do(chromedp.Reload())
	t.want(`all(".drawing").length == 3 && all(".drawing").every((d) => d.offsetHeight > 50 && d.tabIndex < 0)`)
	t.want(`one(".chart-tip") == null`)
}
