package separation

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/unionfind"
	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/internal/testkit"
)

func TestHierarchyFindsTheFirstSeparation(t *testing.T) {
	const n, never = 50, 6
	random, h := rng.Key(1).Stream(), newHierarchy(n, never)
	var partitions [][]int32
	for level := 1; level < never; level++ {
		labels := make([]int32, n)
		for v := range labels {
			labels[v] = random.Int32N(2)
		}
		h.split(labels, level)
		partitions = append(partitions, labels)
	}
	table, got := h.table(), []uint16{0}
	for u := range int32(n) {
		for v := range u {
			first := slices.IndexFunc(partitions, func(labels []int32) bool { return labels[u] != labels[v] })
			table.separations(u, []int32{v}, got)
			require.EqualValues(t, (first+never)%never+1, got[0])
		}
	}
}

// On a matching, each edge that is drawn makes a join.
func TestSkippingTakesEachEdgeAtItsRate(t *testing.T) {
	const m = 100_001
	var list []csr.Edge
	for i := range int32(m) {
		list = append(list, csr.Edge{U: 2 * i, V: 2*i + 1, W: 1 + float64(i%2)/2})
	}
	r := newSplitter(csr.FromEdges(2*m, list), 1)
	for _, rate := range []float64{0.01, 0.3, 0.66} {
		s := sampler{graph: r.graph, tails: r.tails, rate: rate, parts: r.whole, sets: unionfind.New(2 * m), joins: m}
		s.sample(&r.classes[0], 1)
		require.InDelta(t, 1.25*rate*m, m-s.joins, 3*math.Sqrt(rate*m))
	}
}

func TestTailsAgreeWithTheGraph(t *testing.T) {
	g := (*csr.Graph)(testkit.Must(generate.PowerLaw(2000, 2, 2.1, 1)))
	tails := newTails(g)
	g.Each(func(id, u, _ int32, _ float64) { require.Equal(t, u, tails.of(id)) })
}
