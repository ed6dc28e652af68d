package output

import "testing"

func TestCSVKeepsNumbersAndDisarmsFormulas(t *testing.T) {
	got := CSV([][]string{{"-1.5e-3", "+Inf", "=1+1", "-2+3", "@x", "a,b", "\t=1"}})
	want := "-1.5e-3,+Inf,'=1+1,'-2+3,'@x,\"a,b\",'\t=1\n"
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
