package datafile

import (
	"iter"
	"slices"
	"strings"
	"unicode"
)

// source is the text of a table.
type source struct {
	text    string
	sheet   bool    // it came from a workbook, whose rows count once however many lines they hold
	comment *string // what starts a comment, if the author has said
}

// record is one row of the file.
type record struct {
	line    int      // where it starts, from 1
	text    string   // as it stands in the file
	fields  []string // trimmed
	comment bool     // it starts with an unquoted # or //
	gap     bool     // an empty row comes just before it
}

// spaces, as a separator, stands for any run of spaces and tabs.
const spaces = ' '

// records yields the rows of the text, and reuses their fields. It follows RFC
// 4180 but, unlike encoding/csv, allows spaces around a quoted field and takes a
// quote that is never closed as text, so that a stray one cannot swallow rows.
func (s source) records(separator byte) iter.Seq[record] {
	return func(yield func(record) bool) {
		var fields []string
		rest, line, gap := s.text, 1, false
		for rest != "" {
			r := record{line: line, gap: gap, comment: s.isComment(rest), fields: fields[:0]}
			start := rest
			for more := true; more; {
				var field string
				field, rest, more = cutField(rest, separator, r.comment && !s.sheet)
				if field = trim(field); len(r.fields) <= maxColumns {
					r.fields = append(r.fields, field)
				} else if field != "" { // the row is too wide, whatever else it holds
					r.fields[maxColumns] = field
				}
			}
			r.text, fields, gap = start[:len(start)-len(rest)], r.fields, r.width() == 0
			if s.sheet {
				line++
			} else {
				line += strings.Count(r.text, "\n")
			}
			if !yield(r) {
				return
			}
		}
	}
}

// cutField returns the first field of text, and whether its row has more.
func cutField(text string, separator byte, oneLine bool) (field, rest string, more bool) {
	text = skipBlanks(text, separator)
	field, rest, quoted := cutQuoted(text)
	after := skipBlanks(rest, separator)
	closed := after == "" || endsField(after[0], separator) || separator == spaces && after != rest
	if !quoted || !closed || oneLine && strings.Contains(field, "\n") {
		end := 0
		for end < len(text) && !endsField(text[end], separator) {
			end++
		}
		field, after = text[:end], skipBlanks(text[end:], separator)
	}
	switch {
	case after == "":
		return field, "", false
	case after[0] == '\n' || after[0] == separator:
		return field, after[1:], after[0] != '\n'
	}
	return field, after, true
}

func endsField(c, separator byte) bool {
	return c == separator || c == '\n' || c == '\t' && separator == spaces
}

func skipBlanks(text string, separator byte) string {
	for text != "" && (text[0] == ' ' || text[0] == '\t' && separator != '\t') {
		text = text[1:]
	}
	return text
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

func (s source) isComment(text string) bool {
	text = skipBlanks(text, '\t')
	if s.comment != nil {
		return *s.comment != "" && strings.HasPrefix(text, *s.comment)
	}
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
	isVisible := func(c byte) bool { return c > ' ' && c <= unicode.MaxASCII }
	if field == "" || isVisible(field[0]) && isVisible(field[len(field)-1]) {
		return field
	}
	return strings.TrimFunc(field, func(r rune) bool {
		return unicode.IsSpace(r) || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r)
	})
}

func isPlain(r record) bool { return !r.comment }

// withoutCommentMark drops a mark that spaces have made a field of its own.
func (r record) withoutCommentMark(separator byte) record {
	if separator == spaces && r.comment && len(r.fields) > 1 && strings.Trim(r.fields[0], "#/%") == "" {
		r.fields = r.fields[1:]
	}
	return r
}

func (r record) isDirective() bool {
	_, _, ok := directive(r.text)
	return ok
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
