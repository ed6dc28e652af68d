package report

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

const birds = `kind;mass;seen;note
wren;9,5;02/01/2024;b
Tit;11;13/12/2023;A
wren;10,5;01/02/2024;10
owl;NA;;9
wren;8;03/01/2024;
wren;12;01/01/2024;a
`

func TestTableWork(t *testing.T) {
	d := savedTable(t, birds)
	for i, c := range []struct {
		data  *Data
		lines string
	}{
		{d.Where("kind", "owl", "Tit"), "[3 5]"},
		{d.Filter(func(i int) bool { return i > 3 }), "[6 7]"},
		{d.WithoutMissing("mass"), "[2 3 4 6 7]"},
		{d.WithoutMissing(), "[2 3 4 7]"},
		{d.SortBy("mass"), "[6 2 4 3 7 5]"},
		{d.SortByDescending("mass").Head(2), "[7 3]"},
		{d.SortByDescending("seen"), "[4 6 2 7 3 5]"},
		{d.SortBy("note"), "[5 4 3 7 2 6]"},
		{d.SortBy("kind", "mass"), "[5 3 6 2 4 7]"},
		// only another group shows the order of the dates
		{d.GroupBy("kind").Group("wren").SortBy("seen"), "[7 2 6 4]"},
		{d.Where("kind", "emu").SortBy("mass"), "[]"},
		{d, "[2 3 4 5 6 7]"},
	} {
		var lines []int
		for i := range c.data.Len() {
			lines = append(lines, c.data.Line(i))
		}
		if got := fmt.Sprint(lines); got != c.lines {
			t.Errorf("case %d: got %s, want %s", i, got, c.lines)
		}
	}
}

func TestSummaries(t *testing.T) {
	d := savedTable(t, birds)
	const head = "Count,Missing,Mean,SD,Min,Q1,Median,Q3,Max\n"
	for _, c := range []struct {
		table *Table
		want  string
	}{
		{d.GroupBy("KIND").Summary("mass"), "kind," + head +
			fmt.Sprintf("wren,4,0,10,%v,8,9.125,10,10.875,12\n", math.Sqrt(8.5/3)) +
			"Tit,1,0,11,,11,11,11,11,11\nowl,0,1,,,,,,,\n"},
		{d.Head(1).Summary(), "Column," + head + "mass,1,0,9.5,,9.5,9.5,9.5,9.5,9.5\n"},
		{d.Head(1).GroupBy("note").Summary(), "Column,note," + head + "mass,b,1,0,9.5,,9.5,9.5,9.5,9.5,9.5\n"},
		{d.GroupBy("kind").table(), "kind,Count\nwren,4\nTit,1\nowl,1\n"},
		{d.Select("mass", "kind").Where("kind", "Tit", "owl").table(), "mass,kind\n11,Tit\nNA,owl\n"},
	} {
		if got := c.table.output().CSV; got != c.want {
			t.Errorf("got\n%swant\n%s", got, c.want)
		}
	}
	if s := d.Stats("mass"); s.Count != 5 || s.Missing != 1 || s.Quantile(0.125) != 8.75 {
		t.Errorf("got %v", s)
	}
}

func TestTableWorkNamesItsFaults(t *testing.T) {
	d := savedTable(t, "x;y;day\n1,234;a;01/02/2024\n2;b;03/04/2024\n")
	for want, call := range map[string]func(){
		"Stats: nodes.csv: row 1: column z is missing":      func() { d.Stats("z") },
		`Summary: nodes.csv: row 2, column y: "a" is not a`: func() { d.Summary("y") },
		`call DecimalMark(".") or DecimalMark(",")`:         func() { d.SortBy("x") },
		`call DateFormat("day", "dmy")`:                     func() { d.SortBy("day") },
		`there is no group "c"`:                             func() { d.GroupBy("y").Group("c") },
		"Rows: rows count from 1":                           func() { File("a").Rows(3, 2) },
	} {
		if got := failure(call); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
	if got := d.Head(2).DateFormat("day", "mdy").SortByDescending("day").Line(0); got != 3 {
		t.Errorf("the latest is row %d", got)
	}
	if _, err := d.Times("day"); err == nil {
		t.Error("the format of some rows has reached the whole table")
	}
}
