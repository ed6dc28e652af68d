package article

// This file words citations in the author-year style.

// narrativeAuthorYear returns "Shannon (1948)" or "Shannon (1948, p. 3)".
func narrativeAuthorYear(item CiteItem) (list []Node) {
	if !item.Short {
		list = []Node{&Value{Text: item.Reference.Names + nbsp}}
	}
	item.Short = true
	return append(list, groupedAuthorYear([]CiteItem{item})...)
}

// groupedAuthorYear returns "(see Reed 2001a, 2001b; Shannon 1948, p. 3)".
func groupedAuthorYear(items []CiteItem) []Node {
	list := []Node{&Text{Text: "("}}
	for i, item := range items {
		switch {
		case i == 0:
		case item.Reference.Names == items[i-1].Reference.Names && item.Prefix == nil && items[i-1].Suffix == nil:
			item.Short = true
			list = append(list, &Text{Text: ", "})
		default:
			list = append(list, &Text{Text: "; "})
		}
		if item.Prefix != nil {
			list = append(append(list, item.Prefix...), &Text{Text: " "})
		}
		list = append(list, authorYearMark(item))
		if item.Suffix != nil {
			list = append(append(list, &Text{Text: item.joint}), item.Suffix...)
		}
	}
	return append(list, &Text{Text: ")"})
}

func authorYearMark(item CiteItem) *CiteMark {
	mark := &CiteMark{Reference: item.Reference, Text: item.Reference.Year}
	if !item.Short {
		mark.Text = item.Reference.Names + " " + mark.Text
	}
	return mark
}
