package connectivity

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/testkit"
)

// widened returns g with its weights spread over 400 orders of magnitude, in a few clusters.
func widened(g *csr.Graph, r *rand.Rand) *csr.Graph {
	scales := []float64{1e-200, 1e-17, 1e-9, 1, 1e15, 1e200}
	return g.MapWeights(func(float64) float64 { return (1 + r.Float64()) * scales[r.IntN(len(scales))] })
}

func TestMinCutBetweenEqualsEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	randomGraphs(600, 10, func(g *csr.Graph) {
		for _, g := range []*csr.Graph{g, widened(g, r)} {
			all := uint(1)<<g.N() - 1
			weights := make([]float64, all)
			for shore := range all {
				weights[shore] = cutWithin(g, all, shore)
			}
			for a := 1; a < g.N(); a++ {
				pair := r.Perm(g.N())
				want := math.Inf(1)
				for shore, weight := range weights {
					if shore>>pair[0]&1 > shore>>pair[1]&1 {
						want = min(want, weight)
					}
				}
				got, side, err := MinCutBetween(t.Context(), g, int32(pair[0]), int32(pair[1]))
				shore := 0
				for v, inside := range side {
					if inside {
						shore |= 1 << v
					}
				}
				if err != nil || !side[pair[0]] || side[pair[1]] || got != weights[shore] || !near(got, want) {
					t.Fatalf("between %v: %g with side %v and error %v, want %g", pair[:2], got, side, err, want)
				}
			}
		}
	})
}

// In a grid, a lightest cut between the left and right sides is a shortest path through the faces
// from top to bottom. These flows are long enough to meet gaps and to have their heights measured anew.
func TestMinCutBetweenEqualsShortestDualPath(t *testing.T) {
	const width, left, right = 24, 24 * 24, 24*24 + 1
	const top, bottom = left, right // the other faces are named by their upper left corner
	r := rand.New(rand.NewPCG(4, 4))
	for spread := range 40 {
		var primal, dual []csr.Edge
		add := func(u, v, face, other int32) {
			w := math.Exp(float64(spread*spread) / 30 * r.NormFloat64())
			primal, dual = append(primal, csr.Edge{U: u, V: v, W: w}), append(dual, csr.Edge{U: face, V: other, W: w})
		}
		for v := range int32(width * width) {
			row, column := v/width, v%width
			switch {
			case column == 0:
				primal = append(primal, csr.Edge{U: v, V: left, W: 1e200})
			case column == width-1:
				primal = append(primal, csr.Edge{U: v, V: right, W: 1e200})
				continue
			case row < width-1:
				add(v, v+width, v-1, v)
			}
			switch row {
			case 0:
				add(v, v+1, top, v)
			case width - 1:
				add(v, v+1, v-width, bottom)
			default:
				add(v, v+1, v-width, v)
			}
		}
		distance := slices.Repeat([]float64{math.Inf(1)}, right+1)
		distance[top] = 0
		for changed := true; changed; {
			changed = false
			for _, e := range dual {
				u, v := min(distance[e.U], distance[e.V]+e.W), min(distance[e.V], distance[e.U]+e.W)
				changed = changed || u < distance[e.U] || v < distance[e.V]
				distance[e.U], distance[e.V] = u, v
			}
		}
		got, _, err := MinCutBetween(t.Context(), csr.FromEdges(right+1, primal), left, right)
		require.NoError(t, err)
		require.InEpsilon(t, distance[bottom], got, 1e-11)
	}
}

func TestMinCutBetweenStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, _, err := MinCutBetween(ctx, (*csr.Graph)(testkit.Must(generate.Complete(5))), 0, 1)
	require.ErrorIs(t, err, context.Canceled)
}
