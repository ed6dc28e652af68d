package bib

import "strings"

// authorYear sets out a work in the manner of Chicago's author-date style, which
// is Quarto's own. year has any letter that tells it from its namesakes.
func (e Entry) authorYear(w work, year string) Text {
	title := between("“", sentence(w.title), "”")
	if w.whole {
		title = sentence(w.title.emphasised())
	}
	lead, editors := w.authors.inverted(), w.editors
	switch {
	case lead != nil:
	case len(editors.list) > 0:
		lead, editors = between("", editors.inverted(), editors.plural(", ed.", ", eds.")), names{}
	case w.sponsor != nil:
		lead = w.sponsor
	default:
		lead, title = title, nil
	}
	credits := join(", ", w.edition, prefixed("edited by ", editors.inFull()),
		prefixed("translated by ", w.translators.inFull()))
	pages := first(plain(w.pages), w.articleID)
	chapter := prefixed("chap.\u00a0", w.chapter)

	var source Text
	if w.journal != nil {
		issue := join(" ", w.volume, between("(", w.number, ")"))
		source = join(" ", join(", ", w.journal.emphasised(), credits, w.series, chapter), issue)
		if issue != nil {
			source = join(": ", source, pages)
		} else {
			source = join(", ", source, pages)
		}
	} else {
		number := prefixed("no.\u00a0", w.number)
		if w.genre != nil {
			number = join(" ", w.genre, w.number)
		}
		source = join(", ", prefixed("In ", w.container.emphasised()), credits, w.series,
			prefixed("vol.\u00a0", w.volume), number, chapter, pages)
		if w.container == nil && w.series == nil {
			source = capitalised(source)
		}
	}

	var whole Text
	for _, part := range []Text{
		lead, plain(year), title, source, prefixed("Version ", w.version), w.medium,
		join(": ", w.place, w.publisher), w.note, prefixed("Accessed ", plain(w.accessed)),
	} {
		whole = join(" ", whole, sentence(part))
	}
	return join(" ", whole, w.links())
}

// capitalised gives t a capital if it starts with a small Latin letter.
func capitalised(t Text) Text {
	if len(t) > 0 && t[0].Text != "" && isLetter(rune(t[0].Text[0])) {
		t[0].Text = strings.ToUpper(t[0].Text[:1]) + t[0].Text[1:]
	}
	return t
}

// inverted lists the names with the first as "Reed, Ann", for an alphabetical list.
func (p names) inverted() Text {
	all, more := p.spelled()
	if len(all) == 0 {
		return nil
	}
	all[0] = p.list[0].familyFirst()
	switch {
	case more:
		return plain(strings.Join(all, ", ") + ", et al.")
	case len(all) == 2 && p.list[0].Given != "":
		all[0] += ","
	}
	return plain(listOf(all))
}

func (p names) inFull() Text {
	all, more := p.spelled()
	if more && len(all) > 0 {
		return plain(strings.Join(all, ", ") + " et al.")
	}
	return plain(listOf(all))
}

// spelled returns up to six names as they were given, or the first three of more.
func (p names) spelled() (all []string, more bool) {
	const most, kept = 6, 3
	if len(p.list) > most {
		p = names{p.list[:kept], true}
	}
	for _, n := range p.list {
		all = append(all, n.inOrder(n.Given))
	}
	return all, p.more
}
