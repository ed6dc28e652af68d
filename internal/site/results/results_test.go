package results

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/output"
)

var comparison = Comparison{File: "a.md", Old: "was", New: "is"}

func TestSame(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want bool
	}{
		{"0.30000000000000004", "0.3", true},
		{"3", "2.9999999999999996", true},
		{"x = 1.2345678901234e-20 m", "x = 1.2345678901239e-20 m", true},
		{"[1.00000000000001 2]", "[1 2.00000000000001]", true},
		{"-0.00", "0.00", true},
		{"NaN", "NaN", true},
		{"0.123456789012345", "0.123457789012345", false},
		{"0.123456789012345", "0.123456790012345", false},
		{"1.23456789012345e-200", "1.23457789012345e-200", false},
		{"1.23456789012345", "-1.23456789012345", false},
		{"1234567890123456", "1234567890123457", false},
		{"12345678.90", "12345678.91", false},
		{"1.0", "1.00", false},
		{"0", "1e-300", false},
		{"1e999", "2e999", false},
		{"NaN", "1", false},
		{"+Inf", "-Inf", false},
		{"1 m", "1 km", false},
		{"1", "1 2", false},
		{"", "0", false},
	} {
		if same(c.a, c.b, 0) != c.want || same(c.b, c.a, 0) != c.want {
			t.Errorf("same(%q, %q) is not %t", c.a, c.b, c.want)
		}
	}
}

func TestLastDigitsPassAndTheSixthDoesNot(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		x := r.NormFloat64() * math.Pow10(r.IntN(60)-30)
		if near := x * (1 + 1e-13); !same(fmt.Sprint(x), fmt.Sprint(near), 0) {
			t.Fatalf("%v differs from %v", x, near)
		}
		if far := x * (1 + 1e-6); same(fmt.Sprint(x), fmt.Sprint(far), 0) {
			t.Fatalf("%v passes for %v", x, far)
		}
	}
}

func TestCSV(t *testing.T) {
	for _, c := range []struct{ name, old, now, want string }{
		{"line ends and quotes", "x,y\r\n\"1\",2\r\n", "x,y\n1,2", ""},
		{"a value", "x,y\n1,2\n3,4\n", "x,y\n1,2\n3,5\n", `a.md: line 3, column "y": was 4, is 5`},
		{"a header", "x,y\n", "x,z\n", `a.md: line 1, column "z": was "y", is "z"`},
		{"an added row", "x\n1\n3\n4\n", "x\n1\n2\n3\n4\n", "a.md: line 3 is extra: was nothing, is 2"},
		{"a lost row", "x\n1\n2\n", "x\n1\n", "a.md: line 3 is missing: was 2, is nothing"},
		{"a lost field", "x,y\n1,2\n", "x,y\n1\n", `a.md: line 2: was "1,2", is 1`},
		{"a broken quote", "x\n1\n", "x\n\"1\n", `a.md: line 2: was 1, is "\"1"`},
		{"a residue where a sine crosses zero", "y\n1\n1.2e-16\n-1\n", "y\n1\n-3e-17\n-1\n", ""},
		{"the tail of a probability", "p\n1\n1e-20\n", "p\n1\n2e-20\n", `a.md: line 3, column "p": was 1e-20, is 2e-20`},
	} {
		if got := comparison.CSV(NewBlock("", c.old), NewBlock("", c.now)).Error(); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestLongDifferencesStayReadable(t *testing.T) {
	list := comparison.CSV(NewBlock("", "x\n"+strings.Repeat("1\n", 100)), NewBlock("", "x\n"+strings.Repeat("2\n", 100)))
	if len(list) != mostListed+1 || list[mostListed].Msg != "and 75 more differences; --all lists them" {
		t.Errorf("got %v", list)
	}
	long := strings.Repeat("é", 1000)
	if got := comparison.field("", long+"old"+long, long+"new"+long, 0)[0]; len(got) > 600 || !strings.Contains(got, "éoldé") || !strings.Contains(got, "énewé") {
		t.Errorf("got %s", got)
	}
}

func sample(line int) *Results {
	doc := &document.Document{
		Params: []document.Param{{Name: "n", Text: "50"}},
		Code:   []document.Code{{}, {Inline: true, Text: " x"}, {Inline: true, Text: "x"}},
	}
	for i := range doc.Code {
		doc.Code[i].Pos = diag.Pos{File: "a.md", Line: line + i, Col: 1}
	}
	claim := &output.Claim{Group: "G", Text: "a < b", Stated: "1", Computed: "1.00", Exact: "1.001", Tolerance: "1%", Holds: true}
	run := &output.Run{Cells: []output.Cell{{Items: []output.Item{{Text: "hi \xff\n"}, {Claim: claim}}}, {Value: "1"}, {Value: "2"}}}
	return New(doc, run, []Block{NewBlock("fig-a", "x,y\n1,2\n")}, []Block{NewBlock("tbl-a", "k\n7\n")})
}

func TestResults(t *testing.T) {
	old, err := Decode("results.json", sample(1).Encode())
	if err != nil {
		t.Fatal(err)
	}
	for want, change := range map[string]func(*Results){
		"":                                   func(*Results) {},
		"a.md: parameter `n`: was 50, is 60": func(r *Results) { r.Params[0].Value = "60" },
		"a.md:12:1: inline value `x`: was 2, is 3":                               func(r *Results) { r.Values[1].Value = "3" },
		"a.md: inline value `x` is missing: was 2, is nothing":                   func(r *Results) { r.Values = r.Values[:1] },
		`a.md:10:1: claim "a < b" (G), verdict: was "holds", is "does not hold"`: func(r *Results) { r.Claims[0].Holds = false },
		`a.md:10:1: claim "a < b" (G), computed value: was 1.001, is 1.002`:      func(r *Results) { r.Claims[0].Computed = "1.002" },
		`a.md:10:1: claim "a < b" (G), tolerance: was "1%", is "5%"`:             func(r *Results) { r.Claims[0].Tolerance = "5%" },
		"a.md:10:1: output of cell 1, line 1: was \"hi \uFFFD\", is \"ho\"":      func(r *Results) { r.Printed[0].Lines[0] = "ho" },
		`a.md: table tbl-a, line 2, column "k": was 7, is 8`:                     func(r *Results) { r.Tables[0].Lines[1] = "8" },
		"a.md: figure fig-b is extra: was nothing, is 2 lines":                   func(r *Results) { r.Figures = append(r.Figures, NewBlock("fig-b", "x\n1\n")) },
	} {
		now := sample(10)
		if change(now); comparison.Results(old, now).Error() != want {
			t.Errorf("got %q, want %q", comparison.Results(old, now).Error(), want)
		}
	}
}

func TestEncodingIsReadableAndHoldsNoPlace(t *testing.T) {
	text := string(sample(1).Encode())
	if text != string(sample(99).Encode()) {
		t.Error("moving the cells changed the file")
	}
	for _, want := range []string{"{\n  \"version\": 1,\n", `"text": "a < b"`, "\n        \"1,2\"\n"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestDecode(t *testing.T) {
	for text, want := range map[string]string{
		"\ufeff{\r\n\"version\": 1}\r\n":     "",
		`{"values": {}, "version": 2}`:       "r.json: recorded by a newer render (format 2;",
		"{\n\"version\": 1,\n<<<<<<< HEAD\n": "r.json:3:1: the recorded results are damaged",
		`{"version": 1, "values": 3}`:        "damaged (unexpected number)",
		`{"version": 1, "valeus": []}`:       `damaged (unknown field "valeus")`,
		`{}`:                                 "damaged (no version)",
		``:                                   "damaged (unexpected end",
		"\x00\x00\x00\x00":                   "damaged (not text)",
	} {
		if _, err := Decode("r.json", []byte(text)); (err == nil) != (want == "") || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
