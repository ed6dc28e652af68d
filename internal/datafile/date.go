package datafile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// orders are the ways to read a date of three numbers.
var orders = [...]string{"dmy", "mdy", "ymd"}

// date is a field taken apart.
type date struct {
	parts    []string // digits, but "m" for the month's name
	month    int      // that was named, or 0
	hasClock bool
	clock    time.Duration
	zone     *time.Location
}

type dateSyntax struct{ clock, basic, part, yearly *regexp.Regexp }

var syntax = sync.OnceValue(func() dateSyntax {
	const zone = `(?:\s*(?:(?:utc|gmt)?([-+]\d\d?)(?::?(\d\d))?(?: [a-z]{3,4}$)?|z|utc|gmt))?`
	const half = `(?:\s*([ap])\.?m\.?)?`
	return dateSyntax{
		clock: regexp.MustCompile(`(?:^|t|\s)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?` + half + zone + `(?:\s|$)`),
		basic: regexp.MustCompile(`t(\d\d)(?:(\d\d)(?:(\d\d)(?:[.,](\d+))?)?)?()` + zone + `$`),
		part:  regexp.MustCompile(`^(?:(\d+)(?:st|nd|rd|th)?|([a-z]+))[-/.,\s]*`),
		// A quarter, a week with its day, or a day of the year.
		yearly: regexp.MustCompile(`^(\d{4})(?:[- ]?q([1-4])|-?w(\d\d)(?:-?([1-7]))?|-(\d{3}))$`),
	}
})

func isTime(field string) bool {
	d, ok := splitDate(field)
	return ok && d.fitsAnOrder()
}

func (d date) fitsAnOrder() bool {
	return slices.ContainsFunc(orders[:], func(order string) bool {
		_, ok := d.read(order)
		return ok
	})
}

// splitDate takes a field apart, if it is made only of what dates are.
func splitDate(field string) (d date, ok bool) {
	const longest = 64
	d.zone = time.UTC
	if len(field) > longest || !strings.ContainsAny(field, "0123456789") {
		return d, false
	}
	s := strings.ToLower(strings.Map(plainRune, strings.Trim(field, `'="`)))
	if s, ok = d.cutClock(s); !ok {
		return d, false
	}
	if m := syntax().yearly.FindStringSubmatch(s); m != nil {
		day, ok := dayInYear(atoi(m[1]), m[2], m[3], m[4], m[5])
		d.parts = strings.Split(day.Format(time.DateOnly), "-")
		return d, ok
	}
	if year, fraction, found := strings.Cut(s, "."); found && len(year) == 4 && isDigits(year+fraction) {
		return d, false // 2020.5 may be May or July
	}
	for s != "" {
		m := syntax().part.FindStringSubmatch(s)
		if m == nil {
			return d, false
		}
		s = s[len(m[0]):]
		switch word := m[2]; {
		case word == "":
			d.parts = append(d.parts, m[1])
		case nameIndex(monthNames, word) >= 0 && d.month == 0:
			d.parts, d.month = append(d.parts, "m"), nameIndex(monthNames, word)+1
		case nameIndex(dayNames, word) < 0 && word != "of" && word != "at":
			return d, false
		}
	}
	return d, true
}

var (
	monthNames = []string{
		"january", "february", "march", "april", "may", "june",
		"july", "august", "september", "october", "november", "december",
	}
	dayNames = []string{"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}
)

// nameIndex finds a name by three letters or more.
func nameIndex(names []string, word string) int {
	return slices.IndexFunc(names, func(name string) bool { return len(word) >= 3 && strings.HasPrefix(name, word) })
}

// atoi returns 0 for a part that is absent.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

// cutClock notes the time of day and the zone, and returns the rest of s.
func (d *date) cutClock(s string) (rest string, ok bool) {
	pattern := syntax().clock
	if !strings.Contains(s, ":") || pattern.FindStringIndex(s) == nil {
		pattern = syntax().basic
	}
	m := pattern.FindStringSubmatch(s)
	if m == nil || pattern == syntax().basic && strings.ContainsAny(s, " ") {
		return s, true
	}
	hour, minute, second, half := atoi(m[1]), atoi(m[2]), atoi(m[3]), m[5]
	ok = minute < 60 && second <= 60 && (half == "" || hour <= 12)
	if half != "" {
		hour %= 12
	}
	if half == "p" {
		hour += 12
	}
	nanoseconds := atoi((m[4] + "000000000")[:9])
	d.hasClock = true
	d.clock = time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(nanoseconds)
	offset := atoi(strings.TrimLeft(m[6], "+-"))*3600 + atoi(m[7])*60
	ok = ok && d.clock <= 24*time.Hour && offset <= 15*3600
	if strings.HasPrefix(m[6], "-") {
		offset = -offset
	}
	if offset != 0 {
		d.zone = time.FixedZone("", offset)
	}
	return strings.TrimSpace(strings.Replace(s, m[0], " ", 1)), ok
}

// dayInYear returns the first day of a quarter, or a day by ISO 8601's week date or ordinal date.
func dayInYear(year int, quarter, week, weekday, ordinal string) (day time.Time, ok bool) {
	switch {
	case quarter != "":
		return time.Date(year, time.Month(3*atoi(quarter)-2), 1, 0, 0, 0, 0, time.UTC), true
	case week != "":
		fourth := time.Date(year, 1, 4, 0, 0, 0, 0, time.UTC) // is always in week 1
		sinceMonday := (int(fourth.Weekday()) + 6) % 7
		day = fourth.AddDate(0, 0, 7*(atoi(week)-1)+max(atoi(weekday), 1)-1-sinceMonday)
		weekYear, _ := day.ISOWeek()
		return day, weekYear == year
	}
	day = time.Date(year, 1, atoi(ordinal), 0, 0, 0, 0, time.UTC)
	return day, day.Year() == year
}

// roles returns the role of each part in d: y, m or d. The order decides only
// where the parts themselves do not.
func (d date) roles(order string) string {
	yearFirst := len(d.parts) > 0 && len(d.parts[0]) == 4
	switch {
	case len(d.parts) == 1 && yearFirst:
		return "y"
	case len(d.parts) == 2 && yearFirst:
		return "ym"
	case len(d.parts) == 2 && len(d.parts[1]) == 4:
		return "my"
	case len(d.parts) != 3:
		return ""
	case yearFirst:
		return "ymd"
	case d.parts[0] == "m":
		return "mdy"
	case d.parts[1] == "m" && (order != "ymd" || len(d.parts[2]) == 4):
		return "dmy"
	}
	return order
}

// read returns d's time if its numbers are in the given order, and that is a day of the calendar.
func (d date) read(order string) (time.Time, bool) {
	if len(d.parts) == 1 && len(d.parts[0]) == 8 {
		digits := d.parts[0]
		d.parts = []string{digits[:4], digits[4:6], digits[6:]}
	}
	roles := d.roles(order)
	year, month, day := 0, 1, 1
	ok := roles != "" && (!d.hasClock || len(roles) == 3)
	for i, role := range roles {
		switch part := d.parts[i]; {
		case part == "m":
			month, ok = d.month, ok && role == 'm'
		case role == 'y' && len(part) == 2:
			year = 1900 + atoi(part)
			if year < firstShortYear {
				year += 100
			}
		case role == 'y':
			year, ok = atoi(part), ok && len(part) == 4
		case role == 'm':
			month, ok = atoi(part), ok && len(part) <= 2
		default:
			day, ok = atoi(part), ok && len(part) <= 2
		}
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, d.zone)
	return t.Add(d.clock), ok && t.Day() == day && int(t.Month()) == month
}

// firstShortYear is the earliest that two digits stand for, as in POSIX and package time.
const firstShortYear = 1969

func (d date) hasShortYear() bool {
	return len(d.parts) == 3 && len(d.parts[0]) != 4 && len(d.parts[2]) != 4
}
