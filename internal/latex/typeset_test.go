package latex_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hopbook/hopbook/internal/build"
	"github.com/hopbook/hopbook/internal/latex"
	"github.com/hopbook/hopbook/internal/tex"
)

// The tests in this file run TeX.

var toPDF = build.Builder{To: build.Targets{PDF: true}}

// classes are front matter.
var classes = map[string]string{
	"article":    "documentclass: article",
	"IEEEtran":   "documentclass: IEEEtran\nclassoption: conference",
	"elsarticle": "documentclass: elsarticle\nclassoption: 5p\ncitation-style: author-year",
}

// needTeX skips a test without TeX, but fails it if CI is set.
func needTeX(t *testing.T) {
	t.Helper()
	for _, program := range []string{"pdflatex", "latexmk", "pdftotext"} {
		_, err := exec.LookPath(program)
		if err != nil && os.Getenv("CI") != "" {
			t.Fatalf("CI is set, but there is no %s on the PATH", program)
		} else if err != nil {
			t.Skipf("there is no %s on the PATH", program)
		}
	}
	t.Parallel()
}

func run(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out[max(0, len(out)-1500):])
	}
	return string(out)
}

// latexmk compiles report.tex as a journal would, and returns the PDF.
func latexmk(t *testing.T, folder files) []byte {
	t.Helper()
	dir := folder.write(t)
	run(t, dir, "latexmk", "-pdf", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "report.tex")
	log, err := os.ReadFile(filepath.Join(dir, "report.log"))
	must(t, err)
	bad := regexp.MustCompile(`There were undefined|multiply.defined|Missing character|same identifier|too large|` +
		`\.\d+pk>`) // a bitmap font
	if found := bad.Find(log); found != nil {
		t.Errorf("TeX's log says: %s", found)
	}
	pdf, err := os.ReadFile(filepath.Join(dir, "report.pdf"))
	must(t, err)
	return pdf
}

func folderOf(m made) files {
	folder := files{"report.tex": string(m.Manuscript.Source)}
	for name, data := range m.Manuscript.Files {
		folder[name] = string(data)
	}
	return folder
}

func readPDF(t *testing.T, pdf []byte, mode string) string {
	return run(t, files{"a.pdf": string(pdf)}.write(t), "pdftotext", mode, "a.pdf", "-")
}

// textOf returns the text of a PDF with no spaces, and no hyphens at the ends of lines.
func textOf(t *testing.T, pdf []byte) string {
	return squeeze(strings.ReplaceAll(readPDF(t, pdf, "-raw"), "-\n", ""))
}

func squeeze(text string) string { return strings.Join(strings.Fields(text), "") }

func wantText(t *testing.T, pdf []byte, parts ...string) {
	t.Helper()
	text := textOf(t, pdf)
	for _, part := range parts {
		if !strings.Contains(text, squeeze(part)) {
			t.Errorf("the PDF lacks %q", part)
		}
	}
}

// checkMargins fails if a word comes within 20 points of the paper's edge.
func checkMargins(t *testing.T, pdf []byte) {
	t.Helper()
	const margin = 20
	var width, height float64
	for line := range strings.Lines(readPDF(t, pdf, "-bbox")) {
		line = strings.TrimSpace(line)
		_, _ = fmt.Sscanf(line, `<page width="%f" height="%f"`, &width, &height)
		var left, top, right, bottom float64
		_, err := fmt.Sscanf(line, `<word xMin="%f" yMin="%f" xMax="%f" yMax="%f"`, &left, &top, &right, &bottom)
		if err == nil && min(left, top, width-right, height-bottom) < margin {
			t.Errorf("this runs off the paper: %s", line)
		}
	}
	if width == 0 {
		t.Error("found no page")
	}
}

func (f files) withFrontMatter(lines string) files {
	f["report.md"] = strings.Replace(f["report.md"], "---\n", "---\n"+lines+"\n", 1)
	return f
}

func TestShippedReports(t *testing.T) {
	needTeX(t)
	paths, _ := filepath.Glob("../../reports/*.md")
	if len(paths) == 0 {
		t.Fatal("found no reports")
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".md")
		t.Run(name, func(t *testing.T) {
			m := makeReport(t, toPDF, filepath.Dir(path), name)
			// An undefined reference is a hint, as is a line in the margin.
			if m.errors != "" || strings.Contains(m.hints, "PDF") || strings.Contains(m.hints, "manuscript") {
				t.Fatal(m.errors, m.hints)
			}
			checkMargins(t, m.PDF)
			if name == "guide" && textOf(t, m.PDF) != textOf(t, latexmk(t, folderOf(m))) {
				t.Error("latexmk makes another text of the folder")
			}
		})
	}
}

// TestEverything compares the numbers that LaTeX works out with the page's.
func TestEverything(t *testing.T) {
	needTeX(t)
	references := regexp.MustCompile(`(?s)REFS:.*?END`)
	for class, front := range classes {
		t.Run(class, func(t *testing.T) {
			inputs, _ := fixture(t, "everything")
			m := inputs.withFrontMatter(front).make(t, build.Builder{To: build.Targets{HTML: true, LaTeX: true}})
			pdf := latexmk(t, folderOf(m))
			checkMargins(t, pdf)

			onPage := regexp.MustCompile(`<[^>]*>|[()]`).ReplaceAllString(string(m.Page.HTML), "")
			want := squeeze(references.FindString(onPage))
			if class == "IEEEtran" {
				want = strings.NewReplacer("Table1", "TableI", "Table2", "TableII", "Table3", "TableIII").Replace(want)
			}
			text := textOf(t, pdf)
			if got := references.FindString(text); got != want || want == "" {
				t.Errorf("the PDF has\n%s\nand the page\n%s", got, want)
			}
			wantText(t, pdf, "A note on the title.", "Corresponding author", "In the abstract.", "In a heading.",
				"In a caption.", "In a table.", "Extended Figure E1", "Not cited", "Only on paper", "Halving",
				`fmt.Println("shown code")`, "does not hold", "Please cite this as", "SHA-256",
				"Level") // which is in a figure
			for _, absent := range []string{`"folded"`, "Only on the page"} {
				if strings.Contains(text, squeeze(absent)) {
					t.Errorf("the PDF has %q", absent)
				}
			}
			mark := regexp.MustCompile(`Atheorem(\d+)`).FindStringSubmatch(text)
			marks := func(note string) bool { return mark != nil && strings.Contains(text, mark[1]+squeeze(note)) }
			if !marks("In a theorem.") || marks("In a table.") {
				t.Errorf("the mark %q does not lead to its own footnote", mark)
			}
		})
	}
}

func TestLargeTables(t *testing.T) {
	needTeX(t)
	const report = "---\n---\n```{go}\n//| label: tbl-large\n//| tbl-cap: Large.\n" + `
var headers []string
for column := range 20 {
	headers = append(headers, fmt.Sprint("Column ", column))
}
table := report.NewTable(headers...)
for row := range 70 {
	var values []any
	for column := range 20 {
		values = append(values, fmt.Sprintf("r%dc%dx", row, column))
	}
	table.Row(values...)
}
table` + "\n```\n"
	var cells []string
	for i := range 70 * 20 {
		cells = append(cells, fmt.Sprintf("r%dc%dx", i/20, i%20))
	}
	for class, front := range classes {
		t.Run(class, func(t *testing.T) {
			m := files{"report.md": report}.withFrontMatter(front).make(t, toPDF)
			if m.hints != "" {
				t.Error(m.hints)
			}
			checkMargins(t, m.PDF)
			wantText(t, m.PDF, cells...)
		})
	}
}

// TestTextStaysText puts TeX's special characters in every place that takes text.
func TestTextStaysText(t *testing.T) {
	needTeX(t)
	const (
		plain   = `5%_&#\{}$~^<>|"`
		foreign = " −3₀ é ő αβγδ Жук 日 😀"
	)
	for class, front := range classes {
		t.Run(class, func(t *testing.T) {
			source, err := os.ReadFile("testdata/places.md")
			must(t, err)
			var marked []string
			slots := regexp.MustCompile(`(VALUE|PLAIN|QUOTED)\d+`)
			report := slots.ReplaceAllStringFunc(string(source), func(slot string) string {
				number := strings.TrimLeft(slot, "ADEILNOPQTUV")
				marked = append(marked, number+"="+plain+"−30")
				text := number + "=" + plain + foreign
				switch slot[0] {
				case 'V':
					return "`{go} " + strconv.Quote(text) + "`"
				case 'Q':
					return strconv.Quote(text)
				}
				return text
			})
			m := files{"report.md": report}.withFrontMatter(front).make(t, toPDF)
			wantText(t, m.PDF, marked...)
			if strings.Contains(m.hints, "lacks the character") {
				t.Error(m.hints)
			}
		})
	}
}

// TestEveryCommand gives TeX each command that a page knows.
func TestEveryCommand(t *testing.T) {
	needTeX(t)
	// These need a length or a place that the loop does not give them.
	special := strings.Fields(`\displaybreak \hskip \kern \mkern \mskip \mspace \vspace \sideset \sisetup`)
	var report strings.Builder
	for _, command := range tex.Commands() {
		if slices.Contains(special, command) {
			continue
		}
		for _, arguments := range []string{"", "{1}", "{1}{2}", "{1}{2}{3}", "{1em}", "{red}{1}", "( x)"} {
			formula := "X " + command + arguments + " Y"
			parsed, err := tex.Parse(formula, nil)
			if err == nil && !parsed.Empty() {
				fmt.Fprintf(&report, "$%s$\n\n", formula)
				break
			}
		}
	}
	m := files{"report.md": report.String()}.make(t, toPDF)
	if strings.Contains(m.hints, "PDF") {
		t.Error(m.hints)
	}
}

// TestRooms compares the width that figures are drawn at with TeX's own.
func TestRooms(t *testing.T) {
	needTeX(t)
	for _, front := range []string{
		"title: Default", "documentclass: article\nfontsize: 12pt", "classoption: twocolumn\npapersize: a4",
		"geometry: [left=2cm, right=5cm]", `header-includes: '\usepackage[margin=2in]{geometry}'`,
		"documentclass: IEEEtran", "documentclass: elsarticle", classes["elsarticle"],
	} {
		report := "---\n---\n`(\\the\\columnwidth)`{=latex}\n\n```{go}\n1\n```\n"
		m := files{"report.md": report}.withFrontMatter(front).make(t, toPDF)
		var want float64
		_, err := fmt.Sscanf(regexp.MustCompile(`\([\d.]+pt`).FindString(textOf(t, m.PDF)), "(%5f", &want)
		must(t, err)
		if got := latex.Rooms(m.Doc)[0].Width; math.Abs(got/want-1) > 0.01 {
			t.Errorf("%s: figures are drawn for %v points, but the column has %v", front, got, want)
		}
	}
}

func TestErrorsHaveTheirLine(t *testing.T) {
	needTeX(t)
	for _, c := range []struct{ report, want string }{
		{"Text.\n\n```{=latex}\nfine\n\\nosuch\n```\n", `report.md:5: TeX: Undefined control sequence \nosuch`},
		{"Text.\n\nOne\ntwo `\\nosuch`{=latex}\nthree.\n", `report.md:4: TeX: Undefined control sequence \nosuch`},
		{"Text.\n\n{{< include _part.md >}}\n", `_part.md:3: TeX: Undefined control sequence \nosuch`},
		{"Text.\n\n![Damaged](x.pdf){#fig-a}\n", `report.md:3: TeX: pdfTeX error`},
		{"---\ninclude-in-header: head.tex\n---\nText.\n", "head.tex:2: TeX: File `nosuch.sty' not found; install"},
		{"---\nheader-includes: |\n  \\relax\n  \\nosuch\n---\nText.\n", `report.md:4: TeX: Undefined`},
		{"---\nheader-includes: \\relax\n---\n\n$$\na\n+ \\nosuch\n$$\n", `report.md:7: TeX: Undefined`},
		{"Text.\n\n```{=latex}\n\\begin{center}\n```\n\nMore.\n", `report.md:4: TeX: \begin{center}`},
	} {
		inputs := files{
			"report.md": c.report, "_part.md": "Part.\n\n`\\nosuch`{=latex}\n", "x.pdf": "%PDF-",
			"head.tex": "\\relax\n\\usepackage{nosuch}\n",
		}
		m := makeReport(t, toPDF, inputs.write(t), "report")
		if !strings.HasPrefix(m.errors, c.want) || m.PDF != nil {
			t.Errorf("%q: got %q, want %q", c.report, m.errors, c.want)
		}
	}
}

func TestDraftMarksWhatTeXRefuses(t *testing.T) {
	needTeX(t)
	report := "---\nheader-includes: \\usepackage{nosuch}\n---\nSee @fig-none.\n\n" +
		"$\\wrong$ and `\\bad`{=latex}, but $x$.\n"
	m := files{"report.md": report}.make(t, build.Builder{To: toPDF.To, Draft: true})
	wantText(t, m.PDF, "Draft, with", "@fig-none", `\wrong`, `\bad`, "but")
}

// TeX Live has a journal.cls too, which must not be taken.
func TestJournalsOwnFiles(t *testing.T) {
	needTeX(t)
	style, err := os.ReadFile(strings.TrimSpace(run(t, ".", "kpsewhich", "unsrtnat.bst")))
	must(t, err)
	inputs := files{
		"report.md": "---\ndocumentclass: journal\nbiblio-style: journal\nbibliography: r.bib\n" +
			"author: [" + strings.Repeat("{name: A, email: a@example.org}, ", 12) + "]\n" +
			"header-includes: '\\usepackage[round]{natbib}'\n---\n`\\motto`{=latex} [@a]\n\n" +
			"```\n\\usepackage{motto}\n```\n",
		"r.bib":       "@misc{a, title = {The only work}}",
		"journal.cls": "\\LoadClass{article}\\RequirePackage{motto}",
		"motto.sty":   "\\newcommand{\\motto}{From the package}",
		"journal.bst": string(style),
	}
	pdf := latexmk(t, folderOf(inputs.make(t, toLaTeX)))
	wantText(t, pdf, "From the package (1)", "The only work", `\usepackage{motto}`)
}

func TestFragmentsCompile(t *testing.T) {
	needTeX(t)
	inputs, _ := fixture(t, "fragments")
	folder := files{"report.tex": `\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern,amssymb,booktabs}
		\input{values}\begin{document}
		(\reportvalue{gain}, $\reportvalue{gain}$, \reportvalue{text}, $\reportvalue{formula}$, \reportvalue{paper})
		\input{tbl-cell} \input{tbl-prose} \end{document}`}
	for name, data := range inputs.make(t, build.Builder{TeX: true}).Fragments {
		folder[name] = string(data)
	}
	wantText(t, latexmk(t, folder), "(6, 6, 50% a_b, −1.5 ± 2, 9)", "a&b −1.5", "(A note.)")
}
