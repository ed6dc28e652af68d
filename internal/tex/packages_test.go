package tex

import (
	"slices"
	"strings"
	"testing"
)

func TestPhysicsAndUnits(t *testing.T) {
	for src, want := range map[string]string{
		`\abs{x} \norm*{y} \abs\Big{z}`:                    `|x|‖y‖|z|`,
		`\qty(a(b)) \qty[c] \qty{d}`:                       `(a(b))[c]{d}`,
		`\dv{f}{x}`:                                        `dfdx`,
		`\dv[2]{f}{x} \pdv{t}`:                             `d2fdx2∂∂t`,
		`\pdv{f}{x}{y}`:                                    `∂2f∂x∂y`,
		`\dv{f}{x}{y}`:                                     `dfdxy`,
		`\braket{a}{b} \braket{a|b}{c} \braket{a}`:         `⟨a|b⟩⟨a|b⟩c⟨a⟩`,
		`\ev{H}{a} \dyad{a}`:                               `⟨a|H|a⟩|a⟩⟨a|`,
		`\div\vb{E} \div 2`:                                `𝛁⋅𝐄÷2`,
		`\mqty[a&b]`:                                       `[ab]`,
		`\providecommand{\abs}[1]{f(#1)} \abs{x}`:          `f(x)`,
		`\newcommand{\op}{\text{op}\xspace} \op(x)`:        `op(x)`,
		`\num{-1.5e-05}`:                                   `−1.5×10−5`,
		`\num{e3} \num{1,000} \num{2x3}`:                   `1031,0002×3`,
		`\num{` + Literal("1e+06") + `}`:                   `1×106`,
		`\num{\pi/2}`:                                      `π/2`,
		`\SI{1.2+-0.1}{\km}`:                               `(1.2±0.1)km`,
		`\num[separate-uncertainty]{1.23(4)}`:              `1.23±0.04`,
		`\num[separate-uncertainty]{1.23(145)}`:            `1.23±1.45`,
		`\qty{9}{\kilo\gram\per\square\m}`:                 `9kgm−2`,
		`\si{\metre\per\second\squared}`:                   `ms−2`,
		`\sisetup{per-mode=symbol}\unit{\J\per\mol\per\K}`: `J/(molK)`,
		`\unit{kg.m^2/s^{2}}`:                              `kgm2/s2`,
		`\DeclareSIUnit\pc{pc} \unit{\per\mega\pc}`:        `Mpc−1`,
		`\qtyrange{1}{2}{\us}`:                             "1μs\u00a0to\u00a02μs",
		`\ang{1;;3}`:                                       `1°3″`,
	} {
		if got, err := textOf(parse(t, src).MathML(true)); got != want {
			t.Errorf("%s: got %q, %v; want %q", src, got, err, want)
		}
	}
	if got, want := groupDigits("12345.67891")+groupDigits("1234.5678"), `12\,345.678\,911234.5678`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if _, err := Parse(`\unit{\kelvn}`, nil); err == nil || !strings.Contains(err.Error(), `did you mean \kelvin?`) {
		t.Errorf("got %v", err)
	}
}

func TestLines(t *testing.T) {
	const src = `\begin{align} a \label{eq-a} \nonumber \\ b \\ \begin{cases} c \\ d \label{eq-c} \end{cases} \tag*{C} \\
		e \notag \end{align}`
	f := parse(t, src)
	want := []Line{
		{NoNumber: true},
		{Label: "eq-a", Offset: strings.Index(src, "eq-a")},
		{Label: "eq-c", Offset: strings.Index(src, "eq-c"), Tag: "C", BareTag: true},
		{NoNumber: true},
	}
	if !slices.Equal(f.Lines, want) {
		t.Fatalf("got %+v", f.Lines)
	}
	markup := f.NumberedMathML([]Number{1: {"eq-a", "(7)"}, 2: {"eq-c", "C"}})
	if got, err := textOf(markup); got != "ab(7){cdCe" || !strings.Contains(markup, `id="eq-a">(7)<`) {
		t.Errorf("got %q, %v in %s", got, err, markup)
	}
}

func TestEveryLabelCanShowItsNumber(t *testing.T) {
	for _, src := range []string{
		`a \label{x} \label{y}`,
		`a \label{x} \\ b \label{y}`,
		`\left\{ \begin{aligned} a \label{x} \\ b \label{y} \end{aligned} \right.`,
		`\begin{gather} a \label{x} \\ \label{y} \end{gather}`,
	} {
		f := parse(t, src)
		var numbers []Number
		for _, line := range f.Lines {
			numbers = append(numbers, Number{line.Label, line.Label})
		}
		if got := f.NumberedMathML(numbers); !strings.Contains(got, `id="x"`) || !strings.Contains(got, `id="y"`) {
			t.Errorf("%s: got %s", src, got)
		}
	}
}
