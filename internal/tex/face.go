package tex

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/hopbook/hopbook/internal/tex/mathfont"
)

type family uint8

const (
	serif family = iota
	sans
	mono
	calligraphic
	fraktur
	blackboard
)

type slant uint8

const (
	natural slant = iota // Latin and small Greek letters are italic
	upright
	italic     // capital Greek too
	textItalic // the italic of prose, which makes words
)

// face is the look of a letter.
type face struct {
	family family
	slant  slant
	bold   bool
}

func greekIndex(r rune) int {
	before, _, found := strings.Cut(mathfont.Greek, string(r))
	if !found {
		return -1
	}
	return len([]rune(before))
}

func isGreek(r rune) bool { return r > 0x390 && greekIndex(r) >= 0 }

func isLatin(r rune) bool { return r < 0x80 && isLetter(byte(r)) }

func isSmallGreek(r rune) bool { return isGreek(r) && (unicode.IsLower(r) || r == '∂') }

// slanted reports whether f sets r in italic.
func (f face) slanted(r rune) bool {
	switch f.slant {
	case natural:
		return isLatin(r) || isSmallGreek(r) || r == 'ı' || r == 'ȷ'
	case upright:
		// \mathbf and \mathsf leave small Greek letters italic.
		return isSmallGreek(r) && (f.bold || f.family != serif)
	}
	return isLatin(r) || isGreek(r) && r != '∇'
}

func (f face) makesWords() bool { return f.slant == upright || f.slant == textItalic }

// Unicode had these before it had the mathematical alphabets, which have holes
// in their places.
const (
	holes = "\U0001d455\U0001d49d\U0001d4a0\U0001d4a1\U0001d4a3\U0001d4a4\U0001d4a7\U0001d4a8\U0001d4ad" +
		"\U0001d506\U0001d50b\U0001d50c\U0001d515\U0001d51d\U0001d53a" +
		"\U0001d53f\U0001d545\U0001d547\U0001d548\U0001d549\U0001d551"
	letterlike = "ℎℬℰℱℋℐℒℳℛℭℌℑℜℨℂℍℕℙℚℝℤ"
)

// alphabets has the first character of each Latin alphabet, and of the digits
// and the Greek that go with it.
var alphabets = [...]struct {
	face                 face
	latin, digits, greek rune
}{
	{face{serif, upright, true}, 0x1d400, 0x1d7ce, 0x1d6a8},
	{face{serif, italic, false}, 0x1d434, 0, 0x1d6e2},
	{face{serif, italic, true}, 0x1d468, 0, 0x1d71c},
	{face{calligraphic, upright, false}, 0x1d49c, 0, 0},
	{face{calligraphic, upright, true}, 0x1d4d0, 0, 0},
	{face{fraktur, upright, false}, 0x1d504, 0, 0},
	{face{blackboard, upright, false}, 0x1d538, 0x1d7d8, 0},
	{face{fraktur, upright, true}, 0x1d56c, 0, 0},
	{face{sans, upright, false}, 0x1d5a0, 0x1d7e2, 0},
	{face{sans, upright, true}, 0x1d5d4, 0x1d7ec, 0x1d756},
	{face{sans, italic, false}, 0x1d608, 0, 0},
	{face{sans, italic, true}, 0x1d63c, 0, 0x1d790},
	{face{mono, upright, false}, 0x1d670, 0x1d7f6, 0},
}

// styled returns the character of Unicode that is r in f, or the nearest that
// the font has.
func (f face) styled(r rune) rune {
	want := face{f.family, upright, f.bold && f.family != blackboard && f.family != mono}
	if f.family == calligraphic && unicode.IsLower(r) {
		return face{bold: f.bold}.styled(r) // the font has only capitals
	}
	if f.slanted(r) && (f.family <= sans || !isLatin(r)) {
		want.slant = italic
	}
	if want.slant == italic && (r == 'ı' || r == 'ȷ') {
		return swap(r, "ıȷ", "𝚤𝚥")
	}
	for _, a := range alphabets {
		switch {
		case a.face != want:
		case 'A' <= r && r <= 'Z':
			return swap(a.latin+r-'A', holes, letterlike)
		case 'a' <= r && r <= 'z':
			return swap(a.latin+26+r-'a', holes, letterlike)
		case '0' <= r && r <= '9' && a.digits != 0:
			return a.digits + r - '0'
		case isGreek(r) && a.greek != 0:
			return a.greek + rune(greekIndex(r))
		}
	}
	if f.family != serif {
		return face{serif, want.slant, f.bold}.styled(r)
	}
	return r
}

// swap returns the character of to that stands where r does in from, or r.
func swap(r rune, from, to string) rune {
	if before, _, found := strings.Cut(from, string(r)); found {
		return []rune(to)[len([]rune(before))]
	}
	return r
}

// unstyled is the inverse of styled, for a letter such as 𝐱 or ℝ that was typed.
func unstyled(r rune) (letter rune, f face, ok bool) {
	if r < 0x2100 {
		return 0, face{}, false
	}
	at := swap(r, letterlike, holes)
	for _, a := range alphabets {
		if a.greek != 0 && a.greek <= at && at < a.greek+58 {
			return []rune(mathfont.Greek)[at-a.greek], a.face, true
		}
		if a.latin <= at && at < a.latin+52 || a.digits != 0 && a.digits <= at && at < a.digits+10 {
			return []rune(norm.NFKC.String(string(r)))[0], a.face, true
		}
	}
	return 0, face{}, false
}

// argumentIn reads an argument whose letters are in f.
func (p *parser) argumentIn(f face, of token) *node {
	defer func(outer face) { p.face = outer }(p.face)
	p.face = f
	return p.argument(of)
}

func addFontHandlers(table map[string]handler) {
	for _, font := range []struct {
		commands, declarations string
		face                   face
	}{
		{`\mathrm \mathup \symup`, `\rm`, face{slant: upright}},
		{`\mathnormal \symit`, `\mit`, face{slant: italic}},
		{`\mathit`, `\it`, face{slant: textItalic}},
		{`\mathbf \symbfup \bold`, `\bf`, face{slant: upright, bold: true}},
		{`\mathbfit \symbfit`, ``, face{slant: italic, bold: true}},
		{`\mathsf`, `\sf`, face{sans, upright, false}},
		{`\mathsfit`, ``, face{sans, italic, false}},
		{`\mathtt`, `\tt`, face{mono, upright, false}},
		{`\mathcal \mathscr`, `\cal`, face{calligraphic, upright, false}},
		{`\mathfrak \frak`, ``, face{fraktur, upright, false}},
		{`\mathbb \Bbb \mathbbm \mathds`, ``, face{blackboard, upright, false}},
	} {
		within := func(outer face) face { return face{font.face.family, font.face.slant, font.face.bold || outer.bold} }
		for name := range strings.FieldsSeq(font.commands) {
			table[name] = func(p *parser, t token) *node { return p.argumentIn(within(p.face), t) }
		}
		for name := range strings.FieldsSeq(font.declarations) {
			table[name] = func(p *parser, _ token) *node { p.face = font.face; return nil }
		}
	}
	for name := range strings.FieldsSeq(`\boldsymbol \bm \pmb \symbf`) {
		table[name] = func(p *parser, t token) *node {
			n := p.argumentIn(face{p.face.family, p.face.slant, true}, t)
			n.class, n.limits = n.innerClass(), n.sole().limits
			return n
		}
	}
	table[`\boldmath`] = func(p *parser, _ token) *node { p.face.bold = true; return nil }
	for name := range strings.FieldsSeq(textCommands) {
		table[name] = func(p *parser, t token) *node {
			return p.textArgument(textFace(t.text, face{bold: p.face.bold}), t)
		}
	}
	for name, factor := range pairs(`\tiny 0.5 \scriptsize 0.7 \footnotesize 0.8 \small 0.9 \normalsize 1 \large 1.2
		\Large 1.44 \LARGE 1.728 \huge 2.074 \Huge 2.488`) {
		size, _ := strconv.ParseFloat(factor, 64)
		table[name] = func(*parser, token) *node { return &node{kind: sizeNode, size: size} }
	}
}
