package latex

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/article"
)

// lineEnvironments make a display by themselves. Each maps to the one that does
// its job within a formula.
var lineEnvironments = map[string]string{
	"align": "aligned", "flalign": "aligned", "alignat": "alignedat", "gather": "gathered", "multline": "multlined",
	"eqnarray": "array", "equation": "gathered", "displaymath": "gathered",
}

func (w *writer) math(m *article.Math) string {
	if complaint, refused := w.Refused[m.Pos]; refused {
		return w.fault(m.TeX, complaint)
	}
	redefined, formula := w.takeDefinitions(tokenize(withoutControls(m.TeX)), m.Pos)
	formula = tokenize(bracedNumber().ReplaceAllString(w.standardize(formula).String(), "$1$2$3"))
	if m.Display && !w.oneLine {
		return redefined + w.places.mark(m.Pos, true, w.display(m, formula))
	}
	formula, _ = formula.cut(`\tag`)
	body := tidy(inner(formula).String())
	if m.Display {
		body = `\displaystyle ` + body
	}
	if body == "" {
		return redefined
	}
	text := "$" + body + "$"
	if m.Target != nil {
		text += `\quad(` + w.line(m.Target.Number) + ")"
	}
	return redefined + w.places.mark(m.Pos, true, text)
}

// bracedNumber finds the braces around a computed value where they do nothing: x = {8}.
var bracedNumber = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`( [=<>] )\{(-?[0-9.]+)\}($|[^_^])`)
})

// display returns a formula on lines of its own, numbered as on the page.
func (w *writer) display(m *article.Math, formula tokens) string {
	name, arguments, body := outerEnvironment(formula)
	if name == "equation" || name == "displaymath" {
		name = ""
	}
	ownNumbers := m.Lines != nil || count(body, `\tag`) > 1
	if name == "" && ownNumbers {
		name, body = asLines(body)
	}
	room := w.width/w.paper.fontSize - 2.5 // em, less the number
	tight := m.Formula != nil && m.Formula.Width() > 0.85*room && name != "multline"
	if tight && name == "" {
		body = w.fold(body, m.Formula.Width()/room)
	}
	switch rows, _ := splitRows(body); {
	case m.Lines != nil && len(rows) != len(m.Lines):
		return w.numberedAsOne(m.Lines, formula, tight)
	case name == "":
		return w.equation(m.Target, body, tight)
	case tight && !ownNumbers:
		return w.equation(m.Target, formula, tight)
	}
	text := w.numberedLines(m, name, arguments, asInner(body))
	if tight && m.Formula.Width() > room { // lines with numbers of their own shrink with those
		w.needs["adjustbox"] = true
		wide := fmt.Sprintf(`{minipage=%.0fem,max width=\linewidth,center}`, 1.1*m.Formula.Width()+3)
		return lines(`\par\noindent`, environment("adjustbox", wide, text), `\par\noindent`)
	}
	return text
}

// asLines returns the environment that can number each line of a formula that
// has none of lineEnvironments around it, and what goes in that.
func asLines(formula tokens) (name string, body tokens) {
	body = formula
	if inner, _, content := soleEnvironment(formula); inner == "aligned" || inner == "gathered" || inner == "split" {
		body = content
	}
	if body.hasOutside("&") {
		return "align", body
	}
	return "gather", body
}

// numberedAsOne is for lines with numbers that stand where LaTeX can put none,
// as within a brace. The numbers stand together beside the whole.
func (w *writer) numberedAsOne(targets []*article.Target, formula tokens, tight bool) string {
	var numbers []string
	for _, t := range targets {
		if t != nil {
			numbers = append(numbers, w.line(t.Number))
		}
	}
	w.hintf("LaTeX cannot number these lines one by one, so their numbers stand together; use align")
	formula, _ = formula.cut(`\tag`)
	return w.equation(nil, append(formula, tokenize(`\tag{`+strings.Join(numbers, ", ")+"}")...), tight)
}

func count(t tokens, token string) (n int) {
	for _, each := range t {
		if each == token {
			n++
		}
	}
	return n
}

// equation returns a display with at most one number. If it may be too wide,
// TeX is left to measure it, and to shrink it if it is.
func (w *writer) equation(target *article.Target, formula tokens, tight bool) string {
	formula, tag := formula.cut(`\tag`)
	formula = slices.DeleteFunc(formula, isNoNumber)
	body := tidy(inner(formula).String())
	if tight {
		w.needs["fitmath"] = true
		body = `\fitmath{` + strings.ReplaceAll(body, "{split}", "{aligned}") + "}"
	}
	body = lines(body, tag.String())
	if target == nil {
		return lines(`\[`, body, `\]`)
	}
	if tag != nil {
		return environment("equation*", w.label(target.Label), body)
	}
	return lines(w.count("equation", target), environment("equation", w.label(target.Label), body))
}

func isNoNumber(token string) bool { return token == `\nonumber` || token == `\notag` }

// numberedLines returns align or its like, with a number on each line that has
// one on the page.
func (w *writer) numberedLines(m *article.Math, name, arguments string, body tokens) string {
	rows, ends := splitRows(slices.DeleteFunc(body, isNoNumber))
	targets := make([]*article.Target, len(rows))
	copy(targets, m.Lines)
	if m.Target != nil && m.Lines == nil {
		tagged := slices.IndexFunc(rows, func(row tokens) bool { return slices.Contains(row, `\tag`) })
		targets[(tagged+len(rows))%len(rows)] = m.Target // the last line, if none has a tag
	}
	numbered := slices.ContainsFunc(targets, func(t *article.Target) bool { return t != nil })
	if !numbered {
		name += "*"
	}
	var steps []string
	var b strings.Builder
	for i, row := range rows {
		text := tidy(row.String())
		hasTag := slices.Contains(row, `\tag`)
		switch {
		case targets[i] != nil && !hasTag:
			steps = append(steps, w.count("equation", targets[i]))
			fallthrough
		case targets[i] != nil:
			text += " " + w.label(targets[i].Label)
		case numbered && !hasTag && name != "multline":
			text += ` \nonumber`
		}
		b.WriteString(strings.TrimSpace(text+" "+ends[i]) + "\n")
	}
	return lines(lines(steps...), environment(name, arguments, strings.TrimSpace(b.String())))
}

// splitRows cuts a body at each \\ of its own. ends are those, with their options.
func splitRows(body tokens) (rows []tokens, ends []string) {
	start := 0
	for _, i := range body.outside() {
		if body[i] != `\\` || i < start {
			continue
		}
		next := i + 1
		if body.at(next) == "[" || body.at(next) == "*" {
			next = body.skipOptional(body.skipStar(next))
		}
		rows, ends = append(rows, body[start:i]), append(ends, body[i:next].String())
		start = next
	}
	if len(rows) > 0 && len(body[start:].trimmed()) == 0 {
		ends[len(ends)-1] = ""
		return rows, ends
	}
	return append(rows, body[start:]), append(ends, "")
}

// outerEnvironment takes apart a formula that is all one of lineEnvironments.
// For any other, name is "" and body is the formula.
func outerEnvironment(formula tokens) (name, arguments string, body tokens) {
	name, arguments, body = soleEnvironment(formula)
	if lineEnvironments[name] == "" {
		return "", "", formula
	}
	return name, arguments, body
}

// soleEnvironment takes apart a formula that is all one environment. name has no
// star, and is "" for any other formula.
func soleEnvironment(formula tokens) (name, arguments string, body tokens) {
	t := formula.trimmed()
	outside := t.outside()
	last := slices.IndexFunc(outside, func(i int) bool { return t[i] == `\end` })
	if t.at(0) != `\begin` || last < 0 {
		return "", "", nil
	}
	end := outside[last]
	if _, after := t.argument(end + 1); after < len(t) {
		return "", "", nil
	}
	word, start := t.argument(1)
	name = strings.TrimSuffix(word.String(), "*")
	if name == "alignat" {
		_, next := t.argument(start)
		arguments, start = t[start:next].String(), next
	}
	return name, arguments, t[min(start, end):end]
}

// inner makes a formula fit to stand within math mode. Here, unlike in LaTeX,
// \\ and & need no environment.
func inner(formula tokens) tokens {
	formula = asInner(formula)
	name := ""
	switch {
	case formula.hasOutside("&"):
		name = "aligned"
	case formula.hasOutside(`\\`):
		name = "gathered"
	default:
		return formula
	}
	return tokenize(environment(name, "", tidy(formula.String())))
}

// asInner replaces each of lineEnvironments by its form for use within a formula.
func asInner(formula tokens) (out tokens) {
	for i := 0; i < len(formula); i++ {
		out = append(out, formula[i])
		if formula[i] != `\begin` && formula[i] != `\end` {
			continue
		}
		word, next := formula.argument(i + 1)
		name := lineEnvironments[strings.TrimSuffix(word.String(), "*")]
		if word.String() == "darray" {
			out, i = append(out, tokenize("{array}")...), next-1
		} else if name == "array" && formula[i] == `\begin` {
			out, i = append(out, tokenize(`{array}{>{\displaystyle}rc>{\displaystyle}l}`)...), next-1
		} else if name != "" {
			out, i = append(out, tokenize("{"+name+"}")...), next-1
		}
	}
	return out
}

var blankLines = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\n\s*\n`) })

// tidy drops blank lines, which end a formula, and closes a last comment.
func tidy(formula string) string {
	t := tokenize(blankLines().ReplaceAllString(formula, "\n"))
	for len(t) > 0 && isBlank(t[len(t)-1]) {
		t = t[:len(t)-1]
	}
	return strings.TrimLeft(t.String(), " \t\n")
}
