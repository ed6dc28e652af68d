package tex

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"
)

// notXML reports whether r is a character that HTML takes and XML does not.
func notXML(r rune) bool { return r == 0xfffe || r == 0xffff }

// FuzzParse checks that any source gives a placed error or sound MathML, and that
// any value can stand in a formula.
func FuzzParse(f *testing.F) {
	for _, src := range corpus(f) {
		f.Add(src)
	}
	f.Add(`\newcommand{\f}[2][a]{#1^#2}\let\g\f\g{x}\DeclarePairedDelimiter\p()\p[\big]x\genfrac[]{0pt}1ab`)
	f.Add("\\begin{array}{*{2}{c|}@{\\,}l}\\multicolumn{2}{c}{é₁}\\\\[1em]\\cline{1-2}x\u0302\\end{array}")
	f.Fuzz(func(t *testing.T, src string) {
		if strings.ContainsFunc(src, notXML) || len(src) > 4000 {
			t.Skip()
		}
		formula, err := Parse(src, nil)
		if e, ok := errors.AsType[*Error](err); err != nil && (!ok || e.Offset < 0 || e.Offset > len(src)) {
			t.Fatalf("the error %#v has no place", err)
		}
		if err == nil {
			for _, display := range []bool{false, true} {
				if _, err := textOf(formula.MathML(display)); err != nil {
					t.Fatalf("%v in %s", err, formula.MathML(display))
				}
			}
			if formula.Spans(); !utf8.ValidString(formula.Plain()) {
				t.Fatalf("its text is %q", formula.Plain())
			}
		}
		for _, part := range Split(src) {
			if !strings.HasPrefix(src[part.Offset:], part.Text) {
				t.Fatalf("%+v is not at its offset", part)
			}
		}
		if _, err := Parse("x^"+Literal(src), nil); err != nil {
			t.Fatalf("as a value: %v", err)
		}
	})
}
