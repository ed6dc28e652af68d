package diag

import "strings"

// Suggest returns "; did you mean X?" for the known word nearest to word, or
// "" if none is close enough to be a slip of the keyboard.
func Suggest(word string, known []string) string {
	const longest = 100 // Distance is quadratic
	w := []rune(strings.ToLower(word))
	if len(w) > longest {
		return ""
	}
	best, bestDist := "", len(w)/3+2
	for _, k := range known {
		if k == word || len(k) > longest {
			continue
		}
		d := Distance(w, []rune(strings.ToLower(k)))
		if d < len(w) && (d < bestDist || d == bestDist && k < best) {
			best, bestDist = k, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// Distance is the Levenshtein distance, by the Wagner-Fischer recurrence.
func Distance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		corner := row[0]
		row[0] = i + 1
		for j := range b {
			swap := corner
			if a[i] != b[j] {
				swap++
			}
			corner = row[j+1]
			row[j+1] = min(swap, row[j]+1, corner+1)
		}
	}
	return row[len(b)]
}
