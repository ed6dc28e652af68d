package latex

import (
	"slices"
	"strings"
)

// This file has what the body needs of the preamble. It is not in the template,
// so that a project's own template stays short, and keeps working.

// packages returns the lines that load what the body uses.
func (w *writer) packages(cites bool) string {
	var list []string
	add := func(needed bool, lines ...string) {
		if needed {
			list = append(list, lines...)
		}
	}
	n := w.needs
	n["adjustbox"] = n["adjustbox"] || n["fitmath"]
	add(true, `\usepackage{amsmath,graphicx,array,booktabs,placeins}`)
	add(w.paper.class != "acmart", `\usepackage{amssymb}`) // that class's fonts have the symbols
	for _, name := range n.packages() {
		list = append(list, `\usepackage{`+name+"}")
		add(name == "physics", `\let\div\divisionsymbol`)
		add(name == "siunitx" && n["physics"], `\AtBeginDocument{\RenewCommandCopy\qty\SI}`)
	}
	if n["amsthm"] && !strings.HasPrefix(w.paper.class, "ams") && w.paper.class != "acmart" { // those have it
		add(w.paper.class != "article", `\let\proof\relax \let\endproof\relax`)
		add(true, `\usepackage{amsthm}`)
	}
	// fvextra breaks a line within a character, unless it finds inputenc.
	add(n["fvextra"], `\usepackage[utf8]{inputenc}`, `\usepackage{fvextra}`)
	add(n["caption"], `\usepackage{caption}`)
	add(n["caption"] && n["longtable"] && strings.HasPrefix(w.paper.class, "revtex"), // which defines it again
		`\expandafter\let\csname longtable*\endcsname\relax \expandafter\let\csname endlongtable*\endcsname\relax`)
	add(n["subcaption"], `\usepackage{subcaption}`)
	add(cites, `\usepackage{natbib}`)
	loads := lines(list...)
	return lines(w.headerOptions(loads), loads, w.characterPreamble())
}

// headerOptions gives the options of the author's \usepackage to a package that
// is loaded before the header, where they would otherwise clash.
func (w *writer) headerOptions(loads string) string {
	early := fileUses(loads + `\usepackage{geometry,hyperref,bookmark,authblk,url}`) // those are the template's
	var list []string
	for _, use := range fileUses(lines(w.Article.Settings.LaTeX.Header...)) {
		if use.options != "" && slices.ContainsFunc(early, func(other fileUse) bool { return other.name == use.name }) {
			list = append(list, `\PassOptionsToPackage{`+withoutControls(use.options)+"}{"+use.name+"}")
		}
	}
	return lines(list...)
}

// definitions returns the commands and environments that the body uses.
func (w *writer) definitions() string {
	parts := []struct{ need, text string }{
		{"tightlist", `\providecommand{\tightlist}{\setlength{\itemsep}{0pt}\setlength{\parskip}{0pt}}`},
		{"doi", `\providecommand{\doi}[1]{\href{https://doi.org/#1}{doi:\nolinkurl{#1}}}`},
		{"joinedlabel", `\DeclareCaptionLabelFormat{joined}{#1#2}`},
		{"matrixcols", `\setcounter{MaxMatrixCols}{200}`},
		{"fitmath", `% A display that is wider than the line is set smaller.
\newcommand{\fitmath}[1]{\adjustbox{max width=\dimexpr\linewidth-2.5em\relax}{$\displaystyle #1$}}`},
		{"fvextra", `\DefineVerbatimEnvironment{code}{Verbatim}
  {fontsize=\small,breaklines,breakanywhere,frame=leftline,framesep=6pt}
\DefineVerbatimEnvironment{printed}{Verbatim}
  {fontsize=\small,breaklines,breakanywhere,xleftmargin=6.4pt}`},
		{"callout", `\newenvironment{callout}[1]
  {\begin{quote}\noindent\rule{\linewidth}{0.8pt}\\*\textbf{#1}\par\nopagebreak}
  {\par\nopagebreak\vspace{-\parskip}\noindent\rule[1ex]{\linewidth}{0.4pt}\end{quote}}`},
		{"codelisting", `\DeclareCaptionType{codelisting}[Listing]`},
		{"pseudocode", `\DeclareCaptionType{pseudocode}[Algorithm]`},
		{"steps", `\newenvironment{algosteps}{\par\smallskip\hrule\smallskip\raggedright}{\par\smallskip\hrule\medskip}
\newcommand{\algostep}[2]{\par\noindent\hangindent=\dimexpr 3em + 1.2em*#2\relax
  \makebox[1.6em][r]{\footnotesize #1}\hspace{\dimexpr 0.4em + 1.2em*#2\relax}\ignorespaces}`},
	}
	var list []string
	for _, part := range parts {
		if w.needs[part.need] {
			list = append(list, part.text)
		}
	}
	if w.needs["table"] {
		list = append(list, `\captionsetup[table]{position=top}`)
	}
	if w.needs["caption"] && w.paper.class == "IEEEtran" { // as the class has them
		list = append(list, `\captionsetup{font=footnotesize,labelsep=period}`,
			`\captionsetup[table]{labelsep=newline,justification=centering,textfont=sc}`)
	}
	return lines(lines(list...), w.needs.lines())
}
