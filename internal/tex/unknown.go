package tex

import (
	"maps"
	"slices"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

// rowCommands are read by the row or the table that they stand in.
const rowCommands = `\right \middle \end \limits \nolimits \over \atop \choose \hline \hdashline \cline \multicolumn`

const defineAdvice = `; \newcommand can define it`

// unknown fails on the command t, with the best advice that it has.
func (p *parser) unknown(t token) {
	if advice := misplaced(t.text); advice != "" {
		fail(t, "%s %s", t.text, advice)
	}
	if unitSymbols()[t.text] != "" && len(t.text) > 4 {
		fail(t, `%s is a unit, which goes in \unit{%[1]s} or \qty{3}{%[1]s}`, t.text)
	}
	known := slices.Concat(slices.Collect(maps.Keys(symbols())), slices.Collect(maps.Keys(handlers())),
		slices.Collect(maps.Keys(shorthands())), slices.Collect(maps.Keys(p.macros.defined)),
		strings.Fields(rowCommands))
	isNoWord := func(name string) bool { return len(name) < 2 || name[0] != '\\' || !isLetter(name[1]) }
	known = slices.DeleteFunc(known, isNoWord)
	slices.Sort(known)
	fail(t, "unknown command %.60s%s", t.text, suggestion(t.text, known))
}

// suggestion tries the commonest slips first. Commands are so many and so alike
// that the nearest is often not the one that was meant, as with \alpah and \aleph.
func suggestion(name string, known []string) string {
	if len(name) <= 3 {
		return defineAdvice
	}
	for _, slip := range []func(typed, meant string) bool{
		strings.EqualFold, swapped, dropped, func(typed, meant string) bool { return dropped(meant, typed) },
	} {
		if i := slices.IndexFunc(known, func(k string) bool { return slip(name, k) }); i >= 0 {
			return "; did you mean " + known[i] + "?"
		}
	}
	// The case is often all that tells two commands apart.
	known = slices.DeleteFunc(known, func(k string) bool { return k[1]&0x20 != name[1]&0x20 })
	if nearest := diag.Suggest(name, known); nearest != "" && len(name) > 5 {
		return nearest
	}
	return defineAdvice
}

func commonPrefix(a, b string) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

// swapped reports whether typed is meant with two neighbouring letters exchanged.
func swapped(typed, meant string) bool {
	i := commonPrefix(typed, meant)
	inReach := len(typed) == len(meant) && i+1 < len(typed)
	return inReach && typed[i] == meant[i+1] && typed[i+1] == meant[i] && typed[i+2:] == meant[i+2:]
}

// dropped reports whether typed is meant without one of its letters.
func dropped(typed, meant string) bool {
	i := commonPrefix(typed, meant)
	return len(typed)+1 == len(meant) && typed[i:] == meant[i+1:]
}

// misplaced says what to do about a command that LaTeX has, but not here.
func misplaced(name string) string {
	switch name {
	case `\ref`, `\eqref`, `\cref`, `\autoref`:
		return "is not available in a formula; " +
			"label an equation with {#eq-name} after its $$, and write @eq-name in the prose"
	case `\cite`:
		return "is not available in a formula; write [@key] in the prose"
	case `\hline`, `\hdashline`, `\cline`:
		return "must start a row of an array"
	case `\multicolumn`:
		return "must start a cell of an array"
	case `\intertext`, `\shortintertext`:
		return `is not available; end the formula, or write \text{...} in a row`
	case `\ce`:
		return `is from mhchem, which is not built in; write \mathrm{H_2O}`
	case `\usepackage`:
		return "is not needed: the common commands of amsmath, amssymb, mathtools, physics and siunitx are built in"
	case `\[`, `\]`, `\(`:
		return "cannot stand inside a formula"
	case `\limits`, `\nolimits`, `\over`, `\atop`, `\choose`:
		return "cannot be an argument by itself"
	}
	return ""
}
