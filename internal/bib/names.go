package bib

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Person is an author or an editor, in plain text.
type Person struct {
	Given, Family, Suffix string // Family includes "van der"
	Organisation          bool   // or any other name that is not to be taken apart; all of it is in Family
}

type names struct {
	list []Person
	more bool // "and others"
}

// names reads a list joined by "and".
func (r *reader) names(fieldName string) (people names) {
	v := r.field(fieldName)
	read := func(words []string) string { return r.convert(strings.Join(words, " "), v.pos).Plain() }
	for _, parts := range splitNames(v.text) {
		last := &parts[len(parts)-1]
		if n := len(*last); n >= 2 && (*last)[n-2] == "et" && strings.TrimSuffix((*last)[n-1], ".") == "al" {
			*last, people.more = (*last)[:n-2], true
			if n == 2 && len(parts) > 1 {
				parts = parts[:len(parts)-1]
			}
		}
		if len(parts[0]) == 1 && strings.EqualFold(parts[0][0], "others") {
			people.more = true
			continue
		}
		n, ok := person(parts, read)
		if !ok {
			r.hintf(v.pos, `a name has too many commas, and is shown as written; join names with "and"`)
		}
		if n.Family == "" {
			n.Family, n.Given = n.Given, ""
		}
		n.Given = closeHyphens(n.Given)
		n.Organisation = n.Given == "" && strings.Contains(n.Family, " ")
		if n.Family != "" {
			people.list = append(people.list, n)
		}
	}
	return people
}

// person reads the words of each comma-separated part of a name. If they make
// no name, it keeps them as written.
func person(parts [][]string, read func([]string) string) (n Person, ok bool) {
	words := parts[0]
	if last := len(parts) - 1; last > 0 && len(parts[last]) == 0 {
		parts = parts[:last]
		if last == 1 && !slices.ContainsFunc(words, isInitial) {
			return Person{Family: read(words)}, true // all before a comma is the family name
		}
	}
	switch {
	case len(words) > 0 && strings.Contains(words[0], "=") && isLetter(rune(words[0][0])):
		return labelledName(parts, read), true
	case len(parts) == 1:
		return spokenName(words, read), true
	case len(parts) == 2 && (slices.Contains(parts[1], `\{and\}`) || slices.Contains(parts[1], "{and}")),
		len(parts) == 2 && len(words) == 1 && len(parts[1]) > 1 && namesBody(words[0]) && !isInitial(parts[1][1]):
		// A body that an exporter took for a person, and split at its last word: "Team, R Core".
		return Person{Family: strings.ReplaceAll(read(slices.Concat(parts[1], words)), "{and}", "and")}, true
	case len(parts) == 2 && (!isSpokenName(words) || !isSpokenName(parts[1])):
		return Person{Given: read(parts[1]), Family: read(words)}, true
	case len(parts) == 3 && isSuffix(parts[1]):
		return Person{Given: read(parts[2]), Family: read(words), Suffix: read(parts[1])}, true
	case len(parts) == 3 && isSuffix(parts[2]):
		return Person{Given: read(parts[1]), Family: read(words), Suffix: read(parts[2])}, true
	}
	var all []string
	for _, part := range parts {
		all = append(all, read(part))
	}
	return Person{Family: strings.Join(all, ", ")}, false
}

// spokenName reads a name that has no comma.
func spokenName(words []string, read func([]string) string) Person {
	switch {
	case isOrganisation(words):
		return Person{Family: read(words)}
	case len(words) == 2 && !isInitial(words[0]) && isInitial(words[1]) && strings.HasSuffix(words[1], "."):
		return Person{Given: read(words[1:]), Family: read(words[:1])} // "Fisher R.A."
	}
	at := familyStart(words)
	return Person{Given: read(words[:at]), Family: read(words[at:])}
}

// closeHyphens mends the "J. -P." of the IEEE's and ADS's exports.
func closeHyphens(given string) string {
	halves := strings.Split(strings.ReplaceAll(given, "‐", "-"), "-")
	for i, half := range halves {
		halves[i] = strings.TrimSpace(half)
	}
	return strings.Join(halves, "-")
}

// isSpokenName reports whether words are like "A. Reed", and so no half of a name.
func isSpokenName(words []string) bool {
	return len(words) > 1 && isInitial(words[0]) && !isInitial(words[len(words)-1])
}

func isInitial(word string) bool {
	letter, _, dotted := strings.Cut(word, ".")
	return dotted && utf8.RuneCountInString(letter) == 1
}

// isOrganisation reports whether words that lack the braces of a body name one all the same.
func isOrganisation(words []string) bool {
	return slices.ContainsFunc(words, namesBody) && !slices.ContainsFunc(words, isInitial)
}

func namesBody(word string) bool {
	const bodies = " administration agency association authority bureau centre center collaboration commission " +
		"committee community consortium contributors corporation council department developers foundation " +
		"government group inc initiative institute laboratory ltd ministry nations network office organisation " +
		"organization programme project services society survey team union university "
	return strings.Contains(bodies, " "+strings.ToLower(strings.Trim(word, "{}."))+" ")
}

// unless returns p, or nobody if others has somebody.
func (p names) unless(others names) names {
	if len(others.list) > 0 {
		return names{}
	}
	return p
}

func (p names) plural(one, several string) string {
	if len(p.list) == 1 && !p.more {
		return one
	}
	return several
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
		text = text[end+size:]
		if r == ',' {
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
		command = 0
		if isLetter(r) && (escaped || wasCommand > 0) {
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
		first, _ := utf8.DecodeRuneInString(text.Plain())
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
func labelledName(parts [][]string, read func([]string) string) (n Person) {
	prefix := ""
	for _, words := range parts {
		switch label, text, _ := strings.Cut(read(words), "="); label {
		case "family":
			n.Family = text
		case "given":
			n.Given = text
		case "prefix":
			prefix = text
		case "suffix":
			n.Suffix = text
		}
	}
	n.Family = strings.TrimSpace(prefix + " " + n.Family)
	return n
}

// abbreviated gives "J.-P. Serre". A name in a script without capitals has no
// initials, and stays whole.
func (n Person) abbreviated() string {
	if first, _ := utf8.DecodeRuneInString(n.Given); unicode.ToUpper(first) == unicode.ToLower(first) {
		return n.inOrder(n.Given)
	}
	return n.inOrder(n.initials())
}

// inOrder gives the name as it is spoken, with a form of the given name.
func (n Person) inOrder(given string) string {
	text := strings.TrimSpace(given + " " + n.Family)
	if n.isEastAsian() {
		text = n.Family + given
	}
	if n.Suffix != "" {
		text += ", " + n.Suffix
	}
	return text
}

func (n Person) familyFirst() string {
	if n.isEastAsian() {
		return n.inOrder(n.Given)
	}
	return join(", ", plain(n.Family), plain(n.Given), plain(n.Suffix)).Plain()
}

func (n Person) isEastAsian() bool {
	first, _ := utf8.DecodeRuneInString(n.Given)
	return unicode.In(first, unicode.Han, unicode.Hangul, unicode.Hiragana, unicode.Katakana)
}

func (n Person) initials() string {
	var out []string
	shouted := n.Family == strings.ToUpper(n.Family)
	for word := range strings.FieldsSeq(strings.ReplaceAll(strings.ReplaceAll(n.Given, ".-", "-"), ".", " ")) {
		first, _ := utf8.DecodeRuneInString(word)
		switch {
		case unicode.IsLower(first) && len(out) > 0: // "Beethoven, Ludwig van"
			out = append(out, word)
		case !shouted && utf8.RuneCountInString(word) <= 3 && !strings.ContainsFunc(word, isNotUpper):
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

func isNotUpper(r rune) bool { return !unicode.IsUpper(r) }
