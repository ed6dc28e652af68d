package bib

import (
	"fmt"
	"strings"

	"github.com/hopbook/hopbook/internal/diag"
)

const (
	maxErrors        = 20
	maxDepth         = 100      // of braces
	maxFieldBytes    = 1 << 20  // the author lists of particle physics reach 100 KB
	maxExpandedBytes = 32 << 20 // strings made of strings grow exponentially
)

// parser reads one file. The grammar is BibTeX's, with biber's % comments.
type parser struct {
	lib        *Library
	file, text string
	at         int
	mark       mark
	errs       diag.List
	escapes    bool // \{ and \} count as no braces
	stopped    bool // a limit was passed
}

// mark is the last offset whose line is known, so that lines are counted once.
type mark struct{ offset, line, lineStart int }

// fault is a syntax error at an offset.
type fault struct {
	at  int
	msg string
}

func faultAt(at int, format string, args ...any) *fault {
	return &fault{at, fmt.Sprintf(format, args...)}
}

func (p *parser) pos(offset int) diag.Pos {
	m := &p.mark
	if offset < m.offset {
		*m = mark{line: 1}
	}
	passed := p.text[m.offset:offset]
	if n := strings.Count(passed, "\n"); n > 0 {
		m.line += n
		m.lineStart = m.offset + strings.LastIndexByte(passed, '\n') + 1
	}
	m.offset = offset
	return diag.Pos{File: p.file, Line: m.line, Col: offset - m.lineStart + 1}
}

// parse takes whatever lies between entries as a comment.
func (p *parser) parse() {
	found := false
	for !p.stopped && len(p.errs) < maxErrors {
		i := strings.IndexAny(p.text[p.at:], "@%")
		if i < 0 {
			break
		}
		start := p.at + i
		p.at = start
		if p.text[start] == '%' {
			p.skipSpace()
			continue
		}
		p.at++
		isBlock, f := p.block(start)
		found = found || isBlock
		if f != nil {
			p.errs = append(p.errs, diag.Errorf(p.pos(f.at), p.text, "%s", f.msg))
			p.at = p.nextBlock(start)
		}
	}
	p.at = 0
	if !found && len(p.errs) == 0 {
		p.skipSpace()
		if p.at < len(p.text) {
			p.errs = append(p.errs, diag.Errorf(p.pos(p.at), p.text,
				"this file has no entry such as @article{key, ...}; export the bibliography as BibTeX or BibLaTeX"))
		}
	}
}

// nextBlock returns the offset of the next line after offset that starts with @.
func (p *parser) nextBlock(offset int) int {
	first := true
	for line := range strings.Lines(p.text[offset:]) {
		if !first && strings.HasPrefix(strings.TrimLeft(line, " \t"), "@") {
			break
		}
		first = false
		offset += len(line)
	}
	return offset
}

// block reads what follows the @ at start, unless that is part of a comment,
// as in an e-mail address.
func (p *parser) block(start int) (isBlock bool, f *fault) {
	p.skipBlanks()
	kind := strings.ToLower(p.word())
	p.skipBlanks()
	var closer byte
	switch p.peek() {
	case '{':
		closer = '}'
	case '(':
		closer = ')'
	}
	beginsLine := start == 0 || p.text[start-1] == '\n'
	switch {
	case kind == "comment":
		if closer == '}' {
			_, f = p.braced()
		}
		return true, f
	case closer == 0 && beginsLine && kind != "":
		return true, faultAt(start, "@%s must be followed by {, as in @%[1]s{key, ...}", kind)
	case closer == '}' && beginsLine && kind == "":
		return true, faultAt(start, "this entry has no type, as in @article{key, ...}")
	case closer == 0, kind == "", strings.Contains(kind, "."):
		return false, nil
	}
	p.at++
	switch kind {
	case "preamble":
		_, f = p.value()
		if f == nil && !p.take(closer) {
			f = faultAt(start, "this @preamble is not closed: a %c is missing", closer)
		}
	case "string":
		f = p.fields(start, "this @string", closer, func(name string, v field) { p.lib.strings[name] = v })
	default:
		f = p.entryEitherWay(start, kind, closer)
	}
	return true, f
}

// entryEitherWay reads an entry as BibTeX does, which counts every brace: a Windows
// path may end in a backslash. Failing that, it passes over \{ and \}, as Pandoc does.
func (p *parser) entryEitherWay(start int, kind string, closer byte) *fault {
	at, mark := p.at, p.mark
	f := p.entry(start, kind, closer)
	if f == nil || p.stopped {
		return f
	}
	p.at, p.mark, p.escapes = at, mark, true
	defer func() { p.escapes = false }()
	if p.entry(start, kind, closer) == nil {
		return nil
	}
	return f
}

func (p *parser) entry(start int, kind string, closer byte) *fault {
	e := Entry{Pos: p.pos(start), kind: kind, fields: map[string]field{}}
	p.skipSpace()
	keyAt := p.at
	for p.at < len(p.text) && p.peek() != closer && !strings.ContainsRune(",\n{", rune(p.peek())) {
		p.at++
	}
	e.Key = strings.TrimSpace(p.text[keyAt:p.at])
	switch name, _, isField := strings.Cut(e.Key, "="); {
	case isField && (p.peek() == '{' || strings.ContainsAny(e.Key, ` "`)):
		if key, _, ok := strings.Cut(strings.TrimSpace(name), " "); ok {
			return faultAt(keyAt+len(key), "a comma is missing after the key %s", key)
		}
		return faultAt(start, "this entry has no key, as in @%s{key, ...}", kind)
	case !p.take(',') && p.peek() != closer && p.at < len(p.text):
		return faultAt(keyAt+len(e.Key), "a comma is missing after the key %s", e.Key)
	}
	f := p.fields(start, "the entry "+e.Key, closer, func(name string, v field) {
		if first, repeated := e.fields[name]; !repeated || first.text == "" {
			e.fields[name] = v
		}
	})
	// JabRef and EndNote leave the key empty until asked for one. Such an entry
	// cannot be cited, and does no harm.
	if f == nil && e.Key != "" {
		p.lib.entries = append(p.lib.entries, e)
	}
	return f
}

// fields reads "name = value" pairs up to the closer of the block at start.
func (p *parser) fields(start int, what string, closer byte, set func(string, field)) *fault {
	var runaway *fault // a value that seems to have swallowed the fields after it
	for {
		for p.take(',') {
		}
		if p.take(closer) {
			return nil
		}
		if p.at == len(p.text) || p.peek() == '@' {
			if runaway != nil {
				return runaway
			}
			return faultAt(start, "%s is not closed: a %c is missing", what, closer)
		}
		nameAt := p.at
		name := p.fieldName()
		if name == "" || !p.take('=') {
			if runaway != nil {
				return runaway
			}
			return faultAt(nameAt, "expected a field of %s, such as title = {...}", what)
		}
		pos := p.pos(nameAt)
		p.skipSpace()
		valueAt := p.at
		v, f := p.value()
		if f != nil {
			return f
		}
		if runaway == nil && holdsField(v.text) {
			runaway = faultAt(valueAt, "the value of %s is not closed: a closing brace or quote is missing", name)
		}
		v.pos = pos
		set(name, v)
		end := p.at
		p.skipSpace()
		if p.at == len(p.text) || p.peek() == ',' || p.peek() == closer || p.peek() == '@' {
			continue
		}
		switch {
		case runaway != nil:
			return runaway
		case strings.Contains(p.text[end:p.at], "\n"):
			return faultAt(end, "a comma is missing after the value of %s", name)
		}
		return faultAt(p.at, "the value of %s ends here; "+
			"put all of it in one pair of braces, and a comma after it", name)
	}
}

// fieldName allows spaces, for the "funding_text 1" of Scopus.
func (p *parser) fieldName() string {
	start := p.at
	for p.word() != "" {
		for p.peek() == ' ' {
			p.at++
		}
	}
	return strings.ToLower(strings.TrimSpace(p.text[start:p.at]))
}

// holdsField reports whether a later line of text looks like `name = {`.
func holdsField(text string) bool {
	_, rest, _ := strings.Cut(text, "\n")
	for line := range strings.Lines(rest) {
		name, value, ok := strings.Cut(line, "=")
		name, value = strings.TrimSpace(name), strings.TrimSpace(value)
		isValue := value == "" || strings.IndexAny(value, `{"`) == 0 || strings.HasSuffix(value, ",")
		if ok && isValue && name != "" && strings.TrimFunc(name, isLetter) == "" {
			return true
		}
	}
	return false
}
