// Package neartree chooses a subgraph of little more than a spanning forest, where sampling has too
// few edges to work with. It seeks a low condition number, λ_max/λ_min of H against G.
//
// It starts from a forest of low stretch, and adds edges in rounds where H is weakest (densify.go), led by
// random vectors that a few products have tilted towards that end of the spectrum. Nothing here is proved.
package neartree

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/graph/lowstretch"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/linalg/pencil"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Plan is how much work to do.
type Plan struct {
	Head       float64 // the share of the extra edges that may go at once to link the forest's last clusters
	Rounds     int     // of adding edges, if each finds enough that are worth it
	Blocks     int     // of eight vectors in a round
	Sharpness  int     // further tilts in the last rounds, which then see only the very weakest places
	Reweighted bool    // the weights will be improved afterwards
}

// Builder makes subgraphs of one graph. It is not safe for concurrent use.
type Builder struct {
	Graph  *csr.Graph   // with positive weights
	Source edges.Source // the same, for passes
	Key    rng.Key
	Report func(stage string, done, total int64)

	weak  pencil.Pencil // G and a factor of H
	draws uint64
}

// subgraph is H.
type subgraph struct {
	*csr.Graph
	ids []int32 // in G
}

// tolerable is how much a factor may amplify rounding errors. That leaves four digits, which will do
// for a guide.
const tolerable = 1e12

// Build returns a subgraph with G's weights and so many edges: at least a spanning forest's, and at most the graph's.
func (b *Builder) Build(ctx context.Context, budget int, plan Plan) (*csr.Graph, error) {
	g := b.Graph
	_, components := g.Components()
	forest := g.N() - components
	b.weak, b.draws = pencil.Pencil{G: b.Source, Space: new(passes.Multiplier)}, 0
	defer func() { b.weak = pencil.Pencil{} }()
	b.Report("growing a forest", 0, 0)
	stars := starsFor(float64(budget)/float64(forest)-1, float64(g.M())/float64(forest), plan.Reweighted)
	ids, err := lowstretch.Forest(ctx, g, g.Upper().Lower(), stars, int(plan.Head*float64(budget-forest)))
	if err != nil {
		return nil, err
	}
	h, err := b.densify(ctx, subgraph{g.Subgraph(ids, nil), ids}, budget, plan)
	return h.Graph, err
}

// Forest returns a spanning forest for a subgraph that will have many more edges, and other weights.
func (b *Builder) Forest(ctx context.Context) (*csr.Graph, error) {
	b.Report("growing a forest", 0, 0)
	ids, err := lowstretch.Forest(ctx, b.Graph, b.Graph.Upper().Lower(), lowstretch.Stars{Ratio: starRatio, Load: leastLoad}, 0)
	if err != nil {
		return nil, err
	}
	return b.Graph.Subgraph(ids, nil), nil
}

const (
	meshDensity = 4    // edges of G for each of a forest, up to which it has no hubs to make stars of
	fewExtra    = 0.01 // the share of a forest's edges below which the forest decides the result
	// Otherwise a hub is starRatio times as strong as each satellite, and can be reweighted to bear leastLoad.
	starRatio, leastLoad = 4, 2.5
)

// starsFor returns the kind of forest that suits the edges to follow. Stars keep paths short, which matters
// most if few follow. But a hub with many satellites cannot give each the weight that it needs. Extra and
// density are the edges to add and those of G, for each of the forest.
func starsFor(extra, density float64, reweighted bool) lowstretch.Stars {
	switch {
	case density > meshDensity && extra < fewExtra:
		return lowstretch.Stars{Ratio: 1, Load: math.Inf(1)}
	case reweighted:
		return lowstretch.Stars{Ratio: starRatio, Load: max(leastLoad, 1/math.Sqrt(extra))}
	}
	return lowstretch.Stars{Ratio: starRatio, Load: math.Inf(1)}
}

func (b *Builder) nextKey() rng.Key {
	b.draws++
	return b.Key.Sub(b.draws)
}

// factorise points the pencil at h.
func (b *Builder) factorise(ctx context.Context, h *csr.Graph) (err error) {
	b.weak.Factor = nil // so that the two are not held at once
	b.weak.Factor, err = cholesky.NewNearTree(ctx, h, tolerable, b.nextKey())
	return err
}
