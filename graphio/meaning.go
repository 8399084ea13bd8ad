package graphio

import (
	"slices"

	"github.com/specsparse/specsparse/graphio/internal/build"
	"github.com/specsparse/specsparse/graphio/internal/entry"
	"github.com/specsparse/specsparse/graphio/internal/lex"
	"github.com/specsparse/specsparse/internal/graph/csr"
)

// warnOfLengths points out a weight whose name says that more of it is a weaker tie.
func warnOfLengths(s *entry.Scanner) {
	switch name := readAs(s).Weight; {
	case s.Opts.Lengths:
	case hasWord(name, lex.MeansResistance):
		s.Warn("read %q as a conductance, so a larger value is a closer tie; if it is a resistance R, invert it first, to 1/R", name)
	case hasWord(name, lex.MeansLength):
		s.Warn("read %q as a strength, so a larger value is a closer tie, and a sparsifier keeps far edges before near ones; "+
			`if it is a length, invert it first, or pass ReadOptions{Weight: "none"}`, name)
	}
}

func hasWord(title string, is func(word string) bool) bool {
	return slices.ContainsFunc(lex.TitleWords(title), is)
}

// warnOfDistances does the same for a matrix, which has only its values to say so.
func warnOfDistances(s *entry.Scanner, g *csr.Graph) {
	if s.Opts.Lengths || s.Opts.IsLaplacian() || layoutOf(s) == LayoutList || hasWord(s.Taken.Weight, lex.MeansLength) {
		return
	}
	if build.LooksLikeDistances(g, s.Tally.Diagonal) {
		s.Warn("read the matrix as strengths, so a larger value is a closer tie, but it has the zero diagonal and the triangle inequality " +
			"of distances; if it holds distances, invert them first, to 1/d or exp(-d²/σ²)")
	}
}

// warnOfDirection points out capacities that hold one way only, as a cut then counts them both ways.
//
// A file is directed if its format says so, or if it uses both directions: for one pair in a list, or
// for any two in a matrix. Arcs that all have their equal in reverse lose nothing.
func warnOfDirection(s *entry.Scanner, b *build.Builder) {
	d, directed := b.Directions, false
	switch Format(s.Format) {
	case GraphML, GML, Pajek, DIMACS:
		directed = s.Arcs
	default:
		directed = s.Directed || !s.Lower && (d.Mutual || layoutOf(s) == LayoutMatrix && d.Up && d.Down)
	}
	if directed && d.Uneven {
		s.Warn("dropped the direction of the arcs: a cut is that of the undirected graph, where each capacity holds both ways, " +
			"and may be heavier than the directed cut or the maximum flow")
	}
}
