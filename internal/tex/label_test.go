package tex

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestPlain(t *testing.T) {
	for _, c := range [][2]string{
		{`costs $3 or $4`, `costs $3 or $4`},
		{`$5-$10, \$x\$`, `$5-$10, $x$`},
		{`$ x $`, `$ x $`},
		{`$\text{if $x$ is}$ odd`, `if x is odd`},
		{`$\nope$`, `$\nope$`},
		{`$10^{-3} p_c$`, `10⁻³p_c`},
		{`$\tau'_{\mathrm{opt}}$ at $30^\circ$`, `τ′_opt at 30°`},
		{`$f''$`, `f′′`},
		{`$\frac{a+b}{2c}$`, `(a + b)/(2c)`},
		{`$\frac{1}{2}x$`, `(1/2)x`},
		{`$\frac{a}{b}^2$`, `(a/b)²`},
		{`$\frac{\frac{a}{b}}{c}$`, `(a/b)/c`},
		{`$2\frac{1}{2}$`, `2(1/2)`},
		{`$\sqrt{x+1}$`, `√(x + 1)`},
		{`$\sqrt{2}x$`, `√(2)x`},
		{`$\sqrt[3]{x}$`, `³√x`},
		{`$2\sqrt[3]{x}$`, `2 ³√x`},
		{`$\sqrt{x^2}$`, `√(x²)`},
		{`$\sqrt{x}^3$`, `√(x)³`},
		{`$e^{-x/2}$`, `e^(−x/2)`},
		{`$\binom{n}{k}$`, `(n, k)`},
		{`$\hat{x} \ne \mathbb{R}$`, "x\u0302 ≠ ℝ"},
		{`$\begin{pmatrix} a & b \\ c & d \end{pmatrix}$`, `(a, b; c, d)`},
	} {
		if got := Plain(c[0]); got != c[1] {
			t.Errorf("%s gives %q, want %q", c[0], got, c[1])
		}
	}
}

func TestLabel(t *testing.T) {
	got, err := Label(`Gain $\mathbf{G}\alpha_i^2$`)
	want := []Span{
		{Text: "Gain ", Scale: 1},
		{Text: "G", Bold: true, Scale: 1},
		{Text: "α", Italic: true, Scale: 1},
		{Text: "i", Italic: true, Scale: 0.7, Rise: -0.2},
		{Text: "2", Scale: 0.7, Rise: 0.4, Stacked: true},
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	_, err = Label(`Gain $x\E$`)
	if e, ok := errors.AsType[*Error](err); !ok || e.Offset != 7 || !strings.Contains(e.Msg, "macros of the prose") {
		t.Errorf("got %#v", err)
	}
}

func TestAccentsInALabelClearTheirLetters(t *testing.T) {
	got, err := Label(`$\hat\beta \dot{\bar x}$`)
	want := []Span{
		{Text: "β", Italic: true, Scale: 1},
		{Text: "ˆ", Italic: true, Scale: 1, Rise: 0.23, Stacked: true, Accent: true},
		{Text: "x", Italic: true, Scale: 1},
		{Text: "¯", Italic: true, Scale: 1, Stacked: true, Accent: true},
		{Text: "˙", Italic: true, Scale: 1, Rise: 0.18, Stacked: true, Accent: true},
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestLiteralKeepsItsForm(t *testing.T) {
	for value, want := range map[string]string{
		"3.50": "3.50", "-3": "−3", "1,000": "1,000", "1e-05": "1e−05", "-2.5e+06": "−2.5e+06", "12%": "12%",
		"2024-01-31": "2024-01-31", "3-5": "3-5", "NaN": "NaN", "a--b": "a--b", "it's": "it's",
		`<script>`: `<script>`, `\alpha`: `\alpha`, `}$x_1^2$ & #{ ~`: `}$x_1^2$ & #{ ~`, "a\nb": "a b", "": "",
	} {
		for _, around := range [][2]string{{"", ""}, {`\text{`, "}"}, {"{}^", ""}, {`\mathrm`, ""}} {
			markup := parse(t, around[0]+Literal(value)+around[1]).MathML(false)
			got, err := textOf(markup)
			// Only an mo has space around it, and only an mi is italic.
			spaced := strings.Contains(markup, "<mspace") || strings.Contains(markup, "<mi") || strings.Count(markup, "<mo") > strings.Count(markup, `<mo lspace="0" rspace="0"`)
			if got = strings.ReplaceAll(got, "\u00a0", " "); err != nil || got != want || spaced {
				t.Errorf("%q in %s: got %s, %v", value, around, markup, err)
			}
		}
	}
}
