// Package kron reduces a graph to some of its vertices, the terminals. The result's Laplacian is the Schur complement,
// so it has the same resistances among them.
//
// There are three ways to it: eliminating the other vertices (dissect.go), solving once for each terminal, and eliminating with
// samples in place of cliques. The first two come with a bound on their error. The third is dense only where the
// complement is heavy, and what is made of it must be confirmed against the true one.
package kron

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/linalg/bounds"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/multigrid"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/proof"
	"github.com/specsparse/specsparse/internal/linalg/solve"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	// tolerance is what one round of solving gains, as one run in float32 can.
	tolerance = 1e-4
	// A solve takes as long as some hundreds of multiplications for each edge. Elimination may have that much work, and a
	// second's in any case; or some minutes', where the solves have not been accurate.
	WorkPerSolve, leastWork, mostWork = 500, 1e9, 1e12
	// The greatest resistance among the terminals is guessed to be this over their least degree.
	guessedResistance = 100
	// confirmSteps is a few times what a claim with a margin of some percent takes.
	confirmSteps = 200
)

// Network is a graph with terminals. It is not safe for concurrent use.
type Network struct {
	// The components without a terminal, and their vertices.
	DroppedComponents, DroppedVertices int

	schur    proof.Schur // its graph has the terminals first, and no other vertex of a component with fewer than two
	pieces   []int32     // labels the components that the other vertices have without the terminals
	touched  [][]int32   // the pieces at each terminal, ascending
	solver   *solve.Held
	key      rng.Key
	progress func(stage string, done, total int64)
}

// New takes a graph with positive weights, and distinct vertices. Progress may be nil.
func New(g *csr.Graph, terminals []int32, key rng.Key, progress func(stage string, done, total int64)) *Network {
	n := &Network{key: key, progress: progress}
	labels, components := g.Components()
	counts, place := make([]int32, components), slices.Repeat([]int32{-1}, g.N())
	for i, v := range terminals {
		counts[labels[v]]++
		place[v] = int32(i)
	}
	size := int32(len(terminals))
	for v, c := range labels {
		if counts[c] == 0 {
			n.DroppedVertices++
		} else if counts[c] > 1 && place[v] < 0 {
			place[v], size = size, size+1
		}
	}
	n.DroppedComponents = components - len(slices.DeleteFunc(counts, func(count int32) bool { return count == 0 }))
	n.schur = proof.Schur{Terminals: len(terminals), Extend: n.extend, Graph: g.Merged(place, int(size), g.Weighted())}
	n.findPieces()
	return n
}

func (n *Network) findPieces() {
	g, k := n.schur.Graph, int32(n.schur.Terminals)
	sets := unionfind.New(g.N())
	g.Each(func(_, u, v int32, _ float64) {
		if u >= k {
			sets.Union(u, v)
		}
	})
	n.pieces, _ = sets.Labels()
	rows := g.Upper()
	for u := range k {
		var touched []int32
		for _, v := range rows.Row(u) {
			if v >= k {
				touched = append(touched, n.pieces[v])
			}
		}
		slices.Sort(touched)
		n.touched = append(n.touched, slices.Compact(touched))
	}
}

// Edges returns the most edges that the exact reduction can have: a clique around each piece, and those that were there.
func (n *Network) Edges() (count int64) {
	around := make([]int32, len(n.pieces))
	for _, touched := range n.touched {
		for _, piece := range touched {
			count += int64(around[piece])
			around[piece]++
		}
	}
	k := int64(n.schur.Terminals)
	return min(k*(k-1)/2, count+int64(n.schur.Graph.Upper().Start[k]))
}

func (n *Network) report(stage string, done, total int) {
	if n.progress != nil {
		n.progress(stage, int64(done), int64(total))
	}
}

func (n *Network) extend(ctx context.Context, held [][]float64, allowed float64) (_ [][]float64, err error) {
	if n.solver == nil {
		if n.solver, err = solve.NewHeld(ctx, n.schur.Graph, csr.Identity(n.schur.Terminals), solve.Options{Tolerance: tolerance, Key: n.key.Sub(0)}); err != nil {
			return nil, err
		}
	}
	return n.solver.Extend(ctx, held, allowed)
}

// Exact returns the whole reduction, and bounds that allow for its rounding. It aims at one ε, and tries far longer to
// stay within another. The bounds add up errors in the worst case, and are usually some powers of ten too wide.
func (n *Network) Exact(ctx context.Context, aim, allowed float64) (*csr.Graph, bounds.Range, error) {
	h, off, err := n.Eliminated(ctx, max(leastWork, WorkPerSolve*float64(n.schur.Terminals)*float64(n.schur.Graph.M())))
	if h == nil && err == nil {
		h, off, err = n.bySolves(ctx, aim)
		if err == nil && !(off <= allowed) || errors.As(err, new(*solve.ConvergenceError)) {
			if better, less, other := n.Eliminated(ctx, mostWork); better != nil || other != nil {
				h, off, err = better, less, other
			}
		}
	}
	if !(off < 1) {
		return h, bounds.Range{High: math.Inf(1)}, err
	}
	return h, bounds.Exact.Lowered(off).Raised(off), err
}

// bySolves holds one terminal after another at 1 and the rest at 0, and reads the weights off the currents.
//
// If the weights err by d in all, any energy errs by at most d times the greatest resistance, as a share of itself.
func (n *Network) bySolves(ctx context.Context, aim float64) (h *csr.Graph, off float64, err error) {
	k := n.schur.Terminals
	least := slices.Min(slices.DeleteFunc(n.schur.Graph.Degrees()[:k], func(d float64) bool { return d == 0 }))
	rows, errs := make([][]csr.Edge, k), make([]float64, k)
	for first := 0; first < k-1; first += multigrid.Width {
		n.report("solving", first, k-1)
		held := make([][]float64, min(multigrid.Width, k-1-first))
		for i := range held {
			held[i] = make([]float64, k)
			held[i][first+i] = 1
		}
		extended, err := n.extend(ctx, held, aim*least/guessedResistance/float64(k))
		if err != nil {
			return nil, 0, err
		}
		par.Do(len(held), func(i int) { rows[first+i], errs[first+i] = n.row(int32(first+i), extended[i]) })
	}
	for _, e := range errs {
		off += e
	}
	h = csr.FromEdges(k, slices.Concat(rows...))
	const sums = 1e-6 // covers the rounding of these sums themselves
	off *= n.greatestResistance(h) * (1 + sums)
	return h, off / max(0, 1-off), nil
}

// row returns the edges from a terminal to the later ones, given the potentials that it causes, and their error in all.
func (n *Network) row(u int32, x []float64) (row []csr.Edge, off float64) {
	reached := make([]bool, len(x))
	for _, piece := range n.touched[u] {
		reached[piece] = true
	}
	for v := range x {
		if !reached[n.pieces[v]] { // so that what is no edge gets no rounding error for a weight
			x[v] = 0
		}
	}
	x[u] = 1
	currents, off := n.schur.Currents(x)
	for v := u + 1; int(v) < len(currents); v++ {
		if currents[v] < 0 {
			row = append(row, csr.Edge{U: u, V: v, W: -currents[v]})
		}
	}
	return row, off
}

// greatestResistance bounds that between two terminals of one component, by paths of the least resistance from one of
// them. It is +Inf if h has split a component.
func (n *Network) greatestResistance(h *csr.Graph) float64 {
	_, wanted := n.schur.Graph.Components()
	if _, components := h.Components(); components != wanted {
		return math.Inf(1)
	}
	// Dijkstra's algorithm for a dense graph. A vertex that nothing has reached starts the next component.
	far, open, lists := slices.Repeat([]float64{math.Inf(1)}, h.N()), csr.Identity(h.N()), h.Adjacency()
	for len(open) > 0 {
		u := slices.MinFunc(open, func(a, b int32) int { return cmp.Compare(far[a], far[b]) })
		if open = slices.DeleteFunc(open, func(v int32) bool { return v == u }); math.IsInf(far[u], 1) {
			far[u] = 0
		}
		for i := lists.Start[u]; i < lists.Start[u+1]; i++ {
			far[lists.To[i]] = min(far[lists.To[i]], far[u]+1/h.Weight(lists.Edge[i]))
		}
	}
	return 2 * slices.Max(far)
}

// Sampled returns a graph near the reduction, of which nothing is known for sure. See cholesky.SampledSchur.
func (n *Network) Sampled(ctx context.Context, fineness float64) (*csr.Graph, error) {
	n.report("eliminating", 0, 0)
	return cholesky.SampledSchur(ctx, n.schur.Graph, n.schur.Terminals, fineness, n.key.Sub(1).Sub(math.Float64bits(fineness)))
}

// Confirm tests a claim about h against the true reduction, with one block of solves for each step.
func (n *Network) Confirm(ctx context.Context, h *csr.Graph, claim bounds.Range, risk *bounds.Risk) (proof.Verdict, error) {
	// A factor of h spans all directions only if h has the components of the reduction.
	own, _ := h.Components()
	if labels, _ := n.schur.Graph.Components(); !slices.Equal(own, labels[:h.N()]) {
		return proof.Refuted, nil
	}
	factor, err := cholesky.New(ctx, h, math.Inf(1), n.key.Sub(2))
	if err != nil || !factor.Plain() {
		return proof.Undecided, err
	}
	p := &proof.Pair{Schur: &n.schur, H: edges.ForPasses(h), Factor: factor, OnStep: edges.Counter("certifying", n.progress), Space: new(passes.Multiplier)}
	verdicts, err := p.Certify(ctx, [2]float64{bounds.High: claim.High, bounds.Low: claim.Low}, make(kernel.Block, h.N()), confirmSteps, risk, n.key.Sub(3))
	if errors.As(err, new(*solve.ConvergenceError)) {
		return proof.Undecided, nil
	}
	return proof.Joint(verdicts), err
}
