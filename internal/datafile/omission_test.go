package datafile

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// describe returns a table's headers and rows, or its error, and then its hints.
func describe(text string, o Options, required ...string) string {
	t, hints, err := Parse("f", []byte(text), required, o)
	if err != nil {
		return err.Error()
	}
	rows := []string{strings.Join(t.Headers(), ",")}
	for i := range t.Len() {
		rows = append(rows, strings.Join(t.file.record(i).fields[:len(t.headers)], ","))
	}
	return strings.Join(append([]string{strings.Join(rows, " / ")}, hints...), "\n")
}

func TestRowsLeftOutAreNamed(t *testing.T) {
	for _, c := range []struct {
		text, read, hint string
		keep             Options // as the hint has it
		kept             int
	}{
		{"id,days\n#12,3\n#13,4\n14,5\n//app,6\n#ff0000,7", "id,days / 14,5",
			"rows 2, 3, 5 and 6 are left out, as comments", Options{Comment: new("")}, 5},
		{"x,y\n# a remark\n1,2\n#3,4", "x,y / 1,2", "row 4 is left out, as a comment", Options{Comment: new("# ")}, 2},
		{"colour\nred\n#00ff00", "colour / red", "row 3 is left out, as a comment", Options{Comment: new("")}, 2},
		{"id,a,b\n#12,oak\n14,elm,1", "id,a,b / 14,elm,1", "row 2 is left out, as a comment", Options{Comment: new("")},
			2},
		{"x y\n1 2\n#3 4", "x,y / 1,2", "row 3 is left out, as a comment", Options{Comment: new("")}, 2},
		{"rating,n\nPoor,10\nGood,30\nAverage,20", "rating,n / Poor,10 / Good,30",
			"row 4 is left out, as a total or a mean of the rows above", Options{First: 2}, 3},
		{"x,y\n1,2\n,\n3,4", "x,y / 1,2 / 3,4", "row 3 is left out, since all its values are missing",
			Options{First: 2}, 3},
		{"x,y\n1,2\n--,--\n3,4", "x,y / 1,2 / 3,4", "row 3 is left out, since all its values are missing",
			Options{First: 2}, 3},
		{"x\n1\n\n3\n", "x / 1 / 3", "row 3 is left out, since all its values are missing", Options{First: 2}, 3},
		{"grade,n\nA,-\nB,4", "grade,n / B,4", "row 2 is left out, as a row of units", Options{First: 2}, 2},
		{"city,n\nOslo,1\n\nNew York", "city,n / Oslo,1", "row 4 is left out, as a footnote", Options{First: 2}, 2},
		{"a,b\np,q\nA,B\nr,s", "a,b / p,q / r,s", "row 3 is left out, since it repeats the header", Options{First: 2},
			3},
		{"a,b\n\nelm,low\nash,3\nfir,4", "elm,low / ash,3 / fir,4", "row 1 is left out, as a title or a header",
			Options{Header: 1}, 3},
	} {
		got, hint, _ := strings.Cut(describe(c.text, Options{}), "\n")
		if got != c.read || !strings.HasPrefix(hint, "f: "+c.hint) ||
			!strings.HasSuffix(hint, "use "+c.keep.call("f")) {
			t.Errorf("%q: got %s\n%s", c.text, got, hint)
		}
		if table, hints, err := Parse("f", []byte(c.text), nil, c.keep); err != nil || table.Len() != c.kept ||
			hints != nil {
			t.Errorf("%q: following the hint gives %s", c.text, describe(c.text, c.keep))
		}
	}
}

func TestNoHintForWhatCannotBeData(t *testing.T) {
	for _, text := range []string{
		"A title\n\nx,y\n1,2\n\n3,4\n\n",
		"# made by a program, in 2024\nx,y\n1,2\n# a remark\n3,4\nx,y\n5,6",
		"| x | y |\n|---|--:|\n| 1 | 2 |",
		"sep=;\nx;y\n1;2",
		"city,2019,2020\nOslo,1,2",
		"x\n1\n2\n\n",
		"when\n5 May 2020\n6 May 2020",
		"mass kg\n1\n2",
		"Na\n1\n2",
		"A title\nnone,Na\n1,2",
		"#,name\n1,a\n2,b",
		"# 1 time (years)\n# 2 mass\nt m e\n1 2 3",
	} {
		if got := describe(text, Options{}); strings.Contains(got, "f: ") {
			t.Errorf("%q: got %s", text, got)
		}
	}
}

func TestHeaderInDoubt(t *testing.T) {
	const (
		taken = "row 1 is taken for the header, but could be data"
		short = `as R's write.table leaves it, use report.File("f").Header(1).Names("row", "a", "b")`
	)
	for text, want := range map[string]string{
		"5.5,3.5,oak\n4.5,3.0,oak":               taken,
		"?,3.5,oak\n4.5,3.0,elm":                 taken,
		"oak,tall\nelm,low\noak,low":             taken,
		"2020-01-01,oak\n2020-01-02,elm":         taken,
		"Oslo,1850,2100\nRome,15,25":             taken,
		"1,2\n3,4":                               "no header was found",
		"1,NA\n3,4":                              "no header was found",
		"A title\n1 2 3\n4 5 6":                  "it has 3 values, but the header in row 1 has 2",
		"a\tb\ng1\t1.5\t7\ng2\t2.5\t3":           short,
		"\"a\" \"b\"\n\"1\" 1.5 7\n\"2\" 2.5 3":  short,
		"a,b\n2001-01,1.5,9\n2001-02,2.5,9":      short,
		"a,b\ng1,oak,tall\ng2,elm,low":           short,
		"a\ng1\t1.5\ng2\t2.5":                    `Names("row", "a")`,
		"a,b\n1,2,3,4\n5,6,7,8":                  "it has 4 values, but the header in row 1 has 2",
		"name\nLee, Ann\nRoe, Tom":               "row 1 is left out: it is a title, or else a header",
		"tree size\noak tall\nelm low":           `if it has 2, use report.File("f").Separator(" ")`,
		"a\tb\ng1\tNA\tNA\ng2\t2\t3":             short,
		"oak,NA\nelm,4\nash,3":                   taken,
		"0,NaN\n3,4":                             `give the names, as in report.File("f").Names("a", "b")`,
		"A title\nsite,2020\noak,1.5\nelm,2":     "site,2020 / oak,1.5 / elm,2\nf: row 2 is taken for the header",
		"place\nRoom 5\nRoom 6":                  `if there is only one column, use report.File("f").Separator("\t")`,
		"oak,\nelm,4\nash,3":                     taken,
		"a b\nr1 oak tall\nr2 elm low":           `if it has 3, use report.File("f").Separator(" ")`,
		"1,2\n3,4\na,b,c\n5,6,7\n8,9,0\n1,2,3":   "rows 1 and 2 are left out",
		"a,b,\ng1,1,2\ng2,3,4":                   "a,b, / g1,1,2 / g2,3,4",
		"# Two things, in short\n1 2 3\n4 5 6\n": "no header was found",
	} {
		if got := describe(text, Options{}); !strings.Contains(got, want) {
			t.Errorf("%q: got %s", text, got)
		}
	}
}

func TestRefusalsNameACallThatWorks(t *testing.T) {
	const rows = "1 2 3\n4 5 6\n7 8 9\n1 2 3\n"
	abc := []string{"a", "b", "c"}
	for text, settles := range map[string]Options{
		"HDR Ice mass\nHDR\nHDR The end\nHDR -\n" + rows: {Names: abc, First: 5},
		"Weights by level\nSurface 0\nh t p\n" + rows:    {Header: 3},
		"h t p\n1 2***\n" + rows:                         {First: 3},
		"% h, t, p\n" + rows:                             {Header: 1, Names: abc},
		"h,t\n1,2,3\n4,5,6\n7,8,9\n1,2,3":                {Header: 1, Names: abc},
	} {
		if got := describe(text, Options{}); !strings.HasSuffix(got, settles.call("f")) {
			t.Errorf("%q: got %s", text, got)
		}
		if got := describe(text, settles); !strings.HasSuffix(got, " / 1,2,3 / 4,5,6 / 7,8,9 / 1,2,3") {
			t.Errorf("%q: following the advice gives %s", text, got)
		}
	}
}

func TestHeaderInComments(t *testing.T) {
	for text, want := range map[string]string{
		"# A note, of 2020\n#\n# year   mean\n  1959  315.9\n  1960  316.9": "year,mean / 1959,315.9 / 1960,316.9",
		"# Year    CO2 (ppm)\n1700.04166667 277.2":                          "Year,CO2 (ppm) / 1700.04166667,277.2",
		"#YY MM WSPD\n#yr mo m/s\n2020 05 5.0\n2020 06 MM":                  "#YY,MM,WSPD / 2020,05,5.0 / 2020,06,MM",
		"# Results of run\n# t m s\n1 2 3":                                  "t,m,s / 1,2,3",
		"Levels, by hand\nx y\n1 2\n3 4":                                    "x,y / 1,2 / 3,4",
		"# x\n1\n2":                                                         "# x / 1 / 2",
		"" +
			"#          decimal   monthly  #days\n" +
			"#           date     mean\n" +
			" 1958  3  1958.20    315.70     -1\n": "#1,#2,decimal date,monthly mean,#days / 1958,3,1958.20,315.70,-1",
	} {
		if got := describe(text, Options{}); got != want {
			t.Errorf("%q: got %s", text, got)
		}
	}
	if got := describe("# t v\n# (s) (m)\n1 2\n3 4", Options{}, "t", "v"); !strings.HasPrefix(got, "t,v / 1,2 / 3,4") {
		t.Errorf("with units: got %s", got)
	}
}

func TestOptions(t *testing.T) {
	xy := []string{"x", "y"}
	for _, c := range []struct {
		text string
		o    Options
		want string
	}{
		{"1,2\n3,4", Options{Names: xy}, "x,y / 1,2 / 3,4"},
		{"1,5;2,5\n3,5;4", Options{Names: xy}, "x,y / 1,5,2,5 / 3,5,4"},
		{"1,5\n3,5", Options{Names: xy[:1]}, "x / 1,5 / 3,5"},
		{"a,b\nc,d", Options{Names: xy}, "x,y / a,b / c,d"},
		{"NA,NA\n3,4", Options{Names: xy}, "x,y / NA,NA / 3,4"},
		{"% by 2, or so\n 1  2\n 3  4", Options{Names: xy, Comment: new("%")}, "x,y / 1,2 / 3,4"},
		{"p,q\n1,2\n3,4", Options{Names: xy}, "x,y / 1,2 / 3,4\nf: row 1 is left out, as a title or a header"},
		{"a\ng1\t1.5\ng2\t2.5", Options{Names: xy, Header: 1}, "x,y / g1,1.5 / g2,2.5"},
		{"1,2,3\n4,5,6", Options{Names: xy}, "f: row 1: it has 3 values, but Names gives 2"},
		{"1\n4", Options{Names: xy}, "f: Names gives 2, but no row has more than 1 value"},
		{"Title\n0.5,1\n2,3", Options{Header: 2}, "0.5,1 / 2,3"},
		{"x,y\n\n1,2", Options{Header: 2}, "f: row 2: no header starts there"},
		{"x,y\nMM,DD\n1,2\n#3,4\n5,6\nthe end, at last, really", Options{First: 3, Last: 5},
			"x,y / 1,2 / 5,6\nf: row 4 is left out"},
		{"x,y\n1,2\n\np,q\n3,4", Options{First: 5},
			"x,y / 3,4\nf: row 1 is taken for the header; if that of these rows is row 4"},
		{"x,y\n1,2", Options{First: 7}, "f: there is no data in Rows(7, 0)"},
		{"x:y\n1:2", Options{Separator: ':'}, "x,y / 1,2"},
		{"x,y\n-99.990,2\n1,none yet", Options{Missing: []string{"-99.99", "none yet"}}, "x,y / ,2 / 1,"},
		{"x,y\n1,2", Options{Sheet: "a"}, "f: this is not a workbook"},
	} {
		got := describe(c.text, c.o)
		if isMessage := strings.Contains(c.want, "f: "); !strings.HasPrefix(got, c.want) ||
			!isMessage && got != c.want {
			t.Errorf("%q with %s: got %s", c.text, c.o.call("f"), got)
		}
	}
}

// Each row that has the table's shape is read, or named in a hint, or the file is refused.
func TestNoRowIsLostInSilence(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	starts := []string{"oak", "#12", "//a", "# 7", "Average", "Total", "", "m", "--", "New York", "2", "NA", "name"}
	ends := []string{"2", "2", "4", "", "--", "km", "NA", "n"}
	for range 3000 {
		separator := []string{",", ";", "\t"}[random.IntN(3)]
		text, rows := "name"+separator+"count\n", 1+random.IntN(6)
		for range rows {
			text += starts[random.IntN(len(starts))] + separator + ends[random.IntN(len(ends))] + "\n"
		}
		table, hints, err := Parse("f", []byte(text), []string{"name", "count"}[:2*random.IntN(2)], Options{})
		if err == nil && table.Len() < rows && len(hints) == 0 {
			t.Fatalf("%q: got %s", text, describe(text, Options{}))
		}
	}
}

func TestMissingValues(t *testing.T) {
	const text = "i,x\n1,2.5\n2,NA\n3,n/a\n4,NaN\n5,#N/A\n6,null\n7,?\n8,-\n9,\n10,Inf\n11,−inf\n"
	table, _, _ := Parse("f", []byte(text), nil, Options{})
	got := fmt.Sprint(table.Numbers("x", new(math.NaN())))
	if got != "[2.5 NaN NaN NaN NaN NaN NaN NaN NaN +Inf -Inf] <nil>" {
		t.Errorf("got %s", got)
	}
	for _, fallback := range []*float64{nil, new(0.0)} {
		const want = `f: row 3, column x: "NA" is not a number; NumbersOr("x", math.NaN()) takes it as missing`
		if _, err := table.Numbers("x", fallback); fmt.Sprint(err) != want {
			t.Errorf("got %v", err)
		}
	}
	table, _, _ = Parse("f", []byte("i,x\n1,#DIV/0!"), nil, Options{})
	if _, err := table.Numbers("x", new(math.NaN())); !strings.Contains(fmt.Sprint(err), `Missing("#DIV/0!")`) {
		t.Errorf("got %v", err)
	}
}

func TestColumnsOfOneName(t *testing.T) {
	table, _, err := Parse("f", []byte("x,x2,X,x,,\n1,2,3,4,5,6"), nil, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for column, want := range map[string]string{
		"x#1": "[1]", "x#2": "[3]", "x#3": "[4]", "x2": "[2]", "X": "[3]", "#5": "[5]",
		"x": `ask for "x#1" or "x#3"`, "": `ask for "#5" or "#6"`, "#7": "column #7 is missing",
	} {
		if got := fmt.Sprint(table.Numbers(column, nil)); !strings.Contains(got, want) {
			t.Errorf("%q: got %s", column, got)
		}
	}
}

func TestGzip(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fmt.Fprint(w, "x;y\r\n1,5;2\r\n")
	w.Close()
	if got := describe(packed.String(), Options{}); got != "x,y / 1,5,2" {
		t.Errorf("got %s", got)
	}
	if got := describe(packed.String()[:packed.Len()-4], Options{}); !strings.Contains(got, "damaged or cut short") {
		t.Errorf("cut short: got %s", got)
	}
	if data, err := gunzip(packed.Bytes(), 3); len(data) != 4 || err != nil {
		t.Errorf("with a limit of 3 bytes: got %q, %v", data, err)
	}
}
