package article

import (
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/document"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

// This file reads the commands of LaTeX's algpseudocode package, in any case of
// letters, as pseudocode.js does.

// statement says how a command that starts a line is shown. Each %1 or %2 in its
// form is an argument, and the rest are keywords.
type statement struct {
	form          string
	closes, opens bool // a level of indentation
	unnumbered    bool
}

func statementOf(command string) (s statement, ok bool) {
	switch name := strings.ToLower(command); name {
	case "state":
	case "statex":
		s.unnumbered = true
	case "require", "ensure", "input", "output":
		s.form, s.unnumbered = strings.ToUpper(name[:1])+name[1:]+":", true
	case "return", "print", "break", "continue":
		s.form = name
	case "if":
		s.form, s.opens = "if %1 then", true
	case "elsif", "elif", "elseif":
		s.form, s.closes, s.opens = "else if %1 then", true, true
	case "else":
		s.form, s.closes, s.opens = name, true, true
	case "for", "while", "upon":
		s.form, s.opens = name+" %1 do", true
	case "forall", "foreach":
		s.form, s.opens = "for "+name[len("for"):]+" %1 do", true
	case "repeat", "loop":
		s.form, s.opens = name, true
	case "until":
		s.form, s.closes = "until %1", true
	case "procedure", "function":
		s.form, s.opens = name+" %2", true
	case "endif", "endfor", "endwhile", "endupon", "endloop", "endprocedure", "endfunction":
		s.form, s.closes = "end "+name[len("end"):], true
	default:
		return s, false
	}
	return s, true
}

// isAlgorithm tells pseudocode that is LaTeX from plain text, which stays a listing.
func isAlgorithm(code *document.Pseudocode) bool {
	return code != nil && (code.Label != "" || strings.Contains(code.TeX, `\begin{algorithm`))
}

// numberAlgorithm counts one with a label or a caption, unless it is in a div
// that has an algorithm's number.
func (r *resolver) numberAlgorithm(f *markdown.Fence, code *document.Pseudocode) {
	for n := f.Parent(); n != nil; n = n.Parent() {
		if t := r.numbered[n]; t != nil && t.Kind == Algorithm {
			return
		}
	}
	label := r.attrs(f).ID
	if label != "" || strings.Contains(code.TeX, `\caption`) {
		r.numbered[f] = r.next(Algorithm, label)
	}
}

// gatherAlgorithm makes the label among its options the fence's id.
func (r *resolver) gatherAlgorithm(f ast.Node, code *document.Pseudocode) {
	if code.Label != "" {
		r.reserveOptional(code.Label, code.LabelPos, func(id string) { r.renamed[f] = id })
	}
}

func (r *resolver) algorithm(p *document.Prose, f *markdown.Fence, code *document.Pseudocode) *Float {
	float := &Float{At: at(p, f), Attrs: Attrs{ID: r.attrs(f).ID}, Kind: Algorithm, Target: r.numbered[f]}
	body, found := algorithmicEnvironment(code.TeX)
	in := &texText{r: r, source: code.TeX, pos: code.Pos}
	if i := strings.Index(code.TeX, `\caption`); i >= 0 {
		in.at = i + len(`\caption`)
		in.skipOption()
		float.Caption = in.argument()
	}
	if !found {
		float.Content = []Node{&CodeBlock{At: float.At, Code: code.TeX}}
		return float
	}
	steps := &Pseudocode{At: float.At, TeX: code.TeX[body.start:body.end]}
	in.source, in.at = code.TeX[:body.end], body.start
	steps.Steps = in.steps(code.LineNumbers)
	float.Content = []Node{steps}
	return float
}

type extent struct{ start, end int }

func algorithmicEnvironment(source string) (e extent, found bool) {
	const begin, end = `\begin{algorithmic}`, `\end{algorithmic}`
	e.start, e.end = strings.Index(source, begin), strings.LastIndex(source, end)+len(end)
	return e, e.start >= 0 && e.end > e.start+len(begin)
}

// steps reads statements up to the end of the source.
func (t *texText) steps(numbered bool) (steps []Step) {
	indent, count := 0, 0
	for t.at < len(t.source) {
		s, isStatement := statementOf(t.peekCommand())
		if isStatement {
			t.command()
		}
		content := t.keywords(s.form)
		content = trimEnd(append(content, t.untilStatement()...), " \n")
		next, _ := statementOf(t.peekCommand())
		if len(content) == 0 && (!isStatement || next.form != "" && !next.opens && !next.closes) {
			continue // as in \State \Return, which is one line
		}
		if s.closes {
			indent = max(indent-1, 0)
		}
		step := Step{Indent: indent, Content: content}
		if numbered && isStatement && !s.unnumbered {
			count++
			step.Number = count
		}
		steps = append(steps, step)
		if s.opens {
			indent++
		}
	}
	return steps
}

// keywords returns a statement's form in bold, with its arguments in place.
func (t *texText) keywords(form string) (list []Node) {
	for word := range strings.FieldsSeq(form) {
		switch word {
		case "%1":
			list = append(list, t.argument()...)
		case "%2":
			list = append(list, t.call()...)
		default:
			list = append(list, styled(Strong, word))
		}
		list = append(list, &Text{Text: " "})
	}
	return list
}

// call reads {name}{arguments}.
func (t *texText) call() []Node {
	name := smallCaps(t.argument())
	arguments := t.argument()
	return append(append([]Node{name, &Text{Text: "("}}, arguments...), &Text{Text: ")"})
}

// algorithmCommand reads those that stand within a line.
func (t *texText) algorithmCommand(command string) (list []Node, ok bool) {
	switch name := strings.ToLower(command); name {
	case "call":
		return t.call(), true
	case "comment":
		content := append([]Node{&Text{Text: "▷" + nbsp}}, t.argument()...)
		return []Node{&Span{Attrs: Attrs{Classes: []string{"comment"}}, Content: content}}, true
	case "and", "or", "xor", "not", "to", "downto", "true", "false":
		return []Node{styled(Strong, name), &Text{Text: " "}}, true
	}
	return nil, false
}
