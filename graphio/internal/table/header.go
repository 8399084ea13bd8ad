package table

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/entry"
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
		{"start", "end"}, {"1", "2"}, {"a", "b"}}
	// A title that ends in one of these, or in that of a weight, says something about a vertex or an edge and is neither.
	measures    = strings.Fields("score pvalue time date year month day duration lat lng latitude longitude type degree size flag")
	indexTitles = []string{"", "unnamed0", "index", "idx", "id", "edgeid", "edge", "no", "nr", "row", "rowid", "x"}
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

// lacksCorner reports whether the first row is a header that has no title for a first column of row
// names, as R's write.table has it.
func (sh *sheet) lacksCorner() bool {
	header, body := sh.rows[0], sh.rows[1:]
	seen := map[string]bool{}
	for _, r := range body {
		if len(r.fields) != len(header.fields)+1 || seen[string(r.fields[0])] {
			return false
		}
		seen[string(r.fields[0])] = true
	}
	if len(body) == 0 || slices.ContainsFunc(header.fields, lex.IsValue) {
		return false
	}
	// Unquoted, it could be a header that lacks its last title, or rows with decimal commas.
	return header.startsQuoted() && every(body, row.startsQuoted) || sh.Sep != ',' && len(header.fields) > 2 && counts(body)
}

// hasHeader reports whether the first row holds titles.
func (sh *sheet) hasHeader(opts *entry.Options) bool {
	first, body := sh.rows[0], sh.rows[1:]
	switch {
	case opts.Header != "":
		return opts.Header == "yes"
	case namesColumnsOf(opts, first) || sh.lacksCorner():
		return true
	case len(first.fields) > 2 && len(first.fields[0]) == 0 && len(body) > 0 && len(body[0].field(0)) > 0:
		return true // above the row labels of pandas and R
	case slices.ContainsFunc(first.fields, lex.IsValue):
		// A year may title a column, and pandas numbers the columns that have no titles.
		named := len(body) > 0 && every(body, func(r row) bool { return !lex.IsValue(r.field(0)) && !lex.IsValue(r.field(1)) })
		return hasKnownEnds(first) && first.width() > 3 && !recurs(first, body) ||
			(sh.Sep == ',' || sh.Sep == ';') && named && string(first.fields[0]) == "0" && isSequence(first.fields)
	}
	numbered := func(r row) bool {
		return lex.IsValue(r.field(0)) && lex.IsValue(r.field(1)) || slices.EqualFunc(r.fields, first.fields, bytes.Equal)
	}
	if len(body) > 0 && every(body, numbered) && slices.ContainsFunc(body, func(r row) bool { return lex.IsValue(r.field(0)) }) {
		return true
	}
	if len(findTwins(titles(first.fields))) > 0 && first.width() > 2 && (isNumeric(body, 0) || isNumeric(body, 1)) {
		return true
	}
	for c := 2; c < len(first.fields); c++ {
		if len(first.fields[c]) > 0 && (isNumeric(body, c) || slices.Contains(lex.WeightTitles, lex.Title(first.fields[c]))) {
			return true
		}
	}
	return hasKnownEnds(first) && (first.width() > 2 || !recurs(first, body))
}

// recurs reports whether other rows start with names that first has, or has but for their numbers.
// It is then an edge, such as "node1 node2", and not a header.
func recurs(first row, body []row) bool {
	stem := func(field []byte) string { return string(bytes.TrimRight(field, "0123456789")) }
	names := []string{stem(first.field(0)), stem(first.field(1))}
	return slices.ContainsFunc(body, func(r row) bool {
		return !slices.EqualFunc(r.fields, first.fields, bytes.Equal) && (slices.Contains(names, stem(r.field(0))) || slices.Contains(names, stem(r.field(1))))
	})
}

// commentedHeader returns the titles in the comment above the rows, as NumPy and SNAP write them, or
// nil if it holds none.
func (sh *sheet) commentedHeader(opts *entry.Options) [][]byte {
	if len(sh.comment) == 0 || opts.Header == "no" {
		return nil
	}
	fields, _ := sh.Split(nil, bytes.TrimLeft(sh.comment, "#%"))
	r := row{fields: fields}
	if len(fields) != len(sh.rows[0].fields) || !namesColumnsOf(opts, r) && !hasKnownEnds(r) && !sh.isTitledBy(r) {
		return nil
	}
	// Prose such as "from A to" is no header, so the ends must be side by side.
	if tail, head, ok := findEnds(titles(fields), endTitles); ok && tail != head-1 && tail != head+1 && !namesColumnsOf(opts, r) {
		return nil
	}
	return fields
}

// isTitledBy reports whether the words of a comment are titles and no prose: they have twins, or
// above numbers they have a tab or a title that says what the weights are.
func (sh *sheet) isTitledBy(comment row) bool {
	if slices.ContainsFunc(comment.fields, lex.IsValue) {
		return false
	}
	names := titles(comment.fields)
	for c := 2; c < len(names); c++ {
		telling := lex.MeansLength(names[c]) || len(names) > 3 && slices.Contains(lex.WeightTitles, names[c])
		if (telling || sh.Sep == '\t' && len(names) > 3) && isNumeric(sh.rows, c) {
			return true
		}
	}
	return len(names) > 2 && findTwins(names) != nil
}
