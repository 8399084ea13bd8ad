// Package neartree chooses a subgraph of little more than a spanning forest, where sampling has too
// few edges to work with. It seeks a low condition number, λ_max/λ_min of H against G.
//
// It starts from a forest of low stretch, adds edges in rounds where H is weakest (densify.go), and
// then changes the weights (reweigh.go). Both steps are led by random vectors that a few products
// have tilted towards an end of the spectrum. Nothing here is proved: the caller certifies the result.
package neartree

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/lowstretch"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Plan is how much work to do.
type Plan struct {
	Head      float64 // the share of the extra edges that may go at once to link the forest's last clusters
	Rounds    int     // of adding edges, if each finds enough that are worth it
	Blocks    int     // of eight vectors in a round
	Sharpness int     // further tilts in the last rounds, which then see only the very weakest places
	Steps     int     // of reweighting; with none, H has G's weights
	Compare   bool    // two forests where either may be the better, if there are steps to measure them
}

// Builder makes subgraphs of one graph. It is not safe for concurrent use.
type Builder struct {
	Graph  *csr.Graph   // with positive weights
	Source edges.Source // the same, for passes
	Key    rng.Key
	Report func(stage string, done, total int64)

	// Weak has G and a factor of H, and Strong has both graphs and a factor of G.
	weak, strong pencil.Pencil
	draws        uint64
}

// subgraph is H.
type subgraph struct {
	*csr.Graph
	ids []int32 // in G
}

// tolerable is how much a factor may amplify rounding errors. That leaves four digits, which will do
// for a guide.
const tolerable = 1e12

// Build returns a subgraph of so many edges: at least a spanning forest's, and at most the graph's.
func (b *Builder) Build(ctx context.Context, budget int, plan Plan) (best *csr.Graph, err error) {
	g, least := b.Graph, 0.0
	_, components := g.Components()
	forest := g.N() - components
	b.weak.Space = new(passes.Multiplier)
	b.strong.Space = b.weak.Space
	b.weak.G, b.draws = b.Source, 0
	for i, stars := range starsFor(float64(budget)/float64(forest)-1, float64(g.M())/float64(forest), plan.Steps > 0) {
		if i > 0 && !plan.Compare {
			break
		}
		b.Report("growing a forest", 0, 0)
		ids, err := lowstretch.Forest(ctx, g, b.lowerHalf(), stars, int(plan.Head*float64(budget-forest)))
		if err != nil {
			return nil, err
		}
		h, err := b.densify(ctx, subgraph{g.Subgraph(ids, nil), ids}, budget, plan)
		if err != nil || plan.Steps == 0 {
			return h.Graph, err
		}
		reweighted, condition, err := b.reweigh(ctx, h.Graph, plan.Steps)
		if err != nil {
			return nil, err
		}
		if i == 0 || condition < least {
			best, least = reweighted, condition
		}
	}
	return best, nil
}

func (b *Builder) lowerHalf() csr.Half {
	if both, ok := b.Source.(*edges.TwoWay); ok {
		return both.Halves[1]
	}
	return b.Graph.Upper().Lower()
}

// starsFor returns the kinds of forest that may suit the edges to follow, the likeliest first. Stars
// keep paths short, which matters most if few follow. But a hub with many satellites cannot give each
// the weight that it needs. Extra and density are the edges to add and those of G, for each of the forest.
func starsFor(extra, density float64, reweighted bool) []lowstretch.Stars {
	few, many := lowstretch.Stars{Ratio: 4, Load: math.Inf(1)}, lowstretch.Stars{Ratio: 1, Load: math.Inf(1)}
	if reweighted {
		few.Load = max(2.5, 1/math.Sqrt(extra))
	}
	if isMesh := density <= 4; isMesh || extra > 0.07 {
		return []lowstretch.Stars{few}
	} else if extra < 0.01 {
		return []lowstretch.Stars{many, few}
	}
	return []lowstretch.Stars{few, many}
}

func (b *Builder) nextKey() rng.Key {
	b.draws++
	return b.Key.Sub(b.draws)
}

// factorise points the weak pair at h.
func (b *Builder) factorise(ctx context.Context, h *csr.Graph) (err error) {
	b.weak.Factor = nil // so that the two are not held at once
	b.weak.Factor, err = cholesky.NewNearTree(ctx, h, tolerable, b.nextKey())
	return err
}

// randomise sets x to random potentials whose covariance is about the inverse of the factored
// Laplacian. Each vector has the energy Free.
func (b *Builder) randomise(x kernel.Block, f *cholesky.Factor) {
	key := b.nextKey()
	passes.Sweep(len(x), func(lo, hi int) (_ passes.Sums) {
		for v := lo; v < hi; v++ {
			x[v] = *kernel.Signs(byte(key.Bits(uint64(v))))
		}
		return
	})
	f.Expand(x, x)
}

// tilt sets y to a multiple of L_H⁻¹·L_G·x, whose eight vectors together have the energy 1 in H. That
// favours the directions in which H is weakest. It returns a lower bound on G's strength over H's.
// The blocks may be the same.
func (b *Builder) tilt(ctx context.Context, y, x kernel.Block) (ratio float64, err error) {
	currents := b.weak.Scratch(1)[0]
	sums, err := b.weak.Multiply(ctx, currents, nil, x, func(lo, hi int, y [2]kernel.Block) passes.Sums {
		return passes.Sums{kernel.Dot(x[lo:hi], y[0])}
	})
	if err != nil {
		return 0, err
	}
	b.weak.Factor.Reduce(currents)
	energy := total(passes.Dot(currents, currents))
	passes.Combine(currents, kernel.All(1/math.Sqrt(energy)), currents, kernel.Vec{}, currents)
	b.weak.Factor.Expand(y, currents)
	return energy / total(sums[0]), nil
}

func total(v kernel.Vec) float64 {
	first, second := v.Sums()
	return first + second
}
