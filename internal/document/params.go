package document

import (
	"fmt"
	"go/token"
	"math"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

func (l *loader) readParams(params value, given map[string]string) {
	for _, v := range params.fields() {
		p, control, ok := l.readParam(v)
		if !ok {
			continue
		}
		if text, ok := given[p.Name]; ok {
			var err error
			p, control.Value, err = control.parse(text)
			if err != nil {
				// Not errorf, to which a fault at a shared default is a hint.
				l.stopf(v.keyPos, "-P %s=%s: %v", p.Name, text, err)
			}
		}
		l.doc.Params = append(l.doc.Params, p)
		l.doc.Controls = append(l.doc.Controls, control)
	}
}

// readParam reads one entry of params: a default, or R Markdown's long form,
// which has the default under value.
func (l *loader) readParam(entry value) (p Param, control Control, ok bool) {
	if !token.IsIdentifier(entry.key) || entry.key == "_" {
		l.errorf(entry.keyPos, "a cell cannot write params.%s: "+
			"a parameter's name is a Go identifier, such as path_loss",
			entry.key)
		return p, control, false
	}
	byDefault := entry
	if inner := entry.get("value"); !inner.absent() {
		byDefault = inner
	}
	typ, words := paramDefault(byDefault)
	if typ == "" {
		l.errorf(entry.keyPos,
			`the parameter %s needs a default that shows its type: true, 10, 10.0, "text", or a list of one of these`,
			entry.key)
		return p, control, false
	}
	p = Param{Name: entry.key, Type: typ}
	items, err := p.set(words)
	if err != nil {
		byDefault.errorf("the parameter %s: %v", p.Name, err)
		return p, control, false
	}
	return p, readControl(entry, p, items), true
}

// paramDefault returns the Go type of a default, or "", and its items.
func paramDefault(v value) (typ string, words []string) {
	for _, item := range v.items() {
		t := "string"
		isBareDigits := strings.Trim(item.Value, "0123456789") == "" && item.Style == 0
		switch {
		case item.Kind != yaml.ScalarNode || item.absent():
			return "", nil
		case item.Tag == "!!bool":
			t = "bool"
		case item.Tag == "!!int", item.Tag == "!!float" && isBareDigits:
			t = "int"
		case item.Tag == "!!float":
			t = "float64"
		}
		switch {
		case typ == "" || typ == t || typ == "int" && t == "float64":
			typ = t
		case typ != "float64" || t != "int":
			return "", nil
		}
		words = append(words, item.Value)
	}
	if typ != "" && v.Kind == yaml.SequenceNode {
		typ = "[]" + typ
	}
	return typ, words
}

// splitList returns the items of a list on the command line: a,b or [a, b].
func splitList(text string) (words []string, ok bool) {
	text = strings.TrimSpace(text)
	if strings.HasPrefix(text, "[") {
		err := yaml.Unmarshal([]byte(text), &words)
		return words, err == nil
	}
	if text == "" {
		return nil, true
	}
	for word := range strings.SplitSeq(text, ",") {
		words = append(words, strings.TrimSpace(word))
	}
	return words, true
}

// joinList is the inverse of splitList.
func joinList(words []string) string {
	plain := strings.Join(words, ",")
	if again, _ := splitList(plain); slices.Equal(again, words) {
		return plain
	}
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = strconv.Quote(word) // YAML has all of Go's escapes
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

// set gives p a value, and returns its items in their standard spelling.
func (p *Param) set(words []string) (items []string, err error) {
	elem, isList := strings.CutPrefix(p.Type, "[]")
	literals := make([]string, len(words))
	for i, word := range words {
		literals[i], err = p.literal(elem, word)
		if err != nil {
			return nil, err
		}
	}
	items = literals
	if elem == "string" {
		items = words
	}
	p.Value, p.Text = strings.Join(literals, ", "), strings.Join(items, ", ")
	if isList {
		p.Value = p.Type + "{" + p.Value + "}"
	}
	return items, nil
}

// literal returns word as a Go constant of the given type.
func (p *Param) literal(typ, word string) (string, error) {
	if typ == "string" {
		return strconv.Quote(word), nil
	}
	word = strings.ReplaceAll(strings.TrimSpace(word), "−", "-")
	if typ == "bool" {
		word = strings.ToLower(word)
		if word != "true" && word != "false" {
			return "", fmt.Errorf("expected a bool (true or false), not %q", word)
		}
		return word, nil
	}
	n, err := strconv.ParseInt(strings.ReplaceAll(word, "_", ""), 10, 0) // first, so that 010 is ten
	if err != nil {
		n, err = strconv.ParseInt(word, 0, 0)
	}
	if err == nil && typ == "int" {
		return strconv.FormatInt(n, 10), nil
	}
	x := float64(n)
	if err != nil {
		x, err = strconv.ParseFloat(word, 64)
	}
	finite := err == nil && !math.IsInf(x, 0) && !math.IsNaN(x)
	switch {
	case typ == "int" && finite && strings.ContainsAny(word, "eE") && x == math.Trunc(x) && math.Abs(x) < 1<<53:
		return strconv.FormatFloat(x, 'f', 0, 64), nil // 1e6
	case typ == "int" && finite && p.Given:
		return "", fmt.Errorf("expected an int (a whole number), not %q; %s", word, allowReals(p.Name))
	case typ == "int":
		return "", fmt.Errorf("expected an int (a whole number), not %q", word)
	case !finite:
		return "", fmt.Errorf("expected a float64 (a finite number such as 2.5), not %q", word)
	}
	return formatNumber(x), nil
}

func allowReals(name string) string {
	return "to allow real numbers, write the default of " + name + " with a decimal point, as in 10.0"
}

func formatNumber(x float64) string {
	if x == 0 || 1e-4 <= math.Abs(x) && math.Abs(x) < 1e15 {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}
