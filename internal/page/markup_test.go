package page

import (
	"encoding/base64"
	"html"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

var (
	notMarkup = regexp.MustCompile(`(?s)<style>.*?</style>|<script>.*?</script>|<!--.*?-->`)
	anyTag    = regexp.MustCompile(`<(/?)([a-zA-Z][\w-]*)((?:[^>"]|"[^"]*")*)>`)
	idValue   = regexp.MustCompile(` id="([^"]*)"`)
	fragment  = regexp.MustCompile(` href="#([^"]*)"`)
)

// checkPage tests what holds of every page: its tags pair up, no link is inside
// another, its ids differ, and each link within it leads to one.
func checkPage(t testing.TB, page string) {
	t.Helper()
	if !utf8.ValidString(page) {
		t.Error("the page is not UTF-8")
	}
	var open, linked []string
	ids := map[string]bool{}
	for _, m := range anyTag.FindAllStringSubmatch(notMarkup.ReplaceAllString(page, ""), -1) {
		closing, name, attributes := m[1] != "", m[2], m[3]
		if id := idValue.FindStringSubmatch(attributes); id != nil {
			if ids[html.UnescapeString(id[1])] {
				t.Errorf("two elements have the id %s", id[1])
			}
			ids[html.UnescapeString(id[1])] = true
		}
		if to := fragment.FindStringSubmatch(attributes); to != nil {
			id, _ := url.PathUnescape(html.UnescapeString(to[1]))
			linked = append(linked, id)
		}
		switch {
		case strings.HasSuffix(attributes, "/"), slices.Contains([]string{"meta", "link", "img", "br", "hr", "input", "wbr", "col"}, name):
		case !closing && name == "a" && slices.Contains(open, "a"):
			t.Fatalf("%s is inside a link", m[0])
		case !closing:
			open = append(open, name)
		case len(open) == 0 || open[len(open)-1] != name:
			t.Fatalf("%s does not close the last of %v", m[0], open)
		default:
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		t.Errorf("left open: %v", open)
	}
	for _, id := range linked {
		if !ids[id] {
			t.Errorf("a link leads to #%s, which nothing has", id)
		}
	}
}

// decodeURL returns the contents of a data: URL as it stands in an attribute.
func decodeURL(t testing.TB, href string) string {
	t.Helper()
	_, encoded, _ := strings.Cut(html.UnescapeString(href), ";base64,")
	data, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
