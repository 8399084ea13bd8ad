package cut

import (
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/fit"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// The constants of Hariharan and Panigrahi's Figure 1.
const (
	niConstant = 1014 / 0.38   // ρ, without its ln n/ε²
	niRate     = 9216.0 / 1014 // a copy of an edge of F_i is kept with this probability over 4^i
)

// byNI is Figure 1 of Hariharan and Panigrahi.
func byNI(ctx context.Context, job *fit.Job, opts *Options) (*fit.Result, error) {
	g, key := job.Graph, rng.New(opts.Seed, "ni")
	if !equalWeights(g) {
		return nil, &wgraph.ArgumentError{Name: "method", Value: NI, Want: "auto, msf, packing, strength, uniform or refine for a weighted graph"}
	}
	build := func(ctx context.Context, rho float64) (*skeleton, error) {
		return halve(ctx, g, rho, weakByContraction, key.Sub(0))
	}
	if !opts.Raw {
		return fitSkeletons(ctx, job, build)
	}
	s, err := build(ctx, rawConstant(job, niConstant))
	if err != nil {
		return nil, err
	}
	return job.AsIs(ctx, s.compress(niRate, key.Sub(1)))
}

// equalWeights reports whether g is unweighted in some unit.
func equalWeights(g *csr.Graph) bool {
	_, _, weights := g.Rows()
	return !slices.ContainsFunc(weights, func(w float64) bool { return w != weights[0] })
}

// weakByContraction is steps 5 and 12. After round 0 it contracts the forest that follows the first
// k, again and again, until at most 2k edges a vertex are left. Those are the weak ones.
func weakByContraction(ctx context.Context, g *csr.Graph, ids []int32, k float64) ([]bool, error) {
	if ids == nil {
		return weakByForests(ctx, g, nil, k)
	}
	m := multigraph{graph: g, ids: ids, n: g.N()}
	for float64(m.size()) > 2*k*float64(m.n) {
		_, strong, err := m.pack(ctx, int(k)+1)
		if err != nil {
			return nil, err
		}
		labels, n := strong.Labels()
		between := []int32{}
		m.each(func(i int, u, v int32) {
			if labels[u] != labels[v] {
				between = append(between, m.ids[i])
			}
		})
		if m.labels != nil {
			for v, label := range m.labels {
				m.labels[v] = labels[label]
			}
			labels = m.labels
		}
		m = multigraph{g, between, labels, n}
	}
	weak, rest := make([]bool, len(ids)), m.ids
	for i := 0; len(rest) > 0; i++ {
		if ids[i] == rest[0] {
			weak[i], rest = true, rest[1:]
		}
	}
	return weak, nil
}
