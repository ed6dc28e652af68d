package latex

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/hopbook/hopbook/internal/bib"
)

// writeBibliography adds the .bib file, and returns the \nocite that it needs.
// The entries are written afresh, since BibTeX's styles know neither BibLaTeX's
// fields nor the macros that a library may use.
func (w *writer) writeBibliography() (nocite string) {
	var entries, listed, unnamed []string
	for _, r := range w.Article.References {
		name := w.keyOf(r)
		if !slices.Contains(w.cited, name) {
			w.cited, unnamed = append(w.cited, name), append(unnamed, name)
		}
		entries, listed = append(entries, w.bibEntry(name, r.Entry)), append(listed, name)
	}
	for _, name := range w.cited {
		if !slices.Contains(listed, name) {
			entries = append(entries, w.bibEntry(name, w.Doc.Bibliography[name]))
		}
	}
	if entries != nil {
		w.files[w.bibFile()+".bib"] = []byte(paragraphs(entries...) + "\n")
	}
	if unnamed == nil {
		return ""
	}
	return `\nocite{` + strings.Join(unnamed, ",") + "}\n"
}

func (w *writer) bibEntry(name string, e bib.Entry) string {
	defer w.enter()()
	w.pos = e.Pos
	kind, fields := e.Classic()
	var b strings.Builder
	fmt.Fprintf(&b, "@%s{%s,\n", kind, name)
	for _, f := range fields {
		if f.Name == "doi" && strings.ContainsAny(f.Text.Plain(), `%#\{}<> `) { // no style's \doi takes these
			address := url.URL{Scheme: "https", Host: "doi.org", Path: f.Text.Plain()}
			f = bib.Field{Name: "url", Text: bib.Text{{Text: address.String()}}}
		}
		fmt.Fprintf(&b, "  %s = {%s},\n", f.Name, w.bibField(f))
	}
	return b.String() + "}"
}

func (w *writer) bibField(f bib.Field) string {
	switch f.Name {
	case "author", "editor":
		var names []string
		for _, p := range f.People {
			names = append(names, w.bibName(p))
		}
		if f.More {
			names = append(names, "others")
		}
		return strings.Join(names, " and ")
	case "url":
		return strings.NewReplacer(`\%`, "%", `\#`, "#", `\&`, "&").Replace(escapeURL(f.Text.Plain()))
	case "doi":
		w.needs["doi"] = true
		return withoutControls(f.Text.Plain())
	case "key": // a style cites by its first three letters, and takes this group for one
		return `{\relax ` + w.bibText(f.Text) + "}"
	case "title": // the second braces keep a style from changing its capitals
		return "{" + w.bibText(f.Text) + "}"
	case "pages":
		return strings.ReplaceAll(w.bibText(f.Text), "–", "--")
	}
	return w.bibText(f.Text)
}

// bibWords is text for BibTeX, which counts braces even after a backslash, and
// cuts a first letter off by the byte.
func (w *writer) bibWords(s string) string {
	var b strings.Builder
	w.noteGreekWords(s)
	s = norm.NFC.String(strings.Join(strings.Fields(s), " "))
	ascii := 0 // the length of the run of ASCII that starts s
	for ascii < len(s) {
		end := ascii + characterEnd(s[ascii:])
		if end == ascii+1 {
			ascii++
			continue
		}
		b.WriteString(w.text(s[:ascii]) + w.bibLetter(s[ascii:end]))
		s, ascii = s[end:], 0
	}
	b.WriteString(w.text(s))
	return bibSpelling.Replace(b.String())
}

var bibSpelling = strings.NewReplacer(
	`\{`, `\textbraceleft{}`, `\}`, `\textbraceright{}`, `\allowbreak{}`, "", `\textquotesingle{}`, "'")

// bibLetter returns what BibTeX treats as one letter: a group that starts with a command.
func (w *writer) bibLetter(c string) string {
	const named = `ß \ss ø \o Ø \O æ \ae Æ \AE œ \oe Œ \OE ł \l Ł \L ı \i`
	if i := slices.Index(strings.Fields(named), c); i >= 0 {
		return "{" + strings.Fields(named)[i+1] + "}"
	}
	spelled, first := w.character(c), []rune(c)[0]
	if accented, ok := w.accented(c); ok && isNative(first) {
		spelled = accented
	}
	switch {
	case spelled == c && unicode.IsPunct(first):
		return spelled
	case strings.HasPrefix(spelled, `\`):
		return "{" + spelled + "}"
	}
	return `{\relax ` + spelled + "}"
}

func (w *writer) bibName(p bib.Person) string {
	family := w.bibWords(p.Family)
	if p.Organisation || p.Given == "" {
		return "{" + family + "}"
	}
	parts := []string{family, w.bibWords(p.Suffix), w.bibWords(p.Given)}
	for i, part := range parts {
		if strings.Contains(part, ",") || strings.Contains(strings.ToLower(part), " and ") {
			parts[i] = "{" + part + "}"
		}
	}
	return joinFull(parts, ", ")
}

func (w *writer) bibText(text bib.Text) string { return w.richText(text, w.bibWords) }

// richText returns styled text, with its words written by spell.
func (w *writer) richText(text bib.Text, spell func(string) string) string {
	var b strings.Builder
	for _, run := range text {
		piece := spell(run.Text)
		if run.Math != nil {
			piece = "{$" + tidy(w.standardize(tokenize(withoutControls(run.TeX))).String()) + "$}"
		} else if run.URL != "" {
			piece = `\href{` + escapeURL(run.URL) + "}{" + w.line(run.Text) + "}"
		}
		commands := []string{`\emph`, `\textbf`, `\texttt`, `\textsubscript`, `\textsuperscript`}
		for i, set := range []bool{run.Italic, run.Bold, run.Code, run.Sub, run.Sup} {
			if set {
				piece = commands[i] + "{" + piece + "}"
			}
		}
		b.WriteString(spaceIf(strings.HasPrefix(run.Text, " ")) + piece + spaceIf(strings.HasSuffix(run.Text, " ")))
	}
	return strings.Join(strings.Fields(b.String()), " ")
}

func spaceIf(wanted bool) string {
	if wanted {
		return " "
	}
	return ""
}
