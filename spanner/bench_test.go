package spanner

import (
	"fmt"
	"testing"

	"github.com/specsparse/specsparse/generate"
	"github.com/specsparse/specsparse/wgraph"
)

// onDense runs fn on ten million edges between 20,000 points of a cube, without and with lengths.
func onDense(b *testing.B, fn func(*testing.B, *wgraph.Graph)) {
	g := must(generate.GeometricEdges(20_000, 3, 10_000_000, 1))
	b.Run("unweighted", func(b *testing.B) { fn(b, g) })
	b.Run("weighted", func(b *testing.B) { fn(b, must(generate.LogUniform(g, 1, 100, 1))) })
}

func measure(f Func, stretch float64) func(*testing.B, *wgraph.Graph) {
	return func(b *testing.B, g *wgraph.Graph) {
		edges, seed := 0, uint64(0)
		for b.Loop() {
			seed++
			edges += len(must(f(b.Context(), g, stretch, seed)))
		}
		b.ReportMetric(float64(edges)/float64(seed), "edges")
	}
}

func BenchmarkBaswanaSen(b *testing.B) { onDense(b, measure(BaswanaSen, 5)) }

func BenchmarkGreedy(b *testing.B) { onDense(b, measure(Greedy, 5)) }

func BenchmarkStretch(b *testing.B) {
	onDense(b, func(b *testing.B, g *wgraph.Graph) {
		h := subgraph(b, BaswanaSen, g, 5, 1)
		for b.Loop() {
			b.ReportMetric(must(Stretch(b.Context(), g, h)).Stretch, "stretch")
		}
	})
}

func BenchmarkSparse(b *testing.B) {
	const n = 20_000
	for _, m := range []float64{200, 2000, 20_000, 100_000} {
		g := must(generate.GNP(n, 2*m/n/n, 1))
		b.Run(fmt.Sprint(m), func(b *testing.B) { measure(BaswanaSen, 14)(b, g) })
	}
}
