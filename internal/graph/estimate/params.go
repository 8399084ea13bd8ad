package estimate

import (
	"cmp"
	"context"
	"math"
	"sync/atomic"

	"github.com/specsparse/specsparse/internal/sys/rng"
	"github.com/specsparse/specsparse/wgraph"
)

// Params are the parameters of the algorithm. Zero means the default.
type Params struct {
	Kappa       float64 // +Inf makes every connected pair near
	Delta       float64
	Repetitions int
	Key         rng.Key
	// NewOracle builds the distance oracles. It may be nil if Kappa is +Inf, which asks none.
	NewOracle NewOracle
	// KeepOracles keeps each distance oracle once it is built, instead of for one batch.
	KeepOracles bool
	// OnlyNotable says that 0 will do for an estimate that is not notable, since a check follows.
	OnlyNotable bool
	// Tally, if set, counts the work of the distance oracles.
	Tally *Tally

	first int // the number of the first repetition, a multiple of 8
}

// Oracle tells the distances in one graph, to within its stretch and never too short.
type Oracle interface{ Distance(u, v int) float64 }

// NewOracle builds an Oracle of at most the given stretch.
type NewOracle func(ctx context.Context, g *wgraph.Graph, stretch float64, seed uint64) (Oracle, error)

// Tally counts over all repetitions.
type Tally struct {
	Queries atomic.Int64 // put to a distance oracle
	Far     atomic.Int64 // queries that it answered with more than κ² hops
}

const (
	// MostRepetitions is the most that a caller may ask for.
	MostRepetitions = 100_000
	// leastDelta is the smallest δ that has a default number of repetitions.
	leastDelta = 1e-4
)

// defaultKappa is the paper's κ = log n. Below 3, a Thorup-Zwick oracle would be an exact table.
func defaultKappa(n int) float64 { return max(3, math.Log2(float64(n))) }

// defaultRepetitions stands in for the paper's 80·log n/δ², which is in the thousands. Of J
// repetitions, ⌊δJ⌋ may find a pair near at the rate q̂. If that is none, one lucky repetition sets
// q̂, and among many edges some score far too low. So J grows to let 3 do so at δ = 1/2, and 6 at a
// small δ.
func defaultRepetitions(delta float64) int {
	return max(7, int(Ceil(7*(1-delta)/delta)))
}

// WithDefaults checks p, and fills in what is zero for a graph of n vertices.
func (p Params) WithDefaults(n int) (Params, error) {
	switch {
	case !(p.Kappa == 0 || p.Kappa >= 1):
		return p, &wgraph.ArgumentError{Name: "kappa", Value: p.Kappa, Want: "at least 1"}
	case !(p.Delta >= 0 && p.Delta < 1):
		return p, &wgraph.ArgumentError{Name: "delta", Value: p.Delta, Want: "between 0 and 1"}
	case p.Repetitions < 0 || p.Repetitions > MostRepetitions:
		return p, &wgraph.ArgumentError{Name: "repetitions", Value: p.Repetitions, Want: "between 1 and 100000"}
	case p.Repetitions == 0 && p.Delta > 0 && p.Delta < leastDelta:
		return p, &wgraph.ArgumentError{Name: "delta", Value: p.Delta, Want: "at least 0.0001 unless repetitions is set, since it takes about 7/delta of them"}
	}
	p.Kappa, p.Delta = cmp.Or(p.Kappa, defaultKappa(n)), cmp.Or(p.Delta, 0.5)
	p.Repetitions = cmp.Or(p.Repetitions, defaultRepetitions(p.Delta))
	return p, nil
}

// Ceil rounds up, but not a whole number that arithmetic has left slightly too large.
func Ceil(x float64) float64 { return math.Ceil(x - 1e-9) }

// Needed returns how many repetitions must find a pair far.
func (p Params) Needed() int {
	return max(1, int(Ceil((1-p.Delta)*float64(p.Repetitions))))
}

// scale ties levels to rates.
type scale struct {
	minimum float64 // the lightest weight
}

// rate returns the sampling rate of a level.
func (s scale) rate(level int32) float64 {
	if level < 1023 { // as Ldexp does it, but several times faster
		return 1 / s.minimum * math.Float64frombits(uint64(1023-level)<<52)
	}
	return math.Ldexp(1/s.minimum, -int(level))
}

// depth returns the last level whose rate is above u/w.
func (s scale) depth(u, w float64) int32 {
	// w/(u·w_min) may overflow, so the bits of the two are subtracted.
	return max(0, int32((int64(math.Float64bits(w/u))-int64(math.Float64bits(s.minimum))-1)>>52))
}

// sharing is how many repetitions take their leading bytes from one word.
const sharing = 8

// ranked is an edge with its depth in one repetition.
type ranked struct{ u, v, depth int32 }

// Coins are the random choices of one repetition.
type Coins struct {
	number       int
	coarse, fine rng.Key
}

// Coins returns those of repetition j, counted from 0.
func (p Params) Coins(j int) Coins {
	return Coins{j, p.Key.Sub(uint64(j / sharing * sharing)).Sub(0), p.Key.Sub(uint64(j))}
}

// OracleSeed returns the seed of a level's distance oracle.
func (c *Coins) OracleSeed(level int) uint64 { return uint64(c.fine.Sub(uint64(level))) }

// Uniform returns an edge's number in (0, 1). Its leading byte comes from a word that
// eight repetitions share, which lets a pass dismiss most edges for all of them with one hash.
func (c *Coins) Uniform(u, v int32) float64 {
	pair := rng.Pair(u, v)
	return c.complete(pair, c.coarse.Bits(pair))
}

func (c *Coins) complete(pair, word uint64) float64 {
	return rng.Unit(word>>(8*(uint(c.number)%sharing))<<56 | c.fine.Bits(pair)>>8)
}
