package bib

import (
	"slices"
	"strings"
)

// ligature returns the character that TeX makes of the start of src, and how
// many bytes it stands for.
func ligature(src string) (string, int) {
	pairs := [...][2]string{
		{"---", "—"}, {"--", "–"}, {"``", "“"}, {"''", "”"}, {"!`", "¡"}, {"?`", "¿"}, {"`", "‘"}, {"'", "’"},
	}
	for _, l := range pairs {
		if strings.HasPrefix(src, l[0]) {
			return l[1], len(l[0])
		}
	}
	return "", 0
}

// accent returns the combining mark of an accent command, and what the command
// shows with an empty argument.
func accent(name string) (mark rune, alone string) {
	const names = "`'^~=u.\"hrHvdckbt"
	marks := [len(names)]rune{
		0x300, 0x301, 0x302, 0x303, 0x304, 0x306, 0x307, 0x308, 0x309, 0x30a, 0x30b,
		0x30c, 0x323, 0x327, 0x328, 0x331, 0x361,
	}
	i := strings.Index(names, name)
	switch {
	case len(name) != 1 || i < 0:
		return 0, ""
	case isLetter(rune(name[0])):
		return marks[i], ""
	}
	return marks[i], name
}

// accented puts marks on a letter. TeX takes the dot off i and j first, which
// Unicode does by itself.
func accented(letter string, marks []rune) string {
	switch letter {
	case "ı":
		letter = "i"
	case "ȷ":
		letter = "j"
	}
	slices.Reverse(marks)
	return letter + string(marks)
}

// symbols pairs the commands of LaTeX's text mode with their characters.
const symbols = ` % % $ $ # # _ _ { { } } ` +
	`ss ß SS SS ae æ AE Æ oe œ OE Œ o ø O Ø aa å AA Å l ł L Ł i ı j ȷ dh ð DH Ð dj đ DJ Đ th þ TH Þ ng ŋ NG Ŋ ` +
	`textendash – textemdash — hyphen - textminus − slash / ldots … dots … textellipsis … ` +
	`textquoteleft ‘ textquoteright ’ textquotedblleft “ textquotedblright ” textquotesingle ' textquotedbl " ` +
	`guillemotleft « guillemotright » guillemetleft « guillemetright » quotedblbase „ glqq „ grqq “ ` +
	`textexclamdown ¡ textquestiondown ¿ textbackslash \ textasciitilde ~ texttildelow ~ textasciicircum ^ ` +
	`textunderscore _ textbar | textless < textgreater > textbraceleft { textbraceright } textampersand & ` +
	`textdollar $ pounds £ textsterling £ euro € texteuro € textyen ¥ textcent ¢ ` +
	`copyright © textcopyright © textregistered ® texttrademark ™ S § textsection § P ¶ textparagraph ¶ ` +
	`dag † textdagger † ddag ‡ textbullet • textperiodcentered · ` +
	`textdegree ° degree ° textcelsius ℃ textmu µ textohm Ω ` +
	`textpm ± texttimes × textdiv ÷ textonehalf ½ ` +
	`textperthousand ‰ textordfeminine ª textordmasculine º textnumero № ` +
	"textasciigrave ` textasciiacute ´ , \u202f nobreakspace \u00a0 TeX TeX LaTeX LaTeX BibTeX BibTeX "

// symbol returns the text of a command, or "".
func symbol(name string) string {
	for rest := symbols[1:]; rest != ""; {
		var command, text string
		command, rest, _ = strings.Cut(rest, " ")
		text, rest, _ = strings.Cut(rest, " ")
		if command == name {
			return text
		}
	}
	return ""
}
