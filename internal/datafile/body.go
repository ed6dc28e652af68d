package datafile

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// body returns the rows below the header that are data. It leaves a row out
// only on a clear sign: any other stays, to be refused if a number is missing.
func body(text string, l layout) []record {
	var rows []record
	plain := false
	for r := range records(text, l.separator) {
		if r.line > l.header.line && !repeats(r, l.header) && !isRule(r) {
			rows = append(rows, r)
			plain = plain || !r.comment
		}
	}
	// If every row starts with #, that is how the rows are named: #1, #2...
	rows = slices.DeleteFunc(rows, func(r record) bool { return r.comment && (plain || !isNamedRow(r, l.header)) })

	if len(rows) > 1 && isUnits(rows[0]) && hasNumber(rows[1]) {
		rows = rows[1:]
	}
	if l.header.width() > 1 {
		rows = withoutFootnotes(rows)
	}
	return rows
}

func isNamedRow(r, header record) bool {
	return len(r.fields) > 1 && len(r.fields) == len(header.fields) && hasNumber(r) && !strings.HasPrefix(r.fields[0], "# ")
}

// isRule reports whether r is a line drawn under a header or round a table, as
// in Markdown. A single dash is a missing value.
func isRule(r record) bool {
	return !slices.ContainsFunc(r.fields, func(f string) bool { return len(f) == 1 || strings.Trim(f, "-=:+`") != "" })
}

// repeats reports whether r is the header again, as where files were joined.
func repeats(r, header record) bool {
	n := header.width()
	return r.width() == n && !isNumber(r.fields[n-1]) &&
		slices.EqualFunc(r.fields[:n], header.fields[:n], strings.EqualFold)
}

const units = " unit units m km cm mm ft mi metre metres meter meters db dbm dbw dbi w mw kw v a " +
	"s ms us µs ns min h hz khz mhz ghz bps deg rad ° °c k kg g % m/s linear none unitless "

func isUnits(r record) bool {
	found := false
	for _, f := range r.fields {
		bracketed := len(f) > 1 && (f[0] == '(' && f[len(f)-1] == ')' || f[0] == '[' && f[len(f)-1] == ']')
		switch {
		case strings.Trim(f, "-–—") == "":
		case bracketed && (f[1:len(f)-1] == "1" || !isNumber(f[1:len(f)-1])), strings.Contains(units, " "+strings.ToLower(f)+" "):
			found = true
		default:
			return false
		}
	}
	return found
}

// withoutFootnotes drops the lines of prose that end a file, after an empty row.
func withoutFootnotes(rows []record) []record {
	end := len(rows)
	for i := len(rows) - 1; i > 0; i-- {
		first, _ := utf8.DecodeRuneInString(rows[i].fields[0])
		if rows[i].width() > 1 || !unicode.IsLetter(first) && first != '*' || !strings.Contains(rows[i].fields[0], " ") {
			break
		}
		if rows[i].gap {
			end = i
		}
	}
	return rows[:end]
}
