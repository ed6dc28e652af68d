package datafile

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// layout is a way to read the file: a separator, and the row that is the header.
type layout struct {
	separator byte
	header    record
}

// findLayout returns the layout whose header has the required columns. Failing
// that it returns the likeliest one, whose header can be shown in an error; its
// line is 0 if no row looks like a header.
func findLayout(text string, separators []byte, required []string) layout {
	var named, likely layout
	support, namedFits := 0, false
	for _, separator := range separators {
		if separator == spaces && (named.header.line > 0 || support > 0) {
			break // any title splits at its spaces, so they come last
		}
		rows := sample(text, separator)
		if h := namedHeader(rows, required); h.line > 0 {
			// A title may list the columns too, but no numbers line up under it.
			fits := slices.ContainsFunc(rows, func(r record) bool {
				return r.line > h.line && isNumber(r.field(match(h.fields, required[0])[0]))
			})
			if fits && !namedFits || fits == namedFits && isBetter(h, named.header) {
				named, namedFits = layout{separator, h}, fits
			}
		}
		if h, n := likelyHeader(rows, separator); n > support {
			likely, support = layout{separator, h}, n
		}
	}
	switch {
	case named.header.line > 0:
		return named
	case support > 0:
		return likely
	}
	for _, r := range sample(text, separators[0]) {
		if !r.comment {
			if !hasText(r) {
				break
			}
			return layout{separators[0], r} // a single column
		}
	}
	return layout{}
}

func isBetter(h, than record) bool {
	if than.line == 0 || h.comment != than.comment {
		return than.line == 0 || than.comment
	}
	return h.width() > than.width()
}

// sample returns the rows among which the header must be.
func sample(text string, separator byte) (rows []record) {
	for r := range records(text, separator) {
		if separator == spaces && r.fields[0] == "#" && len(r.fields) > 1 {
			r.fields = r.fields[1:]
		}
		if _, _, ok := directive(strings.Join(r.fields, string(separator))); !ok {
			rows = append(rows, r)
		}
		if len(rows) == headerReach {
			break
		}
	}
	return rows
}

// namedHeader returns the first row that has all the required columns, unless
// the next has them too: a title may list them. A comment counts if nothing
// else does, since NumPy writes its header as one.
func namedHeader(rows []record, required []string) (header record) {
	if len(required) == 0 {
		return header
	}
	for _, r := range rows {
		lacks := func(name string) bool { return len(match(r.fields, name)) == 0 }
		switch settled := header.line > 0 && !header.comment; {
		case settled && r.comment:
		case !slices.ContainsFunc(required, lacks):
			header = r
		case !r.comment && header.line > 0 && (settled || hasNumber(r)):
			return header
		}
	}
	return header
}

// likelyHeader returns the first row that is as wide as most, and the number of
// rows that bear it out.
func likelyHeader(rows []record, separator byte) (header record, support int) {
	counts, width := map[int]int{}, 0
	for _, r := range rows {
		if n := r.width(); n > 1 && !r.comment && (separator != spaces || hasNumber(r)) {
			if counts[n]++; counts[n] > counts[width] {
				width = n
			}
		}
	}
	i := slices.IndexFunc(rows, func(r record) bool { return !r.comment && r.width() >= width })
	if width == 0 || i < 0 {
		return record{}, 0
	}
	// A title may be as wide as the table by chance, but then stands apart.
	for k := i + 1; k < len(rows) && (!hasNumber(rows[k]) || hasText(rows[k])); k++ {
		if rows[k].gap && !rows[k].comment && !hasNumber(rows[k]) && rows[k].width() >= width && k-i < counts[width]/2+1 {
			i = k
			break
		}
		if hasNumber(rows[k]) {
			break
		}
	}
	if i > 0 && hasNumber(rows[i]) && rows[i-1].comment && rows[i-1].width() == width {
		i--
	}
	if !hasText(rows[i]) {
		return record{}, 0
	}
	return rows[i], counts[width]
}

func hasNumber(r record) bool { return slices.ContainsFunc(r.fields, isNumber) }

func hasText(r record) bool {
	return slices.ContainsFunc(r.fields, func(f string) bool { return strings.ContainsFunc(f, unicode.IsLetter) && !isNumber(f) })
}

// directive reads a line such as Excel's "sep=;", or "decimal=,".
func directive(line string) (name string, value byte, ok bool) {
	name, rest, _ := strings.Cut(strings.TrimLeft(line, `"# `), "=")
	name, rest = strings.ToLower(strings.TrimSpace(name)), strings.TrimLeft(rest, " ")
	if name != "sep" && name != "decimal" || rest == "" || strings.Trim(rest[1:], "\",;\t \n") != "" {
		return "", 0, false
	}
	if name == "decimal" {
		return name, rest[0], rest[0] == '.' || rest[0] == ','
	}
	return name, rest[0], rest[0] != '\n' && rest[0] != '"'
}

// match returns the places of the headers that stand for name: those spelled
// just so, or else alike, or else alike but for a unit in brackets.
func match(headers []string, name string) (places []int) {
	want := key(name)
	for _, same := range []func(string) bool{
		func(h string) bool { return h == name },
		func(h string) bool { return want != "" && key(h) == want },
		func(h string) bool { return want != "" && key(withoutUnit(h)) == want },
	} {
		for j, h := range headers {
			if same(h) {
				places = append(places, j)
			}
		}
		if places != nil {
			break
		}
	}
	return places
}

// key drops what people vary when they type a header.
func key(header string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.In(r, unicode.Cf, unicode.Pd, unicode.Pi, unicode.Pf) || strings.ContainsRune(`_.:#*/()[]"'`, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(header))
}

func withoutUnit(header string) string {
	if i := strings.IndexAny(header, "(["); i > 0 && strings.IndexByte(")]", header[len(header)-1]) >= 0 {
		return header[:i]
	}
	return header
}

// resembles reports whether header is probably meant as name: "power" or
// "pwer_db" for "power_db". Short names and numbered ones resemble too much.
func resembles(header, name string) bool {
	h, n := []rune(key(withoutUnit(header))), []rune(key(name))
	if min(len(h), len(n)) < 5 {
		return false
	}
	if stem, _, ok := strings.Cut(name, "_"); ok {
		rest, found := strings.CutPrefix(string(h), key(stem))
		if found && len(stem) >= 5 && (rest == "" || strings.HasSuffix(rest, key(name[len(stem):]))) {
			return true
		}
	}
	for len(h) > 0 && len(n) > 0 && h[0] == n[0] {
		h, n = h[1:], n[1:]
	}
	for len(h) > 0 && len(n) > 0 && h[len(h)-1] == n[len(n)-1] {
		h, n = h[:len(h)-1], n[:len(n)-1]
	}
	swapped := len(h) == 2 && len(n) == 2 && h[0] == n[1] && h[1] == n[0]
	return (swapped || max(len(h), len(n)) <= 1) && !slices.ContainsFunc(slices.Concat(h, n), unicode.IsDigit)
}
