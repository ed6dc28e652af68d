package results

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// mostListed keeps one changed curve from burying every other difference.
const mostListed = 25

// Comparison names the differences between an old and a new set of results.
type Comparison struct {
	File     string // the place of a difference that has none more exact
	Old, New string // what to call each side
	All      bool   // list more than mostListed differences for one result
}

// Results returns the differences between two records.
func (c Comparison) Results(old, now *Results) diag.List {
	value := func(old, now Value) []string { return c.field("", old.Value, now.Value, 0) }
	return slices.Concat(
		compare(c, "parameter", old.Params, now.Params, value),
		compare(c, "claim", old.Claims, now.Claims, c.claim),
		compare(c, "inline value", old.Values, now.Values, value),
		compare(c, "output of", old.Printed, now.Printed, c.text),
		compare(c, "table", old.Tables, now.Tables, c.data),
		compare(c, "figure", old.Figures, now.Figures, c.data),
	)
}

// CSV returns the differences between two versions of one CSV file.
func (c Comparison) CSV(old, now Block) diag.List { return c.inFile(c.data(old, now)) }

// Text returns the differences between two versions of a text file.
func (c Comparison) Text(old, now Block) diag.List { return c.inFile(c.text(old, now)) }

func (c Comparison) inFile(differences []string) (list diag.List) {
	for _, d := range differences {
		list = append(list, &diag.Error{Pos: diag.Pos{File: c.File}, Msg: strings.TrimLeft(d, ",: ")})
	}
	return list
}

type result interface {
	describe() (name, summary string, pos diag.Pos)
}

func (v Value) describe() (string, string, diag.Pos) { return "`" + v.Name + "`", show(v.Value), v.pos }

func (b Block) describe() (string, string, diag.Pos) {
	if len(b.Lines) == 1 {
		return b.Name, show(b.Lines[0]), b.pos
	}
	return b.Name, fmt.Sprint(len(b.Lines), " lines"), b.pos
}

func (c Claim) describe() (string, string, diag.Pos) {
	name := `"` + c.Text + `"`
	if c.Group != "" {
		name += " (" + c.Group + ")"
	}
	return name, show(c.Computed) + " (" + c.verdict() + ")", c.pos
}

func (c Claim) verdict() string {
	if c.Holds {
		return "holds"
	}
	return "does not hold"
}

// compare pairs results by name, and those of one name in order. differ returns
// the ends of sentences that begin with the result's name.
func compare[T result](c Comparison, kind string, old, now []T, differ func(old, now T) []string) diag.List {
	var list diag.List
	add := func(name string, pos diag.Pos, rest string) {
		if pos.File == "" {
			pos.File = c.File
		}
		list = append(list, &diag.Error{Pos: pos, Msg: kind + " " + name + rest})
	}
	unpaired := map[string][]T{}
	for _, r := range old {
		name, _, _ := r.describe()
		unpaired[name] = append(unpaired[name], r)
	}
	for _, r := range now {
		name, summary, pos := r.describe()
		if len(unpaired[name]) == 0 {
			add(name, pos, " is extra"+c.sides("nothing", summary))
			continue
		}
		for _, rest := range differ(unpaired[name][0], r) {
			add(name, pos, rest)
		}
		unpaired[name] = unpaired[name][1:]
	}
	for _, r := range old {
		name, _, _ := r.describe()
		for _, left := range unpaired[name] {
			_, summary, _ := left.describe()
			add(name, diag.Pos{}, " is missing"+c.sides(summary, "nothing"))
		}
		delete(unpaired, name)
	}
	return list
}

func (c Comparison) sides(old, now string) string {
	return fmt.Sprintf(": %s %s, %s %s", c.Old, old, c.New, now)
}

func (c Comparison) field(where, old, now string, zero float64) []string {
	if same(old, now, zero) {
		return nil
	}
	old, now = fromDifference(old, now)
	return []string{where + c.sides(show(old), show(now))}
}

func (c Comparison) claim(old, now Claim) []string {
	return slices.Concat(
		c.field(", verdict", old.verdict(), now.verdict(), 0),
		c.field(", stated value", old.Stated, now.Stated, 0),
		c.field(", computed value", old.Computed, now.Computed, 0),
		c.field(", tolerance", old.Tolerance, now.Tolerance, 0),
	)
}

func (c Comparison) text(old, now Block) []string {
	return c.lines(len(old.Lines), len(now.Lines),
		func(i, j int) []string { return c.field(fmt.Sprint(", line ", j+1), old.Lines[i], now.Lines[j], 0) },
		func(i int) string { return old.Lines[i] }, func(j int) string { return now.Lines[j] })
}

func (c Comparison) data(old, now Block) []string {
	if slices.Equal(old.Lines, now.Lines) {
		return nil
	}
	a, errA := parseCSV(old.Lines)
	b, errB := parseCSV(now.Lines)
	if errA != nil || errB != nil {
		return c.text(old, now)
	}
	zero := zeros(a, b)
	rowA := func(i int) string { return strings.Join(a[i], ",") }
	rowB := func(j int) string { return strings.Join(b[j], ",") }
	return c.lines(len(a), len(b), func(i, j int) (found []string) {
		if len(a[i]) != len(b[j]) {
			return []string{fmt.Sprint(", line ", j+1) + c.sides(show(rowA(i)), show(rowB(j)))}
		}
		for col := range a[i] {
			if !same(a[i][col], b[j][col], zero[col]) {
				where := fmt.Sprintf(", line %d, column %s", j+1, column(b[0], col))
				found = append(found, c.field(where, a[i][col], b[j][col], 0)...)
			}
		}
		return found
	}, rowA, rowB)
}

// lines compares m old lines with n new ones. Lines that agree at the end are
// set aside first, so that one added line is one difference.
func (c Comparison) lines(m, n int, differ func(i, j int) []string, old, now func(int) string) []string {
	for m != n && m > 0 && n > 0 && len(differ(m-1, n-1)) == 0 {
		m, n = m-1, n-1
	}
	var found []string
	count := 0
	for i := range max(m, n) {
		var here []string
		switch {
		case i >= m:
			here = []string{fmt.Sprintf(", line %d is extra", i+1) + c.sides("nothing", show(now(i)))}
		case i >= n:
			here = []string{fmt.Sprintf(", line %d is missing", i+1) + c.sides(show(old(i)), "nothing")}
		default:
			here = differ(i, i)
		}
		if count += len(here); !c.All {
			here = here[:min(len(here), mostListed-len(found))]
		}
		found = append(found, here...)
	}
	if count > len(found) {
		found = append(found, fmt.Sprintf(": and %d more differences; --all lists them", count-len(found)))
	}
	return found
}

func parseCSV(lines []string) ([][]string, error) {
	r := csv.NewReader(strings.NewReader(strings.Join(lines, "\n")))
	r.FieldsPerRecord = -1
	return r.ReadAll()
}

func column(header []string, col int) string {
	if col < len(header) && header[col] != "" {
		return show(header[col])
	}
	return fmt.Sprint(col + 1)
}

const longestShown = 120

// fromDifference drops as much of the common start of two texts as would keep
// their difference from being shown.
func fromDifference(a, b string) (string, string) {
	x, y := []rune(a), []rune(b)
	common := 0
	for common < min(len(x), len(y)) && x[common] == y[common] {
		common++
	}
	if skip := common - longestShown/2; skip > 0 && max(len(x), len(y)) > longestShown {
		return "…" + string(x[skip:]), "…" + string(y[skip:])
	}
	return a, b
}

// show returns a number as it is, and other text in quotes.
func show(s string) string {
	if before, number, after := cutNumber(s); before == "" && number != "" && after == "" {
		return s
	}
	if runes := []rune(s); len(runes) > longestShown {
		s = string(runes[:longestShown]) + "…"
	}
	return fmt.Sprintf("%q", s)
}
