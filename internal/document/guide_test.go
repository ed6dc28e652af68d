package document

import (
	"os"
	"strings"
	"testing"
)

// The guide writes each example twice: in a fence, and beside that to be rendered.
func TestGuideShowsTheSourceOfEachResult(t *testing.T) {
	const path = "../../reports/guide.md"
	if doc, err := Load(path, nil); err != nil || len(doc.Hints) > 0 {
		t.Fatalf("errors: %v\nhints: %v", err, doc.Hints)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	guide := strings.ReplaceAll(string(data), "\r\n", "\n")
	if front := guide[:strings.Index(guide, "\n---\n")]; strings.Count(guide, front) != 2 {
		t.Error("the front matter that is shown is not the guide's own")
	}
	pairs := strings.Split(guide, "\n:::: {layout-ncol=2}\n")[1:]
	if len(pairs) == 0 {
		t.Fatal("no pairs")
	}
	for _, pair := range pairs {
		pair, _, _ = strings.Cut(pair, "\n:::\n::::\n")
		fence, result, _ := strings.Cut(pair, "\n\n::: result\n")
		source := fence[strings.Index(fence, "\n")+1 : strings.LastIndex(fence, "\n")]
		if source = strings.NewReplacer("{{{<", "{{<", ">}}}", ">}}").Replace(source); source != result {
			t.Errorf("the source\n%s\nstands beside the result of\n%s", source, result)
		}
	}
}
