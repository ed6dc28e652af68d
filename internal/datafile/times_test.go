package datafile

import (
	"math/rand/v2"
	"strings"
	"testing"
	"time"
)

// times reads values that are parted by |, and writes them as RFC 3339 does, less what is zero.
func times(values, format string) string {
	text := "i\twhen\n1\t" + strings.ReplaceAll(values, "|", "\n1\t")
	table, _, err := Parse("f", []byte(text), []string{"when"}, Options{})
	if err == nil && format != "" {
		err = table.SetDateFormat("when", format)
	}
	if err != nil {
		return err.Error()
	}
	read, hint, err := table.Times("when")
	if err != nil {
		return err.Error()
	}
	var texts []string
	for _, t := range read {
		texts = append(texts, strings.TrimSuffix(t.Format(time.RFC3339Nano), "T00:00:00Z"))
	}
	return strings.TrimSpace(strings.Join(texts, "|") + " " + hint)
}

func TestFormsOfDates(t *testing.T) {
	for want, forms := range map[string][]string{
		"2024-03-05": {
			"2024-03-05", "20240305", "2024/3/5", "2024.03.05", "2024-W10-2", "2024-065", "5 March 2024", "05MAR2024",
			"Mar. 5, 2024", "Tuesday, 5th of March 2024", "5-Mar-2024", "2024-Mar-05", "2024‑03‑05", "2024-03-04 24:00",
		},
		"2024-01-01": {"2024", "2024-01", "Jan 2024", "January 2024", "01/2024", "2024 Q1", "01/01/2024"},
		"2024-03-15T14:30:00Z": {
			"2024-03-15T14:30", "2024-03-15 14:30:00", "2024-03-15T14:30:00Z", "20240315T143000Z", "3/15/2024 2:30 PM",
			"14:30:00  15 Mar 2024",
			"15.03.2024, 14:30", "Fri Mar 15 14:30:00 UTC 2024", "Fri, 15 Mar 2024 14:30:00 GMT",
			"2024-03-15 14:30:00 +0000 UTC",
		},
		"2024-03-15T00:05:00Z":         {"March 15, 2024 at 12:05 a.m."},
		"2024-03-15T14:00:00Z":         {"2024-03-15T14"},
		"2024-03-15T14:30:00.25-03:30": {"2024-03-15T14:30:00.25-03:30", "2024-03-15 14:30:00,250 -0330"},
		"2024-03-15T14:30:00+02:00":    {"2024-03-15 14:30:00+02", "15 Mar 2024 14:30 UTC+2"},
		"2024-02-01|2024-02-13":        {"01/02/2024|13/02/2024", "02/01/2024|02/13/2024", "2024-02-01|13.2.2024"},
	} {
		for _, form := range forms {
			if got := times(form, ""); got != want {
				t.Errorf("%s: got %s, want %s", form, got, want)
			}
		}
	}
}

func TestDatesInDoubt(t *testing.T) {
	for _, c := range [][3]string{
		{"01/02/2024", "", `is ambiguous: it is 1 February 2024 or 2 January 2024, and no row settles which; ` +
			`call DateFormat("when", "dmy") or DateFormat("when", "mdy")`},
		{"01/02/2024", "mdy", "2024-01-02"},
		{"45292.75", "", `with "excel" for a spreadsheet's count of days`},
		{"45292.75|61", "excel", "2024-01-01T18:00:00Z|1900-03-01"},
		{"60", "excel", "is out of range"},
		{"15/03/21", "", `DateFormat("when", "ymd")`},
		{"3/15/21", "", "2021-03-15 f: row 2, column when: a year of two digits"},
		{"5-Jan-70", "", "1970-01-05 f: row 2"},
		{"21-Jan-05", "ymd", "2021-01-05"},
		{"13/01/2024|01/13/2024", "", `row 3, column when: "01/13/2024" has its day, month and year ` +
			`in another order than "13/01/2024" in row 2`},
		{"01/13/2024", "dmy", `is not a date of the format "dmy"`},
		{"2023-02-29", "", "is no day of the calendar"},
		{"2024-03-15 25:00", "", "is not a date"},
		{"2024-03-15 10:00 EST", "", "is not a date"},
		{"2024-03-15 10:00 EST", "2006-01-02 15:04 MST", "is not a date"},
		{"Jan-21", "", "give its layout"},
		{"Jan-21", "Jan-06", "2021-01-01"},
		{"2023.5", "", `DateFormat("when", "decimal year")`},
		{"2023.5", "decimal year", "2023-07-02T12:00:00Z"},
		{"86400.5", "unix", "1970-01-02T00:00:00.5Z"},
		{"1700000000000", "unix", "is out of range"},
		{"2024|NA", "", `row 3, column when: the date is missing; WithoutMissing("when")`},
		{"2024", "dd/mm/yyyy", "the format must be"},
	} {
		if got := times(c[0], c[1]); !strings.Contains(got, c[2]) {
			t.Errorf("%s as %q: got %s", c[0], c[1], got)
		}
	}
}

func TestNeverAWrongDate(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	layouts := []string{"2/1/2006", "1/2/2006", "02.01.06", "01-02-06", "06/01/02", "2-Jan-06", "Jan 2, 2006",
		"20060102"}
	for range 1000 {
		layout := layouts[random.IntN(len(layouts))]
		var written, want []string
		for range 1 + random.IntN(4) {
			day := time.Date(1970, 1, 1+random.IntN(30_000), 0, 0, 0, 0, time.UTC)
			written, want = append(written, day.Format(layout)), append(want, day.Format(time.DateOnly))
		}
		got := times(strings.Join(written, "|"), "")
		if !strings.HasPrefix(got, strings.Join(want, "|")) && !strings.Contains(got, "is ambiguous") {
			t.Fatalf("%q: got %s", written, got)
		}
	}
}
