package page

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// differences are the examples of the specification that a report reads otherwise.
var differences = map[string][]int{
	"an element left open is an error, as it would swallow the page": {173},
	"an image alone in its paragraph is a figure, and its text the caption": {
		520, 572, 573, 574, 575, 576, 577, 578, 580, 582, 583, 584, 585, 586, 588, 589, 591,
	},
}

var dressing = []struct {
	pattern *regexp.Regexp
	with    string
}{
	{regexp.MustCompile(`(?s)<div class="listing">(.*?)<button [^>]*></button></div>`), "$1"},
	{regexp.MustCompile(`<span class="(?:com|key|str|num|fun|typ)">([^<]*)</span>`), "$1"},
	{regexp.MustCompile(`(<h\d) id="[^"]*" class="depth-\d">`), "$1>"},
	{regexp.MustCompile(`src="[^"]*"`), "src"},
	{regexp.MustCompile(` />`), ">"},
}

// undress drops what a page adds to plain HTML, and spellings that mean the same.
func undress(s string) string {
	for _, d := range dressing {
		s = d.pattern.ReplaceAllString(s, d.with)
	}
	return strings.NewReplacer("&#34;", "&quot;", "&#39;", "'").Replace(strings.TrimSpace(s))
}

func TestCommonMark(t *testing.T) {
	data, err := os.ReadFile(cmp.Or(os.Getenv("COMMONMARK_SPEC"), "../../../shared/outside/commonmark-0.31.2.json"))
	if err != nil {
		t.Skip("set COMMONMARK_SPEC to the spec.json of CommonMark 0.31.2")
	}
	var examples []struct {
		Markdown, HTML string
		Example        int
	}
	if err := json.Unmarshal(data, &examples); err != nil || len(examples) != 652 {
		t.Fatalf("%d examples: %v", len(examples), err)
	}
	reasons := map[int]string{}
	for reason, numbers := range differences {
		for _, n := range numbers {
			reasons[n] = reason
		}
	}
	// With a title of its own, a report leaves its first heading in the body.
	const front = "---\ntitle: T\nsmart: false\nnumber-sections: false\n---\n"
	dir := project(t, map[string]string{"image.svg": "<svg/>"})
	imageSource := regexp.MustCompile(`<img src="([^"]+)"`)
	for _, e := range examples {
		// An image must exist, so each is given the name of one that does.
		source := e.Markdown
		for _, m := range imageSource.FindAllStringSubmatch(e.HTML, -1) {
			source = strings.ReplaceAll(source, m[1], "image.svg")
		}
		if err := os.WriteFile(filepath.Join(dir, "report.md"), []byte(front+source), 0o666); err != nil {
			t.Fatal(err)
		}
		var got string
		if p, err := renderDir(t, dir); err != nil {
			got = err.Error()
		} else {
			got = between(string(p.HTML), "<main>", "</main>")
		}
		switch same := undress(got) == undress(e.HTML); {
		case same && reasons[e.Example] != "":
			t.Errorf("example %d now passes: take it from under %q", e.Example, reasons[e.Example])
		case !same && reasons[e.Example] == "":
			t.Errorf("example %d: %q\ngot  %q\nwant %q", e.Example, source, undress(got), undress(e.HTML))
		}
	}
}
