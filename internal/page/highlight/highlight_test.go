package highlight

import (
	"html"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
)

var span = regexp.MustCompile(`<span class="(\w+)">([^<]*)</span>`)

func TestTokens(t *testing.T) {
	for _, c := range [][3]string{
		{"go", "for x := f(1e3, `a`) { len(p.len) } // <c>", "key‹for› x := fun‹f›(num‹1e3›, str‹`a`›) { typ‹len›(p.len) } com‹// <c>›"},
		{"Go", `"open`, `str‹"open›`},
		{"sh", `echo $HOME it's#x "a" # c`, `echo key‹$HOME› it's#x str‹"a"› com‹# c›`},
		{"yaml", "a-b: 1.5\nurl: https://x", "fun‹a-b›: num‹1.5›\nfun‹url›: https://x"},
		{"json", `{"a": "\"", "b": null}`, `{fun‹"a"›: str‹"\""›, fun‹"b"›: key‹null›}`},
		{"tex", `\alpha_1 \% % c`, `key‹\alpha›_num‹1› \% com‹% c›`},
		{"python", "def f(): '''a\nb'''", "key‹def› fun‹f›(): str‹'''a\nb'''›"},
		{"markdown", "# H\n```{go}\nif\n```\nif", "key‹# H›\ncom‹```{go}›\nkey‹if›\ncom‹```›\nif"},
		{"unknown", "if <1>", "if <1>"},
	} {
		if got := html.UnescapeString(span.ReplaceAllString(HTML(c[1], c[0]), "$1‹$2›")); got != c[2] {
			t.Errorf("%s: got %q, want %q", c[0], got, c[2])
		}
	}
}

// Whatever the code, it is all there, in order, and escaped.
func TestNothingIsLost(t *testing.T) {
	bits := strings.Split("\"|'|`|\\|/*|*/|//|#|%|$|@|:|=|(|<b>|&|\n|\r| |1|.|if|é|\xff|\uFEFF|```go\n|```\n|---\n|'''|//line a:9\n", "|")
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		var code string
		for range random.IntN(10) {
			code += bits[random.IntN(len(bits))]
		}
		for lang := range strings.FieldsSeq("go md sh yaml toml json tex bib css py r julia matlab c js rust") {
			if got := span.ReplaceAllString(HTML(code, lang), "$2"); got != html.EscapeString(code) {
				t.Fatalf("%s: %q became %q", lang, code, got)
			}
		}
	}
}
