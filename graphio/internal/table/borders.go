package table

import (
	"bytes"
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/internal/sys/phrase"
)

func column(rows []row, c int) [][]byte {
	fields := make([][]byte, len(rows))
	for i, r := range rows {
		fields[i] = r.field(c)
	}
	return fields
}

func distinct(fields [][]byte) bool {
	return len(slices.CompactFunc(slices.SortedFunc(slices.Values(fields), bytes.Compare), bytes.Equal)) == len(fields)
}

func isWord(field []byte) bool { return !isVacant(field) && !lex.IsValue(field) }

// asIDs returns the fields as numbers if they are whole and distinct, and else nil.
func asIDs(fields [][]byte) (ids []uint64) {
	for _, field := range fields {
		id, ok := lex.ParseID(lex.PlainInteger(field))
		if !ok {
			return nil
		}
		ids = append(ids, id)
	}
	if !distinct(fields) {
		return nil
	}
	return ids
}

// standOut reports whether ids are of another order of magnitude than the cells.
func standOut(ids []uint64, cells traits) bool {
	return ids != nil && cells.largest > 0 && float64(slices.Min(ids)) > 10*cells.largest
}

// isStaircase reports whether the rows are a lower triangle with no header: each has one number more.
func isStaircase(rows []row) bool {
	named := isWord(rows[0].field(0))
	for i, r := range rows {
		if r.width() != rows[0].width()+i || isWord(r.field(0)) != named || slices.ContainsFunc(r.fields[1:], isWord) {
			return false
		}
	}
	return len(rows) > 2 && (rows[0].width() == 1 || named && rows[0].width() == 2)
}

// findBorders returns the grid of a matrix whose names are numbers like its cells, or nil. They
// show as a row or a column too many, or as a first row and column unlike the rest.
func findBorders(s *entry.Scanner, sh *sheet) *grid {
	first, rest := lex.Filled(sh.rows[0].fields), sh.rows[1:]
	width := len(first)
	if s.Opts.Header != "" || width < 3 || len(rest) < 2 || len(first[0]) == 0 || !every(rest, func(r row) bool { return r.width() == width }) {
		return nil
	}
	has := func(rows int) bool { return len(sh.rows) == rows && sh.all || !sh.all && len(sh.rows) <= rows }
	ids, g := asIDs(first[1:]), &grid{size: width - 1, header: first[1:], labels: true}
	if s.Opts.Bipartite {
		if standOut(ids, g.traits(rest)) && distinct(column(rest, 0)) && (isWord(first[0]) || string(first[0]) == "0") {
			return g
		}
		return nil
	}
	if ids != nil && width > 3 && has(width) && lex.IsValue(first[0]) && slices.EqualFunc(column(rest, 0), first[1:len(rest)+1], bytes.Equal) {
		t, ascend := g.traits(rest), slices.IsSorted(ids)
		if standOut(ids, t) || ascend && t.largest > 0 && (t.binary && width > 4 || !t.symmetric || t.sparse && width > widestEdgeList) {
			s.Warn(`read the first row and column as the ids of the vertices; ReadOptions{Header: "no"} reads them as weights`)
			return g
		} else if ascend && width > 4 {
			s.Warn(`read the first row and column as weights; if they are the ids of the vertices, pass ReadOptions{Header: "yes"}`)
		}
		return nil
	}
	isGraph := func(t traits) bool { return t.numeric && t.largest > 0 && t.hollow && (t.symmetric || width > 4) }
	if g = (&grid{size: width, header: first}); has(width+1) && asIDs(first) != nil && isGraph(g.traits(rest)) {
		return g
	}
	if g = (&grid{size: width - 1, labels: true}); has(width-1) && asIDs(column(sh.rows, 0)) != nil {
		if t := g.traits(sh.rows); isGraph(t) && t.symmetric {
			return g
		}
	}
	return nil
}

// isTwoSided reports whether a table of numbers that need not be square is a matrix and no edge list.
func (g *grid) isTwoSided(sh *sheet, t traits, asked bool) bool {
	body, first := g.body(sh), sh.rows[0]
	cornerless := g.header != nil && g.labels && (len(first.fields[0]) == 0 || first.width() == g.size)
	names, flags := titles(g.header), t.binary && g.size > 2 && len(body) > 2
	named := g.labels && isWord(body[0].field(0))
	_, _, titled := findEnds(names, anyEndTitles)
	titled = titled || findTwins(names) != nil && !(cornerless && named && (asked || g.size == 2)) || slices.ContainsFunc(names, func(name string) bool { return slices.Contains(lex.WeightTitles, name) })
	switch {
	case g.labels && !distinct(column(body, 0)), titled && g.header != nil:
		return false
	case asked:
		if g.labels && counts(body) && g.size <= 4 { // which may be the index of an edge list
			return t.sparse || t.binary || t.fractions
		}
		return cornerless || t.fractions && !g.labels || g.size > widestEdgeList || g.size > 2 && (t.sparse || t.binary || g.labels) || g.labels && t.binary
	}
	return g.header != nil && (flags || named && (cornerless || g.size > 3 && t.sparse))
}

// refuseTransposed refuses an edge list that has its sources in one row, and its targets in the next.
func (sh *sheet) refuseTransposed() error {
	first := sh.rows[0]
	isEnds := func(r row) bool {
		return r.width() == first.width() && every(lex.Filled(r.fields), func(f []byte) bool { return phrase.IsInteger(lex.PlainInteger(f)) })
	}
	n := len(sh.rows)
	titled := n <= 3 && first.width() > 3 && hasKnownEnds(row{fields: column(sh.rows, 0)}) && !hasKnownEnds(first)
	if sh.all && (titled || (n == 2 && first.width() > 4 || n == 3 && first.width() > widestEdgeList) && every(sh.rows[:2], isEnds)) {
		return fault.At(first.number, "transpose it if each column is an edge; "+entry.IfBipartite+`, or ReadOptions{Source: "1", Target: "2"} if each row is an edge`,
			"the table has only %d rows of %d fields", n, first.width())
	}
	return nil
}
