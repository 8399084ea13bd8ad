package graphio

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
)

// The titles by which columns are known, as title spells them.
var (
	endTitles = [][2]string{
		{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"},
		{"source", "destination"}, {"origin", "destination"}, {"origin", "dest"}, {"tail", "head"},
		{"sourceid", "targetid"}, {"fromid", "toid"}, {"fromnode", "tonode"}, {"fromnodeid", "tonodeid"},
		{"node1", "node2"}, {"nodea", "nodeb"}, {"id1", "id2"}, {"vertex1", "vertex2"}, {"row", "col"},
	}
	// These are as likely to be vertices, so they do not make a line a header.
	shortEndTitles = [][2]string{{"u", "v"}, {"i", "j"}, {"v1", "v2"}}

	weightTitles    = []string{"weight", "weights", "w", "value", "length", "distance", "cost", "capacity", "count"}
	nonWeightTitles = []string{"", "id", "key", "index", "label", "type", "time", "timestamp", "date", "year"}
)

// title returns a header's field in lower case, without spaces or punctuation between its words.
func title(field []byte) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _-.", r) {
			return -1
		}
		return r
	}, strings.ToLower(string(field)))
}

func titles(row [][]byte) []string {
	list := make([]string, len(row))
	for i, field := range row {
		list[i] = title(field)
	}
	return list
}

// findEnds returns the columns that have one of the known pairs of titles.
func findEnds(titles []string, known ...[][2]string) (tail, head int, ok bool) {
	for _, pair := range slices.Concat(known...) {
		if tail, head = slices.Index(titles, pair[0]), slices.Index(titles, pair[1]); tail >= 0 && head >= 0 {
			return tail, head, true
		}
	}
	return 0, 1, false
}

// isValue reports whether a field is a number, however written, or a mark for a missing one.
func isValue(field []byte) bool {
	_, err := strconv.ParseFloat(strings.ReplaceAll(string(field), ",", ""), 64)
	return err == nil || err.(*strconv.NumError).Err == strconv.ErrRange ||
		slices.Contains([]string{"na", "n/a", "#n/a", "null", "none", "?"}, title(field))
}

// isNumeric reports whether a column holds a value in most rows after the first.
func isNumeric(rows [][][]byte, column int) bool {
	values := 0
	for _, row := range rows[1:] {
		if column < len(row) && isValue(row[column]) {
			values++
		}
	}
	return 2*values > len(rows)-1
}

// headerTable returns the table that the first row describes, or nil if that row is no header. A
// header has no numbers, and either has known titles or stands above a column of numbers.
func (s *scanner) headerTable(rows [][][]byte, sep byte, number int) *table {
	header := rows[0]
	if slices.ContainsFunc(header, isValue) {
		return nil
	}
	names := titles(header)
	_, _, known := findEnds(names, endTitles)
	known = known || len(names) > 2 && slices.ContainsFunc(names[2:], func(t string) bool { return slices.Contains(weightTitles, t) })
	if !known {
		named := func(row [][]byte) bool { return len(row) < 2 || !isValue(row[0]) || !isValue(row[1]) }
		numeric := len(rows) > 1 && !slices.ContainsFunc(rows[1:], named)
		for c := 2; c < len(header) && !numeric; c++ {
			numeric = isNumeric(rows, c)
		}
		if !numeric {
			return nil
		}
	}

	t := &table{sep: sep, weight: noColumn, maxFields: len(header)}
	var found bool
	if t.tail, t.head, found = findEnds(names, endTitles, shortEndTitles); !found {
		if len(names) > 2 && names[0] == "" { // the row labels that pandas and R write
			t.tail, t.head = 1, 2
		}
		s.warn("read line %d as a header, and the columns %s and %s as the ends of the edges", number, excerpt(header[t.tail]), excerpt(header[t.head]))
	}
	var others []int
	for c, name := range names {
		if c != t.tail && c != t.head && !slices.Contains(nonWeightTitles, name) {
			others = append(others, c)
		}
	}
	for _, want := range weightTitles {
		if i := slices.IndexFunc(others, func(c int) bool { return names[c] == want }); i >= 0 {
			t.weight = others[i]
			break
		}
	}
	if t.weight == noColumn && len(others) == 1 && isNumeric(rows, others[0]) {
		t.weight = others[0]
		s.warn("read the column %s as the weights", excerpt(header[t.weight]))
	} else if t.weight == noColumn && len(others) > 0 {
		s.warn(`no column is titled "weight", so every edge has weight 1`)
	}
	t.minFields = max(t.tail, t.head, t.weight) + 1
	return t
}

// mayBeHeader reports whether the first row is words that no later row repeats.
func mayBeHeader(rows [][][]byte) bool {
	for _, field := range rows[0] {
		same := func(other []byte) bool { return bytes.Equal(field, other) }
		if isValue(field) || slices.ContainsFunc(rows[1:], func(row [][]byte) bool { return slices.ContainsFunc(row, same) }) {
			return false
		}
	}
	return len(rows) > 1
}
