package datafile

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"
)

// nodes reads columns x and y, and m with a default of 9.
func nodes(text string) (string, error) {
	t, _, err := Parse("f.csv", []byte(text), []string{"x", "y"}, Options{})
	if err != nil {
		return "", err
	}
	var all [][]float64
	for _, c := range []struct {
		name     string
		fallback *float64
	}{{"x", nil}, {"y", nil}, {"m", new(9.0)}, {"power_db", new(0.0)}} {
		values, err := t.Numbers(c.name, c.fallback)
		if err != nil {
			return "", err
		}
		all = append(all, values)
	}
	return fmt.Sprint(all[:3]), nil
}

func utf16LE(s string) string {
	var b []byte
	for _, u := range utf16.Encode([]rune(s)) {
		b = append(b, byte(u), byte(u>>8))
	}
	return string(b)
}

func TestFormsOfOneTable(t *testing.T) {
	const want = "[[1.5 -2] [0 3.25] [4 9]]"
	for name, text := range map[string]string{
		"plain":                       "x,y,m\n1.5,0,4\n-2,3.25,\n",
		"short row, no last line end": "x,y,m\n1.5,0,4\n-2,3.25",
		"semicolons, commas":          "x;y;m\n1,5;0;4\n-2;3,25;\n",
		"semicolons, points":          "x;y;m\n1.5;0;4\n-2;3.25;\n",
		"tabs, commas":                "x\ty\tm\n1,5\t0\t4\n-2\t3,25\t\n",
		"quoted decimal commas":       "x,y,m\n\"1,5\",0,4\n-2, \"3,25\" ,\n",
		"all quoted":                  `"x","y","m"` + "\n" + `"1.5","0","4"` + "\n" + `"-2","3.25",""`,
		"aligned by spaces":           "  x     y  m\n1.5     0  4\n -2  3.25  9\n",
		"Markdown":                    "```\n| x | y | m |\n|---|--:|---|\n| 1.5 | 0 | 4 |\n| -2 | 3.25 | |\n```\n",
		"NumPy":                       "# x y m\n1.5e+00 0.0e+00 4e0\n-2.0e+00 3.25E+00 9\n",
		"pandas":                      ",x,y,m\n0,1.5,0.0,4.0\n1,-2.0,3.25,\n",
		"BOM, CRLF":                   "\ufeffx,y,m\r\n1.5,0,4\r\n-2,3.25,\r\n",
		"CR":                          "x,y,m\r1.5,0,4\r-2,3.25,\r",
		"UTF-16":                      utf16LE("\ufeffx\ty\tm\r\n1,5\t0\t4\r\n−2\t3,25\t\r\n"),
		"UTF-16, unmarked":            utf16LE("x,y,m\n1.5,0,4\n-2,3.25,\n"),
		"Windows-1252":                "R\xe9seau\nx;y;m\n1,5\xa0;0;4\n\x962;3,25;\n",
		"Excel's sep":                 "sep=;\nx;y;m\n1,5;0;4\n-2;3,25;\n",
		"title":                       "Site A, 5 May; 2 nodes\n\nx,y,m\n1.5,0,4\n-2,3.25,\n",
		"padded title":                "Nodes;;\nRadius;2;\n;;\nx;y;m\n1,5;0;4\n-2;3,25;\n",
		"title with the names":        "Positions x y\nx;y;m\n1,5;0;4\n-2;3,25;\n",
		"title that lists them":       "Columns, x, y, m\nx;y;m\n1,5;0;4\n-2;3,25;\n",
		"title with a stray quote":    "\"Site A\nx,y,m\n1.5,0,4\n-2,3.25,\n",
		"empty rows and columns":      "\n,,,,\n,x,y,m,\n\n,1.5,0,4,\n , ,,,\n,-2,3.25,,\n,,,,\n\n",
		"commas end the rows":         "x,y,m\n1.5,0,4,\n-2,3.25,,\n",
		"one stray comma":             "x,y,m\n1.5,0,4,\n-2,3.25,9\n",
		"case and spaces":             " X ,\u00a0Y, M\u200b\n 1.5 , 0,4 \n-2,\t3.25,\n",
		"typographic signs":           "x,y,m\n+1.5,0,４\n−2,3.25,\n",
		"other order, more columns":   "name,m,y,x\n\"a, \"\"b\"\"\nc\",4,0,1.5\n5\" dish,,3.25,-2\n",
		"units in the header":         "x (m),Y [m],m\n1.5,0,4\n-2,3.25,\n",
		"units under it":              "x,y,m\nkm,km,-\n1.5,0,4\n-2,3.25,\n",
		"comments":                    "# x,y\nx,y,m\n1.5,0,4\n#7,7,7\n// no\n-2,3.25,\n",
		"files joined":                "x,y,m\n1.5,0,4\n\ufeffX,Y,M\n-2,3.25,\n",
		"total and footnote":          "n,x,y,m\na,1.5,0,4\nb,-2,3.25,\nTotal,-0.5,3.25,4\n\nSource: a survey\n",
		"total and mean":              "n;x;y;m\na;1,5;0;4\nb;-2;3,25;\n\nSum:;-0,5;3,25;\nAverage;-0,3;1,6;\n",
		"text formulas":               "x,y,m\n=\"1.5\",'0,4\n-2,3.25,\n",
	} {
		if got, err := nodes(text); got != want {
			t.Errorf("%s: got %s, %v", name, got, err)
		}
	}
}

func TestThousandsAndDecimals(t *testing.T) {
	for text, want := range map[string]string{
		"x,y\n1.234,1":                     "[1.234]",
		"x;y\n1,234;0,5":                   "[1.234]",
		"x;y\n1.234;0.5":                   "[1.234]",
		"x;y\n0,125;1\n1,234;1":            "[0.125 1.234]",
		"x;y\n1.234;1\n1.234,5;1":          "[1234 1234.5]",
		"x;y\n1.234;1\n1.234.567;1":        "[1234 1.234567e+06]",
		"x,y\n\"1,234\",0.5":               "[1234]",
		"x;y\n1 234,5;1\n1\u202f234;1":     "[1234.5 1234]",
		"x;y\n1.500;1.234,5\n0,5;1":        "[1500 0.5]",
		"x;y\n1'234.5;1":                   "[1234.5]",
		"decimal=,\nx;y\n1.234;1\n1,234;1": "[1234 1.234]",
		"decimal=.\nx;y\n1.234;1\n1,234;1": "[1.234 1234]",
	} {
		if got, err := nodes(text); !strings.HasPrefix(got, "["+want) {
			t.Errorf("%q: got %s, %v; want x = %s", text, got, err, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                                       "the file is empty",
		"PK\x03\x04":                             "this is a workbook; to read one in a program of your own",
		"1,2\n3,4":                               "no header was found that names its 2 columns; give the names",
		"x,y\n\n":                                "there is no data below the header in row 1",
		"Title\n\nx;z\n1;2":                      `row 3: column y is missing; the header has "x", "z"`,
		"x,y,Y \n1,2,3":                          "row 1: column y is there twice, as columns 2 and 3",
		"x,X,y\n1,2,3":                           "row 1: column x is there twice",
		"x,y,pwer_db\n1,2,3":                     `row 1: there is no column power_db, but there is "pwer_db"`,
		"x,y,Power (dBm)\n1,2,3":                 `row 1: there is no column power_db, but there is "Power (dBm)"`,
		"Title\nx,y\n\n1,2\n3,abc":               `row 5, column y: "abc" is not a number`,
		"n,x,y\n\"a\nb\",1,2\nc,,2":              "row 4, column x: the value is missing",
		"x,y\n1,2\n3":                            "row 3, column y: the value is missing",
		"x,y\n-,-\n1,2":                          `row 2, column x: "-" is not a number`,
		"x,y\nabc,def\n1,2":                      `row 2, column x: "abc" is not a number`,
		"x,y\n1,2\n#N/A,2":                       `row 3, column x: "#N/A" is not a number`,
		"x;y\n1;2\n#WERT!;2":                     `row 3, column x: "#WERT!" is not a number`,
		"x,y\n1,2\n####,2":                       `row 3, column x: "####" is not a number`,
		"x,y,m\n1,2,NaN":                         `row 2, column m: "NaN" is not a number`,
		"x,y\n1,5,2,5":                           "row 2: it has 4 values, but the header in row 1 has 2; if a value",
		"x,y,m\n1,2,\n1,5,2,":                    "row 3: it has 4 values, but the header in row 1 has 3",
		"x y m\n1 2 3\n1 3":                      "row 3: it has 2 values",
		"x;y\n1;2\n1.234;2":                      `row 3, column x: "1.234" is ambiguous: it is 1.234 if the`,
		"x\ty\n1,234\t2":                         `row 2, column x: "1,234" is ambiguous`,
		"x;y\n1.234;0,5":                         `row 2, column x: "1.234" is ambiguous`,
		"x\ty\n1,234\t0.5":                       `row 2, column x: "1,234" is ambiguous`,
		"n,x,y\na,1,2\nb,3,4\nTotal,7,9":         `row 4: it is headed "Total", but does not add up the rows above it`,
		"x;y\n2,5;1\n1.234;1":                    `row 3, column x: "1.234" is ambiguous`,
		"x;y\n2,5;1\n2.5;1\n1,234;1":             `row 4, column x: "1,234" is ambiguous`,
		"decimal=,\nx;y\n1.5;2":                  `row 3, column x: "1.5" is not a number when the decimal mark is ","`,
		"x,y\n" + strings.Repeat(",", 1e5) + "1": "row 2: it has 16385 values",
	} {
		if got, err := nodes(text); err == nil || !strings.HasPrefix(err.Error(), "f.csv: "+want) {
			t.Errorf("%.80q: got %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestColumnsThatDifferInCase(t *testing.T) {
	for _, required := range [][]string{nil, {"t", "T"}} {
		table, _, err := Parse("f.csv", []byte("t,T\n1,2"), required, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := table.Numbers("T", nil); !slices.Equal(got, []float64{2}) {
			t.Errorf("with %v required, T is %v, %v", required, got, err)
		}
	}
}

func TestWhatIsNoNumber(t *testing.T) {
	for _, field := range []string{
		"inf", "1e999", "0x10", "1_000", "5%", "3 dB", "1/2", "1-2", "--1", "1.2.3", "1,23,4", "1 2", "12 34", "1e",
		"e5", ".", "(4)", "4-",
		"2012-06-10", "10.06.2012", "1:30", "<5", "1²", "TRUE",
	} {
		if isNumber(field) {
			t.Errorf("%s is read as %v", field, parseNumber(field))
		}
	}
}

func TestHeaderIsFoundWithoutNames(t *testing.T) {
	for text, want := range map[string]string{
		"A title, with a comma\n\na,b\n1,2\n3,4": "[a b] 2",
		"Title\na;b\n1,5;2,5":                    "[a b] 1",
		"A long title\nmass kg\tb\n1\t2":         "[mass kg b] 1",
		"# a b\n1 2\n3 4":                        "[a b] 2",
		"value\n1,5\n2,5":                        "[value] 2",
		"city,2019,2020\nOslo,1,2":               "[city 2019 2020] 1",
		"of,value\nleast,1\nmost,9\nmean,3":      "[of value] 3",
		"a,b\nx,y\nz,w":                          "[a b] 2",
		"a,b,note\n1,2,\n3,4,\n5,6,odd":          "[a b note] 3",
	} {
		table, _, err := Parse("f.csv", []byte(text), nil, Options{})
		if err != nil {
			t.Errorf("%q: %v", text, err)
		} else if got := fmt.Sprint(table.Headers(), table.Len()); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

// However a spreadsheet writes its numbers, they are read as they were, or
// refused as ambiguous.
func TestNeverAWrongNumber(t *testing.T) {
	random, refused := rand.New(rand.NewPCG(1, 2)), 0
	const trials = 3000
	for range trials {
		separator, mark, thousands := []string{",", ";", "\t"}[random.IntN(3)], ".", ","
		if random.IntN(2) == 0 {
			mark, thousands = ",", "."
		}
		// Commas between columns with points between thousands is no program's habit.
		if random.IntN(2) == 0 || separator == "," && mark == "," {
			thousands = ""
		}
		places := [2]int{random.IntN(5), random.IntN(5)}
		text, want := "x"+separator+"y\n", [2][]float64{}
		for range 1 + random.IntN(3) {
			for j, end := range []string{separator, "\n"} {
				plain := strconv.FormatFloat(
					random.NormFloat64()*[]float64{1, 50, 5000}[random.IntN(3)], 'f', places[j], 64)
				value, _ := strconv.ParseFloat(plain, 64)
				whole, fraction, found := strings.Cut(plain, ".")
				if n := len(whole) - 3; len(strings.TrimPrefix(whole, "-")) > 3 {
					whole = whole[:n] + thousands + whole[n:]
				}
				if found {
					whole += mark + fraction
				}
				if strings.Contains(whole, separator) {
					whole = `"` + whole + `"`
				}
				text, want[j] = text+whole+end, append(want[j], value)
			}
		}
		table, _, err := Parse("f.csv", []byte(text), []string{"x", "y"}, Options{})
		if err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		for j, column := range []string{"x", "y"} {
			if got, err := table.Numbers(column, nil); err != nil && strings.Contains(err.Error(), "ambiguous") {
				refused++
			} else if !slices.Equal(got, want[j]) {
				t.Fatalf("%q: %s is %v, %v", text, column, got, err)
			}
		}
	}
	if refused > trials/10 {
		t.Errorf("%d of %d columns are refused", refused, 2*trials)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("Title\nx;y\n\"1,5\";2\n# c\nTotal;3\n", true)
	f.Add("# a b\n[m] (s)\n1 2\n\nA note here\n", false)
	f.Fuzz(func(t *testing.T, text string, named bool) {
		var required []string
		if named {
			required = []string{"x", "y"}
		}
		table, _, err := Parse("f.csv", []byte(text), required, Options{})
		if err != nil {
			return
		}
		for j := range table.Headers() {
			if texts, numbers := table.Column(j); len(texts) != table.Len() ||
				numbers != nil && len(numbers) != table.Len() {
				t.Errorf("column %d has %d texts and %d numbers in %d rows", j, len(texts), len(numbers), table.Len())
			}
		}
	})
}

func BenchmarkNodes(b *testing.B) {
	text := "x;y;m\n" + strings.Repeat("-1,2345;0,5;1\n", 10_000)
	for b.Loop() {
		if _, err := nodes(text); err != nil {
			b.Fatal(err)
		}
	}
}
