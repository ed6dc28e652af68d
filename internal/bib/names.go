package bib

import (
	"html"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// name is a person or a body, in plain text.
type name struct {
	given, family, suffix string // family includes "van der"
}

type names struct {
	list []name
	more bool // "and others"
}

// names reads a list joined by "and".
func (f *formatter) names(fieldName string) (people names) {
	v := f.field(fieldName)
	plain := func(words []string) string {
		return f.convert(strings.Join(words, " "), v.pos).plain()
	}
	for _, parts := range splitNames(v.text) {
		last := &parts[len(parts)-1]
		if n := len(*last); n >= 2 && (*last)[n-2] == "et" && strings.TrimSuffix((*last)[n-1], ".") == "al" {
			*last, people.more = (*last)[:n-2], true
		}
		if len(parts) > 1 && len(*last) == 0 {
			parts = parts[:len(parts)-1]
		}
		var n name
		switch words := parts[0]; {
		case len(parts) == 1 && len(words) == 1 && strings.EqualFold(words[0], "others"):
			people.more = true
		case len(words) > 0 && strings.Contains(words[0], "=") && isLetter(rune(words[0][0])):
			n = labelledName(parts, plain)
		case len(parts) == 1:
			at := familyStart(words)
			n = name{given: plain(words[:at]), family: plain(words[at:])}
		case len(parts) == 2 && (slices.Contains(parts[1], `\{and\}`) || slices.Contains(parts[1], "{and}")):
			// A body that Zotero took for a person, and split at its last word.
			n.family = strings.ReplaceAll(plain(slices.Concat(parts[1], words)), "{and}", "and")
		case len(parts) == 2:
			n = name{given: plain(parts[1]), family: plain(words)}
		case len(parts) == 3 && isSuffix(parts[1]):
			n = name{given: plain(parts[2]), family: plain(words), suffix: plain(parts[1])}
		case len(parts) == 3 && isSuffix(parts[2]):
			n = name{given: plain(parts[1]), family: plain(words), suffix: plain(parts[2])}
		default:
			f.hintf(v.pos, `a name has too many commas, and is shown as written; join names with "and"`)
			var all []string
			for _, part := range parts {
				all = append(all, plain(part))
			}
			n.family = strings.Join(all, ", ")
		}
		if n.family == "" {
			n.family, n.given = n.given, ""
		}
		if n.family != "" {
			people.list = append(people.list, n)
		}
	}
	return people
}

// splitNames returns the words of each comma-separated part of each name.
func splitNames(text string) [][][]string {
	list := [][][]string{{nil}}
	for text != "" {
		end := indexOutsideBraces(text, func(r rune) bool { return r == ',' || r == '~' || unicode.IsSpace(r) })
		if end < 0 {
			end = len(text)
		}
		parts := &list[len(list)-1]
		if word := text[:end]; strings.EqualFold(word, "and") {
			list = append(list, [][]string{nil})
		} else if word != "" {
			(*parts)[len(*parts)-1] = append((*parts)[len(*parts)-1], word)
		}
		r, size := utf8.DecodeRuneInString(text[end:])
		if text = text[end+size:]; r == ',' {
			parts = &list[len(list)-1]
			*parts = append(*parts, nil)
		}
	}
	return list
}

// indexOutsideBraces is strings.IndexFunc, but passes over groups and commands.
// A command takes the space after it, as in "Fran\c cois".
func indexOutsideBraces(text string, found func(rune) bool) int {
	depth, escaped, command := 0, false, 0
	for i, r := range text {
		wasCommand := command
		if command = 0; isLetter(r) && (escaped || wasCommand > 0) {
			command = wasCommand + 1
		}
		switch {
		case escaped:
			escaped = false
		case r == '\\':
			escaped = true
		case r == ' ' && wasCommand == 1 && !strings.HasPrefix(text[i:], " and "):
		case depth == 0 && found(r):
			return i
		case r == '{':
			depth++
		case r == '}' && depth > 0:
			depth--
		}
	}
	return -1
}

// familyStart finds the family name in "Ludwig van Beethoven": from the first
// word in lower case, or else the last word.
func familyStart(words []string) int {
	last := max(len(words)-1, 0)
	if last > 1 && isSuffix(words[last:]) {
		last--
	}
	for i, word := range words[:last] {
		text, _ := convert(word)
		first, _ := utf8.DecodeRuneInString(text.plain())
		if protected := word[0] == '{' && !strings.HasPrefix(word, `{\`); unicode.IsLower(first) && !protected {
			return i
		}
	}
	return last
}

func isSuffix(words []string) bool {
	switch strings.ToLower(strings.Trim(strings.Join(words, " "), "{}.")) {
	case "", "jr", "sr", "junior", "senior", "ii", "iii", "iv", "2nd", "3rd", "filho", "neto":
		return true
	}
	return false
}

// labelledName reads BibLaTeX's "family=Berg, given=Jan, prefix=van den".
func labelledName(parts [][]string, plain func([]string) string) (n name) {
	prefix := ""
	for _, words := range parts {
		switch label, text, _ := strings.Cut(plain(words), "="); label {
		case "family":
			n.family = text
		case "given":
			n.given = text
		case "prefix":
			prefix = text
		case "suffix":
			n.suffix = text
		}
	}
	n.family = strings.TrimSpace(prefix + " " + n.family)
	return n
}

// String gives "J.-P. Serre". A name in a script without capitals has no
// initials, and stays whole.
func (n name) String() string {
	text := n.family
	switch first, _ := utf8.DecodeRuneInString(n.given); {
	case n.given == "":
	case unicode.In(first, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana):
		text += n.given
	case unicode.ToUpper(first) == unicode.ToLower(first):
		text = n.given + " " + text
	default:
		text = n.initials() + " " + text
	}
	if n.suffix != "" {
		text += ", " + n.suffix
	}
	return text
}

func (n name) initials() string {
	var out []string
	shouted := n.family == strings.ToUpper(n.family)
	for word := range strings.FieldsFuncSeq(strings.ReplaceAll(n.given, ".-", "-"), func(r rune) bool { return r == '.' || unicode.IsSpace(r) }) {
		first, _ := utf8.DecodeRuneInString(word)
		switch {
		case unicode.IsLower(first) && len(out) > 0: // "Beethoven, Ludwig van"
			out = append(out, word)
		case !shouted && utf8.RuneCountInString(word) <= 3 && !strings.ContainsFunc(word, func(r rune) bool { return !unicode.IsUpper(r) }):
			for _, r := range word { // Google Scholar's "Tolkien, John RR"
				out = append(out, string(r)+".")
			}
		default:
			var halves []string
			for half := range strings.SplitSeq(word, "-") {
				if i := strings.IndexFunc(half, unicode.IsLetter); i >= 0 {
					r, _ := utf8.DecodeRuneInString(half[i:])
					halves = append(halves, string(r)+".")
				}
			}
			out = append(out, strings.Join(halves, "-"))
		}
	}
	return strings.Join(out, " ")
}

// html lists up to six names, and gives more as the first "et al.".
func (p names) html() string {
	const most = 6
	if len(p.list) > most {
		p = names{p.list[:1], true}
	}
	var all []string
	for _, n := range p.list {
		all = append(all, html.EscapeString(n.String()))
	}
	switch n := len(all); {
	case n == 0:
		return ""
	case p.more:
		return strings.Join(all, ", ") + " <i>et al.</i>"
	case n <= 2:
		return strings.Join(all, " and ")
	default:
		return strings.Join(all[:n-1], ", ") + ", and " + all[n-1]
	}
}
