package preview

import (
	"cmp"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/document"
)

// panel is a report's parameters as live.html shows them.
type panel struct {
	Fields  []field
	Command []string // renders the page as it is now; a line may break between its parts

	controls []document.Control
}

type field struct {
	Kind              string // box, lines, number, slider, tick, ticks or menu
	Name, Label, Type string
	Value             string
	Options           []option // of ticks or a menu
	Min, Max, Step    string   // of a number's box; "" for none
	Slider            slider
}

type option struct {
	document.Choice
	Chosen bool
}

type slider struct{ Min, Max, Step string }

// newPanel returns nil if the report has no parameters. engine is that of --engine.
func newPanel(made *build.Build, engine string) *panel {
	if len(made.Doc.Controls) == 0 {
		return nil
	}
	p := &panel{controls: made.Doc.Controls}
	path := made.Report.Path
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	add := func(words ...string) { p.Command = append(p.Command, commandLine(words, runtime.GOOS)) }
	add("render", path)
	if engine != "" {
		add("--engine", engine)
	}
	for i, c := range made.Doc.Controls {
		p.Fields = append(p.Fields, newField(c))
		if made.Doc.Params[i].Given {
			add("-P", c.Name+"="+c.Arg(c.Value))
		}
	}
	return p
}

func newField(c document.Control) field {
	f := field{Kind: "box", Name: c.Name, Label: cmp.Or(c.Label, c.Name), Type: c.Type, Value: c.Arg(c.Value)}
	switch {
	case c.Choices != nil && c.IsList():
		f.Kind, f.Options = "ticks", options(c)
	case c.Choices != nil:
		f.Kind, f.Options = "menu", options(c)
	case c.Type == "bool":
		f.Kind = "tick"
	case c.IsNumeric() && !c.IsList():
		f.setRange(c)
	case strings.ContainsAny(f.Value, "\r\n"):
		f.Kind = "lines" // a box would drop the line breaks
	}
	return f
}

// options returns the choices, and any default that is not among them.
func options(c document.Control) (list []option) {
	choices := slices.Clone(c.Choices)
	for _, item := range c.Default {
		if !slices.ContainsFunc(choices, func(choice document.Choice) bool { return choice.Value == item }) {
			choices = append(choices, document.Choice{Label: item, Value: item})
		}
	}
	for _, choice := range choices {
		list = append(list, option{choice, slices.Contains(c.Value, choice.Value)})
	}
	return list
}

// setRange makes f a number's box, and a slider too if c has both limits. A
// browser counts steps from min, so the limits move inwards to the nearest step.
func (f *field) setRange(c document.Control) {
	origin, step := 0.0, c.Step
	if step != 0 {
		origin, _ = strconv.ParseFloat(c.Default[0], 64)
	} else if c.Type == "int" {
		step = 1
	}
	f.Kind, f.Min, f.Max, f.Step = "number", attribute(c.Min), attribute(c.Max), "any"
	if step != 0 {
		box := onSteps(c.Min, c.Max, origin, step)
		f.Min, f.Max, f.Step = box.Min, box.Max, box.Step
	}
	span := c.Max - c.Min
	if math.IsInf(span, 0) || span == 0 || c.Input == "numeric" || c.Input == "text" {
		return
	}
	f.Kind, f.Slider = "slider", onSteps(c.Min, c.Max, origin, cmp.Or(step, roundStep(span)))
}

// roundStep returns the power of ten that divides span into 100 to 1000 steps.
func roundStep(span float64) float64 { return math.Pow(10, math.Floor(math.Log10(span/100))) }

func onSteps(low, high, origin, step float64) slider {
	first, last := math.Round((low-origin)/step), math.Round((high-origin)/step)
	if onStep(origin, step, first) < low {
		first++
	}
	if onStep(origin, step, last) > high {
		last--
	}
	return slider{attribute(onStep(origin, step, first)), attribute(onStep(origin, step, last)), attribute(step)}
}

// onStep returns origin + n·step without the rounding error in its last digits.
func onStep(origin, step, n float64) float64 {
	decimals := 0
	for _, x := range []float64{origin, step} {
		_, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
		decimals = max(decimals, len(fraction))
	}
	x, _ := strconv.ParseFloat(strconv.FormatFloat(origin+n*step, 'f', decimals, 64), 64)
	return x + 0 // not -0
}

func attribute(x float64) string {
	if math.IsInf(x, 0) {
		return ""
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

// commandLine quotes words for a POSIX shell, or on Windows for PowerShell.
func commandLine(words []string, goos string) string {
	plain, escape := "_-+=./:,", strings.NewReplacer(`'`, `'\''`)
	if goos == "windows" {
		// PowerShell also ends a string at a typographic quote.
		plain, escape = `_-+=./:\`, strings.NewReplacer("'", "''", "‘", "‘‘", "’", "’’", "‚", "‚‚", "‛", "‛‛")
	}
	isSpecial := func(r rune) bool {
		isAlphanumeric := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
		return !isAlphanumeric && !strings.ContainsRune(plain, r)
	}
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = word
		if strings.ContainsFunc(word, isSpecial) {
			quoted[i] = "'" + escape.Replace(word) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
