package cholesky

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/testkit"
	"github.com/specsparse/specsparse/wgraph"
)

// precise is a vector in high precision.
type precise []*big.Float

func preciseOf(x []kernel.Vec) (p precise) {
	for _, v := range x {
		p = append(p, testkit.Precise(v[0]).SetPrec(600))
	}
	return p
}

func times(c float64, x *big.Float) *big.Float { return new(big.Float).Mul(big.NewFloat(c), x) }

func (p precise) difference(f *Factor, u, v int32) *big.Float {
	d := new(big.Float).SetPrec(600)
	f.nest.walk(u, v, func(at int32, sign float64) { d.Add(d, times(sign, p[at])) })
	return d
}

func (p precise) inject(f *Factor, u, v int32, current *big.Float) {
	f.nest.walk(u, v, func(at int32, sign float64) { p[at].Add(p[at], times(sign, current)) })
}

// origin returns the vertex that a column's potential is stored relative to.
func origin(f *Factor, c edges.Run) int32 {
	if f.nest == nil {
		return f.grounds[0]
	}
	return f.nest.parent[c.Tail]
}

func TestRoundingBoundsHoldInHighPrecision(t *testing.T) {
	graphs := []*wgraph.Graph{testkit.Must(generate.LogUniform(testkit.Must(generate.Grid(20, 20)), 1e-20, 1e20, 1))}
	for _, bridge := range []float64{1, 1e-9, 0x1p-43, 1e-20} {
		var links []wgraph.Edge
		for i := 1; i < 30; i++ {
			links = append(links, wgraph.Edge{U: 12*i - 1, V: 12 * i, Weight: bridge})
		}
		graphs = append(graphs, testkit.Joined(slices.Repeat([]*wgraph.Graph{testkit.Must(generate.Complete(12))}, 30), links...))
	}
	const clustered = 0
	random := rand.New(rand.NewPCG(1, 1))
	for _, graph := range graphs {
		for _, tolerable := range []float64{math.Inf(1), 1e7, 1, clustered} {
			g, n := (*csr.Graph)(graph), graph.NumVertices()
			f := testkit.Must(New(t.Context(), g, tolerable, 1))
			if tolerable == clustered {
				f = testkit.Must(Clustered(t.Context(), edges.ForPasses(g).(*edges.TwoWay), math.Inf(1), 1))
			}
			z, x, y := make([]kernel.Vec, n), make([]kernel.Vec, n), make([]kernel.Vec, n)
			for v := range z {
				z[v][0] = random.NormFloat64()
			}
			f.Ground(z)
			f.Expand(x, z)
			require.NoError(t, edges.InMemory(g).Scan(t.Context(), 0, func(b *edges.Block) { f.Laplace(y, x, b) }))
			energy := kernel.Dot(x, y)[0]
			f.Reduce(y)

			// What z gives exactly this x, and what the rest of the product gives for it.
			exactX, exactY := preciseOf(x), preciseOf(make([]kernel.Vec, n))
			g.Each(func(_, u, v int32, w float64) { exactY.inject(f, u, v, times(w, exactX.difference(f, u, v))) })
			var offZ, offY float64
			compare := func(v int32, scale float64, gap, current *big.Float) {
				dz, _ := gap.Sub(gap.Quo(gap, big.NewFloat(scale)), big.NewFloat(z[v][0])).Float64()
				dy, _ := gap.Sub(times(scale, current), big.NewFloat(y[v][0])).Float64()
				offZ, offY = math.Hypot(offZ, dz), math.Hypot(offY, dy)
			}
			for _, m := range slices.Concat(slices.Concat(f.stages...)...) {
				gap := exactX.difference(f, m.From, m.Into)
				exactX[m.Into].Add(exactX[m.Into], times(m.Share, gap))
				exactY[m.Into].Add(exactY[m.Into], exactY[m.From])
				compare(m.From, m.Scale, gap, new(big.Float).Sub(exactY[m.From], times(m.Share, exactY[m.Into])))
			}
			for j, c := range f.columns {
				own := new(big.Float).Set(exactX[c.Tail])
				for i := c.Lo; i < c.Hi; i++ {
					own.Sub(own, times(f.shares[i], exactX.difference(f, f.heads[i], origin(f, c))))
					exactY.inject(f, f.heads[i], origin(f, c), times(f.shares[i], exactY[c.Tail]))
				}
				compare(c.Tail, f.scales[j], own, exactY[c.Tail])
			}

			r, length := f.Rounding(), math.Sqrt(kernel.Dot(z, z)[0])
			bound := testkit.Must(r.Product(t.Context(), edges.InMemory(g))).Error(energy, length) + r.Substitution*math.Sqrt(kernel.Dot(y, y)[0])
			require.Less(t, offZ, r.Substitution*length)
			require.Less(t, offY, bound)
			if tolerable == 1 {
				require.Less(t, bound, 1e-7*length, "fine tiers leave room for a certificate")
			}
		}
	}
}
