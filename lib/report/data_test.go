package report

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"testing"
)

func savedTable(t *testing.T, text string, required ...string) *Data {
	t.Helper()
	t.Chdir(t.TempDir())
	if err := os.WriteFile("nodes.csv", []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	d, err := ReadTable("nodes.csv", required...)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestReadTable(t *testing.T) {
	d := savedTable(t, "Site\r\n\r\nName; X ;m\r\nZ\xfcrich;1,5;\r\n\r\nB;-2;4\r\n", "x")
	for _, c := range [][2]string{
		{fmt.Sprint(d.Len(), d.Columns(), d.Has("NAME"), d.Has("y"), d.Line(1)), "2 [Name X m] true false 6"},
		{fmt.Sprint(d.Strings("name")), "[Zürich B] <nil>"},
		{fmt.Sprint(d.Numbers("x")), "[1.5 -2] <nil>"},
		{fmt.Sprint(d.NumbersOr("m", 1)), "[1 4] <nil>"},
		{fmt.Sprint(d.NumbersOr("power_db", 3)), "[3 3] <nil>"},
		{fmt.Sprint(d.Numbers("m")),
			`[] nodes.csv: row 4, column m: the value is missing; NumbersOr("m", math.NaN()) allows that`},
		{d.Errorf(1, "x", "%d is too far", 2).Error(), "nodes.csv: row 6, column x: 2 is too far"},
		{failure(func() { d.Line(2) }), "Line: there is no row 2; the table has 2, counted from 0"},
		{fmt.Sprint(ReadText("nodes.csv")), "Site\n\nName; X ;m\nZürich;1,5;\n\nB;-2;4\n<nil>"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
	if _, err := ReadTable("gone.csv"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
}

func TestDecimalMarkSettlesAmbiguity(t *testing.T) {
	d := savedTable(t, "x;y\n1,234;1\n")
	if _, err := d.Numbers("x"); err == nil || !strings.Contains(err.Error(), "ambiguous") {
		t.Errorf("got %v", err)
	}
	for mark, want := range map[string]float64{",": 1.234, ".": 1234} {
		if got, err := d.DecimalMark(mark).Numbers("x"); err != nil || got[0] != want {
			t.Errorf("with %s: got %v, %v", mark, got, err)
		}
	}
}

func TestDataShowsAsItWasRead(t *testing.T) {
	table := savedTable(t, "name;cost $;id\n=a;0,123456789;007\nb;;12\n").table().output()
	const want = `[{name false false} {cost \$ true false} {id false false}] [[=a 0.123456789 007] [b  12]]`
	if got := fmt.Sprint(table.Columns, table.Rows); got != want {
		t.Errorf("got %s", got)
	}
}
