package tex

import (
	"os"
	"regexp"
	"testing"
)

// paperFormulas returns the maths of the paper's own source.
func paperFormulas(t testing.TB) (formulas []string) {
	t.Helper()
	source, err := os.ReadFile("../../../shared/paper.tex")
	if err != nil {
		t.Skip("the paper's source is absent")
	}
	text := regexp.MustCompile(`(?m)^\s*%.*$`).ReplaceAllString(string(source), "")
	maths := regexp.MustCompile(`(?s)\\begin\{(?:eqnarray|equation)\}.*?\\end\{(?:eqnarray|equation)\}|\$([^$]+)\$`)
	for _, m := range maths.FindAllStringSubmatch(text, -1) {
		if m[1] != "" {
			m[0] = m[1]
		}
		formulas = append(formulas, m[0])
	}
	return formulas
}

func TestEveryFormulaOfThePaper(t *testing.T) {
	formulas := paperFormulas(t)
	if len(formulas) < 200 {
		t.Fatalf("found only %d formulas", len(formulas))
	}
	for _, src := range formulas {
		if f, err := Parse(src, nil); err != nil {
			t.Errorf("%s: %v", src, err)
		} else if f.Plain() == "" {
			t.Errorf("%s shows nothing", src)
		}
	}
}
