package tex

import (
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/hopbook/hopbook/internal/tex/mathfont"
)

var update = flag.Bool("update", false, "rewrite testdata/mathml.txtar")

func parse(t testing.TB, src string) *Formula {
	t.Helper()
	f, err := Parse(src, nil)
	if err != nil {
		t.Fatalf("%s: %v", src, err)
	}
	return f
}

func corpus(t testing.TB) (formulas []string) {
	t.Helper()
	data, err := os.ReadFile("testdata/formulas.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			formulas = append(formulas, line)
		}
	}
	return formulas
}

// arity has the elements of MathML Core that are written, and how many children
// each must have; -1 is any number. A browser lays out one with the wrong
// number as a plain row, without a word.
var arity = map[string]int{
	"mi": 0, "mn": 0, "mo": 0, "mtext": 0, "mspace": 0,
	"msub": 2, "msup": 2, "munder": 2, "mover": 2, "mfrac": 2, "mroot": 2, "msubsup": 3, "munderover": 3,
	"math": -1, "mrow": -1, "mstyle": -1, "msqrt": -1, "mpadded": -1, "mphantom": -1, "mtable": -1, "mtr": -1, "mtd": -1,
}

// textOf returns the text of markup, or why it is not sound MathML Core.
func textOf(markup string) (string, error) {
	var text strings.Builder
	children := []int{0}
	for d := xml.NewDecoder(strings.NewReader(strings.ReplaceAll(markup, "<wbr>", ""))); ; {
		t, err := d.Token()
		if errors.Is(err, io.EOF) {
			return text.String(), nil
		} else if err != nil {
			return "", err
		}
		last := len(children) - 1
		switch t := t.(type) {
		case xml.StartElement:
			children[last]++
			children = append(children, 0)
		case xml.EndElement:
			if want, known := arity[t.Name.Local]; !known || want >= 0 && children[last] != want {
				return "", fmt.Errorf("%s has %d children", t.Name.Local, children[last])
			}
			children = children[:last]
		case xml.CharData:
			text.Write(t)
		}
	}
}

func TestMathML(t *testing.T) {
	const path = "testdata/mathml.txtar"
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for i, file := range archive.Files {
		src, want, _ := strings.Cut(strings.TrimSpace(string(file.Data)), "\n")
		got := parse(t, src).MathML(!strings.HasPrefix(file.Name, "inline"))
		if archive.Files[i].Data = []byte(src + "\n" + got + "\n"); got != want && !*update {
			t.Errorf("%s: %s\n got %s\nwant %s", file.Name, src, got, want)
		}
	}
	if *update {
		if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

func TestSpellingsOfOneFormula(t *testing.T) {
	for _, pair := range [][2]string{
		{`\frac12`, `\frac{1}{2}`},
		{`{a \over b}`, `\frac{a}{b}`},
		{`{n \choose k}`, `\binom{n}{k}`},
		{`x^2_i`, `x_i^2`},
		{`x^12`, `x^{1}2`},
		{`x²₁ ≤ α·ℝ`, `x^2_1 \le \alpha \cdot \mathbb{R}`},
		{"x\u0302", `\hat{x}`},
		{`f'`, `f^\prime`},
		{`{\bf x}`, `\mathbf{x}`},
		{`\not=`, `\neq`},
		{`a + \dots + b`, `a + \cdots + b`},
		{`a, \dots, b`, `a, \ldots, b`},
		{`\left< x \right>`, `\left\langle x \right\rangle`},
		{`\Braket{a|b}`, `\left\langle a \middle| b \right\rangle`},
		{`a &= b \\ &= c \\`, `\begin{aligned} a &= b \\ &= c \end{aligned}`},
		{"a % a remark\r\n+ b", `a + b`},
		{"a\u200b+b", `a + b`},
		{`\newcommand{\f}[2][n]{#2_#1} \f{x} \f[i]y`, `x_n y_i`},
		{`\def\sq#1{#1^2} \sq{x}`, `x^2`},
		{`\providecommand{\pi}{3} \pi`, `\pi`},
		{`\let\old\phi \renewcommand{\phi}{\old_0} \phi`, `\phi_0`},
		{`\DeclareMathOperator*{\opt}{opt} \opt_x`, `\operatorname*{opt}_x`},
		{`\DeclarePairedDelimiter\abs{\lvert}{\rvert} \abs*{x} + \abs{y}`, `\left\lvert x \right\rvert + \lvert y \rvert`},
		{`\definecolor{sea}{RGB}{0,128,255} \color{sea} x`, `\color{#0080ff} x`},
		{`\text{\'e --- ''}`, `\text{é — ”}`},
	} {
		if got, want := parse(t, pair[0]).MathML(true), parse(t, pair[1]).MathML(true); got != want {
			t.Errorf("%s is not %s\n got %s\nwant %s", pair[0], pair[1], got, want)
		}
	}
}

func TestMacrosOutliveTheirFormula(t *testing.T) {
	var macros Macros
	if f, err := Parse(`\newcommand{\E}[1]{\mathbb{E}[#1]}`, &macros); err != nil || !f.Empty() {
		t.Fatalf("the definition gave %v, %v", f, err)
	}
	if f, err := Parse(`\E{x}`, &macros); err != nil || f.Plain() != "𝔼[x]" {
		t.Errorf("its use gave %v, %v", f, err)
	}
	if _, err := Parse(`\E{x}`, nil); err == nil {
		t.Error("the macro reached another report")
	}
}

func TestTags(t *testing.T) {
	for _, c := range []struct {
		src, tag, shown string
		bare            bool
	}{
		{`x \tag{3a}`, "3a", "x", false},
		{`x \tag*{$\star$}`, "⋆", "x", true},
		{`\begin{aligned} x \\ y \tag{1} \end{aligned}`, "1", "xy", false},
		{`\begin{align} x \\ y \tag{1} \end{align}`, "", "xy(1)", false},
		{`\begin{align} x \tag{1} \\ y \tag*{B} \end{align}`, "", "x(1)yB", false},
	} {
		f := parse(t, c.src)
		if shown, err := textOf(f.MathML(true)); err != nil || f.Tag != c.tag || f.BareTag != c.bare || shown != c.shown {
			t.Errorf("%s: tag %q, bare %v, shows %q, %v", c.src, f.Tag, f.BareTag, shown, err)
		}
	}
}

func TestCorpusIsSoundAndInTheFont(t *testing.T) {
	for _, src := range corpus(t) {
		for _, display := range []bool{false, true} {
			text, err := textOf(parse(t, src).MathML(display))
			if err != nil {
				t.Errorf("%s: %v", src, err)
			}
			for _, r := range text {
				if _, ok := mathfont.Measure(r); !ok {
					t.Errorf("%s: the font lacks %#U", src, r)
				}
			}
		}
	}
}

// These come from the reader's own fonts, as docs/maths.md says.
func TestSymbolsThatTheFontLacks(t *testing.T) {
	const want = `\Finv \Game \backepsilon \bigstar \blacklozenge \circledS \dashleftarrow \dashrightarrow \diagdown \diagup
		\digamma \doublebarwedge \pitchfork \precapprox \precnapprox \precneqq \subseteqq \subsetneqq \succapprox
		\succnapprox \succneqq \supseteqq \supsetneqq \varsubsetneqq \varsupsetneqq`
	var lacking []string
	for _, name := range slices.Sorted(maps.Keys(symbols())) {
		if _, ok := mathfont.Measure([]rune(symbols()[name].text)[0]); !ok && name[0] == '\\' {
			lacking = append(lacking, name)
		}
	}
	if !slices.Equal(lacking, strings.Fields(want)) {
		t.Errorf("the font lacks %v", lacking)
	}
}

func TestEveryShorthandExpands(t *testing.T) {
	for name := range shorthands() {
		if _, err := textOf(parse(t, name+"{}{}{x}").MathML(true)); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func BenchmarkMathML(b *testing.B) {
	formulas := corpus(b)
	b.SetBytes(int64(len(strings.Join(formulas, ""))))
	b.ReportAllocs()
	for b.Loop() {
		for _, src := range formulas {
			parse(b, src).MathML(true)
		}
	}
}
