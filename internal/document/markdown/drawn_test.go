package markdown

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
)

const (
	smallGrid  = "+---+---+\n| a | b |\n+===+===+\n| c | d |\n+---+---+\n"
	smallTable = "Table(TableHeader(a¦b¦)TableRow(c¦d¦))"
	captioned  = "TableFloat(Caption(Cap)" + smallTable + ")"
)

func behind(margin, lines string) string {
	return strings.ReplaceAll(strings.TrimSuffix(lines, "\n"), "\n", "\n"+margin)
}

func TestGridTables(t *testing.T) {
	check(t, map[string]string{
		smallGrid:                                   smallTable,
		smallGrid + "\n:Cap":                        captioned,
		smallGrid + ": Cap":                         captioned,
		smallGrid + "\nTable: Cap":                  captioned,
		"So.\n\n: Cap\n\n" + smallGrid:              "So." + captioned,
		"> " + behind("> ", smallGrid):              "Blockquote(" + smallTable + ")",
		"- " + behind("  ", smallGrid):              "List(ListItem(" + smallTable + "))",
		"::: x\n" + smallGrid + ":::":               "Div(" + smallTable + ")",
		"    " + behind("    ", smallGrid):          "CodeBlock()",
		"+---+\n| a |\n+---+":                       "Table(TableHeader(¦)TableRow(a¦))",
		"+--+--+\n|日|é |\n+--+--+":                  "Table(TableHeader(¦¦)TableRow(日¦é¦))",
		"+-+-+\n|a| '{go} x' |\n+-+-+":              "Table(TableHeader(¦¦)TableRow(a¦Expr(x)¦))",
		"+----+--+\n|[a] |  |\n+----+--+\n\n[a]: u": "Table(TableHeader(¦¦)TableRow(Link(a)¦¦))LinkReferenceDefinition()",
		`
+---------+-------+
| $a|     | - b   |
| + c$    |   - d |
|         |       |
| e       | f     |
+---------+-------+`: "Table(TableHeader(¦¦)TableRow(Math(a|\n+ c)¶e¦List(ListItem(bList(ListItem(d))))f¦))",
		`
+---+-------+
| a | b     |
|   +---+---+
|   | c | d |
+===+===+===+
| e     | f |
+-------+---+`: "Table(TableHeader(a<2x1>¦b<1x2>¦<0x0>¦)TableHeader(<0x0>¦c¦d¦)TableRow(e<1x2>¦<0x0>¦f¦))",
	})
}

func TestSimpleAndMultilineTables(t *testing.T) {
	check(t, map[string]string{
		"a   b\n--- ---\nc   d":                              smallTable,
		"a\tb\n--- ---\nc\td\n--- ---\n\n: Cap":              captioned,
		"So.\n\n: Cap\n\na   b\n--- ---\nc   d":              "So." + captioned,
		"    a b\n----- --\nc     d\n: Cap":                  captioned,
		"-------\na   b\n--- ---\nc   d\n\n-------":          smallTable,
		"-- --\na  b\n-  1.\n-- --":                          "Table(TableHeader(¦¦)TableRow(a¦b¦)TableRow(-¦1.¦))",
		"----- --\n*a    b\nc*\n\nd\n--------\n\nafter":      "Table(TableHeader(¦¦)TableRow(Emphasis(a c)¦b¦)TableRow(d¦¦))after",
		"a\u00a0\u00a0 b\n--\u00a0 --\nc\u00a0\u00a0\u00a0d": smallTable,
		"---\na\n---\nb":                                     "ThematicBreak()Heading(a)b",
		"--- ---\n\na\n\n--- ---":                            "ThematicBreak()aThematicBreak()",
		"a\n- - -\nb":                                        "aThematicBreak()b",
		"| a | b |\n|---|---|---|\n| c | d |":                smallTable,
		"| a | b |\n|---|\n| c | d |":                        smallTable,
	})
}

func TestAlignmentOfDrawnTables(t *testing.T) {
	for _, src := range []string{
		"  a b    c  ddd\n--- --- --- ---\n1",
		"+--:+:--+:-:+---+\n| a | b | c | d |\n+---+---+---+---+",
	} {
		got := ""
		for c := Parse(src, Options{}).Root.FirstChild().FirstChild().FirstChild(); c != nil; c = c.NextSibling() {
			got += c.(*extast.TableCell).Alignment.String() + " "
		}
		if got != "right left center none " {
			t.Errorf("%q: got %s", src, got)
		}
	}
}

func TestACellKnowsWhereItWasWritten(t *testing.T) {
	const src = "+---+------+\n| é | b    |\n|   | @ref |\n+---+------+\n"
	text := Parse(src, Options{})
	found := -1
	_ = ast.Walk(text.Root, func(n ast.Node, _ bool) (ast.WalkStatus, error) {
		if n.Kind() == KindRef {
			found = text.Origin(n.Pos())
		}
		return ast.WalkContinue, nil
	})
	if found != strings.Index(src, "@ref") {
		t.Errorf("the reference is at %d", found)
	}
}

func TestWrappedFormulasAndRawMarkup(t *testing.T) {
	check(t, map[string]string{
		"So $a\n+ b\n- c\n> d$ is.":        "So Math(a\n+ b\n- c\n> d) is.",
		"$$\na\n>\nb\n$$":                  "Display(a\n>\nb)",
		"> $a\n>\n> b$":                    "Blockquote($a¶b$)",
		"- So $a\n  + b$":                  "List(ListItem(So Math(a\n+ b)))",
		"> So $a\n> - b$":                  "Blockquote(So Math(a\n- b))",
		"From $5:\n- or $6":                "From $5:List(ListItem(or $6))",
		"- $5\n- 6$":                       "List(ListItem($5)ListItem(6$))",
		"'a'{=tex} 'b'{=html} 'c'{=typst}": "Raw=latex(a) Raw(b) Raw=typst(c)",
		"'''{=latex}\na\n'''":              "Raw=latex(a)",
		`\noindent So \LaTeX\ and \TeX{}.`: `Raw=latex(\noindent) So LaTeX and TeX.`,
		"At \\SI{'{go} v'}{\\m\\per\\s}.":  `At Math(\SI{Expr(v)}{\m\per\s}).`,
		"'{go} x'{name=best}":              "span(Expr(x))",
		"[@a_; @b_-c] _see @d_":            "Group(Ref(a_); Ref(b_-c)) Emphasis(see Ref(d))",
	})
}

func TestHintsWhereQuartoDiffers(t *testing.T) {
	for src, want := range map[string]string{
		"It was five\n- as expected.":       "12 this line starts a list",
		"It was\n1. That is low.":           "7 this line starts a list",
		"We kept\n> 3 only.":                "8 this line starts a quote",
		"So **Note: **this":                 "3 these ** are shown",
		"2 ** 3 ** 4, **a** and \\**":       "",
		"See the\n# of runs.":               "8 this line starts a heading",
		"These:\n- a\n  - b\n\nText\n\n- c": "",
		"A line.\\\n\n- a\\\n- b":           "7 a backslash at the end",
		"a\\\nb \\\\\n\nC:\\dir\\file":      "",
		"<center>\nA $k^2$.\n</center>":     "11 this Markdown is part of the HTML",
		"<div>\nAs [@a] has\n</div>":        "9 this Markdown is part of the HTML",
		"<!-- c --> So **a b**":             "14 this Markdown is part of the HTML",
		"<div title=\"*a b*\">\n$3 or $4, a_b_c, <code>$a$</code> `{go} a*b*c`\n</div>": "",
		"<div>\n\n*a*\n\n</div>":              "",
		`So \today on`:                        `3 \today is shown as text`,
		"$$\n`r a$b`\n$$":                     "3 only {go} expressions run",
		"a  b\n-- --\nlong x":                 "14 this word crosses",
		"+--+--+\n| a |\n| b | c |\n+--+--+":  "0 this grid table is shown as text",
		"\\begin{table}\n\n- a\n\\end{table}": "0 a page cannot show LaTeX's table",
	} {
		got := ""
		for _, f := range Parse(src, Options{}).Faults {
			got += fmt.Sprint(f.Offset, " ", f.Msg)
			if !f.Hint {
				t.Errorf("%q: %s is an error", src, f.Msg)
			}
		}
		if !strings.HasPrefix(got, want) || want == "" && got != "" {
			t.Errorf("%q: got %q, want %q", src, got, want)
		}
	}
}

// However a table is damaged, its rows stay of one length and its text has a place.
func TestDamagedTables(t *testing.T) {
	samples := []string{
		smallGrid, "> " + behind("> ", smallGrid), "-\t" + behind("\t", smallGrid),
		"+---+-----+\n| é | - b |\n|   +--+--+\n|   |c |d |\n+===+==+==+\n",
		"-------\na   b\n--- ---\nc   d\n\n$e$ 日\n-------\n", "a\tb\n--- ---\nc   d\n: Cap", "\\begin{table}\n\\end{table}",
	}
	marks := []rune("+-=|: \n\t>é日\u0301$`\\")
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		runes := []rune(samples[random.IntN(len(samples))])
		for range 1 + random.IntN(3) {
			at := random.IntN(len(runes))
			runes = slices.Replace(runes, at, at+random.IntN(2), marks[random.IntN(len(marks))])
		}
		src := string(runes)
		text := Parse(src, Options{})
		_ = ast.Walk(text.Root, func(n ast.Node, _ bool) (ast.WalkStatus, error) {
			if word, ok := n.(*ast.Text); ok && !strings.Contains((src + "\n")[text.Origin(word.Segment.Start):],
				strings.TrimSpace(string(word.Value(text.Source)))) {
				t.Fatalf("%q: %q is misplaced", src, word.Value(text.Source))
			}
			if n.Kind() == extast.KindTableRow && n.ChildCount() != n.Parent().FirstChild().ChildCount() {
				t.Fatalf("%q: the rows differ in length", src)
			}
			return ast.WalkContinue, nil
		})
	}
}
