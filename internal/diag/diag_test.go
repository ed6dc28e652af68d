package diag

import (
	"fmt"
	"testing"
)

func TestErrorShowsLineAndCaret(t *testing.T) {
	err := Errorf(Pos{"a.md", 2, 8}, "one\n\tτ := zz\n", "undefined: %s", "zz")
	want := "a.md:2:8: undefined: zz\n    \tτ := zz\n    \t     ^"
	if got := From(fmt.Errorf("wrapped: %w", err)).Error(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestSuggest(t *testing.T) {
	known := []string{"echo", "eval", "fig-cap"}
	for word, want := range map[string]string{
		"ecoh": "; did you mean echo?", "fig.cap": "; did you mean fig-cap?", "warning": "", "x": "",
	} {
		if got := Suggest(word, known); got != want {
			t.Errorf("Suggest(%q) = %q, want %q", word, got, want)
		}
	}
}
