package document

import (
	"slices"
	"strings"
	"testing"
)

func withParam(yaml string) files { return files{"r.md": "---\nparams:\n  n: " + yaml + "\n---\n"} }

func TestGivenValueMustSuitItsControl(t *testing.T) {
	for _, c := range []struct{ yaml, given, want string }{
		{"{value: 5, min: 1, max: 10}", "10", "int 10"},
		{"{value: 5, min: 1, max: 10}", "11", "-P n=11: n must be from 1 to 10, not 11"},
		{"{value: 5, min: 1}", "0", "n must be at least 1, not 0"},
		{"{value: 5.0, max: 1e3}", "1000.5", "n must be at most 1000, not 1000.5"},
		{"{value: 0.0, min: -1, max: 1, step: 0.1}", "0.3", "float64 0.3"},
		{"{value: 0.0, min: -1, max: 1, step: 0.1}", "0.35", "n goes in steps of 0.1 from 0, which do not reach 0.35"},
		{"{value: 2400.001, step: 0.001}", "2483.517", "float64 2483.517"},
		{"{value: 0.05, min: 0.001, max: 1, step: 0.01}", "0.1", "float64 0.1"},
		{"{value: 0.05, min: 0.001, max: 1, step: 0.01}", "0.001", "float64 0.001"},
		{"{value: 0, step: 2}", "1000000001", "n goes in steps of 2"},
		{"{value: [2010, 2017], min: 2000, max: 2019, input: slider, sep: ''}", "1999,2005", "n must be from 2000"},
		{"{value: east, choices: [east, west]}", "west", `string "west"`},
		{"{value: east, choices: [east, west]}", "wesr", `n must be one of [east, west], not "wesr"; did you mean west?`},
		{"{value: a, choices: [a, hardcore]}", "Hard-core", `string "hardcore"`},
		{"{value: a, choices: [a, mW, MW]}", "mw", "n must be one of"},
		{"{value: a, choices: [a, 3 dB]}", "-3 dB", "n must be one of"},
		{"{value: e, choices: {East: e, West: w}}", "w", `string "w"`},
		{"{value: e, choices: [East: e, West: w]}", "West", "n must be one of [e, w]"},
		{"{value: 1.0, choices: [1, 2.50]}", "25e-1", "float64 2.5"},
		{"{value: [a], choices: [a, b], multiple: true}", "b,a", `[]string []string{"b", "a"}`},
		{"{value: [a], choices: [a, b], multiple: true}", "b,c", "n must be one of [a, b]"},
		{"{value: 0, min: 1}", "0", "int 0"}, // the default is always allowed
	} {
		doc, errs := load(t, withParam(c.yaml), map[string]string{"n": c.given})
		got := errs.Error()
		if errs == nil {
			got = doc.Params[0].Type + " " + doc.Params[0].Value
		}
		if got != c.want && (errs == nil || !strings.Contains(got, c.want)) {
			t.Errorf("%s with -P n=%s: got %s, want %s", c.yaml, c.given, got, c.want)
		}
	}
}

// The first release took only value from the long form, whatever stood beside it.
func TestFaultyControlIsAHintAndLeavesTheDefault(t *testing.T) {
	for yaml, want := range map[string]string{
		"{value: 1, label: One, input: slider, round: 1, ticks: false, max: null}": "",

		"{value: 1, min: 2}":                "r.md:3:3: the default does not suit its own parameter: n must be at least 2",
		"{value: 1, choices: [2, 3]}":       "n must be one of [2, 3]",
		"{value: 1, min: low}":              `r.md:3:17: min of the parameter n is ignored: expected a finite number`,
		"{value: 1, min: 0, max: -1}":       "max of the parameter n is ignored: min is above max",
		"{value: 1, step: 0}":               "it must be above 0",
		"{value: 1, step: 0.1}":             "n is an int; to allow real numbers",
		"{value: 1, choices: [1, 1.5]}":     "to allow real numbers",
		"{value: 1, choices: [[1, 2]]}":     "each choice must be a single value",
		"{value: 1, choices: !r 'seq(3)'}":  "code in R is not run",
		"{value: 1, label: [a]}":            "it must be a single value",
		"{value: 1, lable: a}":              "did you mean label?",
		"{value: 1, input: dial}":           `not "dial"`,
		"{value: 1, input: password}":       "a page shows its parameters",
		"{value: 1, multiple: TRUE}":        "write the default as a list: [1]",
		"{value: 1, label: a, label: b}":    "",
		"{value: 1, choices: [], min: 0.5}": "",
	} {
		doc, errs := load(t, withParam(yaml), nil)
		if errs != nil {
			t.Fatal(errs)
		}
		if p := doc.Params[0]; p != (Param{Name: "n", Type: "int", Value: "1", Text: "1"}) {
			t.Errorf("%s gives %#v", yaml, p)
		}
		if got := doc.Hints.Error(); !strings.Contains(got, want) || want == "" && len(doc.Hints) > 0 {
			t.Errorf("%s: got the hints %s, want %s", yaml, got, want)
		}
	}
}

func TestArgIsReadBack(t *testing.T) {
	c := Control{Name: "n", Type: "[]string"}
	for _, items := range [][]string{
		nil, {""}, {"a", "b"}, {"a,b"}, {" a"}, {"[a]"}, {"[", "null"}, {`"\`, "a,\n\x01\u2028é"},
	} {
		got, err := c.Parse(c.Arg(items))
		if err != nil || !slices.Equal(got, items) {
			t.Errorf("%q is written %s, and read as %q (%v)", items, c.Arg(items), got, err)
		}
	}
}
