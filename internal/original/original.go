// Package original gives one interface to the graph that a sparsifier stands for, whether a file holds
// it or the rows of a table imply it.
package original

import (
	"context"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/connectivity"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/eigen"
	"github.com/specsparse/specsparse/internal/linalg/partition"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/laplacian"
	"github.com/specsparse/specsparse/similarity"
	"github.com/specsparse/specsparse/spectral"
	"github.com/specsparse/specsparse/wgraph"
)

// A Graph is stored or implied.
type Graph interface {
	NumVertices() int
	NumEdges() int64
	NumComponents() int
	Sparsify(ctx context.Context, opts *spectral.Options) (*spectral.Result, error)
	Verify(ctx context.Context, h *wgraph.Graph, opts *laplacian.VerifyOptions) (*laplacian.Report, error)
	// Beyond multiplies by the graph's weights, for what is computed on its sparsifier h. It is nil if
	// h is known to be the graph itself.
	Beyond(h *wgraph.Graph) eigen.Adjacency
	// CutWeight returns the weight of the edges with one end marked.
	CutWeight(ctx context.Context, side []bool) (float64, error)
	// Measure weighs the parts, which are numbered from 0. The weights may be in any unit.
	Measure(ctx context.Context, parts []int) (*partition.Cuts, error)
}

// Stored returns a graph whose edges are in memory.
func Stored(g *wgraph.Graph) Graph { return stored{g} }

type stored struct{ g *wgraph.Graph }

func (s stored) NumVertices() int { return s.g.NumVertices() }
func (s stored) NumEdges() int64  { return int64(s.g.NumEdges()) }

func (s stored) NumComponents() int {
	_, count := (*csr.Graph)(s.g).Components()
	return count
}

func (s stored) Sparsify(ctx context.Context, opts *spectral.Options) (*spectral.Result, error) {
	return spectral.Sparsify(ctx, s.g, opts)
}

func (s stored) Verify(ctx context.Context, h *wgraph.Graph, opts *laplacian.VerifyOptions) (*laplacian.Report, error) {
	return laplacian.Verify(ctx, s.g, h, opts)
}

func (s stored) Beyond(h *wgraph.Graph) eigen.Adjacency {
	if h.NumEdges() == s.g.NumEdges() {
		return nil
	}
	g := (*csr.Graph)(s.g)
	degrees := g.Degrees()
	return func(ctx context.Context, vectors [][]float64) ([][]float64, error) {
		return passes.Adjacency(ctx, edges.InMemory(g), degrees, vectors)
	}
}

func (s stored) CutWeight(_ context.Context, side []bool) (float64, error) {
	return connectivity.CutWeight((*csr.Graph)(s.g), side), nil
}

func (s stored) Measure(_ context.Context, parts []int) (*partition.Cuts, error) {
	graphs, _, err := edges.Conductances(s.g)
	if err != nil {
		return nil, err
	}
	return partition.CutsOf(graphs[0], parts, slices.Max(parts)+1), nil
}

// Implied returns a graph whose edges are computed in each pass.
func Implied(g *similarity.Graph) Graph { return implied{g} }

type implied struct{ *similarity.Graph }

func (g implied) Sparsify(ctx context.Context, opts *spectral.Options) (*spectral.Result, error) {
	return similarity.Sparsify(ctx, g.Graph, opts)
}

func (g implied) Verify(ctx context.Context, h *wgraph.Graph, opts *laplacian.VerifyOptions) (*laplacian.Report, error) {
	return similarity.Verify(ctx, g.Graph, h, opts)
}

func (g implied) Beyond(*wgraph.Graph) eigen.Adjacency { return g.Multiply }

func (g implied) CutWeight(ctx context.Context, side []bool) (float64, error) {
	parts := make([]int, len(side))
	for v, marked := range side {
		if marked {
			parts[v] = 1
		}
	}
	leaving, _, err := g.Cuts(ctx, parts)
	if err != nil {
		return 0, err
	}
	return leaving[0], nil
}

func (g implied) Measure(ctx context.Context, parts []int) (*partition.Cuts, error) {
	leaving, volumes, err := g.Cuts(ctx, parts)
	return &partition.Cuts{Leaving: leaving, Volumes: volumes}, err
}
