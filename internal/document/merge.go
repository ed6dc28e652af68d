package document

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// This file makes one map of settings out of the layers that they come in:
// project files under the front matter, and in each the top level under a format's.

// flatten returns a layer's top level, and then its settings for each format
// whose name ends in one of the suffixes: a journal's is named like acm-html.
func flatten(layer value, suffixes ...string) []value {
	maps := []value{layer}
	if formats := layer.get("format"); formats.isMap() {
		for _, v := range formats.fields() {
			if v.isMap() && hasSuffix(v.key, suffixes...) {
				maps = append(maps, v)
			}
		}
	}
	return maps
}

func hasSuffix(format string, suffixes ...string) bool {
	format, _, _ = strings.Cut(format, "+") // html+smart
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(format, suffix) })
}

// merge returns one map of the entries of maps, of which the later win. But the
// lists of files add up, and a few maps are merged in their turn.
func (l *loader) merge(maps []value) value {
	return l.mergeBy(maps, func(key string) string { return strings.Replace(key, "authors", "author", 1) }, l.combine)
}

// combine returns the setting that the values of one key in several layers make.
func (l *loader) combine(all []value) value {
	v := last(all)
	switch {
	case len(all) == 1:
	case v.key == "bibliography": // the report's own entries come first, and so win
		slices.Reverse(all)
		return l.concatenate(all, false)
	case among("nocite include-in-header header-includes", v.key):
		return l.concatenate(all, true)
	case among("params citation crossref", v.key) && v.isMap():
		maps := slices.DeleteFunc(all, func(v value) bool { return !v.isMap() })
		v.Node = l.mergeBy(maps, func(key string) string { return key }, last).Node
	}
	return v
}

func last(all []value) value { return all[len(all)-1] }

// mergeBy returns one map, in which the entries whose keys have one name are combined.
func (l *loader) mergeBy(maps []value, name func(key string) string, combine func([]value) value) value {
	var keys []string
	byKey := map[string][]value{}
	for _, m := range maps {
		for _, v := range m.fields() {
			key := name(v.key)
			if byKey[key] == nil {
				keys = append(keys, key)
			}
			byKey[key] = append(byKey[key], v)
		}
	}
	merged := compound(yaml.MappingNode, value{})
	for _, key := range keys {
		v := combine(byKey[key])
		l.origins[v.keyNode], l.origins[v.Node] = v.yamlText, v.yamlText
		merged.Content = append(merged.Content, v.keyNode, v.Node)
		merged.yamlText = v.yamlText
	}
	if len(keys) == 0 {
		return value{}
	}
	return merged
}

// concatenate returns the items of several lists as one. Two folders may each have
// a file of one name, so repeats are dropped only on request.
func (l *loader) concatenate(lists []value, dropRepeats bool) value {
	joined := compound(yaml.SequenceNode, lists[len(lists)-1])
	seen := map[string]bool{}
	for _, list := range lists {
		for _, item := range list.items() {
			if !dropRepeats || item.Value == "" || !seen[item.Value] {
				l.origins[item.Node] = item.yamlText
				joined.Content = append(joined.Content, item.Node)
			}
			seen[item.Value] = true
		}
	}
	return joined
}

// compound returns an empty map or list that takes the place of v.
func compound(kind yaml.Kind, v value) value {
	v.Node = &yaml.Node{Kind: kind, Line: 1, Column: 1}
	return v
}
