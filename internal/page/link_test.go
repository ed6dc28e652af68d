package page

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestDeadLinksGetAHint(t *testing.T) {
	dir := project(t, map[string]string{"data.csv": "", "report.md": `[a](data.csv) [b](other.html)
[c](#eq-b)
[d](#eq-a) [e](#) [f](#%C3%A9) [g](#old) [h](#provenance) [i](#a-heading)
<a id="é"></a><a name=old></a>

## A heading

$$1$$ {#eq-a}
`})
	p, err := renderDir(t, dir)
	if err != nil {
		t.Fatal(err)
	}
	const want = `report.md:1:1: data.csv is not copied to the site; put it there yourself, or link to where it is published
report.md:2:1: this link leads nowhere: nothing on the page has the id eq-b; did you mean eq-a?
`
	if got := faults(dir, "", p.Hints); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestALinkFromTheSitesRoot(t *testing.T) {
	dir := project(t, map[string]string{"sub/report.md": "[a](/top.md#x)"})
	in, err := load(t, filepath.Join(dir, "sub"))
	if err != nil {
		t.Fatal(err)
	}
	in.Home = "../index.html"
	in.Links = map[string]string{filepath.Join(dir, "top.md"): "../top.html", filepath.Join(dir, "sub", "top.md"): "top.html"}
	if p, err := render(in); err != nil || !strings.Contains(string(p.HTML), `href="../top.html#x"`) {
		t.Errorf("the link does not lead to the top page: %v", err)
	}
}
