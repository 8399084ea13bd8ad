// Package edges gives a graph as passes over blocks of edges, so that one piece of code serves
// graphs in memory and on disk.
package edges

import (
	"context"
	"math"

	"github.com/specsparse/specsparse/internal/sys/par"
)

// Run is the edges from Tail to Heads[Lo:Hi]. Assembly code relies on its layout.
type Run struct{ Tail, Lo, Hi int32 }

// Block is a batch of edges, as runs that share their lower end. It may be reused once the
// function that received it returns.
type Block struct {
	Runs    []Run
	Heads   []int32
	Weights []float64 // nil if every weight is 1
	// Rectangle promises weights, and a multiple of four evenly spaced runs with consecutive tails. They
	// all have the same consecutive heads, which are above the tails.
	Rectangle bool
}

// Weight returns the weight of the edge at position i of Heads.
func (b *Block) Weight(i int32) float64 {
	if b.Weights == nil {
		return 1
	}
	return b.Weights[i]
}

// Source is a simple graph with positive weights that can be read many times.
//
// Its edges are dealt into lanes, which can be read at the same time. The lanes depend on the graph
// alone, so sums that are kept by lane come out the same at any thread count.
type Source interface {
	Vertices() int
	Edges() int64
	Lanes() int
	// Scan calls fn for each block of a lane, always in the same order.
	Scan(ctx context.Context, lane int, fn func(*Block)) error
}

// Pass reads all lanes in parallel.
func Pass(ctx context.Context, src Source, fn func(lane int, b *Block)) error {
	return par.Try(ctx, src.Lanes(), func(lane int) error {
		return src.Scan(ctx, lane, func(b *Block) { fn(lane, b) })
	})
}

// LanesFor returns the lane count for a graph of this size. A lane may hold an array over all
// vertices, so it needs many edges a vertex to pay for itself.
func LanesFor(n int, m int64) int {
	lanes := 1
	for lanes < 16 && m >= int64(lanes*lanes)*max(12*int64(n), 1<<14) {
		lanes *= 2
	}
	return lanes
}

// Survey is what one pass tells about a graph.
type Survey struct {
	Degrees   []float64 // total weight at each vertex
	MinWeight float64
}

// Complete is a source with an edge between every two vertices, whose degrees are known to within half a
// percent. That spares a certificate two passes.
type Complete struct {
	Source
	Degrees []float64
}

// Measure surveys a graph.
func Measure(ctx context.Context, src Source) (*Survey, error) {
	lanes := make([]Survey, src.Lanes())
	for i := range lanes {
		lanes[i] = Survey{make([]float64, src.Vertices()), math.Inf(1)}
	}
	err := Pass(ctx, src, func(lane int, b *Block) {
		degrees, lightest := lanes[lane].Degrees, lanes[lane].MinWeight
		for _, r := range b.Runs {
			sum := 0.0
			for i := r.Lo; i < r.Hi; i++ {
				w := b.Weight(i)
				sum += w
				degrees[b.Heads[i]] += w
				if w < lightest {
					lightest = w
				}
			}
			degrees[r.Tail] += sum
		}
		lanes[lane].MinWeight = lightest
	})
	total := &lanes[0]
	for _, s := range lanes[1:] {
		total.MinWeight = min(total.MinWeight, s.MinWeight)
		for v, d := range s.Degrees {
			total.Degrees[v] += d
		}
	}
	return &Survey{total.Degrees, total.MinWeight}, err
}

// Larger is max for numbers that are not negative. It is several times faster in a pass, because
// it has no NaN or sign of zero to care for.
func Larger(a, b float64) float64 {
	return math.Float64frombits(max(math.Float64bits(a), math.Float64bits(b)))
}

// Smaller is min, as Larger is max.
func Smaller(a, b float64) float64 {
	return math.Float64frombits(min(math.Float64bits(a), math.Float64bits(b)))
}

// usualPasses is about how many a solve or a certificate takes.
const usualPasses = 150

// Counter returns a function that reports one more pass each time it is called, out of a total that
// grows if it is reached. Progress may be nil.
func Counter(stage string, progress func(stage string, done, total int64)) func() {
	passes, total := int64(0), int64(usualPasses)
	return func() {
		if passes++; passes == total {
			total += total / 2
		}
		if progress != nil {
			progress(stage, passes, total)
		}
	}
}
