package output

import (
	"encoding/csv"
	"regexp"
	"strings"
)

var signedNumber = regexp.MustCompile(`^[-+](Inf|(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?%?)$`)

// CSV returns rows as RFC 4180 text. Text that a spreadsheet would run as a
// formula gets a leading apostrophe; signed numbers are left as they are.
func CSV(rows [][]string) string {
	var b strings.Builder
	w := csv.NewWriter(&b)
	var safe []string
	for _, row := range rows {
		safe = safe[:0]
		for _, field := range row {
			if isFormula(field) {
				field = "'" + field
			}
			safe = append(safe, field)
		}
		_ = w.Write(safe) // a strings.Builder cannot fail
	}
	w.Flush()
	return b.String()
}

func isFormula(field string) bool {
	s := strings.TrimLeft(field, " \t\r\n")
	return s != "" && strings.IndexByte("=+-@", s[0]) >= 0 && !signedNumber.MatchString(s)
}
