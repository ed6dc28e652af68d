package tex

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// This file has the common commands of the siunitx package, which set numbers
// and units as the SI Brochure asks. No digit is ever rounded or dropped.

// siOptions are those of the package's options that are read.
type siOptions struct {
	slash    bool // per-mode=symbol
	separate bool // separate-uncertainty
}

func siunitxHandlers() map[string]handler {
	table := map[string]handler{}
	addHandler(table, `\num \si \unit \SI \qty \ang \numrange \SIrange \qtyrange \numlist \SIlist \qtylist`,
		(*parser).quantity)
	table[`\sisetup`] = func(p *parser, t token) *node {
		p.macros.si.set(p.word(t))
		return nil
	}
	table[`\DeclareSIUnit`] = func(p *parser, t token) *node {
		p.rawOptional()
		name := p.macroName(t)
		symbol := p.rawArgument(t)
		body := slices.Concat([]token{{text: unitCommand}, {text: "{"}}, symbol, []token{{text: "}"}})
		p.define(name, &macro{body: body})
		return nil
	}
	return table
}

// unitCommand begins the body of a macro from \DeclareSIUnit. No source can spell it.
const unitCommand = `\ unit`

func (o *siOptions) set(options string) {
	for option := range strings.SplitSeq(options, ",") {
		switch key, value, _ := strings.Cut(option, "="); key {
		case "per-mode":
			o.slash = strings.Contains(value, "symbol")
		case "separate-uncertainty":
			o.separate = value != "false"
		case "uncertainty-mode":
			o.separate = value == "separate"
		}
	}
}

// quantity reads a number, a unit, or both; or a range or a list of them.
func (p *parser) quantity(t token) *node {
	if t.text == `\qty` && !p.startsQuantity() {
		p.used[len(p.used)-1] = physicsQuantity
		return p.bracketed(t)
	}
	options := p.macros.si
	given, ok := p.rawOptional()
	if ok {
		options.set(p.spell(given))
	}
	var numbers [][]token
	switch {
	case t.text == `\si` || t.text == `\unit`:
		return p.rewrite(t, p.unit(t, p.rawArgument(t), options))
	case t.text == `\ang`:
		return p.angle(t)
	case strings.HasSuffix(t.text, "range"):
		numbers = [][]token{p.rawArgument(t), p.rawArgument(t)}
	case strings.HasSuffix(t.text, "list"):
		numbers = splitTokens(p.rawArgument(t), ";")
	default:
		numbers = [][]token{p.rawArgument(t)}
	}
	unit := ""
	if !strings.HasPrefix(t.text, `\num`) {
		unit = p.unit(t, p.rawArgument(t), options)
	}
	var body strings.Builder
	for i, number := range numbers {
		switch {
		case i == 0:
		case strings.HasSuffix(t.text, "range"):
			body.WriteString(`\text{ to }`)
		case i == len(numbers)-1:
			body.WriteString(`\text{ and }`)
		default:
			body.WriteString(`\text{, }`)
		}
		body.WriteString(withUnit(p.number(number, options, unit != ""), unit))
	}
	return p.rewrite(t, body.String())
}

// startsQuantity tells siunitx's \qty[options]{3}{m} from physics' \qty[x] or
// \qty{x}. It takes nothing.
func (p *parser) startsQuantity() bool {
	saved := p.pending
	p.pending = slices.Clone(saved)
	p.spend(p.end, len(saved)/16)
	defer func() { p.pending = saved }()
	p.rawOptional()
	_, hasNumber := p.rawBraced()
	_, hasUnit := p.rawBraced()
	return hasNumber && hasUnit
}

func withUnit(number, unit string) string {
	if unit == "" || slices.Contains([]string{`\mathrm{{°}}`, `\mathrm{{{}′}}`, `\mathrm{{{}″}}`}, unit) {
		return number + unit
	}
	return number + `\,` + unit
}

// angle reads \ang{1.5} or \ang{1;2;3}.
func (p *parser) angle(t token) *node {
	marks := []string{"°", "{}′", "{}″"}
	parts := splitTokens(p.rawArgument(t), ";")
	if len(parts) > len(marks) {
		fail(t, `\ang takes degrees, minutes and seconds, as in \ang{1;2;3}`)
	}
	body := ""
	for i, part := range parts {
		if len(part) > 0 {
			body += p.number(part, siOptions{}, false) + "{" + marks[i] + "}"
		}
	}
	return p.rewrite(t, body)
}

func splitTokens(tokens []token, separator string) [][]token {
	parts := [][]token{nil}
	for _, t := range tokens {
		if t.text == separator {
			parts = append(parts, nil)
		} else {
			parts[len(parts)-1] = append(parts[len(parts)-1], t)
		}
	}
	return parts
}

// source returns TeX that gives tokens again.
func source(tokens []token) string {
	var b strings.Builder
	for _, t := range tokens {
		b.WriteString(strings.TrimSuffix(t.text, original))
		if t.isCommand() && isLetter(t.text[1]) {
			b.WriteByte(' ')
		}
	}
	return b.String()
}

var numberPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?P<sign>(?:[<>]|\\approx|\\sim|\\[lg]eq?)?(?:[-+]|\\pm)?)(?P<value>[\d.,]*)` +
		`(?:\((?P<compact>[\d.]+)\)|(?:\+-|\\pm|±)(?P<separate>[\d.,]+))?(?:[eEdD](?P<exponent>[-+]?\d+))?$`)
})

// number returns the TeX for 1.2e3, 1.23(4) or 1.2+-0.1. Anything else is read as maths.
func (p *parser) number(tokens []token, options siOptions, hasUnit bool) string {
	// A computed value comes as a Literal.
	text := strings.NewReplacer(`\text`, "", "−", "-").Replace(p.spell(tokens))
	var factors []string
	for factor := range strings.SplitSeq(text, "x") {
		m := numberPattern().FindStringSubmatch(factor)
		if m == nil || m[2] == "" && m[5] == "" {
			return "{" + source(tokens) + "}"
		}
		sign, value, compact, separate, exponent := m[1], m[2], m[3], m[4], m[5]
		if options.separate && compact != "" {
			compact, separate = "", separateUncertainty(value, compact)
		}
		number := "{" + sign + "}" + groupDigits(value)
		if compact != "" {
			number += "(" + compact + ")"
		}
		if separate != "" {
			number += `\pm` + groupDigits(separate)
		}
		if separate != "" && (hasUnit || exponent != "") {
			number = "(" + number + ")"
		}
		if exponent != "" && value != "" {
			number += `\times`
		}
		if exponent != "" {
			number += "10^{" + plainExponent(exponent) + "}"
		}
		factors = append(factors, strings.TrimPrefix(number, "{}"))
	}
	return strings.Join(factors, `\times`)
}

// separateUncertainty returns 0.04 for the (4) of 1.23(4).
func separateUncertainty(value, digits string) string {
	_, decimals, _ := strings.Cut(strings.ReplaceAll(value, ",", "."), ".")
	if decimals == "" || strings.Contains(digits, ".") {
		return digits
	}
	digits = strings.Repeat("0", max(len(decimals)+1-len(digits), 0)) + digits
	point := len(digits) - len(decimals)
	return digits[:point] + "." + digits[point:]
}

// plainExponent returns -5 for -05, and 6 for +06.
func plainExponent(exponent string) string {
	digits := strings.TrimLeft(exponent, "+-0")
	switch {
	case digits == "":
		return "0"
	case exponent[0] == '-':
		return "-" + digits
	}
	return digits
}

// groupDigits puts thin spaces in runs of five digits or more. A number with a
// comma stays as written, since that may mark decimals or thousands.
func groupDigits(number string) string {
	const least, group = 5, 3
	if strings.Contains(number, ",") || strings.Count(number, ".") > 1 {
		return strings.ReplaceAll(number, ",", "{,}")
	}
	whole, decimals, _ := strings.Cut(number, ".")
	var b strings.Builder
	for i, digit := range whole {
		if len(whole) >= least && i > 0 && (len(whole)-i)%group == 0 {
			b.WriteString(`\,`)
		}
		b.WriteRune(digit)
	}
	if whole == "" && decimals != "" {
		b.WriteString("0")
	}
	for i, digit := range decimals {
		switch {
		case i == 0:
			b.WriteString(".")
		case len(decimals) >= least && i%group == 0:
			b.WriteString(`\,`)
		}
		b.WriteRune(digit)
	}
	return b.String()
}
