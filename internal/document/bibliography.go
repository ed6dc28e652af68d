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
	if len(v.items()) == 0 {
		return
	}
	var library bib.Library
	for _, item := range v.items() {
		l.addBibFile(&library, item)
	}
	l.doc.Bibliography = map[string]bib.Entry{}
	for _, e := range library.Entries() {
		key := markdown.Label(e.Key)
		if _, taken := l.doc.Bibliography[key]; taken {
			l.namesakes[key] = append(l.namesakes[key], e)
		} else {
			l.doc.Bibliography[key] = e
		}
	}
}

func (l *loader) addBibFile(library *bib.Library, name value) {
	if l.doc.sharesBibliography || name.isShared() {
		defer l.tolerate()() // a citation that it lacks still fails
	}
	f := l.find(name.text(), name.pos(), RoleBibliography)
	if f.err != nil {
		l.errorf(name.pos(), "%v", l.cannotRead("bibliography", name.Value, f))
		l.brokenBib = true
		return
	}
	if slices.Contains(l.doc.Front.BibFiles, f.path) {
		return
	}
	l.doc.Front.BibFiles = append(l.doc.Front.BibFiles, f.path)
	for _, e := range diag.From(library.Add(f.path, f.text)) {
		l.errorf(e.Pos, "%s", e.Msg)
		l.brokenBib = true
	}
}

// checkEntry reports the faults of an entry that the page lists. Those of the
// rest of an exported library do no harm.
func (l *loader) checkEntry(key string) {
	if l.checked[key] {
		return
	}
	l.checked[key] = true
	entry := l.doc.Bibliography[key]
	for _, e := range entry.Check() {
		l.hintf(e.Pos, "%s", e.Msg)
	}
	for _, other := range l.namesakes[key] {
		if !entry.ReadsAs(other) { // files exported from one library overlap
			l.hintf(other.Pos, "duplicate key %s; the entry at %v is the one that is listed", key, entry.Pos)
		}
	}
}

// readNoCite reads "@a, @b", or "@*" for the whole bibliography.
func (l *loader) readNoCite(v value) {
	for _, item := range v.items() {
		isSeparator := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("@,;[]", r) }
		for key := range strings.FieldsFuncSeq(item.text(), isSeparator) {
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
	for _, key := range l.doc.Front.NoCite {
		l.checkEntry(key)
	}
}

// Cites reports whether r is meant as a citation even if its key is unknown.
// Outside square brackets, "@name" is text in a report without a bibliography
// of its own, and so is "@5 GHz" in any.
func (d *Document) Cites(r *markdown.Ref) bool {
	return r.Grouped() || d.Bibliography != nil && !d.sharesBibliography && !unicode.IsDigit(rune(r.Key[0]))
}

func (l *loader) unknownKey(key string, pos diag.Pos, surelyCited bool) {
	if l.brokenBib {
		return
	}
	if l.doc.Bibliography == nil {
		l.errorf(pos, `dangling citation @%s: the front matter names no bibliography, `+
			`as in "bibliography: refs.bib"`, key)
		return
	}
	advice := l.suggest(key, func() []string { return slices.Collect(maps.Keys(l.doc.Bibliography)) })
	if whole := l.keyCutShort(key); whole != "" {
		advice = "; to cite " + whole + ", write @{" + whole + "}"
	}
	if advice == "" && !surelyCited {
		advice = `; if this is no citation, write \@`
	}
	l.errorf(pos, "dangling citation: the bibliography has no entry %s%s", key, advice)
}

// keyCutShort finds a key that goes on from start with punctuation at which a
// citation ends, as do Google Scholar's o'neil2016 and yan2014flush+.
func (l *loader) keyCutShort(start string) (whole string) {
	if len(l.errs) >= maxErrors {
		return ""
	}
	for key := range l.doc.Bibliography {
		if strings.HasPrefix(key, start) && markdown.KeyOf(key) == start && (whole == "" || key < whole) {
			whole = key
		}
	}
	return whole
}
