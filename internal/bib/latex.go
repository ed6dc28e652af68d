package bib

import (
	"html"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/hopbook/hopbook/internal/tex"
)

// converter reads the TeX of a field. What it does not know it keeps as
// written, and says so in problem.
type converter struct {
	src     string // what is left to read
	depth   int
	out     Text
	pending []byte // text in the style current, not yet in out
	current style
	spaced  bool   // a space is due before the next text
	accents []rune // due after the next letter, outermost first
	problem string
}

func convert(src string) (text Text, problem string) {
	if strings.Contains(src, `{\textless}/`) { // Zotero escapes the tags that it was given
		src = strings.NewReplacer(`{\textless}`, "<", `{\textgreater}`, ">").Replace(src)
	}
	src = strings.ReplaceAll(src, `{\textbackslash}'`, `\'`) // and the accents in titles from arXiv
	c := converter{src: src}
	for c.src != "" {
		c.group(0)
	}
	c.flush()
	return c.out, c.problem
}

func (c *converter) flush() {
	if len(c.pending) > 0 {
		c.out = append(c.out, c.current.run(norm.NFC.String(string(c.pending))))
		c.pending = c.pending[:0]
	}
}

// write drops spaces at either end of the field, and repeated ones.
func (c *converter) write(text string, s style) {
	if c.spaced && len(c.pending)+len(c.out) > 0 {
		if c.current&s != c.current {
			c.flush()
			c.current &= s
		}
		c.pending = append(c.pending, ' ')
	}
	c.spaced = false
	if s != c.current {
		c.flush()
		c.current = s
	}
	if len(c.accents) > 0 {
		text = accented(text, c.accents)
		c.accents = nil
	}
	c.pending = append(c.pending, text...)
}

func (c *converter) skip(prefix string) (found bool) {
	c.src, found = strings.CutPrefix(c.src, prefix)
	return found
}

// group reads through the next closing brace.
func (c *converter) group(s style) {
	for c.src != "" && !c.skip("}") {
		s = c.token(s)
	}
}

// token reads one character, group or command, and returns the style after it.
func (c *converter) token(s style) style {
	r, size := utf8.DecodeRuneInString(c.src)
	c.depth++
	if c.depth > 4*maxDepth {
		r = utf8.RuneError
	}
	defer func() { c.depth-- }()
	if text, n := ligature(c.src); n > 0 {
		c.src = c.src[n:]
		c.write(text, s)
		return s
	}
	c.src = c.src[size:]
	switch {
	case r == '{':
		c.group(s)
	case r == '\\':
		return c.command(s)
	case r == '$' && c.maths("$", s):
	case r == '<':
		return c.tag(s)
	case r == '&':
		c.ampersand(s)
	case r == '~':
		c.write("\u00a0", s)
	case unicode.IsSpace(r) && r != '\u00a0' || unicode.IsControl(r):
		c.spaced = true
	default:
		c.write(string(r), s)
	}
	return s
}

// argument reads the argument of a command.
func (c *converter) argument(s style) {
	c.src = strings.TrimLeft(c.src, " \t\n")
	if c.src != "" && c.src[0] != '}' {
		c.token(s)
	}
}

// verbatim returns an argument in braces as it is written.
func (c *converter) verbatim() string {
	if !c.skip("{") {
		return ""
	}
	end := indexOutsideBraces(c.src, func(r rune) bool { return r == '}' })
	if end < 0 {
		end = len(c.src)
	}
	text := c.src[:end]
	c.src = c.src[min(end+1, len(c.src)):]
	return text
}

func (c *converter) command(s style) style {
	n := len(c.src) - len(strings.TrimLeftFunc(c.src, isLetter))
	isWord := n > 0
	if !isWord {
		_, n = utf8.DecodeRuneInString(c.src)
	}
	name, after := c.src[:n], c.src[n:]
	c.src = after
	if isWord {
		c.src = strings.TrimLeft(after, " \t\n")
	}
	if name == "a" && strings.IndexAny(c.src, "'`=") == 0 { // \a'e is another spelling of \'e
		return c.command(s)
	}
	if mark, alone := accent(name); mark != 0 {
		c.accents = append(c.accents, mark)
		c.argument(s)
		if len(c.accents) > 0 {
			c.accents = nil
			c.write(alone, s)
		}
		return s
	}
	if text := symbol(name); text != "" {
		c.write(text, s)
		return s
	}
	if journal := journals()[name]; journal != "" {
		c.src = after // an author leaves no {} after it
		c.write(journal, s)
		return s
	}
	switch name {
	case "&":
		c.ampersand(s)
	case "emph", "mkbibemph":
		c.argument(s ^ italic)
	case "textit", "textsl", "mkbibitalic":
		c.argument(s | italic)
	case "textbf", "mkbibbold", "pkg":
		c.argument(s | bold)
	case "texttt", "code":
		c.argument(s | code)
	case "textsubscript":
		c.argument(s | subscript)
	case "textsuperscript":
		c.argument(s | superscript)
	case "em":
		return s ^ italic
	case "it", "sl", "itshape", "slshape":
		return s | italic
	case "bf", "bfseries":
		return s | bold
	case "tt", "ttfamily":
		return s | code
	case "enquote", "mkbibquote":
		c.write("“", s)
		c.argument(s)
		c.write("”", s)
	case "url", "path", "nolinkurl", "doi":
		c.write(unescape(c.verbatim()), s)
	case "href", "noopsort", "vphantom", "hphantom", "phantom", "foreignlanguage", "selectlanguage", "hspace":
		c.verbatim()
	case "ensuremath":
		c.formula(c.verbatim(), s)
	case "(":
		c.maths(`\)`, s)
	case " ", "\n", "\t", `\`, ";", ":", "space", "quad", "newblock", "newline", "par":
		c.spaced = true
	case "-", "/", "@", "!", "", "relax", "protect", "unskip", "xspace",
		"rm", "sc", "sf", "upshape", "scshape", "normalfont",
		"textrm", "textsc", "textsf", "textup", "textnormal", "text", "mbox", "hbox", "NoCaseChange", "nocase",
		"proglang":
	default:
		c.unknown(name, after, s)
	}
	return s
}

// unknown tries a command as maths, where \alpha and \textalpha are known.
func (c *converter) unknown(name, after string, s style) {
	f, err := tex.Parse(`\`+strings.TrimPrefix(name, "text"), nil)
	if err == nil && utf8.RuneCountInString(f.Plain()) == 1 {
		c.write(f.Plain(), s)
		return
	}
	c.src = after
	c.write(`\`+name, s)
	if strings.HasPrefix(after, "{") {
		c.write("{"+c.verbatim()+"}", s)
	}
	if c.problem == "" {
		c.problem = `the command \` + name + " is unknown, and is shown as written"
	}
}

// maths reads a formula up to its closer, if there is one.
func (c *converter) maths(closer string, s style) bool {
	const longest = 2000 // keeps the search linear
	for i := 0; i < min(len(c.src), longest); i++ {
		if strings.HasPrefix(c.src[i:], closer) {
			src := c.src[:i]
			digitFollows := i+1 < len(c.src) && isDigit(c.src[i+1])
			if closer == "$" && digitFollows && i > 0 && isDigit(src[0]) && !strings.ContainsAny(src, `\^_`) {
				return false // "$3 or $4"
			}
			c.src = c.src[i+len(closer):]
			c.formula(src, s)
			return true
		}
		if c.src[i] == '\\' {
			i++
		}
	}
	return false
}

func (c *converter) formula(src string, s style) {
	src = strings.TrimSpace(src)
	switch src {
	case "", `\{`, `\}`: // Google Scholar's way to protect capitals
		return
	}
	f, err := tex.Parse(src, nil)
	if err != nil {
		c.write("$"+src+"$", s)
		if c.problem == "" {
			c.problem = "a formula is shown as written: " + err.Error()
		}
		return
	}
	c.write("", s)
	c.flush()
	c.out = append(c.out, Run{Text: f.Plain(), Math: f, TeX: src})
}

// ampersand reads the HTML entities that publishers leave in their exports.
func (c *converter) ampersand(s style) {
	name, _, ok := strings.Cut(c.src[:min(len(c.src), 10)], ";")
	if text := html.UnescapeString("&" + name + ";"); ok && utf8.RuneCountInString(text) == 1 {
		c.src = c.src[len(name)+1:]
		c.write(text, s)
		return
	}
	c.write("&", s)
}

// tag reads the few HTML tags that Crossref and Zotero allow in a title. Any
// other is text.
func (c *converter) tag(s style) style {
	for _, t := range [...]struct {
		name  string
		style style
	}{{"i", italic}, {"em", italic}, {"b", bold}, {"sub", subscript}, {"sup", superscript}, {"scp", 0}} {
		if c.skip(t.name + ">") {
			return s | t.style
		}
		if c.skip("/" + t.name + ">") {
			return s &^ t.style
		}
	}
	c.write("<", s)
	return s
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
