package similarity

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/linalg/cholesky"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/sys/par"
	"github.com/specsparse/specsparse/similarity/internal/implied"
	"github.com/specsparse/specsparse/similarity/internal/nearest"
)

// mostInexact is the relative error in a weight above which distances are taken the slow way.
const mostInexact = 1e-6

// gaussian uses −d²/2 = a·b − |a|²/2 − |b|²/2, for rows a and b in units of σ.
func (g *Graph) gaussian(t *table, _ *Options) *implied.Source {
	src := &implied.Source{Finish: exponentiate}
	// The terms cancel, so rows had best lie around 0. Moving a column that has zeros would fill them in.
	centre, counts := make([]float64, t.Dims), make([]int, t.Dims)
	for i, column := range t.Ends {
		centre[column] += t.Weights[i] / float64(t.N())
		counts[column]++
	}
	moved := t.copied()
	for i, column := range t.Ends {
		if counts[column] == t.N() {
			moved.Weights[i] -= centre[column]
		}
		moved.Weights[i] /= g.sigma
	}
	longest, terms := 0.0, 0
	for v := range t.N() {
		longest, terms = max(longest, squaredLength(moved.Values(v))), max(terms, len(moved.Values(v)))
	}
	// The error of the exponent: of a product, of two squared lengths, and of the coordinates themselves.
	if g.inexact = kernel.ExpError + float64(3*terms+16)*cholesky.Roundoff*longest; g.inexact <= mostInexact {
		src.Engine = moved.products(func(v int) (left, right [2]float64) {
			own := -squaredLength(moved.Values(v)) / 2
			return [2]float64{own, 1}, [2]float64{1, own}
		})
		if moved.isDense() {
			g.quicker = func() (*implied.Source, float64) {
				engine, inexact := moved.singleWeights(longest)
				return &implied.Source{Engine: engine, Finish: func([]float64) bool { return true }}, g.inexact + inexact
			}
		}
		return src
	}
	g.inexact = subtractedError(terms)
	src.Engine = implied.Each(t.N(), 2*terms, func(u, v int) float64 { return -t.SquaredDistance(u, v, g.sigma) / 2 })
	return src
}

func exponentiate(values []float64) bool { return kernel.Exp(values) >= implied.Faintest }

// subtractedError is the relative error of a weight whose distance came from subtracting two rows.
func subtractedError(terms int) float64 {
	return kernel.ExpError + float64(2*terms+8)*cholesky.Roundoff*-kernel.LeastExponent
}

// local returns the source that leaves out far pairs, or nil if that would save nothing.
func (g *Graph) local(ctx context.Context, t *table) (*implied.Source, error) {
	const manyRows, leastSigma = 2000, 1e-100 // below the last, squares underflow
	if t.N() < manyRows || t.Dims > nearest.FewColumns || g.sigma < leastSigma || g.sigma > 1/leastSigma {
		return nil, nil
	}
	engine, err := implied.NewLocal(ctx, t.points(csr.Identity(t.N())).(*nearest.Dense), g.sigma, implied.DenseWork(t.N(), t.Dims))
	if engine == nil || err != nil {
		return nil, err
	}
	g.order, g.pairs, g.inexact = engine.Order(), engine.Pairs, subtractedError(t.Dims)+implied.LocalLoss
	return &implied.Source{Engine: engine, Finish: exponentiate}, nil
}

// singleWeights returns an engine for exp(−d²/2) in float32, and the relative error that this adds to a
// weight. No row's squared length is above longest.
func (t *table) singleWeights(longest float64) (_ implied.Engine, inexact float64) {
	// The rows are stretched for powers of 2, and put on a grid. There they are exact in float32, and all
	// sums of their products in float64.
	stretch, longest := math.Sqrt(math.Log2E), longest*math.Log2E
	_, exponent := math.Frexp(max(1, 1.01*math.Sqrt(longest)))
	step, dims := math.Ldexp(1, exponent-24), float64(t.Dims)
	// A sum is at most longest until the last two terms. Two rows are at most 2√longest apart, and
	// the grid moves them by at most step·√dims against each other.
	moved := step * math.Sqrt(dims)
	off := (dims+6)*0x1p-24*(longest+moved) + moved*(2*math.Sqrt(longest)+moved)
	return implied.Powers(t.N(), t.Dims+2, func(v int, left, right []float64) {
		row := t.expand(left, v)
		for k, x := range row {
			row[k] = step * math.Round(stretch*x/step)
		}
		own := -squaredLength(row) / 2
		copy(right, row)
		left[t.Dims], left[t.Dims+1], right[t.Dims], right[t.Dims+1] = own, 1, 1, own
	}), math.Expm1(1.01 * (math.Ln2*off + kernel.PowerError))
}

// inSinglePrecision returns the graph with weights that are quicker to compute, if their error is within tolerable.
func (g *Graph) inSinglePrecision(tolerable float64) *Graph {
	// Near the faintest weight, an error could add or remove an edge.
	if g.quicker == nil || !g.isComplete() || g.source.survey.MinWeight < 2*implied.Faintest {
		return g
	}
	src, inexact := g.quicker()
	if !(inexact <= tolerable) {
		return g
	}
	quick := *g
	quick.inexact, quick.source = inexact, &weighed{Source: src, survey: g.source.survey, count: g.source.count, scales: g.source.scales}
	return &quick
}

// typicalDistance is the default σ. It means nothing once ctx has ended.
func (t *table) typicalDistance(ctx context.Context) float64 {
	const probes, neighbour, rowsPerLook = 200, 10, 64
	n := t.N()
	found := make([]float64, min(n, probes))
	par.Do(len(found), func(i int) {
		nearest := make([]float64, 0, neighbour+1)
		for v := 0; v < n && (v%rowsPerLook != 0 || ctx.Err() == nil); v++ {
			if d := t.distance(i*n/len(found), v); d > 0 && (len(nearest) < neighbour || d < nearest[neighbour-1]) {
				at, _ := slices.BinarySearch(nearest, d)
				nearest = slices.Insert(nearest, at, d)[:min(neighbour, len(nearest)+1)]
				found[i] = nearest[len(nearest)-1]
			}
		}
	})
	if slices.Sort(found); n == 0 {
		return 1
	}
	// Few digits, so that it can be quoted and given again. It is 0 if all rows are the same.
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(found[len(found)/2], 'e', 2, 64), 64)
	return cmp.Or(rounded, 1)
}
