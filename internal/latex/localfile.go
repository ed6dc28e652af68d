package latex

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
)

// This file copies what the author's LaTeX reads from beside the report or the
// template, such as a journal's class, so that the manuscript's folder is complete.

// extensions are what TeX tries after the name that a command is given.
var extensions = map[string][]string{
	"documentclass": {".cls"}, "LoadClass": {".cls"}, "usepackage": {".sty"}, "RequirePackage": {".sty"},
	"input": {".tex", ""}, "include": {".tex"}, "includegraphics": {"", ".pdf", ".png", ".jpg", ".jpeg"},
	"bibliographystyle": {".bst"},
}

var fileCommand = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\\(documentclass|LoadClass|usepackage|RequirePackage|input|include|includegraphics|` +
		`bibliographystyle)\*?\s*(?:\[([^]]*)\])?\s*\{([^{}]*)\}`)
})

// fileUse is a command that reads a file: \usepackage[options]{name}.
type fileUse struct{ command, options, name string }

// fileUses returns one for each name in source, outside comments.
func fileUses(source string) (uses []fileUse) {
	var code strings.Builder
	for line := range strings.Lines(source) {
		code.WriteString(withoutComment(line))
	}
	for _, found := range fileCommand().FindAllStringSubmatch(code.String(), -1) {
		for name := range strings.SplitSeq(found[3], ",") {
			uses = append(uses, fileUse{found[1], found[2], strings.TrimSpace(name)})
		}
	}
	return uses
}

func withoutComment(line string) string {
	for i := 0; i < len(line); i++ {
		switch line[i] {
		case '\\':
			i++
		case '%':
			return line[:i]
		}
	}
	return line
}

// withLocalFiles copies the files that source reads, and returns source with the
// way to them.
func (w *writer) withLocalFiles(source string) string {
	found := map[string][]byte{}
	w.gatherLocalFiles(source, found)
	if len(found) == 0 {
		return source
	}
	var renamed []string // BibTeX does not follow \input@path
	for file := range found {
		if style, isStyle := strings.CutSuffix(file, ".bst"); isStyle {
			renamed = append(renamed, `\bibliographystyle{`+style+"}", `\bibliographystyle{`+path.Join(w.folder, style)+"}")
		}
	}
	styles := strings.NewReplacer(renamed...)
	for file, data := range found {
		w.files[path.Join(w.folder, file)] = []byte(styles.Replace(string(data)))
	}
	return `\makeatletter\def\input@path{{` + w.folder + `/}}\makeatother % for the files that came with the report` +
		"\n" + styles.Replace(source)
}

// gatherLocalFiles adds the files that source reads, and those that they read in turn.
func (w *writer) gatherLocalFiles(source string, found map[string][]byte) {
	for _, use := range fileUses(source) {
		if w.files[use.name] != nil {
			continue
		}
		file, data := w.findLocal(use.name, extensions[use.command])
		if data == nil || found[file] != nil {
			continue
		}
		found[file] = data
		if use.command != "includegraphics" {
			w.gatherLocalFiles(string(data), found)
		}
	}
}

func (w *writer) findLocal(name string, extensions []string) (file string, data []byte) {
	for _, dir := range []string{filepath.Dir(w.Doc.Path), w.Templates} {
		for _, ext := range extensions {
			file = path.Clean(name + ext)
			source := filepath.Join(dir, filepath.FromSlash(file))
			info, err := os.Stat(source)
			if dir == "" || err != nil || !info.Mode().IsRegular() {
				continue
			}
			if !filepath.IsLocal(filepath.FromSlash(file)) {
				w.hintf("%s is outside the report's folder, so it is not copied beside the manuscript", file)
				return "", nil
			}
			data, err = os.ReadFile(source)
			if err != nil {
				w.hintf("%s is not copied beside the manuscript: %v", file, err)
			}
			return file, data
		}
	}
	return "", nil
}
