package highlight

import (
	"strings"
	"unicode"
)

// syntax is as much of a language as it takes to colour it.
type syntax struct {
	comment   string // runs to the end of its line
	block     bool   // it has /* comments */
	quotes    string
	keywords  string // with a space around each
	sigil     byte   // starts a command, such as \alpha
	separator byte   // follows a key
	loose     bool   // bare text abounds, so quotes and comments open only after a space
}

func syntaxOf(lang string) (syntax, bool) {
	const c = " break case char const continue default do double else enum false float for if int long " +
		"return sizeof static struct switch true typedef unsigned void while "
	switch lang {
	case "sh", "bash", "shell", "zsh", "console":
		const keywords = " case do done elif else esac export fi for function if in then while "
		return syntax{comment: "#", quotes: `"'`, sigil: '$', loose: true, keywords: keywords}, true
	case "yaml", "yml":
		return syntax{comment: "#", quotes: `"'`, separator: ':', loose: true, keywords: " true false null "}, true
	case "toml", "ini":
		return syntax{comment: "#", quotes: `"'`, separator: '=', loose: true, keywords: " true false "}, true
	case "json":
		return syntax{quotes: `"`, separator: ':', keywords: " true false null "}, true
	case "tex", "latex":
		return syntax{comment: "%", sigil: '\\'}, true
	case "bib", "bibtex":
		return syntax{comment: "%", sigil: '@', separator: '=', loose: true}, true
	case "css":
		return syntax{block: true, quotes: `"'`, sigil: '@', separator: ':', loose: true}, true
	case "python", "py":
		const keywords = " False None True and as assert async await break class continue def del elif else except " +
			"finally for from global if import in is lambda nonlocal not or pass raise return try while" +
			" with yield "
		return syntax{comment: "#", quotes: `"'`, keywords: keywords}, true
	case "r":
		const keywords = " FALSE Inf NA NULL NaN TRUE break else for function if in next repeat while "
		return syntax{comment: "#", quotes: `"'`, keywords: keywords}, true
	case "julia":
		const keywords = " begin break const continue do else elseif end false for function if import in let module " +
			"return struct true using while "
		return syntax{comment: "#", quotes: `"`, sigil: '@', keywords: keywords}, true
	case "matlab", "octave":
		const keywords = " break case continue else elseif end for function if otherwise return switch while "
		return syntax{comment: "%", quotes: `"`, keywords: keywords}, true
	case "c", "cpp", "c++", "java":
		keywords := c + "auto bool catch class final import namespace new private public template this throw try " +
			"using "
		return syntax{comment: "//", block: true, quotes: `"'`, keywords: keywords}, true
	case "js", "javascript", "ts", "typescript":
		const keywords = " async await break case catch class const continue default else export false for function " +
			"if import in let new null of return switch this throw true try typeof var while "
		return syntax{comment: "//", block: true, quotes: "\"'`", keywords: keywords}, true
	case "rust":
		const keywords = " as break const continue else enum false fn for if impl in let loop match mod mut pub " +
			"return self struct trait true use where while "
		return syntax{comment: "//", block: true, quotes: `"`, keywords: keywords}, true
	}
	return syntax{}, false
}

func (w *writer) generic(code string, s syntax) {
	done := 0
	for at := 0; at < len(code); {
		class, end := s.next(code, at)
		if class != plain {
			w.token(plain, code[done:at])
			w.token(class, code[at:end])
			done = end
		}
		at = end
	}
	w.token(plain, code[done:])
}

// next returns the class and the end of the token at code[at].
func (s syntax) next(code string, at int) (class string, end int) {
	rest, c := code[at:], code[at]
	mayOpen := !s.loose || at == 0 || strings.IndexByte(" \t\n=[{(,", code[at-1]) >= 0
	switch {
	case s.comment != "" && strings.HasPrefix(rest, s.comment) && mayOpen:
		line, _, _ := strings.Cut(rest, "\n")
		return comment, at + len(line)
	case s.block && strings.HasPrefix(rest, "/*"):
		return comment, through(code, at+2, "*/")
	case strings.IndexByte(s.quotes, c) >= 0 && mayOpen:
		end = stringEnd(code, at)
		if s.isKey(code[end:]) {
			return function, end
		}
		return text, end
	case c == s.sigil && c != 0:
		end = s.wordEnd(code, at+1)
		if end > at+1 {
			return keyword, end
		}
		if strings.HasPrefix(rest, `\%`) {
			return plain, at + 2
		}
	}
	end = s.wordEnd(code, at)
	if end == at {
		return plain, at + 1
	}
	switch word := code[at:end]; {
	case s.isKey(code[end:]):
		return function, end
	case hasWord(s.keywords, word):
		return keyword, end
	case unicode.IsDigit(rune(c)) && (!s.loose || s.separator != 0 && strings.Trim(word, "0123456789.") == ""):
		return number, end
	case !s.loose && strings.HasPrefix(code[end:], "("):
		return function, end
	}
	return plain, end
}

func (s syntax) isKey(after string) bool {
	after = strings.TrimLeft(after, " ")
	return s.separator != 0 && after != "" && after[0] == s.separator && !strings.HasPrefix(after, "://")
}

func (s syntax) wordEnd(code string, at int) int {
	numeric := at < len(code) && unicode.IsDigit(rune(code[at]))
	for ; at < len(code); at++ {
		c := rune(code[at])
		inWord := c > unicode.MaxASCII || unicode.IsLetter(c) || unicode.IsDigit(c) || c == '_' && s.sigil != '\\'
		if !inWord && (c != '.' || !numeric && !s.loose) && (c != '-' || !s.loose) {
			break
		}
	}
	return at
}

// stringEnd ends a string at its closing quote or, unless it is in triple
// quotes, with its line.
func stringEnd(code string, at int) int {
	if triple := strings.Repeat(code[at:at+1], 3); strings.HasPrefix(code[at:], triple) {
		return through(code, at+3, triple)
	}
	for i := at + 1; i < len(code); i++ {
		switch code[i] {
		case '\\':
			i++
		case code[at]:
			return i + 1
		case '\n':
			return i
		}
	}
	return len(code)
}

func through(code string, from int, closer string) int {
	if i := strings.Index(code[from:], closer); i >= 0 {
		return from + i + len(closer)
	}
	return len(code)
}
