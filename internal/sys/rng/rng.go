// Package rng derives random numbers from a seed and a position, so that parallel code draws the
// same numbers in any order.
package rng

import "math/rand/v2"

// Key names one family of random numbers.
type Key uint64

const golden = 0x9e3779b97f4a7c15

// mix is the SplitMix64 finaliser, a bijection in which every input bit reaches every output bit.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// New returns the key for one use of a seed. Different purposes give unrelated numbers.
func New(seed uint64, purpose string) Key {
	k := Key(mix(seed + golden))
	for i := range len(purpose) {
		k = k.Sub(uint64(purpose[i]))
	}
	return k
}

// Sub returns the i-th key below k, for a round or a repetition.
func (k Key) Sub(i uint64) Key { return Key(mix(k.Bits(i) ^ golden)) }

// Bits returns the 64 random bits at position i.
func (k Key) Bits(i uint64) uint64 { return mix(uint64(k) + (i+1)*golden) }

// Float returns the uniform number at position i. It is never 0 or 1.
func (k Key) Float(i uint64) float64 { return Unit(k.Bits(i)) }

// Unit turns random bits into a uniform number that is never 0 or 1.
func Unit(bits uint64) float64 { return (float64(int64(bits>>12)) + 0.5) / (1 << 52) }

// Pair returns a position that is unique to the ordered pair of vertices.
func Pair(u, v int32) uint64 { return uint64(uint32(u))<<32 | uint64(uint32(v)) }

// Stream returns a sequential generator, for one goroutine.
func (k Key) Stream() *rand.Rand { return rand.New(rand.NewPCG(k.Bits(0), k.Bits(1))) }
