package laplacian

import (
	"cmp"
	"context"
	"fmt"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/partition"
	"github.com/specsparse/specsparse/wgraph"
)

// PartitionOptions tune Partition. They may be nil.
type PartitionOptions struct {
	// ByConductance judges splits by their conductances alone, however lopsided they are.
	ByConductance bool
	// Original is as in [EmbedOptions]. Without it, a sparsifier may lose clusters whose conductance is above 0.2.
	Original func(ctx context.Context, vectors [][]float64) ([][]float64, error)
	Seed     uint64
	Progress func(stage string, done, total int64)
}

// A Clustering puts each vertex in a part.
type Clustering struct {
	// Parts has the part of each vertex. They are numbered from 0, in the order of their first vertices.
	Parts []int
	// Conductances has that of each part: see [Conductances].
	Conductances []float64
	// Vectors are the coordinates that were clustered, laid out as in an [Embedding]. There are none if
	// the parts are made of whole components.
	Vectors  [][]float64
	Warnings []string
	// Modularity is Newman's, at most 1. Parts drawn at random have about 0.
	Modularity float64
	// Rule is the one that gave the parts: "components", "sweep", "k-means" or "regularized".
	Rule string
}

// Partition splits g into k parts, none of them empty, by spectral clustering. Two parts are the cut of
// least conductance in a sweep over the first coordinate of [Embed]. More come from k-means++, with
// restarts, on the lowest k eigenvectors.
//
// Unless ByConductance is set, it looks for communities. If a part has under a fifth of an even share of the
// total degree, it also clusters the regularised eigenvectors (see [EmbedOptions]), which may divide any
// component, and keeps the split that a block model finds likelier. A sweep cut also gives way to k-means
// that is clearly likelier.
//
// Otherwise, with k components or more, the parts are made of whole ones. With fewer, each is split by itself.
// Isolated vertices get no part of their own, unless k needs them. Nor, if k is above 2 and is not the
// number of components, does a group of under ten vertices that is at most 2% of an average part.
// Such vertices join the part that their heaviest edges lead to, or else the largest.
func Partition(ctx context.Context, g *wgraph.Graph, k int, opts *PartitionOptions) (*Clustering, error) {
	opts = cmp.Or(opts, &PartitionOptions{})
	graphs, _, err := edges.Conductances(g)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if k < 1 || k > g.NumVertices() {
		return nil, &wgraph.ArgumentError{Name: "k", Value: k, Want: fmt.Sprintf("at least 1, and at most the number of vertices, %d", g.NumVertices())}
	}
	found, err := partition.Find(ctx, graphs[0], k, !opts.ByConductance, eigenRequest(opts.Original, opts.Seed, opts.Progress))
	if err != nil {
		return nil, err
	}
	return &Clustering{found.Parts, found.Cuts.Conductances(), found.Vectors, found.Warnings, found.Cuts.Modularity(), found.Rule}, nil
}

// Conductances returns, for each part up to the highest, the weight of the edges that leave it over the
// lesser of its total degree and that of the rest; or 0 if none leave. Parts has the part of each vertex.
// It can judge, in a graph, the parts that were found in its sparsifier.
func Conductances(g *wgraph.Graph, parts []int) ([]float64, error) {
	graphs, _, err := edges.Conductances(g)
	if err != nil {
		return nil, err
	}
	if len(parts) != g.NumVertices() {
		return nil, &wgraph.ArgumentError{Name: "length of parts", Value: len(parts), Want: "the number of vertices"}
	}
	k := 0
	for _, part := range parts {
		if k = max(k, part+1); part < 0 || part >= len(parts) {
			return nil, &wgraph.ArgumentError{Name: "part", Value: part, Want: "at least 0, and below the number of vertices"}
		}
	}
	return partition.CutsOf(graphs[0], parts, k).Conductances(), nil
}
