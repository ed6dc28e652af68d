package bib

import "strings"

// numeric sets out a work in the manner of the IEEE: its authors, its title, where
// and when it appeared, and its links.
func (e Entry) numeric(w work) Text {
	people, editors := w.authors.numeric(), between("", w.editors.numeric(), w.editors.plural(", Ed.", ", Eds."))
	if people == nil && (w.whole || w.journal != nil) {
		people, editors = editors, nil
	}
	volume := prefixed("vol.\u00a0", w.volume)
	number := prefixed("no.\u00a0", w.number)
	chapter := prefixed("ch.\u00a0", w.chapter)
	version := prefixed("version ", w.version)
	credits := join(", ", w.edition, editors, between("", w.translators.numeric(), ", Trans."))
	date := join(" ", plain(w.month), plain(w.year))

	var details Text
	switch {
	case w.whole || w.container != nil:
		if e.kind != "inproceedings" && e.kind != "conference" {
			date = plain(w.year)
		}
		details = join(", ", prefixed("in ", w.container.emphasised()), credits, w.series, volume, number, version,
			w.medium, join(": ", w.place, w.publisher), date, chapter, w.numericPages())
	case w.journal != nil || e.kind == "article":
		details = join(", ", w.journal.emphasised(), credits, w.series, volume, number, chapter, w.numericPages(),
			version, w.medium, w.publisher, w.place, date)
	default:
		if w.genre != nil {
			number = join(" ", w.genre, w.number)
		}
		details = join(", ", credits, w.series, volume, number, version, w.medium, w.publisher, w.place, date,
			chapter, w.numericPages())
	}

	var body Text
	switch {
	case w.whole || w.title == nil:
		body = sentence(join(", ", people, w.title.emphasised(), details))
	case details == nil:
		body = join(", ", people, between("“", sentence(w.title), "”"))
	default:
		body = join(" ", join(", ", people, between("“", stopped(w.title, ","), "”")), sentence(details))
	}
	return join(" ", body, w.note, between("Accessed ", plain(w.accessed), "."), w.links())
}

func (w work) numericPages() Text {
	switch {
	case w.pages == "":
		return prefixed("Art. no.\u00a0", w.articleID)
	case strings.ContainsAny(w.pages, "–,+"):
		return plain("pp.\u00a0" + w.pages)
	}
	return plain("p.\u00a0" + w.pages)
}

// numeric lists up to six names with initials, and gives more as the first "et al.".
func (p names) numeric() Text {
	const most = 6
	if len(p.list) > most {
		p = names{p.list[:1], true}
	}
	var all []string
	for _, n := range p.list {
		all = append(all, n.abbreviated())
	}
	if p.more && len(all) > 0 {
		return join(" ", plain(strings.Join(all, ", ")), plain("et al.").emphasised())
	}
	return plain(listOf(all))
}

// listOf gives "A and B" or "A, B, and C".
func listOf(items []string) string {
	if len(items) <= 2 {
		return strings.Join(items, " and ")
	}
	last := len(items) - 1
	return strings.Join(items[:last], ", ") + ", and " + items[last]
}
