package bib

import (
	"strconv"
	"strings"
	"time"
)

// monthOf reads "9", "sep", "Sept." or "September", and gives 0 for other text.
func monthOf(text string) int {
	if n, err := strconv.Atoi(text); err == nil && n >= 1 && n <= 12 {
		return n
	}
	text = strings.ToLower(strings.TrimSuffix(text, "."))
	for m := time.January; m <= time.December && len(text) >= 3; m++ {
		if strings.HasPrefix(strings.ToLower(m.String()), text) {
			return int(m)
		}
	}
	return 0
}

func monthName(month int) string {
	name := time.Month(month).String()
	if len(name) > 3 {
		return name[:3] + "."
	}
	return name
}

// date reads BibLaTeX's date, or BibTeX's year and month. It gives "2013" and "Jan.".
func (r *reader) date() (year, month string) {
	year, month = r.text("year").Plain(), r.text("month").Plain()
	if date := r.text("date").Plain(); date != "" && (year == "" || month == "" && strings.HasPrefix(date, year)) {
		from, to, _ := strings.Cut(date, "/")
		parts := strings.Split(from, "-")
		switch {
		case len(parts[0]) != 4:
			year = date
		case len(to) >= 4 && to[:4] != parts[0]:
			year, month = parts[0]+"–"+strings.Split(to, "-")[0], ""
		case len(parts) > 1 && monthOf(parts[1]) > 0:
			year, month = parts[0], parts[1]
		default:
			year = parts[0]
		}
	}
	if year == "" {
		states := strings.NewReplacer("inpress", "in press", "inpreparation", "in preparation")
		return states.Replace(r.text("pubstate").Plain()), ""
	}
	if m := monthOf(month); m > 0 {
		month = monthName(m)
	}
	return year, month
}
