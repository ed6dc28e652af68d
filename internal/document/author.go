package document

import (
	"slices"
	"strings"
)

// Author is one of a report's authors, in plain text.
type Author struct {
	Name, Email, URL, ORCID string
	Affiliations            []string
}

// readAuthors reads a name, a map, or a list of either.
func readAuthors(v, settings value) []Author {
	// An affiliation with an id can be named by "ref" anywhere.
	shared := settings.get("affiliations").items()
	for _, item := range v.items() {
		shared = append(shared, item.get("affiliations", "affiliation").items()...)
	}
	byID := map[string]value{}
	for _, place := range shared {
		byID[place.get("id").text()] = place
	}
	delete(byID, "")

	var authors []Author
	for _, item := range v.items() {
		a := Author{
			Name:  personName(item),
			Email: item.get("email").text(), URL: item.get("url").text(), ORCID: item.get("orcid").text(),
		}
		if a.Name == "" {
			item.errorf("this author has no name")
		}
		for _, place := range item.get("affiliations", "affiliation").items() {
			if ref := place.get("ref"); !ref.absent() {
				if place = byID[ref.text()]; place.absent() {
					ref.errorf("no affiliation has the id %s", ref.Value)
				}
			}
			if name := affiliation(place); name != "" {
				a.Affiliations = append(a.Affiliations, name)
			}
		}
		authors = append(authors, a)
	}
	if one := affiliation(settings.get("affiliation", "institute").first()); one != "" && len(authors) > 0 && authors[0].Affiliations == nil {
		for i := range authors {
			authors[i].Affiliations = []string{one}
		}
	}
	return authors
}

func (v value) first() value {
	if items := v.items(); len(items) > 0 {
		return items[0]
	}
	return value{}
}

func personName(v value) string {
	if name := v.get("name"); !name.absent() {
		v = name
	}
	return joinFields(v, " ", "literal", "given", "dropping-particle", "non-dropping-particle", "family")
}

func affiliation(v value) string {
	return joinFields(v, ", ", "group", "department", "name", "address", "city", "state", "region", "country")
}

// joinFields returns v's text or, if it is a map, the named entries of it.
func joinFields(v value, separator string, keys ...string) string {
	if !v.isMap() {
		return v.text()
	}
	parts := make([]string, len(keys))
	for i, key := range keys {
		parts[i] = v.get(key).text()
	}
	return strings.Join(slices.DeleteFunc(parts, func(s string) bool { return s == "" }), separator)
}
