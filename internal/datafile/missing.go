package datafile

import (
	"math"
	"slices"
	"strings"
)

// missingMarks are what programs and people write for a value that they lack.
// A spreadsheet's other errors, such as #DIV/0!, are faults and not among them.
var missingMarks = []string{
	"na", "n/a", "n.a.", "n.a", "n/d", "n.d.", "<na>", "#na", "#n/a", "#n/a n/a", "#nv",
	"nan", "-nan", "+nan", "nat", "1.#qnan", "-1.#qnan", "1.#ind", "-1.#ind",
	"null", "(null)", "none", "nil", "missing", `\n`,
}

// isMissing reports whether field is empty, or says that there is no value.
func isMissing(field string) bool {
	if strings.Trim(field, "-–—−.…?*") == "" {
		return true
	}
	return slices.ContainsFunc(missingMarks, func(mark string) bool {
		return len(mark) == len(field) && strings.EqualFold(mark, field)
	})
}

// isNoName is isMissing, but for the marks that also head columns, such as sodium's Na.
func isNoName(field string) bool {
	isWord := slices.Contains([]string{"none", "nil", "null", "missing"}, strings.ToLower(field))
	return isMissing(field) && !isWord && field != "Na"
}

func parseInfinity(field string) (value float64, ok bool) {
	field, negative := strings.CutPrefix(strings.Map(plainRune, field), "-")
	switch strings.ToLower(strings.TrimPrefix(field, "+")) {
	case "inf", "infinity", "∞", "1.#inf":
		if negative {
			return math.Inf(-1), true
		}
		return math.Inf(1), true
	}
	return 0, false
}

// missingCodes are the values that an author has declared to be missing.
type missingCodes struct {
	texts   []string
	numbers []float64 // so that -99.99 covers -99.990 too
}

func newMissingCodes(texts []string) missingCodes {
	codes := missingCodes{texts: texts}
	for _, text := range texts {
		if n := parseNumber(text); n.point.ok {
			codes.numbers = append(codes.numbers, n.point.value)
		}
	}
	return codes
}

func (c missingCodes) cover(field string) bool {
	if slices.Contains(c.texts, field) {
		return true
	}
	if len(c.numbers) == 0 {
		return false
	}
	mark, ambiguous, plain := plainShape(field)
	if !plain || ambiguous && mark == ',' {
		return false
	}
	value, ok := plainValue(field, mark)
	return ok && slices.Contains(c.numbers, value)
}
