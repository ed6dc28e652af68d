package document

import (
	"cmp"
	"slices"
	"strings"
)

// Author is one of a report's authors, in plain text.
type Author struct {
	Name, Email, URL, ORCID string
	Affiliations            []string
	Corresponding           bool
	EqualContributor        bool
	Note                    string
	BibName                 string // Name as BibTeX needs it, to find the family name
}

// readAuthors reads a name, a map, or a list of either.
func readAuthors(v, settings value) []Author {
	common := settings.get("affiliations", "affiliation", "institute").items()
	// An affiliation with an id can be named by it anywhere.
	all := slices.Clone(common)
	for _, item := range v.items() {
		all = append(all, item.get("affiliations", "affiliation").items()...)
	}
	byID := map[string]value{}
	for _, place := range all {
		byID[place.get("id").text()] = place
	}
	delete(byID, "")

	var authors []Author
	for _, item := range v.items() {
		if item.Tag == "!!str" && item.text() == "" { // author: "" keeps an article anonymous
			continue
		}
		item.passOver("name email url orcid affiliation affiliations id corresponding equal-contributor " +
			"attributes note " + nameParts)
		a := Author{
			Name:  personName(item),
			Email: item.get("email").text(), URL: item.get("url").text(), ORCID: item.get("orcid").text(),
			Affiliations:     affiliations(item.get("affiliations", "affiliation").items(), byID),
			Corresponding:    hasAttribute(item, "corresponding"),
			EqualContributor: hasAttribute(item, "equal-contributor"),
			Note:             authorNote(item), BibName: bibName(item),
		}
		if a.Name == "" {
			item.errorf("this author has no name")
		}
		authors = append(authors, a)
	}
	if !slices.ContainsFunc(authors, func(a Author) bool { return a.Affiliations != nil }) {
		names := affiliations(common, byID)
		for i := range authors {
			authors[i].Affiliations = names
		}
	}
	return authors
}

const (
	nameParts  = "literal given dropping-particle non-dropping-particle family"
	placeParts = "group department name address town city state region postal-code country"
)

// nameOf returns an author's name, as text or as a map of its parts.
func nameOf(author value) value {
	name := author.get("name")
	switch items := name.items(); {
	case len(items) == 0:
		return author
	case len(items) == 1 && items[0].isMap(): // the parts may stand behind a dash
		return items[0]
	}
	return name
}

func personName(author value) string { return joinFields(nameOf(author), " ", nameParts) }

func authorNote(author value) string {
	defer author.l.tolerate()()
	var sentences []string
	for _, item := range author.get("note").items() {
		sentences = append(sentences, joinFields(item, " ", "text"))
	}
	return strings.Join(sentences, " ")
}

// bibName returns "Family, Given" where the parts are given, and a literal name in braces.
func bibName(author value) string {
	v := nameOf(author)
	switch family := joinFields(v, " ", "non-dropping-particle family"); {
	case !v.get("literal").absent():
		return "{" + v.get("literal").text() + "}"
	case v.isMap() && family != "":
		return strings.TrimSuffix(family+", "+joinFields(v, " ", "given dropping-particle"), ", ")
	}
	return personName(author)
}

// hasAttribute reads a flag of an author, which may also be in the map or list under attributes.
func hasAttribute(author value, name string) bool {
	attributes := author.get("attributes")
	if v := cmp.Or(author.get(name), attributes.get(name)); !v.absent() {
		return !among("false no", strings.ToLower(v.Value))
	}
	return slices.ContainsFunc(attributes.items(), func(item value) bool { return item.Value == name })
}

func affiliations(places []value, byID map[string]value) (names []string) {
	for _, place := range places {
		if ref := place.get("ref"); !ref.absent() {
			place = byID[ref.text()]
			if place.absent() {
				ref.errorf("no affiliation has the id %s", ref.Value)
			}
		} else if named, ok := byID[place.Value]; ok {
			place = named
		}
		place.passOver("id " + placeParts)
		if name := joinFields(place, ", ", placeParts); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// joinFields returns v's text or, if it is a map, the named entries of it.
func joinFields(v value, separator, keys string) string {
	if !v.isMap() {
		return v.plainText()
	}
	var parts []string
	for key := range strings.FieldsSeq(keys) {
		if part := v.get(key).plainText(); part != "" {
			parts = append(parts, part)
		}
	}
	return strings.Join(parts, separator)
}
