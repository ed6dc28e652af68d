package document

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/hopbook/hopbook/internal/diag"
)

// Control says which values a parameter may take, and how the preview offers
// them. It stands apart from Param because no result depends on it.
type Control struct {
	Name, Type string // as in Param
	Label      string // plain text; "" if none is given
	Input      string // the control that R Markdown's input key asks for, or ""

	// Default and Value hold one item, or a list's items, as -P takes them.
	Default, Value []string

	Min, Max float64  // inclusive; infinite if not given
	Step     float64  // counted from the default; 0 if not given
	Choices  []Choice // nil if not given
}

// Choice is an entry of a menu.
type Choice struct{ Label, Value string }

// Arg returns the text after "-P name=" that gives the parameter these items.
func (c Control) Arg(items []string) string {
	if c.IsList() {
		return joinList(items)
	}
	return strings.Join(items, "")
}

// Parse returns the items of a value that is written as after "-P name=", or
// says why the parameter cannot take it.
func (c Control) Parse(text string) (items []string, err error) {
	_, items, err = c.parse(text)
	return items, err
}

// IsList reports whether the parameter is a slice.
func (c Control) IsList() bool { return strings.HasPrefix(c.Type, "[]") }

// IsNumeric reports whether the parameter, or each of its items, is a number.
func (c Control) IsNumeric() bool { return c.itemType() == "int" || c.itemType() == "float64" }

func (c Control) itemType() string { return strings.TrimPrefix(c.Type, "[]") }

func (c Control) parse(text string) (p Param, items []string, err error) {
	p = Param{Name: c.Name, Type: c.Type, Given: true}
	words, ok := []string{text}, true
	if c.IsList() {
		words, ok = splitList(text)
	}
	if !ok {
		return p, nil, fmt.Errorf("expected a list of %s, such as [%s]", c.itemType(), strings.Join(c.Default, ", "))
	}
	for i, word := range words {
		words[i] = c.asDeclared(word)
	}
	items, err = p.set(words)
	if err != nil {
		return p, nil, err
	}
	for _, item := range items {
		if err := c.check(item); err != nil && !slices.Contains(c.Default, item) {
			return p, nil, err
		}
	}
	return p, items, nil
}

// asDeclared returns the one choice of text that differs from word only in case,
// hyphens, underscores and spaces. If there is no such choice, it returns word.
func (c Control) asDeclared(word string) string {
	separators := strings.NewReplacer("-", "", "_", "", " ", "")
	var alike []string
	for _, choice := range c.Choices {
		if strings.EqualFold(separators.Replace(choice.Value), separators.Replace(word)) {
			alike = append(alike, choice.Value)
		}
	}
	hasDigits := strings.ContainsAny(word, "0123456789") // -3 dB is not 3 dB
	if len(alike) != 1 || c.itemType() != "string" || hasDigits || slices.Contains(c.Default, word) {
		return word
	}
	return alike[0]
}

// check says why an item in its standard spelling is not allowed.
func (c Control) check(item string) error {
	if c.Choices != nil {
		return c.checkChoice(item)
	}
	if !c.IsNumeric() {
		return nil
	}
	x, _ := strconv.ParseFloat(item, 64)
	low, high := formatNumber(c.Min), formatNumber(c.Max)
	switch {
	case x < c.Min && math.IsInf(c.Max, 0):
		return fmt.Errorf("%s must be at least %s, not %s", c.Name, low, item)
	case x > c.Max && math.IsInf(c.Min, 0):
		return fmt.Errorf("%s must be at most %s, not %s", c.Name, high, item)
	case x < c.Min || x > c.Max:
		return fmt.Errorf("%s must be from %s to %s, not %s", c.Name, low, high, item)
	case c.Step == 0 || x == c.Min || x == c.Max:
		return nil
	}
	origin, _ := strconv.ParseFloat(c.Default[0], 64)
	rounding := 1e-14 * max(math.Abs(x), math.Abs(origin), c.Step) // 0.3 is not quite 3 × 0.1
	if math.Abs(math.Remainder(x-origin, c.Step)) > rounding {
		return fmt.Errorf("%s goes in steps of %s from %s, which do not reach %s",
			c.Name, formatNumber(c.Step), c.Default[0], item)
	}
	return nil
}

func (c Control) checkChoice(item string) error {
	var allowed []string
	for _, choice := range c.Choices {
		allowed = append(allowed, choice.Value)
	}
	if slices.Contains(allowed, item) {
		return nil
	}
	suggestion := ""
	if !c.IsNumeric() {
		suggestion = diag.Suggest(item, allowed)
	}
	return fmt.Errorf("%s must be one of [%s], not %q%s", c.Name, strings.Join(allowed, ", "), item, suggestion)
}

var (
	controlKeys = []string{"value", "label", "min", "max", "step", "choices", "input", "multiple"}
	inputKinds  = []string{"checkbox", "numeric", "slider", "select", "radio", "text", "date", "datetime", "file"}

	// R Markdown hands these to Shiny, where they only change a control's looks.
	shinyKeys = []string{
		"accept", "animate", "autoclose", "buttonLabel", "dragRange", "format", "inline", "language", "placeholder",
		"post", "pre", "round", "selectize", "sep", "size", "startview", "ticks", "timeFormat", "weekstart", "width",
	}
)

// readControl reads what stands beside a parameter's default. A report runs
// without any of it, so a fault is a hint, and the faulty key is ignored.
func readControl(entry value, p Param, items []string) Control {
	c := Control{Name: p.Name, Type: p.Type, Default: items, Value: items, Min: math.Inf(-1), Max: math.Inf(1)}
	if !entry.isMap() {
		return c
	}
	for i := 0; i < len(entry.Content); i += 2 {
		key, field := entry.child(entry.Content[i]), entry.child(entry.Content[i+1])
		if field.absent() {
			continue
		}
		err := c.read(key.Value, field)
		if err != nil {
			entry.l.hintf(key.pos(), "%s of the parameter %s is ignored: %v", key.Value, c.Name, err)
		}
	}
	for _, item := range items {
		if err := c.check(item); err != nil {
			entry.l.hintf(entry.keyPos, "the default does not suit its own parameter: %v", err)
			break
		}
	}
	return c
}

func (c *Control) read(key string, v value) error {
	switch {
	case key == "value" || slices.Contains(shinyKeys, key):
		return nil
	case !slices.Contains(controlKeys, key):
		return fmt.Errorf("it is not a known key%s", diag.Suggest(key, controlKeys))
	case v.Tag == "!r" || v.Tag == "!expr":
		return errors.New("code in R is not run; write out its value")
	case key == "choices":
		return c.readChoices(v)
	case v.Kind != yaml.ScalarNode:
		return errors.New("it must be a single value; if this is text, put it in single quotes")
	}
	switch key {
	case "label":
		c.Label = strings.TrimSpace(v.Value)
	case "input":
		return c.readInput(v.Value)
	case "multiple":
		if isTrue := slices.Contains([]string{"true", "yes"}, strings.ToLower(v.Value)); isTrue && !c.IsList() {
			return fmt.Errorf("to allow several values, write the default as a list: [%s]", c.Default[0])
		}
	default:
		return c.readLimit(key, v.Value)
	}
	return nil
}

func (c *Control) readInput(kind string) error {
	if kind == "password" {
		return errors.New("a page shows its parameters, so keep a secret in an environment variable")
	}
	if !slices.Contains(inputKinds, kind) {
		return fmt.Errorf("it must be one of [%s], not %q", strings.Join(inputKinds, ", "), kind)
	}
	c.Input = kind
	return nil
}

// readLimit reads min, max or step.
func (c *Control) readLimit(key, word string) error {
	if !c.IsNumeric() {
		return fmt.Errorf("it is for numbers, and %s is a %s", c.Name, c.Type)
	}
	literal, err := new(Param).literal("float64", word)
	if err != nil {
		return fmt.Errorf("expected a finite number, not %q", word)
	}
	x, _ := strconv.ParseFloat(literal, 64)
	switch {
	case key == "min" && x > c.Max, key == "max" && x < c.Min:
		return errors.New("min is above max")
	case key == "min":
		c.Min = x
	case key == "max":
		c.Max = x
	case x <= 0:
		return errors.New("it must be above 0")
	case c.itemType() == "int" && x != math.Trunc(x):
		return fmt.Errorf("%s is an int; %s", c.Name, allowReals(c.Name))
	default:
		c.Step = x
	}
	return nil
}

// readChoices reads a list of values, or entries of the form "label: value".
func (c *Control) readChoices(v value) error {
	var pairs []*yaml.Node // a label, its value, and so on
	for _, item := range v.items() {
		if item.isMap() {
			pairs = append(pairs, item.Content...)
		} else {
			pairs = append(pairs, item.Node, item.Node)
		}
	}
	var choices []Choice
	for pair := range slices.Chunk(pairs, 2) {
		label, item := v.child(pair[0]), v.child(pair[1])
		if item.Kind != yaml.ScalarNode {
			return errors.New(`each choice must be a single value, or "label: value"`)
		}
		p := Param{Name: c.Name, Type: c.itemType(), Given: true}
		if _, err := p.set([]string{item.Value}); err != nil {
			return err
		}
		choices = append(choices, Choice{Label: label.Value, Value: p.Text})
	}
	c.Choices = choices
	return nil
}
