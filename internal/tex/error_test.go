package tex

import (
	"errors"
	"strings"
	"testing"
)

func TestErrors(t *testing.T) {
	// ▸ marks where each fault is reported.
	for _, c := range [][2]string{
		{`α + ▸\alpah`, `unknown command \alpah; did you mean \alpha?`},
		{`▸\Gama`, `did you mean \Gamma?`},
		{`▸\rightarow`, `did you mean \rightarrow?`},
		{"a \\\\\n ▸\\zzzzzzz", `unknown command \zzzzzzz; \newcommand can define it`},
		{`\def\speed{v} ▸\sped`, `did you mean \speed?`},
		{`\text{a ▸\txtbf{b}}`, `did you mean \textbf?`},
		{`\def\f{\nope} x + ▸\f`, `unknown command \nope`},
		{`\def\f#1{#1} \f{a ▸\nope}`, `unknown command \nope`},
		{`\left▸\langel x \right)`, `did you mean \langle?`},
		{`▸\begin{pmatrx} a \end{pmatrx}`, `did you mean pmatrix?`},
		{`▸\color{bleu} x`, `unknown colour "bleu"`},
		{`▸\color{#12"><b>} x`, `is not a colour`},
		{`▸\eqref{a}`, `write @eq-name`},
		{`\frac{a}▸{b`, `this { has no }`},
		{`a▸}`, `this } has no {`},
		{`▸\frac{a}`, `\frac lacks an argument`},
		{`x▸^`, `^ lacks an argument`},
		{`x^a▸^b`, `a second superscript`},
		{`▸\left( a`, `has no \right`},
		{`a ▸\right)`, `has no \left`},
		{`▸\left( a \\ b \right)`, `close it with \right.`},
		{`▸\left x \right)`, `needs a delimiter`},
		{`▸\begin{cases} a`, `has no \end{cases}`},
		{`\begin{cases} a ▸\end{array}`, `does not match`},
		{`\begin{array}{c} a ▸& b \end{array}`, `has only 1`},
		{`▸\begin{array} a \end{array}`, `needs its columns`},
		{`{a ▸& b}`, `write \& to show one`},
		{`x ▸\limits`, `must follow an operator`},
		{`a \tag{1} ▸\tag{2}`, `a second \tag`},
		{`95▸% of x`, `write \% for a per cent sign`},
		{`▸\hspace{wide}`, `needs a length`},
		{`\newcommand{\f}[1]{▸#2}`, `has no argument #2`},
		{`x ▸\`, `lone \`},
		{"a▸\x00", `cannot hold the character`},
		{"a▸\xff", `cannot hold the character`},
	} {
		before, after, _ := strings.Cut(c[0], "▸")
		_, err := Parse(before+after, nil)
		if e, ok := errors.AsType[*Error](err); !ok || e.Offset != len(before) || !strings.Contains(e.Msg, c[1]) {
			t.Errorf("%s: got %#v, want %q at %d", c[0], err, c[1], len(before))
		}
	}
}

func TestLimits(t *testing.T) {
	repeat := strings.Repeat
	for _, c := range [][2]string{
		{repeat("x", maxBytes+1), "longer than"},
		{repeat("{", 5000), "nested more than"},
		{repeat(`x^{`, 5000), "nested more than"},
		{repeat(`\hat`, 5000) + " x", "nested more than"},
		{repeat(`\left(`, 5000), "nested more than"},
		{repeat(`\begin{matrix}`, 5000), "nested more than"},
		{`\text` + repeat("{", 5000), "nested more than"},
		{repeat(`\sqrt[{`, 500) + repeat("}]x", 500), "nested more than"},
		{`\def\a{\a}\a`, `does \a use itself?`},
		{`\def\a#1{\a{#1#1}}\a x`, "macros expand to more than"},
		{`\def\a{xxxxxxxxxx}\def\b{` + repeat(`\a`, 200) + `}` + repeat(`\b`, 200), "macros expand to more than"},
		{`\begin{array}{*{200}{*{200}{*{200}{|}}}c}\end{array}`, "macros expand to more than"},
		{repeat("&", maxColumns), "at most 200 columns"},
		{`\begin{array}{*{200}{c}}` + repeat("&", 199) + repeat(`\\`, 5000) + `\end{array}`, "more than 50000 cells"},
		{`\hspace{99999cm}`, "more than 200 em"},
	} {
		if _, err := Parse(c[0], nil); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.50s: got %v, want %q", c[0], err, c[1])
		}
	}
	parse(t, repeat("x+", maxBytes/2))
	parse(t, repeat("{", maxDepth-1)+"x"+repeat("}", maxDepth-1))
}

func TestLimitOnTheMacrosOfAReport(t *testing.T) {
	var macros Macros
	const size = maxExpanded / 4
	_, err := Parse(`\def\a{`+strings.Repeat(`\/`, size-1)+`}`, &macros)
	for i := 0; err == nil && i <= maxReportExpanded/size; i++ {
		_, err = Parse(`\a`, &macros)
	}
	if err == nil || !strings.Contains(err.Error(), "in this report") {
		t.Errorf("got %v", err)
	}
}
