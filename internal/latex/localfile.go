package latex

import (
	"bytes"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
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
type fileUse struct {
	command, options, name string
	at                     int // where the name starts
}

// fileUses returns one for each name in source, outside comments and shown code.
func fileUses(source string) (uses []fileUse) {
	code := liveText(source)
	for _, found := range fileCommand().FindAllStringSubmatchIndex(code, -1) {
		group := func(i int) string { return code[max(found[2*i], 0):max(found[2*i+1], 0)] }
		at := found[6]
		for name := range strings.SplitSeq(group(3), ",") {
			trimmed := strings.TrimSpace(name)
			uses = append(uses, fileUse{group(1), group(2), trimmed, at + strings.Index(name, trimmed)})
			at += len(name) + 1
		}
	}
	return uses
}

// liveText returns source with spaces in place of what TeX does not act on.
func liveText(source string) string {
	var b strings.Builder
	closer := "" // of the verbatim text that is open
	for line := range strings.Lines(source) {
		live := withoutComment(line)
		switch {
		case closer != "" && strings.Contains(line, closer):
			closer = ""
		case closer != "":
			live = ""
		case strings.HasSuffix(line, "\\begin{code}\n"):
			closer = `\end{code}`
		case strings.HasSuffix(line, "\\begin{printed}\n"):
			closer = `\end{printed}`
		}
		b.WriteString(live + strings.Repeat(" ", len(line)-len(live)))
	}
	return b.String()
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

// withLocalFiles copies the files that source reads, and those that they read in
// turn. It returns source with their paths, since TeX would rather take an
// installed file of the same name.
func (w *writer) withLocalFiles(source string) string {
	for _, use := range slices.Backward(fileUses(source)) {
		if w.files[use.name] != nil {
			continue
		}
		file, data := w.findLocal(use.name, extensions[use.command])
		if data == nil {
			continue
		}
		source = source[:use.at] + w.folder + "/" + source[use.at:]
		copied := path.Join(w.folder, file)
		if w.files[copied] != nil {
			if use.command == "includegraphics" && !bytes.Equal(w.files[copied], data) {
				w.hintf("a figure has the same name as %s, and is shown in its place; rename one of them", file)
			}
			continue
		}
		w.files[copied] = data // first, since it may read itself
		if use.command != "includegraphics" {
			w.files[copied] = []byte(w.withLocalFiles(string(data)))
		}
	}
	return source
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
