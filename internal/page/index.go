package page

import "html/template"

// Entry is a report as the index lists it.
type Entry struct {
	URL       string
	Title     string
	Abstract  template.HTML
	Thumbnail string // an SVG; may be ""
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

// Index returns a page that lists entries. templates is as in Input.
func Index(title string, entries []Entry, templates string) ([]byte, error) {
	theme, err := loadTheme(templates)
	if err != nil {
		return nil, err
	}
	v := indexView{shell: theme.shell(title, "en")}
	for _, e := range entries {
		v.Entries = append(v.Entries, indexEntry{e.URL, e.Title, e.Abstract, template.HTML(e.Thumbnail)})
	}
	return theme.execute("index.html", v)
}
