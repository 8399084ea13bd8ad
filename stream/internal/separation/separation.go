// Package separation samples a stream of edges by the methods of Goel, Kapralov and Khanna, "Graph
// sparsification via refinement sampling".
//
// Level l has the rate 2^−l/u, where u is the weight of the stream's first edge, and a sample at
// that level holds an edge of weight w with probability min(1, w·rate). Ends that such samples keep
// together are joined by a strength of about 1/rate. An edge is kept with a probability in
// proportion to w times the rate of the first level that separates its ends.
//
// Nothing is known in advance: levels run over all integers, and are made when an edge needs them.
// Coins depend on an edge's position in the stream, so repeats are independent parallel edges.
package separation

import (
	"cmp"
	"math"

	"github.com/specsparse/specsparse/internal/graph/csr"
	"github.com/specsparse/specsparse/internal/sys/rng"
)

// Pass calls fn with every batch of a stream, and stops at its first error. Edges have their lower
// end first, and positive finite weights.
type Pass func(fn func([]csr.Edge) error) error

// Config says how to sample.
type Config struct {
	Epsilon float64
	// Raw takes the paper's number of rounds and its constant, in place of the measured ones.
	Raw bool
	// Oversample, if set, is the whole factor on w·rate.
	Oversample float64
	// Boost, if set, multiplies the measured factor.
	Boost float64
	Key   rng.Key
	// Reserve is asked before the partitions change in size by so many bytes, and Keep before the
	// sample grows to so many edges. An error from either ends the run.
	Reserve func(bytes int64) error
	Keep    func(edges int) error
}

// The paper's factors, without their ln n/ε².
const (
	rho     = 48 // 16(d+2), for a failure probability of n^−d with d = 1
	fourRho = 4 * rho
)

// factor returns the factor on w·rate for n vertices.
func (c *Config) factor(measured, published float64, n int) float64 {
	if c.Raw {
		return cmp.Or(c.Oversample, published*math.Log(float64(max(n, 2)))/(c.Epsilon*c.Epsilon))
	}
	return measured * cmp.Or(c.Boost, 1) / (c.Epsilon * c.Epsilon)
}

// rounds returns the strengthening parameter K for n vertices.
func (c *Config) rounds(measured, n int) int {
	if c.Raw {
		return 1 + int(math.Log(float64(max(n, 2)))/math.Log(4.0/3))
	}
	return measured
}

// each calls fn with every edge and its position.
func (p Pass) each(fn func(at uint64, e csr.Edge) error) error {
	var at uint64
	return p(func(batch []csr.Edge) error {
		for _, e := range batch {
			if err := fn(at, e); err != nil {
				return err
			}
			at++
		}
		return nil
	})
}

// ratio is a weight over the unit, as fraction·2^exponent, which cannot overflow. The fraction is at
// least 1/2 and below 1, so level exponent is the first that is not certain of the edge.
type ratio struct {
	fraction float64
	exponent int
}

// at returns w·rate for a level.
func (r ratio) at(level int) float64 { return math.Ldexp(r.fraction, r.exponent-level) }

// unit is the first weight that it was asked to measure.
type unit struct {
	weight float64
	ratio
}

func (u *unit) measure(w float64) ratio {
	if u.weight == 0 {
		u.weight = w
		u.fraction, u.exponent = math.Frexp(w)
	}
	if w == u.weight {
		return ratio{0.5, 1}
	}
	fraction, exponent := math.Frexp(w)
	fraction, carry := math.Frexp(fraction / u.fraction)
	return ratio{fraction, exponent - u.exponent + carry}
}
