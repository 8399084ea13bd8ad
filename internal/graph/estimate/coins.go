package estimate

import (
	"math"

	"github.com/specsparse/specsparse/internal/sys/rng"
)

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
	return c.refine(pair, c.coarse.Bits(pair))
}

func (c *Coins) refine(pair, word uint64) float64 {
	return rng.Unit(word>>(8*(uint(c.number)%sharing))<<56 | c.fine.Bits(pair)>>8)
}
