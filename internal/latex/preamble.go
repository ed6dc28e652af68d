package latex

import "strings"

// This file has what the body needs of the preamble. It is not in the template,
// so that a project's own template stays short, and keeps working.

// packages returns the lines that load what the body uses.
func (w *writer) packages(cites bool) string {
	list := []string{`\usepackage{amsmath,amssymb,graphicx,array,booktabs,placeins}`}
	if w.paper.class == "acmart" { // its own fonts have the symbols
		list[0] = strings.Replace(list[0], "amssymb,", "", 1)
	}
	add := func(needed bool, lines ...string) {
		if needed {
			list = append(list, lines...)
		}
	}
	n := w.needs
	n["adjustbox"] = n["adjustbox"] || n["fitmath"]
	add(n["cyrillic"], `\usepackage[OT2,T1]{fontenc}`)
	for _, name := range n.packages() {
		list = append(list, `\usepackage{`+name+"}")
		add(name == "physics", `\let\div\divisionsymbol`)
		add(name == "siunitx" && n["physics"], `\AtBeginDocument{\RenewCommandCopy\qty\SI}`)
	}
	add(n["amsthm"], `\let\proof\relax \let\endproof\relax \usepackage{amsthm}`)
	if n["amsthm"] && (strings.HasPrefix(w.paper.class, "ams") || w.paper.class == "acmart") {
		list = list[:len(list)-1] // the class has it
	}
	add(n["fvextra"], `\usepackage{fvextra}`)
	add(n["caption"], `\usepackage{caption}`)
	add(n["subcaption"], `\usepackage{subcaption}`)
	add(cites, `\usepackage{natbib}`)
	return lines(list...)
}

// definitions returns the commands and environments that the body uses.
func (w *writer) definitions() string {
	parts := []struct{ need, text string }{
		{"tightlist", `\providecommand{\tightlist}{\setlength{\itemsep}{0pt}\setlength{\parskip}{0pt}}`},
		{"matrixcols", `\setcounter{MaxMatrixCols}{200}`},
		{"fitmath", `% A display that is wider than the line is set smaller.
\newcommand{\fitmath}[1]{\adjustbox{max width=\dimexpr\linewidth-2.5em\relax}{$\displaystyle #1$}}`},
		{"fvextra", `\DefineVerbatimEnvironment{code}{Verbatim}{fontsize=\small,breaklines,breakanywhere,frame=leftline,framesep=6pt}
\DefineVerbatimEnvironment{printed}{Verbatim}{fontsize=\small,breaklines,breakanywhere,xleftmargin=6.4pt}`},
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
