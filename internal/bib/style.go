package bib

import (
	"bytes"
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"
)

// Style is a way to cite and to list works.
type Style int

// The styles.
const (
	Numeric    Style = iota // [1], with the list in order of first citation
	AuthorYear              // (Reed 2001), with the list in alphabetical order
)

// StyleOfCSL returns the Style that is nearer to a CSL style. text is the content
// of its file; if that is "", its name or address decides.
func StyleOfCSL(name, text string) Style {
	if m := regexp.MustCompile(`citation-format\s*=\s*["']([\w-]+)`).FindStringSubmatch(text); m != nil {
		if strings.HasPrefix(m[1], "author") {
			return AuthorYear
		}
		return Numeric // or notes or labels, which are short marks too
	}
	if strings.Contains(text, "citation-number") {
		return Numeric
	}
	const numbered = `(^|[^a-z])(numeric|numbered|number|superscript|brackets|note|notes|ieee|vancouver|nature|` +
		`science|plos|acm|aip|aps|ama|acs|nlm|pnas|bmj|bmc|biomed|lancet|siam|physics|medical|chemical|chemistry|` +
		`machinery)([^a-z]|$)`
	name = strings.ToLower(path.Base(name))
	namedNumeric := !strings.Contains(name, "author") && regexp.MustCompile(numbered).MatchString(name)
	if namedNumeric && !strings.Contains(text, "<citation") {
		return Numeric
	}
	return AuthorYear
}

// Cited is an entry as a report cites and lists it.
type Cited struct {
	Entry
	Names string // for running text: "Cover and Thomas"
	Year  string // "2006" or "n.d."; in the AuthorYear style "2006a" where two would read alike
	Text  Text   // its item in the list
}

// Arrange returns the reference list for entries, which come in order of first citation.
func Arrange(entries []Entry, style Style) []Cited {
	type item struct {
		Cited
		work    work
		sortKey []byte
	}
	items := make([]item, len(entries))
	for i, e := range entries {
		w, _ := e.read()
		items[i] = item{Cited: Cited{Entry: e, Names: w.shortNames(e.Key), Year: cmp.Or(w.year, noDate)}, work: w}
	}
	namesakes := map[[2]string]int{}
	if style == AuthorYear {
		collator := collate.New(language.Und, collate.Loose, collate.Numeric)
		for i, it := range items {
			items[i].sortKey = it.work.sortKey(collator, it.Names)
			namesakes[[2]string{it.Names, it.Year}]++
		}
		slices.SortStableFunc(items, func(a, b item) int { return bytes.Compare(a.sortKey, b.sortKey) })
	}
	list := make([]Cited, len(items))
	lettered := map[[2]string]int{}
	for i, it := range items {
		if label := [2]string{it.Names, it.Year}; namesakes[label] > 1 {
			lettered[label]++
			it.Year = withLetter(it.Year, lettered[label])
		}
		if style == AuthorYear {
			it.Text = it.authorYear(it.work, it.Year)
		} else {
			it.Text = it.numeric(it.work)
		}
		list[i] = it.Cited
	}
	return list
}

const noDate = "n.d."

// withLetter gives 2006a, 2006b and so on, or n.d.-a.
func withLetter(year string, n int) string {
	letters := ""
	for ; n > 0; n = (n - 1) / 26 {
		letters = string(rune('a'+(n-1)%26)) + letters
	}
	if !isDigit(year[len(year)-1]) {
		return year + "-" + letters
	}
	return year + letters
}

// shortNames gives "Shannon", "Cover and Thomas" or "Valenti et al.".
func (w work) shortNames(key string) string {
	people := w.leaders()
	switch n := len(people.list); {
	case n > 2 || n > 0 && people.more:
		return people.list[0].Family + " et al."
	case n == 2:
		return people.list[0].Family + " and " + people.list[1].Family
	case n == 1:
		return people.list[0].Family
	}
	return cmp.Or(w.sponsor.Plain(), w.shortTitle.Plain(), key)
}

func (w work) leaders() names {
	if len(w.authors.list) > 0 {
		return w.authors
	}
	return w.editors
}

// sortKey orders works by their authors, then by year, then by title.
func (w work) sortKey(c *collate.Collator, shortNames string) (key []byte) {
	add := func(text string) {
		key = append(key, c.KeyFromString(new(collate.Buffer), text)...)
		key = append(key, 0, 0) // below any letter
	}
	people := w.leaders().list
	if len(people) == 0 {
		add(strings.TrimLeft(first(w.sponsor, w.title, plain(shortNames)).Plain(), "“‘\"'"))
		add("")
	}
	for _, n := range people {
		add(n.Family)
		add(n.initials()) // "Reed, A." is "Reed, Ann"
	}
	add("")
	add(cmp.Or(w.year, noDate))
	add(w.title.Plain())
	return key
}
