package document

import (
	"bytes"
	"os"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

const (
	maxIncludes     = 2000
	maxIncludeDepth = 50
)

// include is a line that holds {{< include name >}} and nothing else.
type include struct {
	offset int // of the line
	name   string
	margin string // what precedes it: indentation, and the marks of quotes and lists
	fence  string // the marks of the fence that it is in, if any; the file is then copied as it is
	inCell bool   // that fence is a cell
}

// expand appends text to out with its includes in place. stack holds the files
// being included, ending with the one that text is from.
func (l *loader) expand(out *mapped, text mapped, stack []*file) {
	l.checkLength(len(out.text)+len(text.text), text.pos(0))
	if l.overflowed {
		return
	}
	done := 0
	for _, inc := range findIncludes(text.text) {
		out.add(string(text.text[done:inc.offset]), text.pos(done))
		line, _, _ := bytes.Cut(text.text[inc.offset:], []byte("\n"))
		done = min(inc.offset+len(line)+1, len(text.text))
		pos := text.pos(inc.offset + len(inc.margin))
		out.addIndented(l.included(inc, pos, stack), inc.margin)
		l.checkLength(len(out.text), pos)
		if l.overflowed {
			return
		}
	}
	out.add(string(text.text[done:]), text.pos(done))
}

func (l *loader) checkLength(length int, pos diag.Pos) {
	if length > maxTextBytes && !l.overflowed {
		l.overflowed = true
		l.stopf(diag.Pos{File: pos.File, Line: max(pos.Line, 1), Col: pos.Col},
			"the report is longer than %d MB with its includes", maxTextBytes>>20)
	}
}

// included returns the text that takes the place of inc.
func (l *loader) included(inc include, pos diag.Pos, stack []*file) (part mapped) {
	l.includes++
	if l.includes > maxIncludes || len(stack) > maxIncludeDepth {
		l.overflowed = true
		l.stopf(pos, "too many includes: the limits are %d in all and %d within each other",
			maxIncludes, maxIncludeDepth)
		return part
	}
	defer l.forCode(inc.inCell)()
	if inc.name == "" {
		l.errorf(pos, "this include names no file")
		return placeholder(pos)
	}
	f := l.find(inc.name, pos, RoleInclude)
	if f.err != nil {
		l.errorf(pos, "%v", l.cannotRead("included file", inc.name, f))
		return placeholder(pos)
	}
	if inc.fence != "" {
		for line := range strings.Lines(f.text) {
			line = strings.TrimSpace(line)
			if strings.HasPrefix(line, inc.fence) && strings.Trim(line, inc.fence) == "" {
				l.errorf(pos, "a line of %s would close the fence around it; "+
					"make the fence longer than %s", inc.name, line)
				return part
			}
		}
		part.add(f.text, diag.Pos{File: f.path, Line: 1, Col: 1})
		return part
	}
	if i := slices.IndexFunc(stack, func(g *file) bool { return os.SameFile(f.info, g.info) }); i >= 0 {
		var names []string
		for _, g := range append(slices.Clone(stack[i:]), f) {
			names = append(names, l.doc.Sources[g.index].Name)
		}
		l.errorf(pos, "the includes form a cycle: %s", strings.Join(names, " -> "))
		return placeholder(pos)
	}
	front, body := l.splitFront(f)
	if len(front.text) > 0 {
		l.hintf(front.pos(0), "the front matter of an included file is ignored")
	}
	l.expand(&part, body, append(stack, f))
	return part
}

// placeholder keeps the place of an include that failed, for a draft to mark.
func placeholder(pos diag.Pos) (part mapped) {
	part.add("\n", pos)
	return part
}

// addIndented appends part, whose places are whole lines or follow a margin,
// with each line behind the given margin.
func (m *mapped) addIndented(part mapped, margin string) {
	rest := strings.Map(func(r rune) rune {
		if r == '>' || r == '\t' {
			return r
		}
		return ' '
	}, margin)
	for i, p := range part.places {
		end := len(part.text)
		if i+1 < len(part.places) {
			end = part.places[i+1].offset
		}
		if p.offset == 0 || part.text[p.offset-1] == '\n' {
			m.text = append(m.text, margin...)
			margin = rest
		}
		m.add(string(part.text[p.offset:end]), p.pos)
		if len(m.text) > maxTextBytes {
			return
		}
	}
	if !bytes.HasSuffix(part.text, []byte("\n")) {
		m.text = append(m.text, '\n')
	}
}

// findIncludes lists the includes in text that are to be replaced. It takes a
// parse to tell which of them are in comments or in code.
func findIncludes(text []byte) []include {
	if !bytes.Contains(text, []byte("{{<")) {
		return nil
	}
	var found []include
	offset := 0
	for line := range strings.Lines(string(text)) {
		code := strings.TrimLeft(line, " \t>-+*0123456789.)")
		if name, argument, _ := markdown.Shortcode(strings.TrimSpace(code)); name == "include" {
			found = append(found, include{offset: offset, name: argument, margin: line[:len(line)-len(code)]})
		}
		offset += len(line)
	}
	if len(found) == 0 {
		return nil
	}
	inert := map[int]bool{}
	within := func(from, to int, do func(inc *include)) {
		compare := func(inc include, from int) int { return inc.offset + len(inc.margin) - from }
		i, _ := slices.BinarySearchFunc(found, from, compare)
		for ; i < len(found) && found[i].offset+len(found[i].margin) < to; i++ {
			do(&found[i])
		}
	}
	Walk(markdown.Parse(string(text), markdown.Options{}).Root, func(n ast.Node) {
		if raw, ok := n.(*markdown.Raw); ok {
			from, inComment := raw.From, false
			within(raw.From, raw.To, func(inc *include) {
				before := text[from:max(inc.offset, from)]
				opens, closes := bytes.LastIndex(before, []byte("<!--")), bytes.LastIndex(before, []byte("-->"))
				if opens != closes {
					inComment = opens > closes
				}
				from, inert[inc.offset] = from+len(before), inComment
			})
		} else if n.IsRaw() && n.Type() == ast.TypeBlock && n.Lines().Len() > 0 {
			within(n.Lines().At(0).Start, n.Lines().At(n.Lines().Len()-1).Stop, func(inc *include) {
				if fence, ok := n.(*markdown.Fence); ok {
					marks := text[n.Pos():]
					inc.inCell = fence.Cell
					inc.fence = string(marks[:len(marks)-len(bytes.TrimLeft(marks, "`~"))])
				}
				isEscaped := markdown.AttrsOf(n).Values["shortcodes"] == "false"
				inert[inc.offset] = n.Kind() != markdown.KindFence || isEscaped
			})
		}
	})
	return slices.DeleteFunc(found, func(inc include) bool { return inert[inc.offset] })
}
