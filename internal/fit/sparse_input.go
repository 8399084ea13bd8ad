package fit

import (
	"context"
	"fmt"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
)

// Searching a graph that is already sparse takes longer than any other, and removes next to nothing.

const (
	// leastRemoved is the share of the edges that is worth a search.
	leastRemoved = 0.03
	// smallGraph has so few edges that any search is quick.
	smallGraph = 10_000
	// This, divided by the error, is a hopeful guess at the constant: under a half of ramanujan at
	// ε ≤ 0.5. It is no bound, but a wrong guess costs only edges.
	leastConstant = 1.25
)

// thrifty reports whether the search ends when little is left to remove.
func (p *Problem) thrifty() bool {
	return p.Edges == 0 && !p.Unchecked && p.Effort != Best && p.Source.Edges() > smallGraph
}

// nearlyAll reports whether a sample of this size is not worth a search.
func (p *Problem) nearlyAll(size float64) bool {
	return p.thrifty() && size > (1-leastRemoved)*float64(p.Source.Edges())
}

// LittleToRemove reports, from the degrees alone, that even a hopeful sample has nearly all edges.
func (p *Problem) LittleToRemove(ctx context.Context) (bool, error) {
	c, degrees := leastConstant/p.Epsilon, p.Survey.Degrees
	if p.Searcher != nil {
		c *= cutShare
	}
	if !p.nearlyAll(c * float64(len(degrees))) { // the floors add up to at most n
		return false, nil
	}
	size := 0.0
	err := edges.Each(ctx, p.Source, func(e csr.Edge) { size += min(1, c*sample.Floor(e.W/degrees[e.U], e.W/degrees[e.V])) })
	return p.nearlyAll(size), err
}

// WhyWhole is the warning for a run that was asked for this error and ended with the whole graph.
func (p *Problem) WhyWhole(asked float64) string {
	why := WhyWhole(asked, p.Unchecked)
	if p.thrifty() {
		why += fmt.Sprintf(": with %.2f edges a vertex, it can hardly spare %g%% of them; try a larger ε, a budget of edges, or the effort best",
			float64(p.Source.Edges())/float64(p.Source.Vertices()), 100*leastRemoved)
	}
	return why
}
