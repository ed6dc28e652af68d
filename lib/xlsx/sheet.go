package xlsx

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

// sheet is one sheet of an open workbook.
type sheet struct {
	file     *excelize.File
	name     string
	from1904 bool               // days count from 1904, as on old Macs
	kinds    map[int]numberKind // by style
}

// numberKind is what a cell's format makes of its number.
type numberKind int

const (
	plainNumber numberKind = iota
	timeOfDay
	dateAndTime
)

// rows returns the sheet's values as text, in rows of one length.
func (s *sheet) rows() ([][]string, error) {
	rows, width, err := s.storedRows()
	if err != nil {
		return nil, err
	}
	for i, row := range rows {
		for j, stored := range row {
			if row[j], err = s.value(j+1, i+1, stored); err != nil {
				return nil, damaged(err)
			}
		}
		rows[i] = append(row, make([]string, width-len(row))...)
	}
	return rows, nil
}

// storedRows is like excelize's GetRows, but that stops at a fault without a word.
func (s *sheet) storedRows() (rows [][]string, width int, err error) {
	stream, err := s.file.Rows(s.name)
	if err != nil {
		return nil, 0, damaged(err)
	}
	defer stream.Close()
	used := 0
	for stream.Next() {
		row, err := stream.Columns()
		if err != nil {
			return nil, 0, damaged(err)
		}
		rows = append(rows, row)
		if len(row) > 0 {
			used, width = len(rows), max(width, len(row))
		}
		if used*width > maxCells {
			return nil, 0, fmt.Errorf("a sheet may have %d million cells, and %q has more; save it as CSV",
				maxCells/1_000_000, s.name)
		}
	}
	if err := stream.Error(); err != nil {
		return nil, 0, damaged(err)
	}
	return rows[:used], width, nil
}

// value returns the text for a cell's stored value.
func (s *sheet) value(column, row int, stored string) (string, error) {
	cell, err := excelize.CoordinatesToCellName(column, row)
	if err != nil {
		return "", err
	}
	kind, err := s.file.GetCellType(s.name, cell)
	if err != nil {
		return "", err
	}
	number, notNumber := strconv.ParseFloat(strings.TrimSpace(stored), 64)
	isNumeric := kind == excelize.CellTypeUnset || kind == excelize.CellTypeNumber
	switch {
	case stored == "" && isNumeric:
		// A program that writes formulas may leave them for a spreadsheet to work out.
		formula, err := s.file.GetCellFormula(s.name, cell)
		if formula == "" {
			return "", err
		}
		return "=" + strings.TrimPrefix(formula, "="), nil
	case notNumber != nil:
		return stored, nil
	case kind == excelize.CellTypeBool:
		return strings.ToUpper(strconv.FormatBool(number != 0)), nil
	case !isNumeric && strings.Contains(stored, "."):
		return "'" + strings.TrimSpace(stored), nil // as text, 1.234 may be over a thousand
	case !isNumeric:
		return stored, nil
	}
	style, err := s.file.GetCellStyle(s.name, cell)
	if err != nil {
		return "", err
	}
	return s.numberText(number, s.kindOf(style)), nil
}

func (s *sheet) kindOf(styleID int) numberKind {
	kind, known := s.kinds[styleID]
	if known {
		return kind
	}
	// The numbers of the built-in formats are those of ECMA-376, part 1, 18.8.30.
	switch style, err := s.file.GetStyle(styleID); {
	case err != nil: // a workbook need have no styles
	case style.CustomNumFmt != nil:
		kind = kindOfFormat(*style.CustomNumFmt)
	case between(style.NumFmt, 18, 21), between(style.NumFmt, 32, 33), style.NumFmt == 45, style.NumFmt == 47:
		kind = timeOfDay
	case between(style.NumFmt, 14, 22), between(style.NumFmt, 27, 36), between(style.NumFmt, 50, 58):
		kind = dateAndTime
	}
	s.kinds[styleID] = kind
	return kind
}

func between(n, low, high int) bool { return n >= low && n <= high }

// kindOfFormat goes by the letters of a format such as d-mmm-yy, but for those
// that are only shown. An elapsed time, such as [h]:mm, stays a number of days.
func kindOfFormat(format string) numberKind {
	letters := ""
	for rest := strings.ToLower(format); rest != ""; {
		first := rest[0]
		rest = rest[1:]
		switch first {
		case '"':
			_, rest, _ = strings.Cut(rest, `"`)
		case '\\', '_', '*':
			rest = rest[min(1, len(rest)):]
		case '[':
			var inside string
			if inside, rest, _ = strings.Cut(rest, "]"); strings.Trim(inside, "hms") == "" {
				return plainNumber
			}
		default:
			letters += string(first)
		}
	}
	switch {
	case strings.ContainsAny(strings.ReplaceAll(letters, ".0", ""), "#0?"):
		return plainNumber
	case strings.ContainsAny(letters, "yd"):
		return dateAndTime
	case strings.ContainsAny(letters, "hs"):
		return timeOfDay
	case strings.Contains(letters, "m"):
		return dateAndTime
	}
	return plainNumber
}

// numberText writes a number in full, or a date as ISO 8601 does, to the millisecond.
func (s *sheet) numberText(number float64, kind numberKind) string {
	const lastDay = 2_958_465 // 31 December 9999
	if kind == plainNumber || number < 0 || number >= lastDay+1 {
		if size := math.Abs(number); size != 0 && (size < 1e-6 || size >= 1e21) {
			return strconv.FormatFloat(number, 'e', -1, 64)
		}
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
	const clock, msPerDay = "15:04:05.999", 86_400_000
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	switch {
	case s.from1904:
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	case math.Floor(number) == 60:
		return "1900-02-29" // which Excel counts, though there was no such day
	case number < 60:
		epoch = epoch.AddDate(0, 0, 1)
	}
	ms := int64(math.Round(number * msPerDay))
	t := time.UnixMilli(epoch.UnixMilli() + ms).UTC()
	switch {
	case number < 1 && (kind == timeOfDay || !s.from1904):
		return t.Format(clock)
	case ms%msPerDay == 0:
		return t.Format(time.DateOnly)
	}
	return t.Format(time.DateOnly + " " + clock)
}
