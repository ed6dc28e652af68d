package datafile

import (
	"iter"
	"slices"
	"strings"
	"unicode"
)

// record is one row of the file.
type record struct {
	line    int      // where it starts, from 1
	fields  []string // trimmed
	comment bool     // it starts with an unquoted # or //
	gap     bool     // an empty row comes just before it
}

// spaces, as a separator, stands for any run of spaces and tabs.
const spaces = ' '

// records yields the rows of text that hold anything. It follows RFC 4180 but,
// unlike encoding/csv, allows spaces around a quoted field and takes a quote
// that is never closed as text, so that a stray one cannot swallow rows.
func records(text string, separator byte) iter.Seq[record] {
	return func(yield func(record) bool) {
		rest, line, gap, width := text, 1, false, 1
		for rest != "" {
			r := record{line: line, gap: gap, comment: isComment(rest), fields: make([]string, 0, width)}
			start := rest
			for more := true; more; {
				var field string
				field, rest, more = cutField(rest, separator, r.comment)
				r.fields = append(r.fields, trim(field))
			}
			line += strings.Count(start[:len(start)-len(rest)], "\n")
			width = len(r.fields)
			if gap = r.width() == 0; !gap && !yield(r) {
				return
			}
		}
	}
}

// cutField returns the first field of text, and whether its row has more.
func cutField(text string, separator byte, oneLine bool) (field, rest string, more bool) {
	blanks, ends := " \t", string([]byte{separator, '\n'})
	switch separator {
	case '\t':
		blanks = " "
	case spaces:
		ends = " \t\n"
	}
	text = strings.TrimLeft(text, blanks)
	field, rest, quoted := cutQuoted(text)
	after := strings.TrimLeft(rest, blanks)
	closed := after == "" || strings.IndexByte(ends, after[0]) >= 0 || separator == spaces && after != rest
	if !quoted || !closed || oneLine && strings.Contains(field, "\n") {
		end := strings.IndexAny(text, ends)
		if end < 0 {
			return text, "", false
		}
		field, after = text[:end], strings.TrimLeft(text[end:], blanks)
	}
	switch {
	case after == "":
		return field, "", false
	case after[0] == '\n' || after[0] == separator:
		return field, after[1:], after[0] != '\n'
	}
	return field, after, true
}

func cutQuoted(text string) (field, rest string, ok bool) {
	if !strings.HasPrefix(text, `"`) {
		return "", "", false
	}
	for i := 1; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if i++; i == len(text) || text[i] != '"' {
			return strings.ReplaceAll(text[1:i-1], `""`, `"`), text[i:], true
		}
	}
	return "", "", false
}

// spreadsheetErrors start with # but are values, and wrong ones.
var spreadsheetErrors = []string{"#N/A", "#NV", "#VALUE!", "#DIV/0!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#ERROR!"}

func isComment(text string) bool {
	text = strings.TrimLeft(text, " ")
	if !strings.HasPrefix(text, "#") {
		return strings.HasPrefix(text, "//")
	}
	if end := strings.IndexAny(text, ",;\t\n "); end > 1 && strings.IndexByte(",;\t", text[end]) >= 0 {
		// Other languages' errors, and the ### of a column that is too narrow.
		if strings.IndexByte("!?#", text[end-1]) >= 0 {
			return false
		}
	}
	return !slices.ContainsFunc(spreadsheetErrors, func(e string) bool { return strings.HasPrefix(text, e) })
}

// trim removes spaces of every kind, and the invisible marks that come with
// text pasted from a page or joined from several files.
func trim(field string) string {
	return strings.TrimFunc(field, func(r rune) bool { return unicode.IsSpace(r) || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r) })
}

// width is the number of fields up to the last that holds anything.
func (r record) width() int {
	n := len(r.fields)
	for n > 0 && r.fields[n-1] == "" {
		n--
	}
	return n
}

// field returns field j. Spreadsheets leave out empty ones at the end of a row.
func (r record) field(j int) string {
	if j >= len(r.fields) {
		return ""
	}
	return r.fields[j]
}
