// Package tex reads TeX maths, and writes it as MathML or as spans of text.
//
// The source is cut into tokens, macros are expanded as the parser asks for
// them, and the parser builds a tree of TeX's atoms. Each writer spaces those
// atoms by TeX's rules, so that a formula does not depend on a browser's.
package tex

import (
	"fmt"
	"maps"
	"slices"
)

// The limits of one formula; docs/maths.md states them.
const (
	maxBytes    = 100_000
	maxDepth    = 100
	maxExpanded = 100_000 // tokens that macros may produce
	maxColumns  = 200
	maxCells    = 50_000 // the empty ones at the ends of short rows too
	maxLength   = 200    // em
)

// maxReportExpanded bounds the tokens that macros produce in all that share them.
const maxReportExpanded = 1_000_000

// Error is a fault in a formula.
type Error struct {
	Offset int // in bytes
	Msg    string
}

func (e *Error) Error() string { return e.Msg }

// Formula is parsed maths.
type Formula struct {
	Tag     string // the text of a \tag that names the whole formula
	BareTag bool   // it was \tag*, which has no parentheses
	Lines   []Line // nil unless the formula has a \label

	// HeaderErr says why the formula was read without the macros of the header.
	HeaderErr error

	atoms     []*node
	outermost *table   // its lines outside any environment, even if there is only one
	used      []string // the built-in commands and environments in it
}

// Parse reads one formula, and adds its definitions to macros, which may be
// nil. A fault is an *Error.
func Parse(src string, macros *Macros) (*Formula, error) {
	if len(src) > maxBytes {
		return nil, &Error{Msg: fmt.Sprintf("this formula is longer than %d bytes", maxBytes)}
	}
	if macros == nil {
		macros = new(Macros)
	}
	f, err := parseWith(src, macros)
	if err == nil || len(macros.header) == 0 {
		return f, err
	}
	own := macros.withoutHeader()
	f, again := parseWith(src, own)
	macros.expanded = own.expanded
	if again != nil {
		return nil, err
	}
	maps.Copy(macros.defined, own.defined)
	f.HeaderErr = err
	return f, nil
}

func parseWith(src string, macros *Macros) (f *Formula, err error) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case *Error:
			f, err = nil, fault
		default:
			panic(fault)
		}
	}()
	p := parser{stream: newStream(src, macros)}
	return p.formula(), nil
}

// fail abandons the formula; Parse recovers.
func fail(at token, format string, args ...any) {
	panic(&Error{Offset: at.pos, Msg: fmt.Sprintf(format, args...)})
}

// Empty reports whether f shows nothing, as when it only defines macros.
func (f *Formula) Empty() bool {
	return !slices.ContainsFunc(f.atoms, (*node).isAtom)
}
