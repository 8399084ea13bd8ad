package connectivity

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/coarsen"
	"github.com/specsparse/specsparse/internal/graph/csr"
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
func strongComponents(ctx context.Context, g csr.Half, degree []float64, k float64) (labels []int32, count int, err error) {
	sets, original := unionfind.New(g.N()), csr.Identity(g.N())
	for attempt := 0; len(g.Ends) > 0; attempt++ {
		piece, proven, err := shatter(ctx, g, degree, k, attempt)
		if err != nil {
			return nil, 0, err
		}
		pieces := csr.Members(piece, len(proven))
		for v, l := range piece {
			if proven[l] {
				sets.Union(original[v], original[pieces.Row(l)[0]])
				piece[v] = -1
			}
		}
		rest, names, err := part{Half: g}.within(ctx, piece, len(proven))
		if err != nil {
			return nil, 0, err
		}
		for v, name := range names {
			if name >= 0 {
				original[name] = original[v]
			}
		}
		g, degree = rest.Half, degrees(rest.Half)
	}
	labels, count = sets.Labels()
	return labels, count, nil
}

// shatter splits g into pieces along light cuts, by turns removing vertices of low degree and
// contracting. A piece is proven k-connected unless its contractions may have relied on edges that
// were removed later.
func shatter(ctx context.Context, g csr.Half, degree []float64, k float64, attempt int) (piece []int32, proven []bool, err error) {
	// For each round, where its vertices went: to a vertex of the next round, or to ^piece.
	var fates [][]int32
	doubted := make([]bool, g.N())
	for round := 0; g.N() > 0; round++ {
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
		for u := range int32(g.N()) {
			if out[u] && round > 0 {
				net.each(u, func(v int32, _ float64) { doubted[u], doubted[v] = true, true })
			}
		}
		if g, err = coarsen.Contract(ctx, *net, labels, count); err != nil {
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
		fates, doubted, degree = append(fates, labels), next, degrees(g)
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
	out = make([]bool, g.N())
	var queue []int32
	for v, d := range degree {
		if d < least {
			out[v], queue = true, append(queue, int32(v))
		}
	}
	poll := poller{ctx: ctx}
	for i := 0; i < len(queue) && len(queue) < g.N(); i++ {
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

// A part is some of a graph's edges, on vertices of its own.
type part struct {
	csr.Half
	ids []int32 // each edge's id in the graph, or nil if nobody needs them
}

// within returns the edges whose ends share a label other than -1, and each vertex's new number. That
// is -1 for a vertex alone under its label.
func (p part) within(ctx context.Context, labels []int32, count int) (part, []int32, error) {
	start, used, size := csr.Offsets(count, labels), make([]bool, p.N()), 0
	for v, l := range labels {
		if used[v] = l >= 0 && start[l+1]-start[l] > 1; used[v] {
			size += len(p.Row(int32(v)))
		}
	}
	names := csr.Identity(p.N())
	q, err := p.filter(ctx, labels, true, names, compact(names, used), size)
	return q, names, err
}

// between returns the edges whose ends differ in label, with a vertex for each label that has any.
// Parallel edges stay apart.
func (p part) between(ctx context.Context, labels []int32, count int) (part, error) {
	used, size := make([]bool, count), 0
	for u, l := range labels {
		for _, v := range p.Row(int32(u)) {
			if labels[v] != l {
				used[l], used[labels[v]] = true, true
				size++
			}
		}
	}
	names := append([]int32(nil), labels...)
	return p.filter(ctx, labels, false, names, compact(names, used), size)
}

// filter copies the edges, at most size of them, whose ends have the same label or else those whose
// ends do not. Vertex v becomes names[v], which is below n.
func (p part) filter(ctx context.Context, labels []int32, same bool, names []int32, n, size int) (part, error) {
	q := part{Half: csr.Half{Start: make([]int32, n+1), Ends: make([]int32, 0, size)}}
	if p.Weights != nil {
		q.Weights = make([]float64, 0, size)
	}
	if p.ids != nil {
		q.ids = make([]int32, 0, size)
	}
	groups, poll := csr.Members(names, n), poller{ctx: ctx}
	for a := range int32(n) {
		for _, u := range groups.Row(a) {
			if err := poll.after(len(p.Row(u))); err != nil {
				return part{}, err
			}
			for at := p.Start[u]; at < p.Start[u+1]; at++ {
				v := p.Ends[at]
				if (labels[v] == labels[u]) != same {
					continue
				}
				q.Ends = append(q.Ends, names[v])
				if p.Weights != nil {
					q.Weights = append(q.Weights, p.Weights[at])
				}
				if p.ids != nil {
					q.ids = append(q.ids, p.ids[at])
				}
			}
		}
		q.Start[a+1] = int32(len(q.Ends))
	}
	return q, nil
}
