package kernel

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
)

// fixture is a random upper triangle whose rows have up to 2·degree entries.
type fixture struct {
	runs    []edges.Run
	heads   []int32
	weights []float64
	shares  []float64
	scales  []float64
	signs   []byte
	x, y    []Vec
	start   []int32
	merges  []Merge
}

func newFixture(n, degree int) *fixture {
	r := rand.New(rand.NewPCG(1, 2))
	f := &fixture{x: make([]Vec, n), y: make([]Vec, n)}
	for u := range n {
		lo := len(f.heads)
		for range min(n-1-u, r.IntN(2*degree+1)) {
			f.heads = append(f.heads, int32(u+1+r.IntN(n-1-u)))
			f.weights = append(f.weights, r.Float64())
			f.signs = append(f.signs, byte(r.Uint32()))
			f.shares = append(f.shares, r.Float64()/float64(degree))
		}
		slices.Sort(f.heads[lo:])
		f.runs = append(f.runs, edges.Run{Tail: int32(u), Lo: int32(lo), Hi: int32(len(f.heads))})
		f.start = append(f.start, int32(lo))
		if u > 0 {
			f.merges = append(f.merges, Merge{int32(r.IntN(u)), int32(u), r.Float64(), 0.5 + r.Float64()})
		}
		f.scales = append(f.scales, 0.5+r.Float64())
		for k := range Width {
			f.x[u][k], f.y[u][k] = r.NormFloat64(), r.NormFloat64()
		}
	}
	f.start = append(f.start, int32(len(f.heads)))
	slices.Reverse(f.merges)
	return f
}

// calls runs each kernel of a set, writing into y or distances.
func (f *fixture) calls(s set, y []Vec, distances [][2]float64) map[string]func() {
	calls := map[string]func(){
		"laplace":          func() { s.laplace(y, f.x, f.runs, f.heads, nil) },
		"laplace-weighted": func() { s.laplace(y, f.x, f.runs, f.heads, f.weights) },
		"excite":           func() { s.excite(y, &y[0], f.heads, nil, f.signs) },
		"excite-weighted":  func() { s.excite(y, &y[0], f.heads, f.weights, f.signs) },
		"gram":             func() { var sum Tile; copy(sum[:], y); s.gram(&sum, f.x, f.y); copy(y, sum[:]) },
		"mix":              func() { var c Tile; copy(c[:], f.x); s.mix(y, f.x, &c) },
	}
	maps.Copy(calls, stepCalls(f, s.double, y, distances))
	return calls
}

func converted[To, From Float](x []Of[From]) (out []Of[To]) {
	for v := range x {
		out = append(out, Convert[To](&x[v]))
	}
	return out
}

func stepCalls[F Float](f *fixture, s steps[F], y []Of[F], distances [][2]float64) map[string]func() {
	padded, x, z := append(slices.Clone(f.heads), make([]int32, lookahead)...), converted[F](f.x), converted[F](f.y)
	return map[string]func(){
		"gather":          func() { s.gather(y, x, x, f.start, padded, nil, false) },
		"gather-weighted": func() { s.gather(y, x, x, f.start, padded, f.weights, true) },
		"fold":            func() { copy(y, x); s.fold(y, f.merges) },
		"unfold":          func() { copy(y, z); s.unfold(y, x, f.merges) },
		"forward":         func() { copy(y, x); s.forward(y, f.runs, f.heads, f.shares, f.scales) },
		"backward":        func() { s.backward(y, x, f.runs, f.heads, f.shares, f.scales) },
		"distances":       func() { s.distances(distances, x, f.runs, f.heads) },
		"dot":             func() { s.dot(&y[0], x, z) },
		"combine":         func() { s.combine(y, &x[0], x, &z[0], z) },
	}
}

// stepResult returns all that a kernel has written.
func stepResult[F Float](f *fixture, s steps[F], name string) (out []float64) {
	y, distances := converted[F](f.y), make([][2]float64, len(f.heads))
	stepCalls(f, s, y, distances)[name]()
	for _, v := range converted[float64](y) {
		out = append(out, v[:]...)
	}
	for _, d := range distances {
		out = append(out, d[:]...)
	}
	return out
}

func TestSinglePrecisionIsTheSameInEverySetAndNearDouble(t *testing.T) {
	for _, n := range []int{1, 2, 9, 300} {
		f := newFixture(n, 4)
		for name := range stepCalls(f, portable.double, nil, nil) {
			single := stepResult(f, portable.single, name)
			require.InDeltaSlice(t, stepResult(f, portable.double, name), single, 1e-3, "%s, n=%d", name, n)
			for _, s := range available() {
				require.Equal(t, single, stepResult(f, s.single, name), "%s in %s, n=%d", name, s.name, n)
			}
		}
	}
}

func TestEverySetGivesTheSameBits(t *testing.T) {
	for _, n := range []int{1, 2, 9, 300} {
		f := newFixture(n, 4)
		for name := range f.calls(portable, nil, nil) {
			result := func(s set) []any {
				y, distances := slices.Clone(f.y), make([][2]float64, len(f.heads))
				f.calls(s, y, distances)[name]()
				return []any{y, distances}
			}
			for _, s := range available() {
				require.Equal(t, result(portable), result(s), "%s in %s, n=%d", name, s.name, n)
			}
		}
	}
}

func TestLaplaceGivesTheQuadraticForm(t *testing.T) {
	f := newFixture(50, 5)
	y, distances := make([]Vec, 50), make([][2]float64, len(f.heads))
	Laplace(y, f.x, f.runs, f.heads, f.weights)
	Distances(distances, f.x, f.runs, f.heads)
	var want [2]float64
	for _, r := range f.runs {
		for i := r.Lo; i < r.Hi; i++ {
			var squares [2]float64
			for k := range Width {
				d := f.x[r.Tail][k] - f.x[f.heads[i]][k]
				squares[k/4] += d * d
				want[k/4] += f.weights[i] * d * d
			}
			require.InDeltaSlice(t, squares[:], distances[i][:], 1e-12)
		}
	}
	form := Dot(f.x, y)
	first, second := form.Sums()
	require.InDeltaSlice(t, want[:], []float64{first, second}, 1e-9)
}

func TestGatheringBothHalvesIsLaplace(t *testing.T) {
	f := newFixture(300, 5)
	want, got := make([]Vec, 300), make([]Vec, 300)
	Laplace(want, f.x, f.runs, f.heads, f.weights)
	upper := csr.Half{Start: f.start, Ends: f.heads, Weights: f.weights}
	for _, half := range []csr.Half{upper, upper.Lower()} {
		Gather(got[:100], f.x, &half, 0, false)
		Gather(got[100:], f.x, &half, 100, true)
	}
	padded := make([]Vec, 300)
	Gather(padded, f.x, new(csr.Padded([2]csr.Half{upper, upper.Lower()})), 0, true)
	for v := range want {
		require.InDeltaSlice(t, want[v][:], got[v][:], 1e-12)
		require.InDeltaSlice(t, want[v][:], padded[v][:], 1e-12)
	}
}

func TestUnfoldIsTheTransposeOfFold(t *testing.T) {
	f := newFixture(50, 5)
	folded, unfolded := slices.Clone(f.x), slices.Clone(f.y)
	Fold(folded, f.merges)
	Unfold(unfolded, unfolded, f.merges)
	left, right := Dot(folded, f.y), Dot(f.x, unfolded)
	require.InDeltaSlice(t, left[:], right[:], 1e-9)
}

func TestBackwardIsTheTransposeOfForward(t *testing.T) {
	f := newFixture(50, 5)
	fx, by := slices.Clone(f.x), make([]Vec, 50)
	Forward(fx, f.runs, f.heads, f.shares, f.scales)
	Backward(by, f.y, f.runs, f.heads, f.shares, f.scales)
	left, right := Dot(fx, f.y), Dot(f.x, by)
	require.InDeltaSlice(t, left[:], right[:], 1e-9)
}

func BenchmarkKernels(b *testing.B) {
	f := newFixture(6000, 40)
	y, distances := make([]Vec, len(f.x)), make([][2]float64, len(f.heads))
	for _, s := range available() {
		for name, call := range f.calls(s, y, distances) {
			b.Run(name+"/"+s.name, func(b *testing.B) {
				for b.Loop() {
					call()
				}
			})
		}
	}
}
