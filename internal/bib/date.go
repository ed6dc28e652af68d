package bib

import (
	"html"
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

// date gives "Jan. 2013", from BibLaTeX's date or BibTeX's year and month.
func (f *formatter) date(withMonth bool) string {
	year, month := f.text("year").plain(), ""
	if withMonth {
		month = f.text("month").plain()
	}
	if date := f.text("date").plain(); date != "" && (year == "" || month == "" && strings.HasPrefix(date, year)) {
		from, to, _ := strings.Cut(date, "/")
		if parts := strings.Split(from, "-"); len(parts[0]) == 4 {
			if year = parts[0]; len(parts) > 1 && withMonth && monthOf(parts[1]) > 0 {
				month = parts[1]
			}
			if len(to) >= 4 && to[:4] != year {
				year, month = year+"–"+strings.Split(to, "-")[0], ""
			}
		} else {
			year = date
		}
	}
	if m := monthOf(month); m > 0 {
		month = monthName(m)
	}
	if year == "" {
		return ""
	}
	return html.EscapeString(join(" ", month, year))
}
