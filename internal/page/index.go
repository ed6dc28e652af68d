package page

import (
	"cmp"
	"html/template"
	"math"
	"slices"
)

// Entry is a report as the index lists it.
type Entry struct {
	URL       string
	Title     string
	Abstract  template.HTML
	Thumbnail string // an SVG; may be ""
	Order     *int   // may be nil
}

func (e Entry) rank() int {
	if e.Order == nil {
		return math.MaxInt
	}
	return *e.Order
}

// indexView is what index.html is executed on.
type indexView struct {
	shell
	Entries []indexEntry
}

type indexEntry struct {
	URL, Title          string
	Abstract, Thumbnail template.HTML
}

// Index returns a page that lists entries by their Order, and then as they are
// given. templates is as in Input.
func Index(title string, entries []Entry, templates string) ([]byte, error) {
	theme, err := loadTheme(templates)
	if err != nil {
		return nil, err
	}
	v := indexView{shell: theme.shell(title, "en")}
	byRank := func(a, b Entry) int { return cmp.Compare(a.rank(), b.rank()) }
	for _, e := range slices.SortedStableFunc(slices.Values(entries), byRank) {
		v.Entries = append(v.Entries, indexEntry{e.URL, e.Title, e.Abstract, template.HTML(e.Thumbnail)})
	}
	return theme.execute("index.html", v)
}
