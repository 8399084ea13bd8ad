// Package favor helps a graph's clusters to survive sampling, and says when they will not.
//
// A sample errs by ε on rough vectors, but hardly at all on the smooth ones that mark clusters. There the
// whole of ε is unspent. Clusters spends it on weakening the edges whose ends are unlike. It runs no
// clustering, so no one algorithm's answer is planted in the result.
package favor

import (
	"context"
	"math"
	"slices"

	"github.com/specsparse/specsparse/internal/graph/edges"
	"github.com/specsparse/specsparse/internal/linalg/kernel"
	"github.com/specsparse/specsparse/internal/linalg/passes"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

const (
	// strength times ε is the logarithm of the factor for one standard deviation of likeness. More keeps
	// little more of the modularity, and takes many more edges.
	strength = 1.2
	// A likeness counts up to so many standard deviations.
	mostDeviations = 2.5
	// Above this ε the tilt grows no more, as it would all but remove edges.
	mostSpent = 0.7
	// Squared distances of places are up to 4, so a deviation under this is rounding.
	leastDeviation = 1e-9
)

// tilted is G with each weight times a factor for the likeness of its ends. It stores nothing for an edge.
type tilted struct {
	edges.Source
	spent     float64
	places    []kernel.Block
	usual     []float64 // the mean squared distance of places, over each vertex's edges
	deviation float64   // from that, over all edges
	scales    []float64 // bring each degree back to G's
}

// Clusters returns a graph with g's edges, nearly its degrees, and clearer clusters. No edge loses more
// than the share epsilon of its weight, so neither does any cut, however clear it is already. It returns
// nil if there is nothing to gain.
func Clusters(ctx context.Context, g edges.Source, degrees []float64, epsilon float64, key rng.Key) (edges.Source, error) {
	places, err := smoothPlaces(ctx, g, degrees, key)
	if places == nil {
		return nil, err
	}
	t := &tilted{Source: g, spent: min(epsilon, mostSpent), places: places, usual: make([]float64, len(degrees))}
	if t.usual, err = t.means(ctx, degrees, func(distance float64) float64 { return distance }); err != nil {
		return nil, err
	}
	variances, err := t.means(ctx, degrees, func(excess float64) float64 { return excess * excess })
	if err != nil {
		return nil, err
	}
	for v, share := range volumeShares(degrees) {
		t.deviation += share * variances[v]
	}
	t.deviation = max(leastDeviation, math.Sqrt(t.deviation))
	if t.scales, err = t.means(ctx, degrees, t.factor); err != nil {
		return nil, err
	}
	for v, mean := range t.scales {
		t.scales[v] = 1 / math.Sqrt(mean)
	}
	return t, nil
}

func (t *tilted) factor(excess float64) float64 {
	return math.Exp(-strength * t.spent * min(mostDeviations, max(-mostDeviations, excess/t.deviation)))
}

// excesses returns, for each edge of a run, how far its ends are apart beyond what is usual at them. That is
// the first of each pair.
func (t *tilted) excesses(scratch [][2]float64, tail int32, heads []int32) [][2]float64 {
	squares, run := slices.Grow(scratch[:0], len(heads))[:len(heads)], []edges.Run{{Tail: tail, Hi: int32(len(heads))}}
	clear(squares)
	for _, x := range t.places {
		kernel.Distances(squares, x, run, heads)
	}
	for i, v := range heads {
		squares[i][0] += squares[i][1] - (t.usual[tail]+t.usual[v])/2
	}
	return squares
}

// means returns the weighted mean of a function of the excess, over each vertex's edges.
func (t *tilted) means(ctx context.Context, degrees []float64, of func(excess float64) float64) ([]float64, error) {
	sums := make(kernel.Block, len(degrees))
	err := new(passes.Summer).Sum(ctx, func(y []kernel.Vec, b *edges.Block) {
		var excesses [][2]float64
		for _, r := range b.Runs {
			excesses = t.excesses(excesses, r.Tail, b.Heads[r.Lo:r.Hi])
			for i, v := range b.Heads[r.Lo:r.Hi] {
				term := b.Weight(r.Lo+int32(i)) * of(excesses[i][0])
				y[r.Tail][0] += term
				y[v][0] += term
			}
		}
	}, passes.Total{Source: t.Source, Into: sums})
	means := make([]float64, len(degrees))
	for v, d := range degrees {
		if d > 0 {
			means[v] = sums[v][0] / d
		}
	}
	return means, err
}

// Scan gives each run as a block.
func (t *tilted) Scan(ctx context.Context, lane int, fn func(*edges.Block)) error {
	var (
		out      edges.Block
		excesses [][2]float64
	)
	return t.Source.Scan(ctx, lane, func(b *edges.Block) {
		for _, r := range b.Runs {
			out.Runs = append(out.Runs[:0], edges.Run{Tail: r.Tail, Hi: r.Hi - r.Lo})
			out.Heads, out.Weights = b.Heads[r.Lo:r.Hi], out.Weights[:0]
			excesses = t.excesses(excesses, r.Tail, out.Heads)
			for i, v := range out.Heads {
				factor := max(1-t.spent, t.factor(excesses[i][0])*t.scales[r.Tail]*t.scales[v])
				out.Weights = append(out.Weights, factor*b.Weight(r.Lo+int32(i)))
			}
			fn(&out)
		}
	})
}
