package report

import (
	"context"
	"fmt"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/eigen"
	"github.com/specsparse/specsparse/internal/linalg/partition"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	// Beyond this many edges, or a tenth as many vertices, the splits would take longer than the rest of the page.
	maxClusteredEdges = 2_000_000
	// Below this modularity, G's own parts are too poor for a share of it to mean anything.
	leastModularity = 0.01
	// A split is tried if its parts can have so many vertices each.
	leastPart = 8
)

// A survival compares the parts found in the two graphs, by their modularity in G.
type survival struct{ Parts, G, H, Share string }

func clusterSurvival(ctx context.Context, graphs *pair, key rng.Key) (rows []survival, note string, err error) {
	g := graphs.g
	switch {
	case g == nil:
		return nil, "G was streamed and is not in memory, so its clusters are not known.", nil
	case g.M() > maxClusteredEdges || g.N() > maxClusteredEdges/10:
		return nil, fmt.Sprintf("Clusters are compared up to %s vertices and %s edges.", phrase.Grouped(maxClusteredEdges/10), phrase.Grouped(maxClusteredEdges)), nil
	}
	for _, k := range []int{2, 4, 8, 16} {
		if g.N() < leastPart*k {
			break
		}
		var q [2]float64
		for side, graph := range []*csr.Graph{g, graphs.h} {
			found, err := partition.Find(ctx, graph, k, true, eigen.Request{Key: key})
			if err != nil {
				return nil, "The graphs could not be split: " + err.Error() + ".", ctx.Err()
			}
			q[side] = partition.CutsOf(g, found.Parts, k).Modularity()
		}
		row := survival{fmt.Sprint(k), fmt.Sprintf("%.3f", q[0]), fmt.Sprintf("%.3f", q[1]), "–"}
		if q[0] >= leastModularity {
			row.Share = fmt.Sprintf("%.0f%%", 100*max(0, q[1])/q[0])
		}
		rows = append(rows, row)
	}
	if rows == nil {
		return nil, "The graphs are too small to split.", nil
	}
	return rows, "Each graph is split as by specsparse partition, and both splits are scored by their modularity in G. This is evidence, and no part of the certificate. " +
		"If the share is low, sparsify with --favor clusters or a smaller ε.", nil
}
