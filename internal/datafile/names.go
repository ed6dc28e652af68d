package datafile

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// match returns the places of the headers that stand for name: those spelled
// just so, or else alike, or else alike but for a unit in brackets. Of several
// that stand for x, x#2 is the second.
func match(headers []string, name string) (places []int) {
	if stem, n := cutOrdinal(name); stem != "" && n > 0 && !slices.Contains(headers, name) {
		if all := namesakes(headers, stem); len(all) >= max(n, 2) {
			return all[n-1 : n]
		}
	}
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

// cutOrdinal splits "x#2" into "x" and 2. The number is 0 if there is none.
func cutOrdinal(name string) (stem string, n int) {
	i := strings.LastIndexByte(name, '#')
	if i < 0 || !isDigits(name[i+1:]) {
		return name, 0
	}
	n, _ = strconv.Atoi(name[i+1:])
	return name[:i], n
}

// namesakes returns the places of the headers that stand for name, in any letter case.
func namesakes(headers []string, name string) (places []int) {
	matches := match(headers, name)
	for j, h := range headers {
		if slices.ContainsFunc(matches, func(k int) bool { return strings.EqualFold(h, headers[k]) }) {
			places = append(places, j)
		}
	}
	return places
}

// key drops what people vary when they type a header.
func key(header string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.In(r, unicode.Cf, unicode.Pd, unicode.Pi, unicode.Pf) ||
			strings.ContainsRune(`_.:#*/()[]"'`, r) {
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
