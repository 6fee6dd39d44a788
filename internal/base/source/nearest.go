package source

// Nearest returns the candidate that a word is most likely a misspelling of, the
// last of them if there are several, or "" if none is near.
func Nearest(word string, candidates []string) string {
	spelling := []rune(word)
	best, least := "", min((len(spelling)+1)/3, 2)
	for _, candidate := range candidates {
		if len(word) < 100 && len(candidate) < 100 && candidate != "_" && candidate != "" {
			if d := distance(spelling, []rune(candidate)); d <= least {
				best, least = candidate, d
			}
		}
	}
	if least == 0 {
		return ""
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps between a and b.
func distance(a, b []rune) int {
	var older, old []int
	for i := 0; i <= len(a); i++ {
		row := make([]int, len(b)+1)
		for j := range row {
			if i == 0 || j == 0 {
				row[j] = i + j
				continue
			}
			row[j] = min(old[j], row[j-1], old[j-1]) + 1
			if a[i-1] == b[j-1] {
				row[j] = old[j-1]
			} else if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
		older, old = old, row
	}
	return old[len(b)]
}
