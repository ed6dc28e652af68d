package document

import (
	"regexp"
	"sync"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// Pseudocode is a fence of LaTeX's algorithmic commands, as Quarto's pseudocode
// extension takes it.
type Pseudocode struct {
	Label       string
	LabelPos    diag.Pos
	LineNumbers bool
	TeX         string // without the options

	origin mapped
}

// Pos returns the place of an offset into TeX.
func (p *Pseudocode) Pos(offset int) diag.Pos { return p.origin.pos(offset) }

func isPseudocode(f *markdown.Fence) bool { return f.Lang == "pseudocode" }

var algorithmLabel = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\\label\{(algo?-[^{}]+)\}`) })

func (l *loader) visitPseudocode(p *Prose, f *markdown.Fence) {
	options, text := l.splitOptions(p, f)
	code := &Pseudocode{TeX: string(text.text), origin: text}
	numbers := options.get("line-number", "html-line-number")
	code.LineNumbers = numbers.absent() || numbers.Value != "false"
	if name := options.get("label"); !name.absent() {
		code.Label, code.LabelPos = markdown.Label(name.Value), name.pos()
	} else if m := algorithmLabel().FindStringSubmatchIndex(code.TeX); m != nil {
		code.Label, code.LabelPos = markdown.Label(code.TeX[m[2]:m[3]]), code.Pos(m[2])
	}
	if kind := l.doc.Front.Crossref.KindOf(code.Label); kind != "" && kind != Algorithm {
		l.hintf(code.LabelPos, "this label has no effect; to number an algorithm, start it with alg-")
		code.Label = ""
	}
	if markdown.AttrsOf(f).ID != "" {
		code.Label = ""
	}
	if code.Label != "" {
		l.defineOptional(code.Label, code.LabelPos, f)
	}
	p.Algorithms[f] = code
}
