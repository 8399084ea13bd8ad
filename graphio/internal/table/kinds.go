package table

import (
	"bytes"
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/fault"
	"github.com/specsparse/specsparse/graphio/internal/lex"
)

// A reading is what a rule takes a table for. One that is a matrix but for a flaw goes to the reader of matrices, which names the flaw.
type reading int

const (
	undecided reading = iota
	asEdges
	asEdgesInDoubt
	asFlagsInDoubt // edges, though all are 0 or 1
	asMatrix
	asEither
)

func matrixIf(holds bool, otherwise reading) reading {
	if holds {
		return asMatrix
	}
	return otherwise
}

func edgesIf(holds bool) reading {
	if holds {
		return asEdges
	}
	return undecided
}

func inDoubtIf(holds bool) reading {
	if holds {
		return asEdgesInDoubt
	}
	return asEdges
}

// candidate is a sheet with the shape that it would have as a matrix.
type candidate struct {
	*sheet
	*grid
	traits
	opts  *entry.Options
	first row
	below []row // any header

	matching bool // the rows have names of their own among those of the columns
	square   bool // as far as the first rows show
	bare     bool // it has no names
	wide     bool
}

// kindRules are tried in order, and the first that decides holds. The last always does.
var kindRules = []func(candidate) reading{
	candidate.byTheOptions,
	candidate.byItsMarks,
	candidate.byTitlesOfEnds,
	candidate.ifTwoSided,
	candidate.byItsNames,
	candidate.ifNotSquare,
	candidate.ifTiny,
	candidate.byItsNumbers,
}

// isDense tells a dense matrix from an edge list.
func isDense(s *entry.Scanner, sh *sheet, g *grid) (bool, error) {
	body := g.body(sh)
	c := candidate{sheet: sh, grid: g, traits: g.traits(body), opts: s.Opts, first: sh.rows[0], below: body, matching: g.labelsMatch(body),
		square: len(body) == g.size || !sh.all && len(body) < g.size, bare: g.header == nil && !g.labels, wide: g.size > widestEdgeList}
	read := undecided
	for i := 0; read == undecided; i++ {
		read = kindRules[i](c)
	}
	switch read {
	case asEdgesInDoubt:
		s.Warn(`read the table as an edge list; ReadOptions{Format: "dense"} reads it as a matrix`)
	case asFlagsInDoubt:
		s.Warn("read the table of 0 and 1 as an edge list; %s", entry.IfBipartite)
	case asEither:
		return false, fault.At(c.first.number, `pass ReadOptions{Format: "dense"} if it is a matrix, or ReadOptions{Source: "1", Target: "2"} if it is an edge list`,
			"with %d rows of %[1]d numbers this could be a dense matrix or an edge list", g.size)
	}
	return read == asMatrix, nil
}

func (c candidate) byTheOptions() reading {
	o := c.opts
	return matrixIf(o.Format == denseText, edgesIf(o.Source+o.Target != "" || o.Weight != "" && o.Weight != entry.NoWeights || o.Format == edgeList))
}

// byItsMarks goes by what only one kind has: KONECT's comment, dictionaries, titles of ends in a comment, a triangle or borders of ids.
func (c candidate) byItsMarks() reading {
	if _, _, titled := findTitledEnds(titles(c.commentedHeader(c.opts))); titled || c.konect != "" || c.dicts || c.size < 2 || len(c.below) == 0 {
		return asEdges
	}
	return matrixIf(c.sure, undecided)
}

// byTitlesOfEnds allows for a matrix with vertices called "from" and "to", but not under the header that we write.
func (c candidate) byTitlesOfEnds() reading {
	ours := c.first.startsWith("source,target,", "source\ttarget\t")
	return edgesIf(hasKnownEnds(c.first) && c.header != nil && (!c.matching || c.size < 4 || ours))
}

func (c candidate) ifTwoSided() reading {
	if !c.opts.Bipartite {
		return undecided
	}
	return matrixIf(c.numeric && (c.matching && len(c.below) == c.size || c.isTwoSided(c.sheet, c.traits, true)),
		inDoubtIf(c.numeric && c.size > 2 && (c.bare && c.all || c.labels)))
}

// byItsNames finds the names of the columns again in the rows, perhaps beside a total or a note. Other words make an edge list.
func (c candidate) byItsNames() reading {
	titled := func(r row) bool {
		return slices.ContainsFunc(c.first.fields, func(f []byte) bool { return bytes.Equal(f, r.field(0)) }) && lex.IsValue(r.field(1))
	}
	switch {
	case !c.matching && len(c.below) > 1 && !slices.ContainsFunc(c.first.fields, lex.IsValue) && c.first.width() > 3 && most(c.below, titled):
		return asMatrix
	case !c.numeric && !(c.matching && c.size > 3):
		return asEdges
	}
	return matrixIf(c.matching && (len(c.below) > 1 || c.wide) && (c.size > 3 || !slices.ContainsFunc(c.header, lex.IsValue)), undecided)
}

// ifNotSquare is an edge list, unless it has what none has: fractions for ends, or mostly the same two.
func (c candidate) ifNotSquare() reading {
	sameEnds := most(c.below, func(r row) bool { return bytes.Equal(r.field(0), r.field(1)) })
	switch {
	case c.square:
		return undecided
	case !c.matching && c.isTwoSided(c.sheet, c.traits, false),
		c.bare && c.size > 3 && (c.fractions || c.binary || c.wide && sameEnds),
		c.wide && (c.hollow || c.symmetric) && len(c.below) > 2:
		return asMatrix
	case c.bare && c.size == 3 && c.binary && c.odd && len(c.below) > 3:
		return asFlagsInDoubt
	}
	return asEdges
}

// ifTiny is for two or three rows, which need more signs of a matrix. Quoted numbers are names.
func (c candidate) ifTiny() reading {
	mirrored := c.symmetric || c.hollow
	switch {
	case c.size > 3:
		return undecided
	case c.size == 2 && c.labels:
		return matrixIf(c.header != nil && len(c.first.fields[0]) == 0 && c.symmetric && c.hollow, asEdges)
	case c.bare && c.Sep != ',' && slices.ContainsFunc(c.below, func(r row) bool { return bytes.IndexByte(r.raw, '"') >= 0 }):
		return asEdges
	case c.size == 2:
		return matrixIf(c.symmetric && c.fractions, inDoubtIf(c.symmetric && c.hollow && !c.binary))
	case c.labels && c.header == nil:
		return matrixIf(mirrored, asEdges)
	}
	return matrixIf(c.symmetric && c.hollow || mirrored && (c.fractions || c.binary), inDoubtIf(c.fractions || c.odd && mirrored))
}

func (c candidate) byItsNumbers() reading {
	switch {
	case c.wide:
		return asMatrix
	case c.labels && c.header == nil:
		return matrixIf(c.symmetric || c.hollow, asEdges)
	case c.symmetric && (c.odd || !c.bare), c.hollow, c.fractions && (c.bare || c.symmetric):
		return asMatrix
	case c.odd || c.symmetric:
		return asEither
	}
	return asEdgesInDoubt
}
