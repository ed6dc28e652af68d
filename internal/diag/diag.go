// Package diag describes faults in a user's files by place and cause.
package diag

import (
	"errors"
	"fmt"
	"strings"
)

// Pos is a place in a source file. Line and Col count from 1, and 0 means
// unknown. Col counts bytes of UTF-8, as the Go compiler does.
type Pos struct {
	File      string
	Line, Col int
}

func (p Pos) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, max(p.Col, 1))
}

// Error is one fault. It prints as "file:line:col: message", followed by the
// offending line and a caret when Source is known.
type Error struct {
	Pos    Pos
	Msg    string
	Source string // the text of line Pos.Line
}

// Errorf returns an Error at pos. text is the whole of pos.File, or "".
func Errorf(pos Pos, text, format string, args ...any) *Error {
	return &Error{Pos: pos, Msg: fmt.Sprintf(format, args...), Source: line(text, pos.Line)}
}

func line(text string, n int) string {
	for l := range strings.Lines(text) {
		n--
		if n == 0 {
			return strings.TrimRight(l, "\r\n")
		}
	}
	return ""
}

func (e *Error) Error() string {
	head := e.Msg
	if e.Pos.File != "" {
		head = e.Pos.String() + ": " + e.Msg
	}
	if strings.TrimSpace(e.Source) == "" {
		return head
	}
	return head + "\n" + e.Excerpt()
}

// Excerpt returns the offending line over a caret. A long line is cut to the
// part around the caret.
func (e *Error) Excerpt() string {
	const reach = 80
	at := min(max(e.Pos.Col-1, 0), len(e.Source))
	before, after := []rune(e.Source[:at]), []rune(e.Source[at:])
	if len(before) > reach {
		before = append([]rune("…"), before[len(before)-reach:]...)
	}
	if len(after) > reach {
		after = append(after[:reach], '…')
	}
	pad := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, string(before))
	return "    " + string(before) + string(after) + "\n    " + pad + "^"
}

// List is several faults, reported together.
type List []*Error

func (l List) Error() string {
	parts := make([]string, len(l))
	for i, e := range l {
		parts[i] = e.Error()
	}
	return strings.Join(parts, "\n")
}

// Err returns l as an error, or nil if it is empty.
func (l List) Err() error {
	if len(l) == 0 {
		return nil
	}
	return l
}

// From returns the faults in err. An error with no place becomes one fault
// with a zero Pos.
func From(err error) List {
	if err == nil {
		return nil
	}
	if l, ok := errors.AsType[List](err); ok {
		return l
	}
	if e, ok := errors.AsType[*Error](err); ok {
		return List{e}
	}
	return List{{Msg: err.Error()}}
}
