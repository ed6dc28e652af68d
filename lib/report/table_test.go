package report

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestFormats(t *testing.T) {
	for _, test := range []struct {
		format string
		values []any
		want   []string
	}{
		{"", []any{1.5, 22.25, 3}, []string{"1.50", "22.25", "3.00"}},
		{"", []any{1234567.8, 2.0}, []string{"1234568", "2"}},
		{"", []any{1e-9, 0.123456}, []string{"1e−9", "0.1235"}},
		{"", []any{int64(math.MaxInt64), 0.5}, []string{"9223372036854775807.0", "0.5"}},
		{"", []any{float32(0.1), nil, nan, "n/a"}, []string{"0.1", "", "NaN", "n/a"}},
		{"", []any{true, time.Second, errors.New("none"), new(4), (*int)(nil)},
			[]string{"true", "1s", "none", "4", ""}},
		{"%.2f", []any{-0.001, 3, -inf, "<b>"}, []string{"0.00", "3.00", "−Inf", "<b>"}},
		{"%+.1f%%", []any{12.34, -5.0}, []string{"+12.3%", "−5.0%"}},
		{"%d dB", []any{8.0, uint8(3)}, []string{"8 dB", "3 dB"}},
		{"%d-fold", []any{-2, "a-b"}, []string{"−2-fold", "a-b"}},
		{"%.2f", []any{math.Copysign(0, -1)}, []string{"0.00"}},
		{"%.1e", []any{12345.0}, []string{"1.2e+04"}},
		{"%s", []any{0.25, "a"}, []string{"0.25", "a"}},
	} {
		table := NewTable("v").Format(test.format)
		for _, v := range test.values {
			table.Row(v)
		}
		if got := slices.Concat(table.output().Rows...); !slices.Equal(got, test.want) {
			t.Errorf("%q of %v is %q, want %q", test.format, test.values, got, test.want)
		}
	}
}

func TestTableCSVIsExactAndInert(t *testing.T) {
	out := NewTable("Name", "Share").Format("", "%.1f").Row("=1+1", -1.0/3).Row("a,b", nil).output()
	if want := "Name,Share\n'=1+1,-0.3333333333333333\n\"a,b\",\n"; out.CSV != want {
		t.Errorf("got %q, want %q", out.CSV, want)
	}
	if out.Columns[0].Numeric || !out.Columns[1].Numeric {
		t.Errorf("columns %+v", out.Columns)
	}
}

func TestOnlyLabelsHoldMaths(t *testing.T) {
	out := NewTable("a", "b").Row(Label(`$\psi^2$`), "$x$").Row("$y$", 1).output()
	if got, want := slices.Concat(out.Rows...), []string{`$\psi^2$`, "$x$", `\$y\$`, "1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if !out.Columns[0].Labels || out.Columns[1].Labels || out.CSV != "a,b\nψ²,$x$\n$y$,1\n" {
		t.Errorf("got %+v", out)
	}
}

func TestWrongTables(t *testing.T) {
	for want, call := range map[string]func(){
		"at least one header":            func() { NewTable() },
		"2 columns but the row has 1":    func() { NewTable("a", "b").Row(1) },
		"but there are 2 formats":        func() { NewTable("a").Format("", "") },
		"exactly one verb":               func() { NewTable("a").Format("%.1f%") },
		`Row: the format "%d" of column`: func() { NewTable("a").Format("%d").Row(1.5) },
		`"a" cannot show 2.5`:            func() { NewTable("a").Row(2.5).Format("%d") },
		"make it with report.NewTable":   func() { Show(Table{}) },
	} {
		if got := failure(call); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
