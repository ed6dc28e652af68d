package program

import (
	"cmp"
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/hopbook/hopbook/internal/diag"
)

// place is an offset in a cell. Generated code has no cell.
type place struct {
	cell   *cell
	offset int
}

type fault struct {
	at  place
	msg string
}

func (b *builder) errorf(c *cell, offset int, format string, args ...any) {
	b.errs = append(b.errs, fault{place{c, offset}, fmt.Sprintf(format, args...)})
}

func (b *builder) placeOf(pos token.Pos) place { return b.place(b.fset.Position(pos)) }

func (b *builder) place(p token.Position) place {
	code, _, ok := b.codeAt(p.Filename, p.Line)
	if !ok {
		return place{}
	}
	c := b.cells[code]
	return place{c, c.starts[min(p.Line, len(c.starts))-1] + max(p.Column, 1) - 1}
}

func (at place) pos() diag.Pos {
	line, col := at.cell.lineCol(at.offset)
	if line > len(at.cell.Lines) {
		line, col = len(at.cell.Lines), 1
	}
	pos := at.cell.Lines[line-1]
	pos.Col += col - 1
	return pos
}

func (b *builder) errorAt(at place, msg string) *diag.Error {
	pos := diag.Pos{File: b.doc.Path}
	if at.cell != nil {
		pos = at.pos()
	}
	return b.doc.Errorf(pos, "%s", b.names.restore(msg))
}

// faults returns the recorded faults in reading order, each once.
func (b *builder) faults() diag.List {
	index := func(f fault) int {
		if f.at.cell == nil {
			return len(b.cells)
		}
		return f.at.cell.index
	}
	slices.SortStableFunc(b.errs, func(x, y fault) int {
		return cmp.Or(index(x)-index(y), x.at.offset-y.at.offset)
	})
	var list diag.List
	for _, f := range slices.CompactFunc(b.errs, func(x, y fault) bool { return x.at == y.at }) {
		if f.at.cell == nil && len(list) > 0 {
			break // such as an import left unused by a faulty statement
		}
		name, undefined := strings.CutPrefix(f.msg, "undefined: ")
		if undefined && b.names.broken[name] {
			continue // perhaps declared in the cell that could not be read
		}
		if len(b.names.broken) > 0 && strings.Contains(f.msg, "have (unknown type") {
			continue // the result of a call of such a name
		}
		if undefined {
			f.msg += b.hint(name)
		} else if strings.HasSuffix(f.msg, " is not used") {
			f.msg += "; " + onlyLast
		} else if rest, ok := strings.CutPrefix(f.msg, "params."); ok && strings.Contains(rest, " undefined (") {
			f.msg = b.noSuchParam(rest[:strings.Index(rest, " ")])
		}
		list = append(list, b.errorAt(f.at, f.msg))
	}
	return list
}

// hint says what an undefined name may have been meant as.
func (b *builder) hint(name string) string {
	if pkgName, member, ok := strings.Cut(name, "."); ok {
		for _, d := range b.names.imports {
			if pkg, err := b.importer.Import(d.path); d.spelling == pkgName && err == nil {
				isPrivate := func(name string) bool { return !token.IsExported(name) }
				return diag.Suggest(member, slices.DeleteFunc(pkg.Scope().Names(), isPrivate))
			}
		}
		return ""
	}
	for _, d := range b.names.declared {
		if d.name == name {
			return fmt.Sprintf("; it is not declared until %s", place{d.cell, d.offset}.pos())
		}
	}
	if len(name) <= 2 {
		return "" // every short name is near some other
	}
	return diag.Suggest(name, slices.AppendSeq(types.Universe.Names(), maps.Keys(b.names.visible)))
}

func (b *builder) noSuchParam(name string) string {
	var known []string
	for _, p := range b.doc.Params {
		known = append(known, p.Name)
	}
	return "params." + name + " is not declared under params: in the front matter" + diag.Suggest(name, known)
}

// wordAt returns the identifier that starts at offset.
func (c *cell) wordAt(offset int) string {
	rest := c.Text[offset:]
	endsName := func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	if end := strings.IndexFunc(rest, endsName); end >= 0 {
		return rest[:end]
	}
	return rest
}
