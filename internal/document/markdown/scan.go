package markdown

import (
	"bytes"
	"sort"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

// ahead returns the source up to the end of the block being read, and the
// reader's offset in it. Looking ahead in these bytes is simpler than by lines;
// the markers of enclosing quotes and lists are among them, and do no harm.
func ahead(parent ast.Node, r text.Reader) (src []byte, at int) {
	_, segment := r.Position()
	lines := parent.Lines()
	return r.Source()[:lines.At(lines.Len()-1).Stop], segment.Start
}

// advanceTo moves r forward to an offset in its block.
func advanceTo(r text.Reader, offset int) {
	for {
		line, segment := r.PeekLine()
		if line == nil {
			return
		}
		if offset < segment.Stop || line[len(line)-1] != '\n' {
			r.Advance(max(offset-segment.Start, 0) + segment.Padding)
			return
		}
		r.AdvanceLine()
	}
}

// clip returns the parts of a block's lines that lie between two offsets.
func clip(parent ast.Node, from, to int) []text.Segment {
	lines := parent.Lines()
	var parts []text.Segment
	i := sort.Search(lines.Len(), func(i int) bool { return lines.At(i).Stop > from })
	for ; i < lines.Len() && lines.At(i).Start < to; i++ {
		parts = append(parts, text.NewSegment(max(lines.At(i).Start, from), min(lines.At(i).Stop, to)))
	}
	return parts
}

// run counts the bytes equal to c from src[at] on.
func run(src []byte, at int, c byte) int {
	n := 0
	for at+n < len(src) && src[at+n] == c {
		n++
	}
	return n
}

func hasPrefix(src []byte, at int, prefix string) bool {
	return len(src)-at >= len(prefix) && string(src[at:at+len(prefix)]) == prefix
}

// lineEnd returns the offset of the end of the line that holds src[at].
func lineEnd(src []byte, at int) int {
	if i := bytes.IndexByte(src[at:], '\n'); i >= 0 {
		return at + i
	}
	return len(src)
}

// codeEnd returns the end of the code span that opens at src[at]. If it never
// closes, that is the end of its opening backticks.
func codeEnd(src []byte, at int) (end int, closed bool) {
	n := run(src, at, '`')
	for i := at + n; ; {
		j := bytes.IndexByte(src[i:], '`')
		if j < 0 {
			return at + n, false
		}
		m := run(src, i+j, '`')
		i += j + m
		if m == n {
			return i, true
		}
	}
}

// skip returns the end of the escape, code span, formula or single byte at
// src[at], so that a scan does not take what is inside one for markup.
func skip(src []byte, at int) int {
	switch src[at] {
	case '\\':
		return min(at+2, len(src))
	case '`':
		end, _ := codeEnd(src, at)
		return end
	case '$':
		if end := mathEnd(src, at); end > 0 {
			return end
		}
	}
	return at + 1
}
