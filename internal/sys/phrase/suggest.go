package phrase

import (
	"slices"
	"strings"
)

// synonyms holds, for names of commands, flags and families, what other tools call them.
var synonyms = map[string]string{
	"spectral":    "sparsify sparsifier sparsification sparse reduce compress prune shrink simplify thin sample backbone",
	"verify":      "check compare diff validate certify test evaluate measure report",
	"info":        "stats statistics summary describe inspect show",
	"convert":     "export import translate transform",
	"gen":         "generate random create make",
	"distance":    "oracle shortest path paths query",
	"scores":      "resistance resistances strength leverage importance rank",
	"certificate": "connectivity",
	"gnp":         "erdos-renyi er random",
	"complete":    "clique",
	"planted":     "sbm blocks communities",
	"geometric":   "rgg",
	"powerlaw":    "chung-lu scale-free",
	"grid":        "lattice mesh",

	"eps":       "e epsilon ε error tolerance tol accuracy precision",
	"output":    "out outfile dest destination save",
	"threads":   "j t jobs workers cores cpus procs parallel",
	"seed":      "s random-state random-seed rng",
	"method":    "m algorithm algo mode",
	"kind":      "method type score",
	"keep":      "ratio fraction share percent density",
	"edges":     "m size budget",
	"memory":    "ram max-memory",
	"temp-dir":  "tmp tmpdir temp scratch",
	"scratch":   "tmp tmpdir temp temp-dir",
	"from":      "f format input-format",
	"to":        "f format output-format",
	"separator": "d delimiter delim",
	"weight":    "w weighted unweighted",
	"quiet":     "q silent",
	"html":      "report plot",
	"vertices":  "nodes",
	"merge":     "duplicates repeats",
}

// Suggestion returns " (did you mean …?)" with the names that an unknown word may stand for, each
// after the prefix, or "" if there are none.
func Suggestion(word, prefix string, names []string) string {
	word = strings.ReplaceAll(strings.ToLower(word), "_", "-")
	slips := min(2, len(word)/3)
	known := func(name string) []string { return append(strings.Fields(synonyms[name]), name) }
	for _, resembles := range []func(name string) bool{ // the surest first
		func(name string) bool { return slices.Contains(known(name), word) },
		func(name string) bool { return edits(word, name) <= min(1, slips) },
		func(name string) bool {
			return min(len(word), len(name)) > 2 && (strings.HasPrefix(name, word) || strings.HasPrefix(word, name)) ||
				slices.Contains(strings.Split(word, "-"), name)
		},
		func(name string) bool {
			return slices.ContainsFunc(known(name), func(s string) bool { return len(s) > 4 && edits(word, s) <= slips })
		},
	} {
		if meant := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !resembles(name) }); len(meant) > 0 {
			return " (did you mean " + prefix + strings.Join(meant, " or "+prefix) + "?)"
		}
	}
	return ""
}

// edits counts the letters to add, drop, change or swap with their neighbour to make b of a.
func edits(a, b string) int {
	var older, last []int
	for i := range len(a) + 1 {
		row := make([]int, len(b)+1)
		for j := range row {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case a[i-1] == b[j-1]:
				row[j] = last[j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				row[j] = 1 + min(last[j], row[j-1], older[j-2])
			default:
				row[j] = 1 + min(last[j], row[j-1], last[j-1])
			}
		}
		older, last = last, row
	}
	return last[len(b)]
}
