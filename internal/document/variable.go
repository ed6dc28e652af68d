package document

import (
	"bytes"
	"cmp"
	"path/filepath"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/hopbook/hopbook/internal/document/markdown"
)

// This file puts the values of settings into the text. It does so before the
// text is parsed, so that one may stand in a formula or a link's address.

// substitute returns m with its meta, var and embed shortcodes replaced.
func (l *loader) substitute(m mapped) mapped {
	if l.printed {
		return m
	}
	found := markdown.FindShortcodes(m.text)
	if len(found) == 0 {
		return m
	}
	out := mapped{fixed: m.fixed}
	done := 0
	for _, code := range found {
		pos := m.pos(code.From)
		text, ok := l.replacement(m.text, code)
		if !ok {
			continue
		}
		if hasCode(text) {
			l.optionalf(pos, "the code in %s cannot run through a shortcode; write it here instead", code.Argument)
			text = "{" + string(m.text[code.From:code.To]) + "}" // escaped, so shown as written
		}
		out.copyFrom(m, done, code.From)
		out.places = append(out.places, place{offset: len(out.text), pos: pos, fixed: true})
		out.text = append(out.text, text...)
		if code.Name != "embed" { // whose missing figure is an error
			l.doc.optional[pos] = true
		}
		done = code.To
		l.checkLength(len(out.text), pos)
		if l.overflowed {
			return m
		}
	}
	out.copyFrom(m, done, len(m.text))
	return out
}

func (l *loader) replacement(text []byte, code markdown.FoundShortcode) (_ string, ok bool) {
	switch code.Name {
	case "meta":
		for _, p := range l.doc.Params {
			if code.Argument == "params."+p.Name {
				return p.Text, true // which -P may have set
			}
		}
		return scalar(l.settings.at(code.Argument))
	case "var":
		return scalar(l.variables().at(code.Argument))
	case "embed":
		return embeddedCell(text, code)
	}
	return "", false
}

func scalar(v value) (text string, ok bool) {
	if v.absent() || v.Kind != yaml.ScalarNode {
		return "", false
	}
	return v.text(), true
}

// at follows a path such as author.1.name, in which lists count from 1.
func (v value) at(path string) value {
	for key := range strings.SplitSeq(path, ".") {
		i, err := strconv.Atoi(key)
		if items := v.items(); err == nil && !v.isMap() && 1 <= i && i <= len(items) {
			v = items[i-1]
		} else {
			v = v.get(key)
		}
	}
	return v
}

// variables returns the project's _variables.yml.
func (l *loader) variables() value {
	path := filepath.Join(cmp.Or(l.root, l.dir), "_variables.yml")
	if l.files[path] == nil {
		l.projectVariables = l.parseSettings(l.readText(path, RoleSettings))
	}
	return l.projectVariables
}

// embeddedCell makes a cell that does not run of {{< embed notebook.ipynb#fig-a >}},
// so that a draft keeps the figure's place and number.
func embeddedCell(text []byte, code markdown.FoundShortcode) (cell string, ok bool) {
	target, _, _ := strings.Cut(code.Argument, " ")
	_, label, _ := strings.Cut(target, "#")
	after, _, _ := bytes.Cut(text[code.To:], []byte("\n"))
	isAlone := (code.From == 0 || text[code.From-1] == '\n') && len(bytes.TrimSpace(after)) == 0
	if kind := markdown.KindOf(label); !isAlone || kind != markdown.Figure && kind != markdown.Table {
		return "", false
	}
	return "```{embed}\n#| label: " + strconv.Quote(label) + "\n#| echo: true\n#| code-summary: Source\n" +
		target + "\n```", true
}

// applyMetaConditions turns when-meta and unless-meta into a condition on the
// format, which is the only kind that later stages test.
func (l *loader) applyMetaConditions(a markdown.Attrs) {
	if l.printed {
		return
	}
	for _, condition := range []string{"when-meta", "unless-meta"} {
		path, given := a.Values[condition]
		if !given {
			continue
		}
		v := l.settings.at(path)
		isSet := !v.absent() && !strings.EqualFold(v.Value, "false")
		delete(a.Values, condition)
		if isSet != (condition == "when-meta") {
			a.Values["when-format"] = "none"
		}
	}
}
