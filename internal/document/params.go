package document

import (
	"fmt"
	"go/token"
	"math"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

func (l *loader) readParams(params value, given map[string]string) {
	for _, v := range params.fields() {
		if !token.IsIdentifier(v.key) || v.key == "_" {
			l.errorf(v.keyPos, "a cell cannot write params.%s: a parameter's name is a Go identifier, such as path_loss", v.key)
			continue
		}
		p, pos := Param{Name: v.key}, v.keyPos
		if inner := v.get("value"); !inner.absent() { // R Markdown's long form
			v = inner
		}
		var words []string
		if p.Type, words = paramDefault(v); p.Type == "" {
			l.errorf(pos, `the parameter %s needs a default that shows its type: true, 10, 10.0, "text", or a list of one of these`, p.Name)
			continue
		}
		if err := p.set(words); err != nil {
			v.errorf("the parameter %s: %v", p.Name, err)
			continue
		}
		if text, ok := given[p.Name]; ok {
			if err := p.override(text); err != nil {
				l.errorf(pos, "-P %s=%s: %v", p.Name, text, err)
			}
		}
		l.doc.Params = append(l.doc.Params, p)
	}
}

// paramDefault returns the Go type of a default, or "", and its items.
func paramDefault(v value) (typ string, words []string) {
	for _, item := range v.items() {
		t := "string"
		switch {
		case item.Kind != yaml.ScalarNode || item.absent():
			return "", nil
		case item.Tag == "!!bool":
			t = "bool"
		case item.Tag == "!!int", item.Tag == "!!float" && strings.Trim(item.Value, "0123456789") == "" && item.Style == 0:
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

// override sets p from the command line. A list is a,b or [a, b].
func (p *Param) override(text string) error {
	p.Given = true
	if !strings.HasPrefix(p.Type, "[]") {
		return p.set([]string{text})
	}
	if !strings.HasPrefix(strings.TrimSpace(text), "[") {
		var words []string
		if strings.TrimSpace(text) != "" {
			for word := range strings.SplitSeq(text, ",") {
				words = append(words, strings.TrimSpace(word))
			}
		}
		return p.set(words)
	}
	var words []string
	if yaml.Unmarshal([]byte(text), &words) != nil {
		return fmt.Errorf("expected a list of %s, such as [%s]", p.Type[2:], p.Text)
	}
	return p.set(words)
}

func (p *Param) set(words []string) error {
	elem, isList := strings.CutPrefix(p.Type, "[]")
	values, texts := make([]string, len(words)), make([]string, len(words))
	for i, word := range words {
		var err error
		if values[i], err = p.literal(elem, word); err != nil {
			return err
		}
		if texts[i] = values[i]; elem == "string" {
			texts[i] = word
		}
	}
	p.Value, p.Text = strings.Join(values, ", "), strings.Join(texts, ", ")
	if isList {
		p.Value = p.Type + "{" + p.Value + "}"
	}
	return nil
}

// literal returns word as a Go constant of the given type.
func (p *Param) literal(typ, word string) (string, error) {
	if typ == "string" {
		return strconv.Quote(word), nil
	}
	word = strings.ReplaceAll(strings.TrimSpace(word), "−", "-")
	if typ == "bool" {
		if word = strings.ToLower(word); word != "true" && word != "false" {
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
		return "", fmt.Errorf("expected an int (a whole number), not %q; to allow real numbers, write the default of %s with a decimal point, as in 10.0", word, p.Name)
	case typ == "int":
		return "", fmt.Errorf("expected an int (a whole number), not %q", word)
	case !finite:
		return "", fmt.Errorf("expected a float64 (a finite number such as 2.5), not %q", word)
	case x == 0 || 1e-4 <= math.Abs(x) && math.Abs(x) < 1e15:
		return strconv.FormatFloat(x, 'f', -1, 64), nil
	}
	return strconv.FormatFloat(x, 'g', -1, 64), nil
}
