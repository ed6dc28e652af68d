package report

import (
	"fmt"
	"math"
	"math/big"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/hopbook/hopbook/internal/tex"
)

// entry is a table's value, captured when it was added.
type entry struct {
	exact  string // at full precision
	number any    // an int64, a uint64 or a float64; nil for text
	label  Label  // if it is one
}

func newEntry(v any) entry {
	switch v := v.(type) {
	case nil:
		return entry{}
	case Label:
		return entry{exact: tex.Plain(string(v)), label: v}
	case fmt.Stringer, error:
		return entry{exact: fmt.Sprint(v)}
	}
	switch r := reflect.ValueOf(v); {
	case r.Kind() == reflect.Pointer && r.IsNil():
		return entry{}
	case r.Kind() == reflect.Pointer && r.Elem().Kind() != reflect.Pointer && r.Elem().Kind() != reflect.Interface:
		return newEntry(r.Elem().Interface()) // an address would differ on each run
	case r.CanInt():
		return entry{exact: strconv.FormatInt(r.Int(), 10), number: r.Int()}
	case r.CanUint():
		return entry{exact: strconv.FormatUint(r.Uint(), 10), number: r.Uint()}
	case r.CanFloat():
		// Through text, so that float32(0.1) stays 0.1.
		f, _ := strconv.ParseFloat(strconv.FormatFloat(r.Float(), 'g', -1, r.Type().Bits()), 64)
		return entry{exact: significant(f, -1), number: f}
	}
	return entry{exact: fmt.Sprint(v)}
}

func (e entry) isNumber() bool { return e.number != nil }
func (e entry) isLabel() bool  { return e.label != "" }

// format is a column's format. The zero format shows four significant digits.
type format struct {
	text          string
	before, after string // the text around the verb
	spec          string // such as "%.2f"
	verb          byte
}

const (
	floatVerbs   = "eEfFgG"
	integerVerbs = "dboxX"
	defaultSize  = 4 // significant digits
)

var formatSyntax = sync.OnceValue(func() *regexp.Regexp {
	const text = `((?:[^%]|%%)*)`
	verb := `(%[-+# 0]*\d{0,3}(?:\.\d{0,3})?[` + floatVerbs + integerVerbs + `vsqt])`
	return regexp.MustCompile("^" + text + verb + text + "$")
})

func parseFormat(text string) (format, error) {
	if text == "" {
		return format{}, nil
	}
	m := formatSyntax().FindStringSubmatch(text)
	if m == nil {
		return format{}, fmt.Errorf(`the format %q must hold exactly one verb, such as %%.2f, %%d or %%s; `+
			`write %%%% for a percent sign`, text)
	}
	literal := func(s string) string { return strings.ReplaceAll(s, "%%", "%") }
	return format{text: text, before: literal(m[1]), spec: m[2], after: literal(m[3]), verb: m[2][len(m[2])-1]}, nil
}

func (f format) is(verbs string) bool { return strings.IndexByte(verbs, f.verb) >= 0 }

// suits reports whether f can show e without hiding part of its value.
func (f format) suits(e entry) bool {
	v, isFloat := e.number.(float64)
	if isFloat && isFinite(v) && f.is(integerVerbs) {
		return v == math.Trunc(v) && math.Abs(v) < 1<<63
	}
	return !e.isNumber() || !f.is("sqt") || f.spec == "%s"
}

func (f format) show(e entry) string {
	if e.isNumber() {
		return f.showNumber(e)
	}
	if e.exact == "" || !f.is("vsq") {
		return e.exact
	}
	return f.before + fmt.Sprintf(f.spec, e.exact) + f.after
}

func (f format) showNumber(e entry) string {
	v, isFloat := e.number.(float64)
	value := e.number
	switch {
	case f.verb == 0 && isFloat:
		return withMinus(significant(v, defaultSize))
	case f.verb == 0, !isFinite(v):
		return withMinus(e.exact)
	case f.is("s"):
		value = e.exact
	case f.is(integerVerbs) && isFloat:
		value = int64(v)
	case f.is(floatVerbs) && !isFloat:
		value, _ = new(big.Float).SetString(e.exact) // its 64 bits hold any integer
	}
	text := fmt.Sprintf(f.spec, value)
	if math.Signbit(v) && f.is(floatVerbs) && strings.Trim(text, "-0. ") == "" {
		text = fmt.Sprintf(f.spec, 0.0) // not "-0.00"
	}
	return f.before + withMinus(text) + f.after
}

// defaultFormat lines up the decimal points of a column, unless its numbers
// differ too much in size for that.
func defaultFormat(column []entry) format {
	const mostDecimals = 7
	decimals := 0
	for _, e := range column {
		if v, ok := e.number.(float64); ok {
			text := significant(v, defaultSize)
			_, fraction, _ := strings.Cut(text, ".")
			if strings.Contains(text, "e") || len(fraction) > mostDecimals {
				return format{}
			}
			decimals = max(decimals, len(fraction))
		}
	}
	if decimals == 0 {
		return format{}
	}
	return format{spec: "%." + strconv.Itoa(decimals) + "f", verb: 'f'}
}
