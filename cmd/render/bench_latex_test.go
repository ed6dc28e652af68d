package main

import (
	"os/exec"
	"strings"
	"testing"
)

// BenchmarkTargets makes each target of the paper and of the light report, with
// every cell run and after an edit of the prose.
func BenchmarkTargets(b *testing.B) {
	for _, report := range []string{"paper", "light"} {
		for _, target := range []string{"html", "latex", "pdf"} {
			setUp := func(b *testing.B) project {
				p := benchProject(b)
				if report == "paper" {
					p.run("new", ".", "--template", "paper")
				} else {
					p.write("reports/light.md", lightReport(1))
				}
				if target == "pdf" {
					skipWithout(b, "pdflatex")
				}
				return p
			}
			file := "reports/" + report + ".md"
			b.Run(report+"/no-cache/"+target, func(b *testing.B) {
				measure(b, setUp(b), func() {}, file, "--no-cache", "--to", target)
			})
			b.Run(report+"/prose-edit/"+target, func(b *testing.B) {
				p := setUp(b)
				edit := proseEditor(p, file)
				measure(b, p, func() { edit() }, file, "--to", target)
			})
		}
	}
}

// BenchmarkProsePDF typesets the same prose with render and, if it is on the
// PATH, with Quarto. Both use pdflatex, which is the quickest of Quarto's engines.
func BenchmarkProsePDF(b *testing.B) {
	skipWithout(b, "pdflatex")
	b.Run("render", func(b *testing.B) {
		p := benchProject(b)
		writeProse(p)
		measure(b, p, func() {}, "prose.qmd", "--to", "pdf")
	})
	b.Run("quarto", func(b *testing.B) {
		skipWithout(b, "quarto")
		p := newProject(b, "quarto")
		writeProse(p)
		measure(b, p, func() {}, "render", "prose.qmd", "--to", "pdf", "--pdf-engine", "pdflatex")
	})
}

func skipWithout(b *testing.B, program string) {
	_, err := exec.LookPath(program)
	if err != nil {
		b.Skip(err)
	}
}

// writeProse writes an article of twelve sections, each with an equation, a
// table, a footnote and a citation.
func writeProse(p project) {
	const front = "---\ntitle: Prose\nbibliography: refs.bib\nnumber-sections: true\ndocumentclass: article\n---\n"
	section := "\n# Part @N {#sec-@N}\n\n@eq-@N and @tbl-@N follow [@work@N].^[A note.] " +
		strings.Repeat("The *mean* of $x_i = \\sqrt{i + 1}$ rises slowly, and its spread falls with every step. ", 20) +
		"\n\n$$ y(t) = \\int_0^t \\frac{\\partial y}{\\partial \\tau} \\, d\\tau $$ {#eq-@N}\n\n" +
		"| Step | Level |\n|---|--:|\n| One | 1.5 |\n| Two | 2.5 |\n\n: Levels. {#tbl-@N}\n"
	const entry = "@article{work@N, author = {Author, A.}, title = {Work @N}, journal = {Journal}, year = 2000}\n"
	prose, bibliography := front, ""
	for _, name := range strings.Split("abcdefghijkl", "") {
		prose += strings.ReplaceAll(section, "@N", name)
		bibliography += strings.ReplaceAll(entry, "@N", name)
	}
	p.write("prose.qmd", prose)
	p.write("refs.bib", bibliography)
}
