package spanner

import (
	"cmp"
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/shortest"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// Greedy is a [Func] that takes the edges by ascending length, ties by id, and keeps an edge unless
// those already kept join its ends within stretch times its length. It ignores the seed.
//
// The result contains a minimum spanning forest and has no cycle of stretch+1 edges or fewer, so
// at stretch 2k-1 it has fewer than n^(1+1/k) + n edges. The cost is a sort and at most one
// bounded search of the spanner for each edge, on one core.
//
// See Althöfer, Das, Dobkin, Joseph and Soares, "On sparse spanners of weighted graphs" (1993).
func Greedy(ctx context.Context, g *wgraph.Graph, stretch float64, seed uint64) ([]int, error) {
	return greedy(ctx, g, stretch, g.Weighted(), (*csr.Graph)(g).Weight)
}

// RandomGreedy is a [Func] that takes the edges in random order, and keeps an edge unless those
// already kept join its ends in at most stretch hops. Its size and cost are bounded as [Greedy]'s.
//
// Weights decide only the order, which is by ascending U/w for U uniform in (0,1): heavy edges
// tend to come first, as suits conductances, and those of weight zero come last. So the stretch
// holds for hop counts. On a weighted graph it does not hold for lengths; use Greedy for that.
//
// It is Algorithm 1 of Kapralov and Panigrahy, "Spectral sparsification via random spanners"
// (ITCS 2012), in which the chance that an edge is kept bounds its robust connectivity.
func RandomGreedy(ctx context.Context, g *wgraph.Graph, stretch float64, seed uint64) ([]int, error) {
	key := rng.New(seed, "random greedy spanner")
	return greedy(ctx, g, stretch, false, func(id int32) float64 {
		return key.Float(uint64(id)) / (*csr.Graph)(g).Weight(id)
	})
}

// greedy takes the edges by ascending rank. It measures lengths if weighted, and otherwise hops.
func greedy(ctx context.Context, g *wgraph.Graph, stretch float64, weighted bool, rank func(id int32) float64) ([]int, error) {
	if err := cmp.Or(shortest.CheckStretch(stretch), ctx.Err()); err != nil {
		return nil, err
	}
	rows := (*csr.Graph)(g)
	// Ranks order as their bits do, but for a negative zero.
	order, err := rows.SortedBy(ctx, func(id int32, _ float64) uint64 { return math.Float64bits(math.Abs(rank(id))) })
	if err != nil {
		return nil, err
	}

	h := shortest.Empty(rows.N(), weighted)
	s := &growingSpanner{
		g: rows, stretch: stretch, weighted: weighted, fates: make([]fate, rows.M()),
		search: shortest.NewBidirectional(h), spent: make([]int, rows.N()), swept: make([]int, rows.N()),
	}
	_, heads, _ := rows.Rows()
	sets, forest := unionfind.New(rows.N()), spansAnyway(g, stretch)
	for _, e := range order {
		if s.fates[e.ID] == dropped {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if v := heads[e.ID]; sets.Union(e.Tail, v) || !forest && !s.spans(e.ID, e.Tail, v) {
			s.fates[e.ID] = kept
			h.Add(e.Tail, v, rows.Weight(e.ID))
		}
	}
	return keptIDs(s.fates), nil
}

// growingSpanner is the state of the greedy algorithm.
type growingSpanner struct {
	g        *csr.Graph
	stretch  float64
	weighted bool
	fates    []fate
	search   *shortest.Bidirectional // of the spanner so far
	spent    []int                   // the work of searches for each row's edges
	swept    []int                   // what that was at the row's last sweep
}

// allowance returns the length of the longest path that can stand in for an edge. It is finite, so
// that "no path" always exceeds it.
func (s *growingSpanner) allowance(id int32) float64 {
	if !s.weighted {
		return s.stretch
	}
	return min(s.stretch*s.g.Weight(id), math.MaxFloat64)
}

// spans reports whether the spanner so far can do without the edge id, from u to a higher v.
func (s *growingSpanner) spans(id, u, v int32) bool {
	limit := s.allowance(id)
	s.search.From(u)
	spanned := s.search.To(v, limit, limit) <= limit
	s.spent[u] += s.search.Work()
	if spanned {
		s.sweep(u)
	}
	return spanned
}

// sweep widens the current search from u and drops all of u's edges that it shows to be spanned:
// the spanner only grows, so they still will be in their turn. On a dense graph this saves most
// searches. It runs each time the work spent on the row has doubled, and so never costs more than
// a constant factor.
func (s *growingSpanner) sweep(u int32) {
	start, heads, _ := s.g.Rows()
	if s.spent[u] < 2*s.swept[u]+int(start[u+1]-start[u]) {
		return
	}
	s.swept[u] = s.spent[u]
	s.search.Explore(s.spent[u])
	for id := start[u]; id < start[u+1]; id++ {
		if s.fates[id] == undecided && s.search.Known(heads[id]) <= s.allowance(id) {
			s.fates[id] = dropped
		}
	}
}
