// Package similarity sparsifies the graph that a table implies: a vertex for each row, and between two
// rows an edge as heavy as they are alike.
//
// That graph is never stored. Each pass over it computes its weights anew, so memory follows the rows
// and time the pairs, or only the near ones for a Gaussian of up to ten columns. What is certified is
// certified against every pair.
//
// [Neighbors] instead joins each row to its nearest, in a stored graph. For clusters, start there.
package similarity

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/specsparse/specsparse/graphio"
	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/sys/phrase"
	"github.com/specsparse/specsparse/similarity/internal/implied"
	"github.com/specsparse/specsparse/similarity/internal/nearest"
	"github.com/specsparse/specsparse/wgraph"
)

// Kernel is a measure of how alike two rows are. A weight below 1e-250 is no edge. Bounds hold for the
// exact function of the table's numbers, however large their offsets or small their differences.
type Kernel string

const (
	// Gaussian is exp(−d²/(2σ²)) for rows at the distance d. It is the default.
	Gaussian Kernel = "gaussian"
	// Cosine is that of the angle between two rows. A row of zeros has no edges.
	Cosine Kernel = "cosine"
	// Correlation is Pearson's. A constant row has no edges.
	Correlation Kernel = "correlation"
	// Shared is the inner product: for rows of zeros and ones, the number of columns that both have.
	Shared Kernel = "shared"
)

// Options say how rows become weights. Nil, and any zero field, means the default.
type Options struct {
	Kernel Kernel
	// Sigma is the Gaussian's σ. The default is the median distance from a row to the tenth nearest
	// that differs from it, over up to 200 evenly spaced rows, to three digits.
	Sigma float64
	// Power raises the weights of the other kernels, which favours the strong ones. The default is 1.
	Power float64
	// Negative says what becomes of a negative weight, before Power. By default it is a *WeightError.
	Negative graphio.Negative
	// Insist allows a graph that would take over a day to sparsify, which otherwise is a *TooLongError.
	Insist bool
	// Progress, if set, is told how far the work is. A total of 0 means that it is not known.
	Progress func(stage string, done, total int64)
}

// WeightError reports two rows whose weight is negative, above 1e250 or not a number.
type WeightError struct {
	U, V   int
	Weight float64
}

func (e *WeightError) Error() string {
	if e.Weight < 0 {
		return fmt.Sprintf("rows %d and %d have the negative weight %.4g: drop such weights, or take their absolute values", e.U, e.V, e.Weight)
	}
	return fmt.Sprintf("rows %d and %d have the weight %.4g: it must be a number up to 1e250", e.U, e.V, e.Weight)
}

// TooLongError reports a graph that would take over a day to sparsify.
type TooLongError struct {
	Rows int
	Days float64 // a rough estimate, for the cores in use
}

func (e *TooLongError) Error() string {
	return fmt.Sprintf("the pairs of %s rows would take about %s days: take a sample of the rows, or insist", phrase.Grouped(e.Rows), phrase.Grouped(int(math.Ceil(e.Days))))
}

// Graph is the graph that a table implies. It is safe for concurrent use.
type Graph struct {
	source     *weighed
	pairs      int64   // with a weight; the source may leave out negligible ones
	inexact    float64 // bounds the relative error of a weight, and of any energy
	mayVanish  bool    // a weight that is not zero may be too faint for an edge
	order      []int32 // the row for each vertex of a source that leaves out far pairs; otherwise nil
	sigma      float64
	components int
	warnings   []string
	// quicker, if set, makes a source with a larger error, in which every pair is an edge.
	quicker func() (src *implied.Source, inexact float64)
}

// NumVertices returns the number of rows.
func (g *Graph) NumVertices() int { return g.source.Vertices() }

// NumEdges returns the number of pairs that have a weight.
func (g *Graph) NumEdges() int64 { return g.pairs }

// NumComponents returns the number of connected components.
func (g *Graph) NumComponents() int { return g.components }

// Sigma returns the Gaussian's σ, or 0 for another kernel.
func (g *Graph) Sigma() float64 { return g.sigma }

// Warnings returns sentences for a person, such as that some rows have no edges.
func (g *Graph) Warnings() []string { return slices.Clone(g.warnings) }

// New returns the graph of a table with a row for each vertex, after one pass over it. It copies the
// rows. A matrix that has a method DoNonZero is read by that; with Shared and Cosine, the work then
// follows the pairs that share a column.
//
// A value that is not finite, and a bad option, give a *wgraph.ArgumentError.
func New(ctx context.Context, rows mat.Matrix, opts *Options) (*Graph, error) {
	opts = cmp.Or(opts, &Options{})
	kernel := cmp.Or(opts.Kernel, Gaussian)
	prepare, ok := kernels[kernel]
	if !ok {
		return nil, &wgraph.ArgumentError{Name: "kernel", Value: kernel, Want: "gaussian, cosine, correlation or shared"}
	}
	t, errTable := tableOf(rows)
	if err := cmp.Or(opts.check(kernel), errTable); err != nil {
		return nil, err
	}
	if kernel == Gaussian && t.Dims > nearest.FewColumns || kernel == Correlation { // they weigh every pair, and may be refused at once
		if err := opts.affordable(t.N(), implied.DenseWork(t.N(), len(t.Ends)/max(1, t.N()))); err != nil {
			return nil, err
		}
	}
	g := &Graph{sigma: opts.Sigma, warnings: t.warnings()}
	if kernel == Gaussian && g.sigma == 0 {
		g.sigma = t.typicalDistance(ctx)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if kernel == Gaussian {
		if src, err := g.local(ctx, t); err != nil {
			return nil, err
		} else if src != nil {
			return g.measured(ctx, src, opts)
		}
	}
	return g.measured(ctx, prepare(g, t, opts), opts)
}

// FromFunc is New for any function of two rows, which then replaces the option Kernel. It is called
// with the earlier row first, some sixty times for each pair and from several goroutines at once. It
// must always give the same weight, and must not change the rows.
func FromFunc(ctx context.Context, rows mat.Matrix, weight func(a, b []float64) float64, opts *Options) (*Graph, error) {
	opts = cmp.Or(opts, &Options{})
	if weight == nil || rows == nil || opts.Kernel != "" {
		return nil, &wgraph.ArgumentError{Name: "kernel", Value: opts.Kernel, Want: "left out, with a matrix and a function given"}
	}
	if err := opts.check("a function"); err != nil {
		return nil, err
	}
	var copied mat.Dense
	n, dims := rows.Dims()
	if n > 0 && dims > 0 {
		copied.CloneFrom(rows)
	}
	g := &Graph{inexact: raisedError(0, cmp.Or(opts.Power, 1))}
	data := copied.RawMatrix().Data
	engine := implied.Each(n, dims, func(u, v int) float64 {
		if w := weight(data[u*dims:(u+1)*dims], data[v*dims:(v+1)*dims]); !math.IsNaN(w) {
			return w
		}
		return math.NaN() // which has no sign, and so is not dropped
	})
	return g.measured(ctx, &implied.Source{Engine: engine, Finish: opts.finish()}, opts)
}

func (o *Options) check(kernel Kernel) error {
	bad := func(name string, value any, want string) error {
		return &wgraph.ArgumentError{Name: name, Value: value, Want: want}
	}
	switch {
	case !(o.Sigma >= 0 && o.Sigma < math.Inf(1)):
		return bad("sigma", o.Sigma, "positive and finite")
	case o.Sigma > 0 && kernel != Gaussian:
		return bad("sigma", o.Sigma, "left out, unless the kernel is gaussian")
	case !(o.Power >= 0 && o.Power < math.Inf(1)):
		return bad("power", o.Power, "positive and finite")
	case o.Power > 0 && kernel == Gaussian:
		return bad("power", o.Power, "left out for the kernel gaussian, where a smaller sigma does the same")
	case o.Negative != "" && o.Negative != graphio.NegativeDrop && o.Negative != graphio.NegativeAbs:
		return bad("negative", o.Negative, "drop or abs")
	}
	return nil
}

const (
	// usualPasses is about what sparsifying takes, with the slower passes counted several times.
	usualPasses = 70
	heaviest    = 1 / implied.Faintest
	// A Gaussian whose median degree is below this hardly links the rows.
	weakDegree = 1e-4
	// mostRaisedError is the relative error in a weight at which a power is refused.
	mostRaisedError = 0.01
)

// affordable refuses a graph if a pass of so many nanoseconds on one core makes the whole take over a day.
func (o *Options) affordable(rows int, pass float64) error {
	if days := usualPasses * pass / 86400e9 / float64(min(runtime.GOMAXPROCS(0), implied.MostLanes)); days > 1 && !o.Insist {
		return &TooLongError{rows, days}
	}
	return nil
}

// measured returns g after the first pass, which counts and checks the weights.
func (g *Graph) measured(ctx context.Context, src *implied.Source, opts *Options) (_ *Graph, err error) {
	n := src.Vertices()
	if !(g.inexact < mostRaisedError) {
		return nil, &wgraph.ArgumentError{Name: "power", Value: opts.Power, Want: "low enough to leave the weights two true digits"}
	}
	if err := opts.affordable(n, src.Work()); err != nil {
		return nil, err
	}
	edges.Counter("weighing pairs", opts.Progress)()
	if g.source, err = weigh(ctx, src); err != nil {
		return nil, err
	}
	if g.source.survey.MinWeight < 0 || slices.ContainsFunc(g.source.survey.Degrees, func(d float64) bool { return !(d <= heaviest) }) {
		if err := g.findBadWeight(ctx); err != nil {
			return nil, err
		}
	}
	g.pairs = max(g.pairs, g.source.Edges())
	if g.components = min(n, 1); !g.isComplete() {
		if _, g.components, err = edges.Components(ctx, g.source); err != nil {
			return nil, err
		}
	}
	if g.sigma > 0 && g.components > 1 {
		g.warn("at σ = %.4g the graph falls into %s parts, between which every weight is below 1e-250: a larger σ would join them", g.sigma, phrase.Grouped(g.components))
	} else if g.mayVanish && g.components > 1 {
		g.warn("the graph falls into %s parts, and a weight below 1e-250 is no edge: larger numbers or a lower power may join them", phrase.Grouped(g.components))
	} else if g.sigma > 0 && n > 1 && g.source.medianDegree() < weakDegree {
		g.warn("at σ = %.4g most rows are linked by little more than their nearest neighbour: a larger σ may suit them better", g.sigma)
	}
	return g, nil
}

func (g *Graph) warn(format string, args ...any) {
	g.warnings = append(g.warnings, fmt.Sprintf(format, args...))
}

func (g *Graph) findBadWeight(ctx context.Context) error {
	search, stop := context.WithCancel(ctx)
	defer stop()
	var bad error
	_ = edges.Each(search, g.source, func(e csr.Edge) { // it fails only when it is stopped
		if bad == nil && !(e.W > 0 && e.W <= heaviest) {
			bad = &WeightError{int(e.U), int(e.V), e.W}
			stop()
		}
	})
	return cmp.Or(ctx.Err(), bad)
}
