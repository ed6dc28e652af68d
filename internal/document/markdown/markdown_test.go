package markdown

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark/ast"
)

// tree writes the nodes under n in brief: text as it is, any other node as
// Kind(children). Paragraphs are parted by ¶ and the cells of a table by ¦.
func tree(n ast.Node, src []byte) string {
	var b strings.Builder
	for c := n.FirstChild(); c != nil; c = c.NextSibling() {
		name, inner := c.Kind().String(), tree(c, src)
		switch c := c.(type) {
		case *ast.Text:
			if name, inner = "", string(c.Value(src)); c.SoftLineBreak() {
				inner += " "
			}
		case *ast.String:
			name, inner = "", string(c.Value)
		case *ast.Paragraph, *ast.TextBlock:
			if name = ""; isProse(c.PreviousSibling()) {
				inner = "¶" + inner
			}
		case *Code:
			inner = c.Value
		case *Expr:
			for _, line := range c.Go {
				inner += string(line.Value(src))
			}
		case *Math:
			if c.Display {
				name = "Display"
			}
		case *Fence:
			if inner = c.Value; c.Cell {
				name, inner = "Cell", string(c.Lines().Value(src))
			}
		case *Ref:
			inner = c.Key
		case *NoteRef:
			inner += c.Name
		case *Span:
			name = c.Tag
		case *Raw:
			if c.Format != HTML {
				name += "=" + c.Format
			}
		case *Div:
			name += c.Callout
		case *Float:
			name = c.Of + "Float"
		case *ast.Image:
			inner = string(c.Destination) + inner
		case *ImageSource:
			inner = c.URL
		}
		switch a := AttrsOf(c); {
		case name == "":
			b.WriteString(inner)
		case name == "TableCell":
			if rows, columns := CellSpan(c); rows*columns != 1 {
				inner += fmt.Sprintf("<%dx%d>", rows, columns)
			}
			b.WriteString(inner + "¦")
		case a.ID != "":
			fmt.Fprintf(&b, "%s#%s(%s)", name, a.ID, strings.TrimSpace(inner))
		default:
			fmt.Fprintf(&b, "%s(%s)", name, strings.TrimSpace(inner))
		}
	}
	return b.String()
}

// check parses each key, in which ' stands for a backtick. A want of "" means
// that all of it is text.
func check(t *testing.T, cases map[string]string) {
	t.Helper()
	for _, src := range slices.Sorted(maps.Keys(cases)) {
		want := cases[src]
		if want == "" {
			want = src
		}
		text := Parse(strings.ReplaceAll(src, "'", "`"), Options{})
		if got := strings.ReplaceAll(tree(text.Root, text.Source), "`", "'"); got != want || text.Faults != nil {
			t.Errorf("%q\n got %q %v\nwant %q", src, got, text.Faults, want)
		}
	}
}

func TestHabitsFromQuartoAndLaTeX(t *testing.T) {
	check(t, map[string]string{
		`Fig.\ 2 and $x$\ dB`:                    "Fig.\u00a02 and Math(x)\u00a0dB",
		`C:\dir\ and \[1\] or \(a\)`:             "",
		"A. Author and\nB. Author":               "A. Author and B. Author",
		"a\n\n--- ---":                           "aThematicBreak()",
		"::: {.remark name=A}\nb\n:::":           "Div(Title(A)b)",
		`\newpage`:                               "PageBreak()",
		`$$a \label{eq-a}$$`:                     `Display#eq-a(a \label{eq-a})`,
		"![a](b){#fig-a, width=50%, .c}":         "FigureFloat#fig-a(Image(b)Caption(a))",
		"~~~{#lst-a .c lst-cap=\"*A*\"}\nx\n~~~": "ListingFloat#lst-a(Fence(x)Caption(Emphasis(A)))",
		"::: {#lst-a}\n~~~\nx\n~~~\nA\n:::":      "ListingFloat#lst-a(Fence(x)Caption(A))",
		"::: {#nte-a .callout-note data-title=\"x title=y\" title=A}\n:::": "Divnote#nte-a(Title(A))",
	})
}

func TestDollars(t *testing.T) {
	check(t, map[string]string{
		"costs $3 or $4":                           "",
		"$3-$4, $5/$6 and US$7":                    "",
		"5$ or 6$ each":                            "",
		"from $20,000 to $30,000.":                 "",
		"Cost ($) and price ($)":                   "",
		"3\u00a0$, or 4\u00a0$.":                   "",
		"'{go}\u00a0a'":                            "Expr(a)",
		"50$-60$ or 5$/6$":                         "",
		`5$\pm$0.3, 10$^3$ and $<$5`:               `5Math(\pm)0.3, 10Math(^3) and Math(<)5`,
		`$\approx$'{go} a'`:                        `Math(\approx)Expr(a)`,
		"$ x $":                                    "",
		"$HOME and $PATH":                          "",
		"$HOME/$USER":                              "Math(HOME/)USER",
		`\$x\$ and \$3`:                            "",
		"rated $$$ or $$":                          "",
		"'$a' and '$b'":                            "Code($a) and Code($b)",
		"$5 for 'a$b'":                             "$5 for Code(a$b)",
		"costs $3, and $x$ is":                     "costs $3, and Math(x) is",
		"$'{go} a' or $'{go} b'":                   "$Expr(a) or $Expr(b)",
		"$x = '{go} a'$":                           "Math(x = Expr(a))",
		"$'{go} a'$":                               "Math(Expr(a))",
		`$a*b*c_1_2 \{x\} <y>$`:                    `Math(a*b*c_1_2 \{x\} <y>)`,
		`$\$5$ and $\text{a $b$ c}$`:               `Math(\$5) and Math(\text{a $b$ c})`,
		"$a +\nb$":                                 "Math(a +\nb)",
		"$n$th and $2$-fold":                       "Math(n)th and Math(2)-fold",
		"*a $x*y$ b*":                              "Emphasis(a Math(x*y) b)",
		"[$[0,1)$](u)":                             "Link(Math([0,1)))",
		"$5 [a](http://x/$y)":                      "$5 Link(a)",
		"$5 at <http://x/a$b>":                     "$5 at AutoLink()",
		"```\n$x$\n```":                            "Fence($x$)",
		"$$ a $$ {#eq-a}":                          "Display#eq-a(a)",
		"so\n$$\na\n$$\n{#eq-a}\nand":              "so Display#eq-a(a) and",
		"$$\na\n- b\n+ c\n=\n> d\n$$":              "Display(a\n- b\n+ c\n=\n> d)",
		"$$\n|a|\n|-|\n$$":                         "Display(|a|\n|-|)",
		"> $$\n> a\n> - b\n> $$":                   "Blockquote(Display(a\n- b))",
		"- $$\n  a\n  - b\n  $$":                   "List(ListItem(Display(a\n- b)))",
		"\\begin{align}\na\\\\\n- b\n\\end{align}": "Display(\\begin{align}\na\\\\\n- b\n\\end{align})",
	})
}

func TestReferences(t *testing.T) {
	check(t, map[string]string{
		"write to a.b@example.org":       "",
		"josé@example.org, a_@b.org":     "",
		"{ann,bob}@example.org":          "",
		"me@fig-tree.org":                "",
		"josé@fig-tree.org":              "",
		"[me@example.org]":               "[me@example.org]",
		"https://example.org/@me":        "",
		`\@key and @ noon`:               "",
		"'@key'":                         "Code(@key)",
		"<me@example.org>":               "AutoLink()",
		"[@me](https://example.org)":     "Link(@me)",
		"@fig-a, (@tbl-b) and @eq-c.":    "Ref(fig-a), (Ref(tbl-b)) and Ref(eq-c).",
		"@fig-a--@fig-b":                 "Ref(fig-a)–Ref(fig-b)",
		"@fig-a-@fig-b/@fig-c":           "Ref(fig-a)-Ref(fig-b)/Ref(fig-c)",
		"@fig-débit: so":                 "Ref(fig-débit): so",
		"@fig-de\u0301bit":               "Ref(fig-débit)",
		"_@fig-a_":                       "Emphasis(Ref(fig-a))",
		"@{odd key!}":                    "Ref(odd-key!)",
		"[@a; @b:2012/c]":                "Group(Ref(a); Ref(b:2012/c))",
		"[see @a, p. *5*; -@b]":          "Group(see Ref(a), p. Emphasis(5); Ref(b))",
		"[@a;@b,@c]":                     "Group(Ref(a);Ref(b),Ref(c))",
		"[@a][@b]":                       "Group(Ref(a))Group(Ref(b))",
		"word[@a]":                       "wordGroup(Ref(a))",
		"Yes![@a]":                       "Yes!Group(Ref(a))",
		"[@a;\n@b]":                      "Group(Ref(a); Ref(b))",
		"[@a]: shows":                    "Group(Ref(a)): shows",
		"a^[Note [@a].] b[^n]":           "aNoteRef(Note Group(Ref(a)).) bNoteRef(n)",
		"![See [@a] $x$](a.png){#fig-a}": "FigureFloat#fig-a(Image(a.png)Caption(See Group(Ref(a)) Math(x)))",
	})
}

func TestTables(t *testing.T) {
	const head = "| a | b |\n|---|---|\n"
	const shown = "Table(TableHeader(a¦b¦)TableRow("
	check(t, map[string]string{
		head + "| $P(A|B)$ | c |":               shown + "Math(P(A|B))¦c¦))",
		head + `| $|x|$ | $\|y\|$ |`:            shown + `Math(|x|)¦Math(\|y\|)¦))`,
		head + "| $a | b$ | c |":                shown + "Math(a | b)¦c¦))",
		head + "| $3 | $4 |":                    shown + "$3¦$4¦))",
		head + "|$3|$4|":                        shown + "$3¦$4¦))",
		head + "|$5|US$|":                       shown + "$5¦US$¦))",
		head + "| '{go} a || b' | 'x|y' |":      shown + "Expr(a || b)¦Code(x|y)¦))",
		head + `| 'x\|y' | p\|q |`:              shown + `Code(x|y)¦p\|q¦))`,
		head + "| c |":                          shown + "c¦¦))",
		head + "c | d\n: Cap {#tbl-a}":          "TableFloat#tbl-a(Caption(Cap)" + shown + "c¦d¦)))",
		head + "c | d\n\n: $x$ *y* {#tbl-a}":    "TableFloat#tbl-a(Caption(Math(x) Emphasis(y))" + shown + "c¦d¦)))",
		head + "c | d\n\nTable: Cap":            "TableFloat(Caption(Cap)" + shown + "c¦d¦)))",
		"So.\n\n: Cap\n\n" + head + "c | d":     "So.TableFloat(Caption(Cap)" + shown + "c¦d¦)))",
		"| $P(A|B)$ | b |\n|--|--|":             "Table(TableHeader(Math(P(A|B))¦b¦))",
		"a | b\n--+--\nc | d":                   shown + "c¦d¦))",
		"> | a | b |\n> |-|-|\n> | $|x|$ | c |": "Blockquote(" + shown + "Math(|x|)¦c¦)))",
		"Term\n: Meaning":                       "DefinitionList(DefinitionTerm(Term)DefinitionDescription(Meaning))",
		"Term\n: Meaning\n\n" + head + "c | d":  "DefinitionList(DefinitionTerm(Term)DefinitionDescription(Meaning))" + shown + "c¦d¦))",
	})
}

func TestWhichFencesAreCells(t *testing.T) {
	const cell = "'''{go}\nx\n'''"
	check(t, map[string]string{
		cell:                                      "Cell(x)",
		"''' { go }\nx\n'''":                      "Cell(x)",
		"~~~{go}\nx\n~~~":                         "Cell(x)",
		"text\n" + cell + "\ntext":                "textCell(x)text",
		"'''go\nx\n'''":                           "Fence(x)",
		"'''{.go}\nx\n'''":                        "Fence(x)",
		"'''{{go}}\nx\n'''":                       "Fence(" + cell + ")",
		"''''\n" + cell + "\n''''":                "Fence(" + cell + ")",
		"~~~md\n" + cell + "\n~~~":                "Fence(" + cell + ")",
		"''''{go}\ns := '\n'''\n'\n''''":          "Cell(s := '\n'''\n')",
		"<!--\n\n" + cell + "\n\n-->":             "Raw(<!--\n\n" + cell + "\n\n-->)",
		"a <!--\n\n" + cell + "\n\n--> b":         "a Raw(<!--\n" + cell + "\n-->) b",
		"<div>\n<!--\n\n" + cell + "\n-->":        "Raw(<div>\n<!--\n\n" + cell + "\n-->)",
		"<!-- a --> <!--\n\n" + cell + "\n-->":    "Raw(<!-- a --> <!--\n\n" + cell + "\n-->)",
		"a <!--\n| b |\n|---|\n-->":               "a Raw(<!--\n| b |\n|---|\n-->)",
		"- a <!--\n" + cell + "\n-->":             "List(ListItem(a Raw(<!--\n" + cell + "\n-->)))",
		"<!-- '{go} x' -->":                       "Raw(<!-- '{go} x' -->)",
		"a <!-- '{go} x' @fig-a -->":              "a Raw(<!-- '{go} x' @fig-a -->)",
		"'<!--'\n\n" + cell + "\n\n'-->'":         "Code(<!--)Cell(x)Code(-->)",
		"$a<!--b$\n\n" + cell + "\n\n-->":         "Math(a<!--b)Cell(x)-->",
		"- a\n\n  '''{go}\n  x\n  '''":            "List(ListItem(aCell(x)))",
		"1. a\n\n    '''{go}\n    x\n    '''":     "List(ListItem(aCell(x)))",
		"-\ta\n\n\t'''{go}\n\tx\n\t'''":           "List(ListItem(aCell(x)))",
		"> '''{go}\n> x\n>\n> y\n> '''":           "Blockquote(Cell(x\n\ny))",
		"::: callout-tip\n" + cell + "\n:::":      "Divtip(Cell(x))",
		"<details>\n\n" + cell + "\n\n</details>": "Raw(<details>)Cell(x)Raw(</details>)",
		"'{{go}} x' and '' '{go} x' ''":           "Code({go} x) and Code('{go} x')",
	})
}

func TestDivsAndAttributes(t *testing.T) {
	check(t, map[string]string{
		"::: {.callout-note}\n## *T*\na\n:::":            "Divnote(Title(Emphasis(T))a)",
		"::: {.callout-note title=\"$x$ y\"}\na\n:::":    "Divnote(Title(Math(x) y)a)",
		":::: a\n::: b\nx\n:::\ny\n::::":                 "Div(Div(x)y)",
		"::: a\n'''\n:::\n'''\n:::":                      "Div(Fence(:::))",
		"::: a\n- x\n- y\n:::\nz":                        "Div(List(ListItem(x)ListItem(y)))z",
		"::: a\n<!--\n:::\n-->\n:::":                     "Div(Raw(<!--\n:::\n-->))",
		"- ::: callout-tip\n  x\n  :::":                  "List(ListItem(Divtip(x)))",
		"::: {#fig-a}\n![](a.png)\n\nCap\n:::":           "FigureFloat#fig-a(Image(a.png)Caption(Cap))",
		"::: {#thm-a}\n## Name\nx\n:::":                  "Div#thm-a(Title(Name)x)",
		"# A {#sec-a .unnumbered}":                       "Heading#sec-a(A)",
		"A {#sec-é b}\n===":                              "Heading#sec-é-b(A)",
		"# The set {a, b}":                               "Heading(The set {a, b})",
		"# 'code' {#sec-a}":                              "Heading#sec-a(Code(code))",
		"![C](my plot.png){#fig-a width=50%}":            "FigureFloat#fig-a(Image(my plot.png)Caption(C))",
		"![C](a.png) {#fig-a}":                           "FigureFloat#fig-a(Image(a.png)Caption(C))",
		`<img alt="a > b" src="a.png">`:                  `Raw(<img alt="a > b" src=ImageSource(a.png)>)`,
		"H~2~O, x^2^, ~~no~~, [a]{.smallcaps}, ~5 to ~7": "Hsub(2)O, xsup(2), Strikethrough(no), span(a), ~5 to ~7",
		"3--5 --- so --flag":                             "3–5 — so --flag",
	})
}
