package highlight

import "strings"

// markdown marks the source of a report: its front matter, its headings, and
// each fence in its own language.
func (w *writer) markdown(code string) {
	var (
		closer, lang string // of the open fence
		body         strings.Builder
	)
	if strings.HasPrefix(code, "---\n") {
		w.token(comment, "---")
		w.token(plain, "\n")
		code, closer, lang = code[len("---\n"):], "---", "yaml"
	}
	endFence := func() {
		if lang == "markdown" || lang == "md" || lang == "qmd" { // nesting would be quadratic
			lang = ""
		}
		w.code(body.String(), lang)
		body.Reset()
	}
	for line := range strings.Lines(code) {
		content := strings.TrimSuffix(line, "\n")
		trimmed, class := strings.TrimSpace(content), plain
		info := strings.TrimLeft(trimmed, "`")
		switch {
		case closer != "" && strings.HasPrefix(trimmed, closer) && strings.Trim(trimmed, closer[:1]) == "":
			endFence()
			closer, class = "", comment
		case closer != "":
			body.WriteString(line)
			continue
		case strings.HasPrefix(trimmed, "```") && !strings.Contains(info, "`"):
			closer, lang, class = trimmed[:len(trimmed)-len(info)], strings.ToLower(strings.Trim(info, "{}. ")), comment
		case strings.HasPrefix(trimmed, ":::"):
			class = comment
		case strings.HasPrefix(trimmed, "#") && strings.HasPrefix(strings.TrimLeft(trimmed, "#"), " "):
			class = keyword
		}
		w.token(class, content)
		w.token(plain, line[len(content):])
	}
	endFence()
}
