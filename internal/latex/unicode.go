package latex

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/hopbook/hopbook/internal/tex"
)

// isNative reports whether LaTeX reads r by itself, and every usual font has it.
func isNative(r rune) bool {
	const lacking = "ĦħĸĿŀŉŦŧſ¹²³"
	return 0xa1 <= r && r <= 0x17e && !strings.ContainsRune(lacking, r) ||
		strings.ContainsRune("ȘșȚț–—‘’‚“”„†‡•…‰‹›€™№℃ˆˇ˘˙˜˝", r)
}

// spellings are of characters that are neither native, accented letters,
// compatibility forms nor symbols of tex.Spell.
var spellings = map[rune]string{
	'\u00a0': "~", '\u202f': `\,`, '\u2009': `\,`, '\u200a': `\,`, '\u2002': `\enspace{}`, '\u2003': `\quad{}`,
	'\u2007': `\hphantom{0}`, '\u200b': `\allowbreak{}`, '\u2028': " ", '\u2029': " ",
	'‐': "-", '‑': `\mbox{-}`, '‒': "–", '―': "—", '⁄': "/", '∕': "/", 'ʼ': "’", 'ʻ': "‘", 'ʹ': `\ensuremath{'}`,
	'′': `\ensuremath{'}`, '″': `\ensuremath{''}`, '‴': `\ensuremath{'''}`, 'μ': `\textmu{}`,
	'␣': `\textvisiblespace{}`,
	'ħ': `\ensuremath{\hbar}`, 'ȷ': `\j{}`, 'ẞ': "SS", 'ƒ': `\textflorin{}`, '◦': `\ensuremath{\circ}`,
	'✓': `\ding{51}`, '✔': `\ding{52}`, '✅': `\ding{52}`, '✗': `\ding{55}`, '✘': `\ding{56}`, '❌': `\ding{56}`,
	'●': `\ding{108}`, '○': `\ensuremath{\bigcirc}`, '◆': `\ding{117}`, '☆': `\ding{73}`, '☐': `\ensuremath{\square}`,
	'☑': `\ensuremath{\boxtimes}`, '☒': `\ensuremath{\boxtimes}`, '█': `\rule[-0.2em]{0.5em}{1em}`,
	'─': "-", '━': "-", '═': "=", '│': `\textbar{}`, '┃': `\textbar{}`,
	'┌': "+", '┐': "+", '└': "+", '┘': "+", '├': "+", '┤': "+", '┬': "+", '┴': "+", '┼': "+",
	// gonum prints a matrix between these.
	'⎡': `\makebox[0.525em]{\ensuremath{\lceil}}`, '⎤': `\makebox[0.525em]{\ensuremath{\rceil}}`,
	'⎣': `\makebox[0.525em]{\ensuremath{\lfloor}}`, '⎦': `\makebox[0.525em]{\ensuremath{\rfloor}}`,
	'⎢': `\textbar{}`, '⎥': `\textbar{}`,
}

// accents are LaTeX's commands for Unicode's combining marks.
var accents = map[rune]string{
	0x300: "\\`", 0x301: `\'`, 0x302: `\^`, 0x303: `\~`, 0x304: `\=`, 0x305: `\=`, 0x306: `\u`,
	0x307: `\.`, 0x308: `\"`, 0x30a: `\r`, 0x30b: `\H`, 0x30c: `\v`, 0x323: `\d`,
	0x326: `\textcommabelow`, 0x327: `\c`, 0x328: `\k`, 0x331: `\b`,
}

// character returns LaTeX for one character beyond ASCII, with any combining marks.
// A letter of another script stays readable in the source, and the preamble says
// how to print it.
func (w *writer) character(c string) string {
	r, size := utf8.DecodeRuneInString(c)
	spelled, ok := w.spell(c)
	if !ok && size < len(c) {
		return w.character(c[:size]) + w.character(c[size:])
	}
	if !ok {
		spelled = w.unprintable(r)
	}
	isForeign := !ok && unicode.IsGraphic(r) && r != utf8.RuneError ||
		unicode.Is(unicode.Cyrillic, r) || w.needs["greek"] && isModernGreek(r)
	if isForeign && size == len(c) && !w.isFragment {
		w.characters[r] = spelled
		return c
	}
	return spelled
}

func (w *writer) spell(c string) (spelled string, ok bool) {
	r, size := utf8.DecodeRuneInString(c)
	switch {
	case size < len(c):
		return w.accented(c)
	case r < utf8.RuneSelf:
		return w.text(c), true
	case isNative(r):
		return c, true
	case spellings[r] != "":
		w.noteCommands(spellings[r])
		return spellings[r], true
	case unicode.In(r, unicode.Cf, unicode.Variation_Selector):
		return "", true // invisible
	case cyrillic(r) != "":
		w.needs[cyrillicFont] = true
		w.noteCommand(`\cyrletter`)
		return cyrillic(r), true
	case tex.Spell(r) != "":
		return `\ensuremath{` + w.mathCharacter(c).String() + "}", true
	case norm.NFD.String(c) != c:
		return w.accented(c)
	}
	plain := norm.NFKC.String(c)
	switch {
	case plain == c:
		return "", false
	case isRaised(r):
		return `\textsuperscript{` + w.text(plain) + "}", true
	case isLowered(r):
		return `\textsubscript{` + w.text(plain) + "}", true
	case strings.Contains(plain, "⁄"): // or 1⅓ would read as 11/3
		above, below, _ := strings.Cut(plain, "⁄")
		return `\ensuremath{\frac{` + above + "}{" + below + "}}", true
	case unicode.Is(unicode.No, r): // a number in a circle
		return "(" + w.text(strings.Trim(plain, "()")) + ")", true
	}
	return w.text(plain), true
}

func isRaised(r rune) bool {
	isModifier := unicode.Is(unicode.Lm, r) && !isLowered(r) && norm.NFKC.String(string(r)) != string(r)
	return strings.ContainsRune("¹²³", r) || 0x2070 <= r && r <= 0x207f || isModifier
}

func isLowered(r rune) bool {
	return 0x2080 <= r && r <= 0x209c || 0x1d62 <= r && r <= 0x1d6a || r == 'ⱼ'
}

// accented builds a letter from its base and its marks.
func (w *writer) accented(c string) (spelled string, ok bool) {
	parts := []rune(norm.NFD.String(c))
	spelled, ok = w.spell(string(parts[0]))
	for _, mark := range parts[1:] {
		if unicode.Is(unicode.Variation_Selector, mark) {
			continue
		}
		if accents[mark] == "" {
			return "", false
		}
		if formula, isMath := strings.CutPrefix(spelled, `\ensuremath`); isMath && mathAccents[mark] != "" {
			spelled = `\ensuremath{` + mathAccents[mark] + formula + "}"
		} else {
			spelled = accents[mark] + "{" + spelled + "}"
		}
	}
	return spelled, ok
}

// unprintable shows a character by its number.
func (w *writer) unprintable(r rune) string {
	if !w.lacksFont[w.pos] { // once for a whole word or paragraph
		w.hintf("pdflatex has no font for characters such as %q, so the PDF shows their numbers: [%U]", r, r)
	}
	w.lacksFont[w.pos] = true
	return fmt.Sprintf("{[}%U]", r)
}

func isModernGreek(r rune) bool { return 0x386 <= r && r <= 0x3ce && unicode.IsLetter(r) }

var greekWord = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\p{Greek}{4}|[ΆΈΉΊΌΎΏΐάέήίΰϊϋόύώ]`)
})

// noteGreekWords asks for a Greek text font, which not every TeX has, only for
// words. Single letters come from the maths fonts.
func (w *writer) noteGreekWords(s string) {
	if strings.ContainsFunc(s, isModernGreek) && greekWord().MatchString(s) {
		w.needs["greek"] = true
	}
}

// cyrillicFont is the AMS's. It comes with every TeX, but its encoding files do not.
const cyrillicFont = `\DeclareFontFamily{U}{wncy}{}\DeclareFontShape{U}{wncy}{m}{n}{<->wncyr10}{}`

// cyrillic returns a letter of cyrillicFont, or "" if that lacks it.
func cyrillic(r rune) string {
	const (
		letters = "абвгдеёжзийклмнопрстуфхцчшщъыьэюяієђјљњћџѕ"
		slots   = "abvgde\x1b\x19zi\x1aklmnoprstufhcqxw\x7fy~\x0b\x18\x1f\x0c\x0d\x0ej\x09\x08\x0f\x0a\x1e" // as in OT2
	)
	before, _, found := strings.Cut(letters, string(unicode.ToLower(r)))
	if !found {
		return ""
	}
	slot := slots[utf8.RuneCountInString(before)]
	if unicode.IsUpper(r) && slot < ' ' {
		slot -= 8
	} else if unicode.IsUpper(r) {
		slot -= 'a' - 'A'
	}
	return fmt.Sprintf(`\cyrletter{%d}`, slot)
}

// declareCharacters teaches LaTeX the characters of verbatim text, or of the
// author's own LaTeX, where no command can take their place.
func (w *writer) declareCharacters(s string) {
	w.noteGreekWords(s)
	for _, r := range s {
		if r < utf8.RuneSelf || r == '\u00a0' {
			continue
		}
		if spelled := w.character(string(r)); spelled != string(r) {
			w.characters[r] = spelled
		}
	}
}

// characterPreamble comes before the author's header, which may know better.
func (w *writer) characterPreamble() string {
	var list []string
	for _, r := range slices.Sorted(maps.Keys(w.characters)) {
		list = append(list, fmt.Sprintf(`\DeclareUnicodeCharacter{%04X}{%s}`, r, w.characters[r]))
	}
	if w.needs["greek"] {
		list = append(list, `\IfFileExists{textalpha.sty}{\usepackage{textalpha}}{} % for upright Greek`)
	}
	return lines(list...)
}
