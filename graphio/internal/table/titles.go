package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/lex"
)

// The titles by which columns are known, as lex.Title spells them.
var (
	endTitles = [][2]string{
		{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"},
		{"source", "destination"}, {"source", "dest"}, {"origin", "destination"}, {"origin", "dest"}, {"tail", "head"},
		{"sourceid", "targetid"}, {"sourcenode", "targetnode"}, {"fromid", "toid"}, {"fromnode", "tonode"}, {"fromnodeid", "tonodeid"},
		{"node1", "node2"}, {"nodea", "nodeb"}, {"id1", "id2"}, {"vertex1", "vertex2"}, {"row", "col"}, {"row", "column"},
		{"startid", "endid"}, {"sender", "receiver"}, {"sender", "recipient"}, {"von", "nach"}, {"quelle", "ziel"},
		{"origen", "destino"}, {"source", "cible"}, {"subject", "object"},
	}
	// These are as likely to be vertices, or other data, so they do not make a line a header.
	weakEndTitles = [][2]string{{"u", "v"}, {"i", "j"}, {"v1", "v2"}}
	anyEndTitles  = slices.Concat(endTitles, weakEndTitles)

	// Titles also name the ends if they differ by one of these, at either end: protein1, from_station.
	endAffixes = [][2]string{{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"origin", "destination"}, {"origin", "dest"}, {"orig", "dest"},
		{"start", "end"}, {"pickup", "dropoff"}, {"departure", "arrival"}, {"sender", "receiver"}, {"parent", "child"}, {"1", "2"}, {"a", "b"}}
	// A title that ends in one of these, or in that of a weight, says something about a vertex or an edge and is neither.
	measures     = strings.Fields("score pvalue time date year month day duration lat lng latitude longitude type degree size flag")
	vertexTitles = strings.Fields("vertex vertices node nodes nodeid terminal terminals site sites bus cell")
	indexTitles  = []string{"", "unnamed0", "index", "idx", "id", "edgeid", "edge", "no", "nr", "row", "rowid", "x"}
)

func titles(fields [][]byte) []string {
	list := make([]string, len(fields))
	for i, field := range fields {
		list[i] = lex.Title(field)
	}
	return list
}

// findEnds returns the columns that have one of the given pairs of titles.
func findEnds(titles []string, known [][2]string) (tail, head int, ok bool) {
	for _, pair := range known {
		if tail = slices.Index(titles, pair[0]); tail >= 0 {
			if head = slices.Index(titles, pair[1]); head >= 0 {
				return tail, head, true
			}
		}
	}
	return 0, 0, false
}

func isMeasure(title string) bool {
	ends := func(word string) bool { return title == word || len(word) > 3 && strings.HasSuffix(title, word) }
	return slices.ContainsFunc(measures, ends) || slices.ContainsFunc(lex.WeightTitles, ends)
}

// findTwins returns the pairs of columns whose titles differ by a pair of endAffixes, other than
// measures and the start of a series such as day1, day2, day3.
func findTwins(titles []string) (pairs [][2]int) {
	place := make(map[string]int, len(titles))
	for c, title := range slices.Backward(titles) {
		place[title] = c
	}
	for c, title := range titles {
		for _, affix := range endAffixes {
			for _, before := range []bool{false, true} {
				stem, ok := strings.CutSuffix(title, affix[0])
				join := func(affix string) string { return stem + affix }
				if before {
					stem, ok = strings.CutPrefix(title, affix[0])
					join = func(affix string) string { return affix + stem }
				}
				if !ok || len(stem) < 2 || isMeasure(stem) {
					continue
				}
				_, series := place[join(map[string]string{"1": "3", "a": "c"}[affix[0]])]
				if twin, ok := place[join(affix[1])]; ok && (!series || len(affix[0]) > 1) {
					pairs = append(pairs, [2]int{c, twin})
				}
			}
		}
	}
	return pairs
}

// findLongTwins returns the two columns, if there are just two, whose titles share two words or more after the first.
func findLongTwins(header [][]byte) (pairs [][2]int) {
	const fewestWords = 3
	columns, stems := map[string][]int{}, make([]string, len(header))
	for c, title := range header {
		if words := lex.TitleWords(string(title)); len(words) >= fewestWords {
			stems[c] = strings.Join(words[1:], "")
			columns[stems[c]] = append(columns[stems[c]], c)
		}
	}
	for c, stem := range stems {
		if both := columns[stem]; len(both) == 2 && both[0] == c {
			pairs = append(pairs, [2]int(both))
		}
	}
	return pairs
}

// isVertexTitle reports whether a title is one that a column of vertices has.
func isVertexTitle(field []byte) bool {
	title := lex.Title(field)
	return slices.Contains(vertexTitles, title) || slices.Contains(nameTitles, title)
}

// findTitledEnds returns the columns that have known titles, or else the first twins.
func findTitledEnds(titles []string) (tail, head int, ok bool) {
	if tail, head, ok = findEnds(titles, anyEndTitles); !ok {
		if twins := findTwins(titles); twins != nil {
			return twins[0][0], twins[0][1], true
		}
	}
	return tail, head, ok
}

func hasKnownEnds(r row) bool {
	_, _, ok := findEnds(titles(r.fields), endTitles)
	return ok
}

// counts reports whether the first column of the rows counts up from 0 or 1.
func counts(rows []row) bool {
	return isSequence(column(rows, 0))
}

func isSequence(fields [][]byte) bool {
	for i, field := range fields {
		if first := string(fields[0]); first != "0" && first != "1" || string(field) != strconv.Itoa(i+int(first[0]-'0')) {
			return false
		}
	}
	return len(fields) > 0
}
