package table

import (
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/textio"
)

// sizes is a first line that may count the vertices and the edges.
type sizes struct {
	row
	edges   uint64 // if it counts them
	skipped bool
}

// skipSizes reads past a first line of "n", "n m" or "n n m" that agrees with the rows below. Where
// it would also do as an edge, it is left to be one, and check warns.
func skipSizes(s *entry.Scanner, sh *sheet) (z sizes) {
	for range 2 { // n and m may have a line each
		if len(sh.rows) < 2 || sh.konect != "" || sh.dicts || s.Opts.Header == "no" || isStaircase(sh.rows) {
			break
		}
		first, body := sh.rows[0], sh.rows[1:]
		var counts []uint64
		for _, field := range lex.Filled(first.fields) {
			if count, ok := lex.ParseID(field); ok {
				counts = append(counts, count)
			}
		}
		width := len(counts)
		if width != first.width() || width > 3 || width == 3 && counts[0] != counts[1] || counts[0] == 0 || first.startsQuoted() {
			break
		}
		n, m := counts[0], counts[width-1]
		within := func(field []byte) bool { id, ok := lex.ParseID(field); return id <= n || !ok && !lex.IsValue(field) }
		agrees := every(body, func(r row) bool { return within(r.field(0)) && within(r.field(1)) })
		switch {
		case width == 1 && !slices.ContainsFunc(body, func(r row) bool { return r.width() > 1 }):
			return z
		case width == 1 && (agrees || sh.hasRows(n+1) || sh.hasRows(n+2) || body[0].width() == 1):
			z = sizes{first, 0, true}
		case width == 1 || !agrees || m == 0:
			return z
		default:
			unlike := every(body, func(r row) bool { return r.width() != width })
			noEdge := m > n || width == 3 && m > 2 || !lex.IsValue(body[0].field(0))
			z = sizes{first, m, unlike && (!sh.all || sh.hasRows(m+1) || sh.hasRows(2*m+1)) || s.Opts.Header == "yes" && width == 2 || noEdge && sh.hasRows(m+1)}
		}
		if !z.skipped {
			break
		}
		s.Warn(`skipped the first line, %s, as it counts the vertices or the edges; ReadOptions{Header: "no"} reads it as data`, fault.Excerpt(textio.Trim(first.raw)))
		sh.rows, sh.counted = body, true
		if s.SkipTo(body[0].number - 1); s.Opts.Header == "yes" && every(lex.Filled(body[0].fields), lex.IsValue) {
			s.Opts.Header = ""
		}
		if width > 1 {
			break
		}
	}
	return z
}

// hasRows reports whether the window is the whole file, and has so many rows below any titles.
func (sh *sheet) hasRows(want uint64) bool {
	rows := -len(sh.titles)
	if sh.whole && want <= uint64(len(sh.window)) {
		for line := range lex.TrimmedLines(sh.window) {
			if sh.IsRow(line) {
				rows++
			}
		}
	}
	return rows > 0 && uint64(rows) == want
}

// check compares the count with the entries that were read.
func (z sizes) check(s *entry.Scanner) error {
	switch found := uint64(s.Tally.Entries); {
	case z.edges == 0:
	case z.skipped && found != z.edges && found != 2*z.edges:
		return fault.WrongCount("first line", z.number, "edges", z.edges, found)
	case !z.skipped && found == z.edges+1 && z.width() == 2:
		s.Warn(`read the first line, %s, as an edge; if it counts the vertices and the edges, pass ReadOptions{Header: "yes"}`, fault.Excerpt(textio.Trim(z.raw)))
	}
	return nil
}
