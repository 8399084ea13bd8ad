package generate

import (
	"math"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/wgraph"
)

func must(g *wgraph.Graph, err error) *wgraph.Graph {
	if err != nil {
		panic(err)
	}
	return g
}

func edgesOf(g *wgraph.Graph) []wgraph.Edge {
	var edges []wgraph.Edge
	for _, e := range g.Edges() {
		edges = append(edges, e)
	}
	return edges
}

// requireDefinition compares g with a weight function on all pairs, in which 0 means no edge.
func requireDefinition(t *testing.T, g *wgraph.Graph, n int, weight func(u, v int) float64) {
	t.Helper()
	var want []wgraph.Edge
	for u := range n {
		for v := u + 1; v < n; v++ {
			if w := weight(u, v); w != 0 {
				want = append(want, wgraph.Edge{U: u, V: v, Weight: w})
			}
		}
	}
	require.Equal(t, n, g.NumVertices())
	require.Equal(t, want, edgesOf(g))
}

func indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

func TestCliques(t *testing.T) {
	for _, n := range []int{0, 1, 2, 130} {
		requireDefinition(t, must(Complete(n)), n, func(u, v int) float64 { return 1 })
	}
	for size := 1; size <= 5; size++ {
		for path := range 3 {
			requireDefinition(t, must(Barbell(size, path)), 2*size+path, func(u, v int) float64 {
				return indicator(v < size || u >= size+path || v == u+1)
			})
		}
		for links := range size + 1 {
			n := 3 * size
			linked := func(from, to int) bool { return to%size < links && (from+links)%n == to }
			requireDefinition(t, must(RingOfCliques(3, size, links)), n, func(u, v int) float64 {
				return indicator(u/size == v/size || linked(u, v) || linked(v, u))
			})
		}
	}
}

func TestGridsAgainstMatrixPowers(t *testing.T) {
	for _, shape := range [][2]int{{1, 1}, {1, 6}, {7, 1}, {2, 2}, {9, 12}} {
		rows, cols := shape[0], shape[1]
		n := rows * cols
		steps := func(u, v int) float64 {
			return math.Abs(float64(u/cols-v/cols)) + math.Abs(float64(u%cols-v%cols))
		}
		adjacency := mat.NewDense(n, n, nil)
		adjacency.Apply(func(u, v int, _ float64) float64 { return indicator(steps(u, v) == 1) }, adjacency)
		requireDefinition(t, must(Grid(rows, cols)), n, adjacency.At)
		for _, k := range []int{1, 2, 3, 4, 15, 22} {
			var power mat.Dense
			power.Pow(adjacency, k)
			requireDefinition(t, must(GridWalks(rows, cols, k)), n, power.At)
			requireDefinition(t, must(GridPower(rows, cols, k)), n, func(u, v int) float64 {
				return indicator(steps(u, v) <= float64(k))
			})
		}
	}
}

func TestGeometricAgainstAllPairs(t *testing.T) {
	for _, c := range []struct {
		n, dim int
		radius float64
	}{{0, 2, 1}, {1, 2, 1}, {300, 1, 0.01}, {2500, 2, 0.02}, {300, 3, 0.25}, {300, 6, 0.45}, {50, 2, 9}, {50, 2, 1e-300}} {
		p := randomPoints(c.n, c.dim, 7)
		g := must(Geometric(c.n, c.dim, c.radius, 7))
		requireDefinition(t, g, c.n, func(u, v int) float64 {
			return indicator(floats.Distance(p.at(u), p.at(v), 2) <= c.radius)
		})
		assert.Equal(t, edgesOf(g), edgesOf(must(GeometricEdges(c.n, c.dim, g.NumEdges(), 7))), "%+v", c)
	}
}

func TestGeometricEdgesIsExact(t *testing.T) {
	for _, dim := range []int{1, 3, 40, 500} {
		for _, edges := range []int{1, 17, 1000, 1770} {
			assert.Equal(t, edges, must(GeometricEdges(60, dim, edges, 1)).NumEdges(), "dimension %d", dim)
		}
	}
}

func TestGaussianKernel(t *testing.T) {
	p, g := randomPoints(40, 3, 2), must(GaussianKernel(40, 3, 0.5, 2))
	require.Equal(t, 780, g.NumEdges())
	for _, e := range g.Edges() {
		d := floats.Distance(p.at(e.U), p.at(e.V), 2)
		assert.InEpsilon(t, math.Exp(-2*d*d), e.Weight, 1e-12)
	}
	assert.Zero(t, must(GaussianKernel(40, 3, 1e-200, 2)).NumEdges())
}

func TestEachPairHasItsProbability(t *testing.T) {
	const n, trials = 12, 3000
	mass := make([]float64, n)
	for v := range mass {
		mass[v] = math.Pow(float64(v+1), -1/1.2)
	}
	floats.Scale(3*n/floats.Sum(mass), mass)
	for name, c := range map[string]struct {
		draw func(seed uint64) (*wgraph.Graph, error)
		p    func(u, v int) float64
	}{
		"sparse": {func(s uint64) (*wgraph.Graph, error) { return GNP(n, 0.1, s) }, func(u, v int) float64 { return 0.1 }},
		"dense":  {func(s uint64) (*wgraph.Graph, error) { return GNP(n, 0.7, s) }, func(u, v int) float64 { return 0.7 }},
		"none":   {func(s uint64) (*wgraph.Graph, error) { return GNP(n, 0, s) }, func(u, v int) float64 { return 0 }},
		"planted": {
			func(s uint64) (*wgraph.Graph, error) { return PlantedPartition(3, 4, 1, 0.05, s) },
			func(u, v int) float64 { return max(0.05, indicator(u/4 == v/4)) },
		},
		"power law": {
			func(s uint64) (*wgraph.Graph, error) { return PowerLaw(n, 3, 2.2, s) },
			func(u, v int) float64 { return min(1, mass[u]*mass[v]/(3*n)) },
		},
	} {
		var seen [n][n]float64
		for seed := range uint64(trials) {
			for _, e := range must(c.draw(seed)).Edges() {
				seen[e.U][e.V]++
			}
		}
		for u := range n {
			for v := u + 1; v < n; v++ {
				p := c.p(u, v)
				assert.InDelta(t, p, seen[u][v]/trials, 4.5*math.Sqrt(p*(1-p)/trials), "%s: pair %d-%d", name, u, v)
			}
		}
	}
}

func TestLogUniform(t *testing.T) {
	g := must(Complete(200))
	var decades [12]float64
	for id, e := range must(LogUniform(g, 1e-6, 1e6, 1)).Edges() {
		require.Equal(t, g.Edge(id), wgraph.Edge{U: e.U, V: e.V, Weight: 1})
		decades[int(math.Log10(e.Weight)+6)]++
	}
	for _, count := range decades {
		assert.InEpsilon(t, float64(g.NumEdges())/12, count, 0.1)
	}
	assert.Equal(t, 3.0, must(LogUniform(g, 3, 3, 1)).Edge(0).Weight)
}

func TestSeedAloneDecides(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, draw := range map[string]func(seed uint64) (*wgraph.Graph, error){
		"gnp":       func(s uint64) (*wgraph.Graph, error) { return GNP(500, 0.05, s) },
		"planted":   func(s uint64) (*wgraph.Graph, error) { return PlantedPartition(5, 100, 0.3, 0.01, s) },
		"power law": func(s uint64) (*wgraph.Graph, error) { return PowerLaw(500, 10, 2.5, s) },
		"geometric": func(s uint64) (*wgraph.Graph, error) { return GeometricEdges(500, 3, 5000, s) },
		"kernel":    func(s uint64) (*wgraph.Graph, error) { return GaussianKernel(200, 2, 0.2, s) },
		"weights":   func(s uint64) (*wgraph.Graph, error) { return LogUniform(must(GridWalks(20, 20, 3)), 1, 9, s) },
	} {
		runtime.GOMAXPROCS(1)
		want := edgesOf(must(draw(1)))
		runtime.GOMAXPROCS(5)
		assert.Equal(t, want, edgesOf(must(draw(1))), name)
		assert.NotEqual(t, want, edgesOf(must(draw(2))), name)
	}
}

func TestRefusals(t *testing.T) {
	refused := func(_ *wgraph.Graph, err error) {
		t.Helper()
		var argument *wgraph.ArgumentError
		assert.ErrorAs(t, err, &argument)
	}
	refused(Complete(-1))
	refused(Complete(70_000))
	refused(Complete(math.MaxInt))
	refused(Barbell(0, 1))
	refused(Barbell(2, math.MaxInt32))
	refused(RingOfCliques(2, 5, 1))
	refused(RingOfCliques(3, 5, 6))
	refused(GNP(10, math.NaN(), 1))
	refused(GNP(1_000_000, 0.5, 1))
	refused(PlantedPartition(1<<20, 1<<20, 0, 0, 1))
	refused(PlantedPartition(2, 2, 0.5, 1.5, 1))
	refused(PowerLaw(10, 3, 1, 1))
	refused(PowerLaw(1e9, 100, 2.5, 1))
	refused(Geometric(10, 0, 1, 1))
	refused(Geometric(10, math.MaxInt, 1, 1))
	refused(Geometric(10, 2, -1, 1))
	refused(Geometric(1_000_000, 2, 0.5, 1))
	refused(GeometricEdges(10, 2, 46, 1))
	refused(GaussianKernel(10, 2, math.Inf(1), 1))
	refused(Grid(0, 3))
	refused(Grid(1<<20, 1<<20))
	refused(GridPower(1000, 1000, 500))
	refused(GridWalks(3, 3, 512))
	refused(LogUniform(new(wgraph.Graph), 0, 1, 1))
	refused(LogUniform(new(wgraph.Graph), 2, 1, 1))
}

func BenchmarkTenMillionEdges(b *testing.B) {
	for name, draw := range map[string]func() (*wgraph.Graph, error){
		"complete":  func() (*wgraph.Graph, error) { return Complete(4473) },
		"gnp":       func() (*wgraph.Graph, error) { return GNP(20_000, 0.05, 1) },
		"power law": func() (*wgraph.Graph, error) { return PowerLaw(200_000, 100, 2.5, 1) },
		"geometric": func() (*wgraph.Graph, error) { return GeometricEdges(20_000, 3, 10_000_000, 1) },
		"kernel":    func() (*wgraph.Graph, error) { return GaussianKernel(4473, 3, 0.2, 1) },
		"walks":     func() (*wgraph.Graph, error) { return GridWalks(290, 290, 15) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(draw())
			}
		})
	}
}
