package solve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/large"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/wgraph"
)

// Once the held potentials have become currents into their neighbours, the held vertices are all at 0, and so
// they are one vertex: the ground. What is left is a Laplacian like any other.

const (
	ground = 0 // its number in that graph
	// A solve's error is a share of the energy of what it adds. With a large common potential, or a very heavy edge to
	// a held vertex, that is far above the energy of the answer. Beyond this factor it solves again for what is left.
	mostExcessEnergy = 1e4
	// A round that gains less than this factor has reached the rounding errors, as so many rounds have in any case.
	leastHeldGain, mostHeldRounds = 10, 5
)

// Held solves for the potentials of the vertices that are not held. Solve is safe for concurrent use.
type Held struct {
	merged *Solver
	series *session // of the calls of Extend
	g      *csr.Graph
	held   []int32
	place  []int32 // of each vertex in the merged graph
}

// NewHeld is New with some distinct vertices held.
func NewHeld(ctx context.Context, g *csr.Graph, held []int32, opts Options) (_ *Held, err error) {
	h := &Held{g: g, held: held, place: slices.Repeat([]int32{-1}, g.N())}
	for _, v := range held {
		h.place[v] = ground
	}
	count := int32(1)
	for v, at := range h.place {
		if at != ground {
			h.place[v], count = count, count+1
		}
	}
	opts.grounded = true
	h.merged, err = New(ctx, g.Merged(h.place, int(count), true), opts)
	return h, err
}

// Solve is Solver.Solve with each system's potentials at the held vertices, in their order. Either list may be nil, for
// zeros. Currents at held vertices do not count. A component without any has the mean potential 0.
func (h *Held) Solve(ctx context.Context, currents, potentials [][]float64) (solutions []Solution, inexact error) {
	systems, err := h.solve(ctx, h.merged.newSession(), currents, potentials, func(s *heldSystem) bool { return s.added > mostExcessEnergy*energyOf(h.g, s.Potentials) })
	if err != nil {
		return nil, err
	}
	for _, s := range systems {
		if solutions = append(solutions, s.Solution); !(s.Residual <= max(worstResidual, h.merged.opts.Tolerance)) {
			inexact = cmp.Or(inexact, tooWide(0, s.Residual))
		}
	}
	return solutions, inexact
}

// Extend is Solve without currents. It goes on until the stray currents add up to what is allowed, or to what rounding
// leaves. Each round gains the tolerance, so that may be loose.
func (h *Held) Extend(ctx context.Context, potentials [][]float64, allowed float64) (extended [][]float64, err error) {
	if h.series == nil {
		h.series = h.merged.newSession()
	}
	systems, err := h.solve(ctx, h.series, nil, potentials, func(s *heldSystem) bool { return s.strays > allowed && s.strays < s.before/leastHeldGain })
	for _, s := range systems {
		extended = append(extended, s.Potentials)
	}
	return extended, err
}

// heldSystem is one on its way.
type heldSystem struct {
	Solution
	currents       []float64
	size           float64 // of the first currents in the merged graph
	added          float64 // the energy of the last correction
	strays, before float64 // the 1-norm of the currents that are left, now and a round ago
}

func (h *Held) solve(ctx context.Context, session *session, currents, potentials [][]float64, unfinished func(*heldSystem) bool) ([]heldSystem, error) {
	systems := make([]heldSystem, max(len(currents), len(potentials)))
	for k := range systems {
		s := &systems[k]
		if s.Potentials = large.Make[float64](h.g.N()); currents != nil {
			s.currents = currents[k]
		}
		for i := 0; potentials != nil && i < len(h.held); i++ {
			s.Potentials[h.held[i]] = potentials[k][i]
		}
	}
	for batch := range slices.Chunk(systems, widest) {
		if err := h.refine(ctx, session, batch, unfinished); err != nil {
			return nil, err
		}
	}
	return systems, nil
}

func (h *Held) refine(ctx context.Context, session *session, batch []heldSystem, unfinished func(*heldSystem) bool) error {
	labels, _ := h.merged.g.Components()
	for round := 0; ; round++ {
		left, open := make([][]float64, len(batch)), make([]bool, len(batch))
		par.Do(len(batch), func(k int) {
			left[k] = h.leftOver(&batch[k], round == 0)
			open[k] = round == 0 || round < mostHeldRounds && unfinished(&batch[k])
		})
		if slices.ContainsFunc(left, func(b []float64) bool { return !(largestOf(b) <= math.MaxFloat64) }) {
			return &wgraph.ArgumentError{Name: "a current or a held potential", Value: "too large", Want: "small enough for finite currents"}
		} else if !slices.Contains(open, true) {
			return nil
		}
		corrections, err := session.potentials(ctx, left, 0)
		if corrections == nil {
			return err
		}
		par.Do(len(batch), func(k int) {
			x := corrections[k].Potentials
			batch[k].added = floats.Dot(x, left[k])
			for v, at := range h.place {
				if labels[at] == labels[ground] {
					batch[k].Potentials[v] += x[at] - x[ground]
				} else {
					batch[k].Potentials[v] += x[at]
				}
			}
		})
	}
}

// leftOver returns the currents that a system's potentials do not carry away, in the merged graph, and notes their size.
func (h *Held) leftOver(s *heldSystem, first bool) []float64 {
	labels, _ := h.merged.g.Components()
	all, left := large.Make[float64](h.g.N()), large.Make[float64](len(labels))
	residualOf(all, h.g, s.Potentials, s.currents)
	for v, at := range h.place {
		if at == ground {
			continue
		} else if left[at] = all[v]; labels[at] == labels[ground] {
			left[ground] -= all[v]
		}
	}
	total := floats.Norm(left[1:], 1)
	s.before, s.strays = s.strays, total
	takenOff := centre(h.merged.g, left)
	norm := floats.Norm(left[1:], 2)
	if first && total > 0 {
		s.size, s.Imbalance = norm, takenOff/total
	} else if s.size > 0 {
		s.Residual = norm / s.size
	}
	return left
}

func energyOf(g *csr.Graph, x []float64) (energy float64) {
	g.Each(func(_, u, v int32, w float64) { energy += w * (x[u] - x[v]) * (x[u] - x[v]) })
	return energy
}
