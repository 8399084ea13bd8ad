package fit

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/sample"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
)

// mended returns the best trial that it can make at the constant c, starting from s. An error far above
// that of the bulk of the spectrum comes from scores that are too low, which no weights make up for. So it
// raises them, or else pins the edges that they underrate, and draws again.
func (r *run) mended(ctx context.Context, s *sample.Sample, c float64) (best *trial, err error) {
	for mends := 0; !r.isWhole(s); mends++ {
		t, err := r.newTrial(ctx, s, c)
		if err != nil {
			return nil, err
		}
		if best == nil || t.Error() < best.Error() {
			best = t
		}
		if mends == mostMends || t.Error() <= r.ordinaryError(t) {
			return best, nil
		}
		if changed, err := r.mend(ctx, t); !changed || err != nil {
			return best, err
		}
		if s, err = r.draw(ctx, c); err != nil {
			return nil, err
		}
	}
	return &trial{size: len(s.Edges), c: c}, nil
}

// ordinaryError is the most error that needs no mending.
func (r *run) ordinaryError(t *trial) float64 {
	e := max(r.plan.goal, grossOutlier*t.Expected)
	if r.favored != nil {
		return e * favoredOutlier
	}
	return e
}

// mend reports whether it has changed what will be drawn.
func (r *run) mend(ctx context.Context, t *trial) (bool, error) {
	// Thin cuts are what a clustered factor sees worst.
	if err := r.optimiser.Eliminate(ctx, t.Subgraph); err != nil {
		return false, err
	}
	p := r.optimiser.Pencil(t.Subgraph, "mending")
	if raised, err := r.method.rescore(ctx, p); raised || err != nil {
		r.rescored = raised
		return raised, err
	}
	return r.pin(ctx, t, p)
}

// pin looks for edges that the scores have badly underrated, and makes them part of every further
// sample. It reports whether it found any that were not certain in t already.
//
// An edge's share of the energy of any vector is at most its leverage. The vectors tried are those
// at which t fails, so a thin cut that was missed shows up as a few edges with a large share.
func (r *run) pin(ctx context.Context, t *trial, p *pencil.Pencil) (bool, error) {
	x := p.Scratch(1)[0]
	energies, err := p.Multiply(ctx, nil, nil, t.X, passes.Energies(t.X))
	if err != nil {
		return false, err
	}
	var scale kernel.Vec
	for k, energy := range energies[0] {
		if energy > 0 {
			scale[k] = 1 / math.Sqrt(energy*kernel.Width/2)
		}
	}
	kernel.Combine(x, scale, t.X, kernel.Vec{}, t.X)

	// The shares on one side add up to 1, so this takes at most 4c edges for each.
	threshold := 1 / (4 * t.c)
	found := make([][]csr.Edge, r.Source.Lanes())
	err = p.Factor.EachDistance(ctx, r.Source, x, func(lane int, e csr.Edge, squares [2]float64) {
		if e.W*edges.Larger(squares[0], squares[1]) >= threshold {
			found[lane] = append(found[lane], e)
		}
	})
	h := t.Graph()
	fresh := slices.DeleteFunc(slices.Concat(found...), func(e csr.Edge) bool {
		id, kept := h.Find(e.U, e.V)
		return kept && t.certain[id]
	})
	r.pinned = append(r.pinned, fresh...)
	return len(fresh) > 0, err
}
