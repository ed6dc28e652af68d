package page

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
)

// section has one of most things. N stands for its number.
var section = strings.ReplaceAll(`
## Results {#sec-N}

Some *prose* with $\beta_0 = \beta m_0 / \psi$, a value ~{go} 1.5~, a note^[Text.] and
references to @fig-N, @eq-N and @sec-0 [@keyN].

### Method

$$ \epsilon = 1 - e^{-\beta_0/\Gamma} \sum_{j=0}^{m_0-1} \frac{\beta_0^j}{j!} $$ {#eq-N}

| $L$ | Capacity |
|---|--:|
| 38 | 22.09 |

~~~{go}
//| label: fig-N
//| fig-cap: Capacity against $L$.
- figure: {svg: <svg>`+strings.Repeat("<g/>", 1000)+`</svg>, csv: "x,y\n1,2\n"}
- claim: {group: GN, text: The peak is near $\psi = 0.96$, stated: "1", computed: "1", holds: true}
~~~
`, "~", "`")

// BenchmarkRender shows that time and memory grow as a report's length does.
func BenchmarkRender(b *testing.B) {
	for _, sections := range []int{1, 10, 100, 1000} {
		b.Run(fmt.Sprint("sections=", sections), func(b *testing.B) {
			var source, bib strings.Builder
			for i := range sections {
				source.WriteString(strings.ReplaceAll(section, "N", strconv.Itoa(i)))
				fmt.Fprintf(&bib, "@misc{key%d, title = {A title}}\n", i)
			}
			in, err := load(b, project(b, map[string]string{
				"report.md": "---\nbibliography: r.bib\nexecute: {echo: false}\n---\n" + source.String(), "r.bib": bib.String(),
			}))
			b.ReportAllocs()
			for err == nil && b.Loop() {
				_, err = render(in)
			}
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}
