package document

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/hopbook/hopbook/internal/bib"
	"github.com/hopbook/hopbook/internal/diag"
	"github.com/hopbook/hopbook/internal/document/markdown"
)

func (l *loader) readBibliography(v value) {
	for _, item := range v.items() {
		if l.doc.Bibliography == nil {
			l.doc.Bibliography = map[string]bib.Entry{}
		}
		f := l.find(item.text(), item.pos(), l.readText)
		if f.err != nil {
			l.cannotRead(item.pos(), "bibliography", item.Value, f)
			l.brokenBib = true
			continue
		}
		entries, err := bib.Parse(f.path, f.text)
		for _, e := range diag.From(err) {
			l.errorf(e.Pos, "%s", e.Msg)
			l.brokenBib = true
		}
		for _, e := range entries {
			key := markdown.Label(e.Key)
			// Files exported from one library overlap, which does no harm.
			if first, taken := l.doc.Bibliography[key]; taken && first.HTML() != e.HTML() {
				l.errorf(e.Pos, "duplicate key %s; another entry has it at %v", key, first.Pos)
				continue
			}
			l.doc.Bibliography[key] = e
		}
	}
}

// readNoCite reads "@a, @b", or "@*" for the whole bibliography.
func (l *loader) readNoCite(v value) {
	for _, item := range v.items() {
		for key := range strings.FieldsFuncSeq(item.text(), func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("@,;[]", r) }) {
			key = markdown.Label(key)
			switch _, known := l.doc.Bibliography[key]; {
			case key == "*":
				l.doc.Front.NoCite = append(l.doc.Front.NoCite, slices.Sorted(maps.Keys(l.doc.Bibliography))...)
			case known:
				l.doc.Front.NoCite = append(l.doc.Front.NoCite, key)
			default:
				l.unknownKey(key, item.pos(), true)
			}
		}
	}
}

// Cites reports whether r is meant as a citation even if its key is unknown.
// Outside square brackets, "@name" is text in a report without a bibliography,
// and so is "@5 GHz" in any.
func (d *Document) Cites(r *markdown.Ref) bool {
	return r.Grouped() || d.Bibliography != nil && !unicode.IsDigit(rune(r.Key[0]))
}

func (l *loader) unknownKey(key string, pos diag.Pos, surelyCited bool) {
	if l.brokenBib {
		return
	}
	if l.doc.Bibliography == nil {
		l.errorf(pos, `dangling citation @%s: the front matter names no bibliography, as in "bibliography: refs.bib"`, key)
		return
	}
	advice := l.suggest(key, func() []string { return slices.Collect(maps.Keys(l.doc.Bibliography)) })
	if advice == "" && !surelyCited {
		advice = `; if this is no citation, write \@`
	}
	l.errorf(pos, "dangling citation: the bibliography has no entry %s%s", key, advice)
}
