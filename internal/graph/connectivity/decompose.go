package connectivity

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/unionfind"
)

// To find k-connected pieces, cuts lighter than slack·k are removed. A small slack is tight, and
// nearly always done in a few rounds. After patience rounds it grows, and above 2 every round takes
// away a fixed share of the vertices, as in Matula's approximation of the minimum cut.
const (
	leastSlack = 1.1
	mostSlack  = 2.5
	patience   = 5
)

func slack(round int) float64 {
	return min(math.Pow(leastSlack, float64(1+max(0, round-patience))), mostSlack)
}

// strongComponents labels the vertices so that each label induces a k-connected subgraph, and no
// subgraph that is mostSlack·k-connected is split. Degree holds g's degrees, and is overwritten.
func strongComponents(ctx context.Context, g rows, degree []float64, k float64) (labels []int32, count int, err error) {
	sets, original := unionfind.New(g.n()), identity(g.n())
	for attempt := 0; len(g.to) > 0; attempt++ {
		piece, proven, err := shatter(ctx, g, degree, k, attempt)
		if err != nil {
			return nil, 0, err
		}
		pieces := members(piece, len(proven))
		for v, l := range piece {
			if proven[l] {
				sets.Union(original[v], original[pieces.row(l)[0]])
				piece[v] = -1
			}
		}
		rest, names, err := part{rows: g}.within(ctx, piece, len(proven))
		if err != nil {
			return nil, 0, err
		}
		for v, name := range names {
			if name >= 0 {
				original[name] = original[v]
			}
		}
		g, degree = rest.rows, rest.degrees()
	}
	labels, count = sets.Labels()
	return labels, count, nil
}

// shatter splits g into pieces along light cuts, by turns removing vertices of low degree and
// contracting. A piece is proven k-connected unless its contractions may have relied on edges that
// were removed later.
func shatter(ctx context.Context, g rows, degree []float64, k float64, attempt int) (piece []int32, proven []bool, err error) {
	// For each round, where its vertices went: to a vertex of the next round, or to ^piece.
	var fates [][]int32
	doubted := make([]bool, g.n())
	for round := 0; g.n() > 0; round++ {
		net, err := newNetwork(ctx, g)
		if err != nil {
			return nil, nil, err
		}
		out, err := peel(ctx, net, degree, k*slack(attempt+round))
		if err != nil {
			return nil, nil, err
		}
		labels, count, err := clusters(ctx, net, degree, out, k)
		if err != nil {
			return nil, nil, err
		}
		for u := range int32(g.n()) {
			if out[u] && round > 0 {
				net.each(u, func(v int32, _ float64) { doubted[u], doubted[v] = true, true })
			}
		}
		if g, err = contract(ctx, g, labels, count); err != nil {
			return nil, nil, err
		}
		next := make([]bool, count)
		for v, l := range labels {
			if l < 0 {
				labels[v], proven = ^int32(len(proven)), append(proven, !doubted[v])
			} else if doubted[v] {
				next[l] = true
			}
		}
		fates, doubted, degree = append(fates, labels), next, g.degrees()
	}
	for round := len(fates) - 1; round >= 0; round-- {
		for v, fate := range fates[round] {
			if fate < 0 {
				fates[round][v] = ^fate
			} else {
				fates[round][v] = fates[round+1][fate]
			}
		}
	}
	return fates[0], proven, nil
}

// peel removes vertices until all that are left have the least degree, and keeps their degrees up to
// date. Only weights below that degree are subtracted, so little is lost to rounding.
func peel(ctx context.Context, g *network, degree []float64, least float64) (out []bool, err error) {
	out = make([]bool, g.n())
	var queue []int32
	for v, d := range degree {
		if d < least {
			out[v], queue = true, append(queue, int32(v))
		}
	}
	poll := poller{ctx: ctx}
	for i := 0; i < len(queue) && len(queue) < g.n(); i++ {
		if err := poll.after(g.count(queue[i])); err != nil {
			return nil, err
		}
		g.each(queue[i], func(v int32, w float64) {
			if degree[v] -= w; !out[v] && degree[v] < least {
				out[v], queue = true, append(queue, v)
			}
		})
	}
	return out, nil
}
