package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/graphio/internal/triplet"
)

// In these formats a line has a vertex and all its neighbours. SIF puts a relation between them.
const adjacencyList, sif = "adjlist", "sif"

// IsAdjacencyList reports whether text is named as such, or starts with the comments of networkx.
func IsAdjacencyList(s *lex.Sample, named bool) bool {
	return named || len(s.Above) == 3 && bytes.HasPrefix(s.Above[1], []byte("# GMT"))
}

// IsSIF trusts a file's name, unless the first row is that of a weighted edge list.
func IsSIF(s *lex.Sample, named bool) bool {
	if !named {
		return false
	}
	fields, _ := lex.Dialect{Sep: lex.Blanks}.Split(nil, s.First)
	r := row{fields: fields}
	return !hasKnownEnds(r) && (len(fields) != 3 || !lex.IsNumber(fields[2]) || lex.IsNumber(fields[0]) && !lex.IsNumber(fields[1]))
}

// ReadLists reads an adjacency list or SIF, unless the options pick columns.
func ReadLists(s *entry.Scanner) error {
	if s.Opts.Source+s.Opts.Target != "" {
		return Read(s)
	}
	if w := s.Opts.Weight; w != "" && w != entry.NoWeights {
		return fault.New("leave out ReadOptions.Weight, or pick all columns with ReadOptions.Source and ReadOptions.Target", "the format %s has no weights", s.Format)
	}
	s.Opts.Format = s.Format
	return readLists(s, openSheet(s.Text, s.Opts, knownDialect(s, nil)))
}

func readLists(s *entry.Scanner, sh *sheet) error {
	t := &triplet.Table{Dialect: sh.Dialect, Head: 1, Weight: triplet.NoColumn, MinFields: 2, MaxFields: lex.MaxFields,
		Lists: true, Copies: s.Limit.Copies, Lone: true, Bipartite: s.Opts.Bipartite}
	if s.Format == sif {
		t.Head, t.MinFields, t.Titles = 2, 3, [][]byte{[]byte("source"), []byte("interaction"), []byte("target")}
		keepAttributes(s, t, 3)
	}
	isWeight := func(f []byte) bool {
		return bytes.HasPrefix(f, []byte("{")) || lex.IsFloat(f) && bytes.Contains(f, []byte("."))
	}
	for _, r := range sh.rows {
		if s.Format != sif && (sh.dicts || bytes.Contains(r.raw, []byte(" {'")) || slices.ContainsFunc(r.fields[1:], isWeight)) {
			return fault.At(r.number, "write an edge to a line, as networkx's write_edgelist does", "this adjacency list has weights or attributes, which are not read")
		}
	}
	if err := sh.refuseNotation(); err != nil {
		return err
	}
	return triplet.Read(s, t)
}

// hasRelations reports whether the second column says how the first is related to the third. Its
// words are then no vertices, and are well known or stand between names of one kind.
func (sh *sheet) hasRelations() bool {
	const usual = " pp pd pr rc cr gl pm mp -> -- <-> - interacts interacts-with "
	tails, heads, known, rows := map[string]bool{}, map[string]bool{}, true, 0
	for _, r := range sh.rows {
		if tails[string(r.field(0))] = true; r.width() == 1 {
			continue
		}
		if r.width() == 2 || lex.IsValue(r.field(1)) || hasKnownEnds(r) || lex.IsValue(r.field(2)) && bytes.Contains(r.raw, []byte(`"`)) {
			return false
		}
		for _, head := range lex.Filled(r.fields)[2:] {
			if heads[string(head)] = true; lex.IsValue(head) != lex.IsValue(r.field(0)) {
				return false
			}
		}
		rows, known = rows+1, known && strings.Contains(usual, " "+string(r.field(1))+" ")
	}
	relations := map[string]bool{}
	for _, r := range sh.rows {
		if relation := string(r.field(1)); tails[relation] || heads[relation] {
			return false
		} else if relation != "" {
			relations[relation] = true
		}
	}
	// Where blanks separate, the word in the middle could also be a part of a name.
	repeats := sh.Sep != lex.Blanks || 2*len(relations) <= rows
	return rows > 0 && (known || repeats && slices.ContainsFunc(sh.rows, func(r row) bool {
		return r.width() == 3 && !lex.IsValue(r.field(2)) && tails[string(r.field(2))]
	}))
}

// refuseNotation refuses rows whose punctuation would become a part of the names.
func (sh *sheet) refuseNotation() error {
	if len(sh.rows) < 2 || sh.Tuples || slices.ContainsFunc(sh.rows, row.startsQuoted) {
		return nil
	}
	bracketed := func(r row) bool {
		first, last := r.field(0), r.field(r.width()-1)
		return r.width() > 1 && bytes.IndexAny(first, "([") == 0 && !bytes.ContainsAny(first, ")]") && bytes.ContainsAny(last, ")]") && !bytes.ContainsAny(last, "([")
	}
	if every(sh.rows, bracketed) {
		return fault.At(sh.rows[0].number, "take off the brackets and any single quotes", "each edge is in brackets")
	}
	if every(sh.rows, func(r row) bool { word, _ := lex.CutWord(r.field(0)); return bytes.HasSuffix(word, []byte(":")) }) {
		return fault.At(sh.rows[0].number, `take off the colons and pass ReadOptions{Format: "adjlist"}, or pass ReadOptions{Source: "1", Target: "2"} if they belong to the names`, "this looks like an adjacency list with a colon after each vertex")
	}
	return nil
}

func (sh *sheet) isRagged() bool {
	return slices.ContainsFunc(sh.rows, func(r row) bool { return r.width() != sh.rows[0].width() })
}

// otherKinds returns what rows may be that do not line up, or that have words for weights. Likely
// says that an edge list with notes would not look so.
func (sh *sheet) otherKinds(opts *entry.Options) (kinds []string, likely bool) {
	if sh.dicts || sh.konect != "" || sh.findHeading(edgeRows, opts, nil).inRow() {
		return nil, false
	}
	words := slices.ContainsFunc(sh.rows, func(r row) bool { return r.width() > 2 && !lex.IsValue(r.field(2)) })
	if (sh.isRagged() || words) && distinct(column(sh.rows, 0)) {
		kinds = append(kinds, `an adjacency list needs ReadOptions{Format: "adjlist"}, and cannot have weights`)
	}
	if words && sh.Sep == lex.Blanks {
		kinds = append(kinds, triplet.BlanksInNames)
	}
	chained := slices.ContainsFunc(sh.rows, func(r row) bool {
		return isWord(r.field(2)) && slices.ContainsFunc(sh.rows, func(other row) bool { return bytes.Equal(other.field(0), r.field(2)) })
	})
	if chained {
		kinds = append(kinds, `a relation between the ends needs ReadOptions{Format: "sif"}`)
	}
	return kinds, kinds != nil && (chained || sh.isRagged())
}
