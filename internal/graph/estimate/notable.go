package estimate

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/sys/par"
)

// NotableFactor times 1/d_u + 1/d_v is what an estimate must exceed to be notable. Up to there it
// tells no more than the weighted degrees d do.
const NotableFactor = 2

// IsNotable reports whether an estimate is notable for an edge whose ends have these degrees.
func IsNotable(estimate, du, dv float64) bool { return estimate > NotableFactor*(1/du+1/dv) }

// Notable is ESTIMATE at κ = ∞, for the estimates that are notable. Far then means disconnected, so
// it keeps only the components of the levels. It is safe for concurrent use.
type Notable struct {
	scale
	degrees     []float64
	largest     float64 // of the degrees
	needed      int
	last        int16        // the levels after it have rates that are notable for no edge
	reps        []nested     // nil if there is no level before those
	anchorLinks []anchorLink // in the first eight repetitions
}

// NewNotable samples the levels, in two passes over src for every eight repetitions. It ignores κ.
func NewNotable(ctx context.Context, src edges.Source, survey *edges.Survey, p Params) (*Notable, error) {
	p, err := p.WithDefaults(src.Vertices())
	if err != nil {
		return nil, err
	}
	e := &Notable{scale: scale{survey.MinWeight}, degrees: survey.Degrees, needed: p.Needed()}
	if src.Edges() == 0 {
		return e, nil
	}
	e.largest = slices.Max(e.degrees)
	if !IsNotable(e.rate(0), e.largest, e.largest) {
		return e, nil
	}
	for IsNotable(e.rate(int32(e.last)+1), e.largest, e.largest) {
		e.last++
	}
	src = edges.Split(src)
	own := e.ownLevels(src.Edges())
	for first := 0; first < p.Repetitions; first += sharing {
		b := newBuilder(e, own, p, first)
		if err := b.build(ctx, src); err != nil {
			return nil, err
		}
		if e.reps = append(e.reps, b.reps...); first == 0 {
			e.anchorLinks = b.anchorLinks
		}
	}
	return e, nil
}

// ownLevels returns for each vertex the last level at which it expects several edges. The more
// edges a vertex has, the dearer it is to have left it without any, and so the more it gets.
func (e *Notable) ownLevels(m int64) []int16 {
	several := max(3, math.Log(float64(m)/float64(len(e.degrees))))
	own := make([]int16, len(e.degrees))
	for v, d := range e.degrees {
		if d > 0 {
			own[v] = min(e.last, int16(e.depth(several, d)))
		}
	}
	return own
}

// Estimate sets out[i] to q̂ for the edge list[i] if that is notable, and to 0 if not.
func (e *Notable) Estimate(_ context.Context, list []csr.Edge, out []float64) error {
	clear(out[:len(list)])
	if e.reps == nil {
		return nil
	}
	depths := make([]int16, len(e.reps))
	used, enough := uint64(topBits)>>(8*max(0, sharing-len(e.reps))), len(e.reps)-e.needed+1
	for i, x := range list {
		// Ends that are connected at the last level with a notable rate have no notable estimate.
		level := min(e.last, int16(e.depth(NotableFactor*(1/e.degrees[x.U]+1/e.degrees[x.V])*(1-1e-9), 1)))
		if bits.OnesCount64(used&e.anchorLinks[x.U].together(e.anchorLinks[x.V], e.last-level)) >= enough {
			continue
		}
		for j, f := range e.reps {
			depths[j] = f.joined(x.U, x.V, e.last)
		}
		if q := e.rate(int32(nthSmallest(depths, e.needed)) + 1); IsNotable(q, e.degrees[x.U], e.degrees[x.V]) {
			out[i] = q
		}
	}
	return nil
}

// Ceilings returns a group and a ceiling for each vertex: what Estimate gives for two vertices of
// one group is at most the larger of their ceilings. Most ceilings are 0.
func (e *Notable) Ceilings() (groups []int32, ceilings []float64) {
	groups, ceilings = make([]int32, len(e.degrees)), make([]float64, len(e.degrees))
	// Two vertices that each miss their anchor in under half the needed repetitions are not far.
	aside := (e.needed - 1) / 2
	par.Ranges(len(e.anchorLinks), vertexChunk, func(lo, hi int) {
		depths := make([]int16, len(e.reps))
		for v := lo; v < hi; v++ {
			q := e.rate(0)
			if len(e.reps) > sharing {
				for j, f := range e.reps {
					depths[j] = f.joined(int32(v), e.anchorLinks[v].anchor, e.last)
				}
				q = e.rate(int32(nthSmallest(depths, aside+1)) + 1)
			} else if lag := e.anchorLinks[v].lagOfAllBut(aside); lag < unknown {
				q = e.rate(int32(e.last-lag) + 1)
			}
			if groups[v] = e.anchorLinks[v].anchor; IsNotable(q, e.degrees[v], e.largest) {
				ceilings[v] = q
			}
		}
	})
	return groups, ceilings
}

// BatchSize is how many edges to give Estimate at once. Any number will do.
func (e *Notable) BatchSize() int { return batchEdges }
