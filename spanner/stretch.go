package spanner

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/shortest"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/wgraph"
)

const (
	// roundingSlack is the relative difference that summing a path in another order can explain.
	roundingSlack = 1e-12

	// Rows are measured in waves, and a wave skips what is no worse than the waves before it. The
	// waves double in size, and each is cut into this many tasks at most.
	tasksPerWave = 256
)

// StretchReport says how the distances in a graph H compare with those in G.
type StretchReport struct {
	// Stretch is the largest d_H(u,v)/d_G(u,v) over the pairs that G connects, exact up to rounding.
	// It is +Inf if H separates such a pair, or puts a distance between vertices that have none in
	// G. Pairs at distance zero in both graphs do not count, and with no pair left it is 1.
	Stretch float64

	// U < V are a pair that has that stretch, and DistanceG and DistanceH are its distances. With no
	// pair, U and V are -1.
	U, V                 int
	DistanceG, DistanceH float64

	// Subgraph reports whether every edge of H is an edge of G, of the same length.
	Subgraph bool

	// Shortens reports whether some pair is nearer in H than in G, by more than a part in 10¹², or
	// is connected only in H. A subgraph never shortens.
	Shortens bool
}

// Stretch compares all distances in h with those in g. The graphs must have the same vertices, but
// h need not be a subgraph.
//
// The worst pair is always found among the edges of g, so the cost is at most about one search of
// h for each vertex, on all cores. A search stops as soon as it cannot beat the worst pair so far.
// The error is the context's, or a [*wgraph.ArgumentError] if the vertex counts differ or the sum
// of a graph's lengths is near overflow.
func Stretch(ctx context.Context, g, h *wgraph.Graph) (StretchReport, error) {
	if n := g.NumVertices(); h.NumVertices() != n {
		want := fmt.Sprintf("%d, as in the first", n)
		return StretchReport{}, &wgraph.ArgumentError{Name: "vertex count of the second graph", Value: h.NumVertices(), Want: want}
	}
	if err := cmp.Or(shortest.CheckLengths(g), shortest.CheckLengths(h), ctx.Err()); err != nil {
		return StretchReport{}, err
	}
	gRows, hRows := (*csr.Graph)(g), (*csr.Graph)(h)
	worst, err := worstDetour(ctx, gRows, hRows, -1)
	if err != nil {
		return StretchReport{}, err
	}
	if worst.ratio == 0 {
		worst.edge = firstEdgeApart(gRows)
	}
	report := StretchReport{Stretch: 1, U: -1, V: -1, Subgraph: isSubgraph(hRows, gRows)}
	if worst.edge >= 0 {
		e := g.Edge(int(worst.edge))
		report.Stretch, report.U, report.V = worst.ratio, e.U, e.V
		report.DistanceG, report.DistanceH = e.Weight, worst.dist
		if g.Weighted() && (worst.ratio == 0 || math.IsInf(worst.ratio, 1)) {
			// At any other ratio the worst edge is a shortest path, or an edge of one would be worse.
			search := shortest.NewBidirectional(shortest.View(gRows))
			search.From(int32(e.U))
			report.DistanceG = search.Distance(int32(e.V))
		}
	}
	if !report.Subgraph {
		shortcut, err := worstDetour(ctx, hRows, gRows, 1+roundingSlack)
		if err != nil {
			return StretchReport{}, err
		}
		report.Shortens = shortcut.edge >= 0
	}
	return report, nil
}

// firstEdgeApart returns the first edge whose ends are at a positive distance, or -1.
func firstEdgeApart(g *csr.Graph) int32 {
	together, first := unionfind.New(g.N()), int32(-1)
	g.Each(func(_, u, v int32, w float64) {
		if w == 0 {
			together.Union(u, v)
		}
	})
	g.Each(func(id, u, v int32, _ float64) {
		if first < 0 && together.Find(u) != together.Find(v) {
			first = id
		}
	})
	return first
}

func isSubgraph(h, g *csr.Graph) bool {
	all := true
	h.Each(func(_, u, v int32, w float64) {
		id, ok := g.Find(u, v)
		all = all && ok && g.Weight(id) == w
	})
	return all
}

// detour is an edge of one graph, with the distance between its ends in another.
type detour struct {
	edge        int32
	dist, ratio float64 // ratio is dist over the edge's length
}

// worstDetour returns the first edge of g with the largest detour in h. The edge is -1 if no ratio
// is above floor.
func worstDetour(ctx context.Context, g, h *csr.Graph, floor float64) (detour, error) {
	view, worst := shortest.View(h), detour{edge: -1, ratio: floor}
	searches := par.Scratch[*shortest.Bidirectional](tasksPerWave)
	for lo, hi := 0, 1; lo < g.N() && !math.IsInf(worst.ratio, 1); lo, hi = hi, min(g.N(), 2*hi) {
		perTask := par.Chunks(hi-lo, tasksPerWave)
		found := make([]detour, par.Chunks(hi-lo, perTask))
		err := par.TryWith(ctx, searches, len(found), func(search **shortest.Bidirectional, task int) error {
			if *search == nil {
				*search = shortest.NewBidirectional(view)
			}
			found[task] = worst
			for u := lo + task*perTask; u < min(hi, lo+(task+1)*perTask) && ctx.Err() == nil; u++ {
				found[task] = worstInRow(g, int32(u), *search, found[task])
			}
			return nil
		})
		if err != nil {
			return detour{}, err
		}
		for _, d := range found {
			if d.ratio > worst.ratio {
				worst = d
			}
		}
	}
	return worst, nil
}

// worstInRow returns the worst of a known detour and those of the edges in g's row u.
func worstInRow(g *csr.Graph, u int32, search *shortest.Bidirectional, worst detour) detour {
	start, heads, _ := g.Rows()
	search.From(u)
	for id := start[u]; id < start[u+1] && !math.IsInf(worst.ratio, 1); id++ {
		length := math.Abs(g.Weight(id)) // dividing by -0 would give -Inf
		enough := min(worst.ratio*length, math.MaxFloat64)
		if dist := search.To(heads[id], enough, math.Inf(1)); dist > enough && dist/length > worst.ratio {
			worst = detour{id, dist, dist / length}
		}
	}
	return worst
}
